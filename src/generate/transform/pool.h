/* The best levels so far, kept different from each other. */
#ifndef PZS_GENERATE_TRANSFORM_POOL_H
#define PZS_GENERATE_TRANSFORM_POOL_H

#include "base/hash.h"
#include "generate/transform/judge.h"

/* Both lists are best first. */
struct pool {
    const pzs_transform_options *options;
    const struct judge *judge;
    struct arena arena;
    int top, least_difference;
    bool has_news;                     /* Set by each offer. */
    VEC(struct proposal *) leaders;    /* No two are alike. */
    VEC(struct proposal *) runners_up; /* For when there are too few leaders. */
};

bool pool_init(struct pool *pool, const struct judge *judge);
void pool_release(struct pool *pool);
/* Takes over the proposal, which is measured. */
void pool_offer(struct pool *pool, struct proposal *proposal);
/* No level with a lower value can get in. */
uint64_t pool_floor(const struct pool *pool);
/* One of the leaders, the better the likelier; or NULL for the original, which is NULL unless it
 * has been measured. */
const struct proposal *pool_pick_parent(const struct pool *pool, const struct proposal *original,
                                        struct random *dice);
/* Whether there is a target, and enough leaders are in it. */
bool pool_is_satisfied(const struct pool *pool);
/* Lists up to `top` proposals, leaders first, and gives their number. */
int pool_list_best(const struct pool *pool, struct proposal **best);
/* The same, and hands them over. */
int pool_take_best(struct pool *pool, struct proposal **best);

/* Whether two levels compete for one place: by their solutions under `auto`, else by their cells.
 */
bool are_alike(const struct pool *pool, const struct proposal *a, const struct proposal *b);
bool is_on_target(const pzs_transform_options *options, const struct proposal *proposal);

#endif
