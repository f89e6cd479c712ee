/* The best levels so far, kept different from each other. */
#ifndef PZS_GENERATE_TRANSFORM_POOL_H
#define PZS_GENERATE_TRANSFORM_POOL_H

#include "base/hash.h"
#include "generate/transform/judge.h"

/* Both lists are best first. */
struct pool {
    const pzs_transform_options *options;
    struct arena arena;
    int top, least_difference;
    bool has_news;                      /* Set by each offer. */
    VEC(struct candidate *) leaders;    /* No two are alike. */
    VEC(struct candidate *) runners_up; /* For when there are too few leaders. */
};

bool pool_init(struct pool *pool, const pzs_board *board, const pzs_transform_options *options);
void pool_release(struct pool *pool);
/* Takes over the candidate, which is measured. */
void pool_offer(struct pool *pool, struct candidate *candidate);
/* No level with a lower value can get in. */
uint64_t pool_floor(const struct pool *pool);
/* One of the leaders, the better the likelier; or NULL for the original, which is NULL unless it
 * has been measured. */
const pzs_board *pool_pick_parent(const struct pool *pool, const struct candidate *original,
                                  struct random *dice);
/* Whether there is a target, and enough leaders are in it. */
bool pool_is_satisfied(const struct pool *pool);
/* Lists up to `top` candidates, leaders first, and gives their number. */
int pool_list_best(const struct pool *pool, struct candidate **best);
/* The same, and hands them over. */
int pool_take_best(struct pool *pool, struct candidate **best);

bool is_on_target(const pzs_transform_options *options, const struct candidate *candidate);

#endif
