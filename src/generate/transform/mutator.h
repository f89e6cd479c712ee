/* Makes one variant of a level, by the game's transformer program or by the edits of `auto`, and
 * holds it to the frozen cells, the symmetry and the conventions. */
#ifndef PZS_GENERATE_TRANSFORM_MUTATOR_H
#define PZS_GENERATE_TRANSFORM_MUTATOR_H

#include "engine/transformer.h"
#include "generate/style/conventions.h"

struct mutator {
    const pzs_transform_options *options;
    word *frozen;                   /* A plane. */
    struct conventions conventions; /* Unless the options vary by the program alone. */
};

/* The board must outlive it. Release it even if that fails. */
pzs_status mutator_init(struct mutator *mutator, const pzs_board *board,
                        const pzs_transform_options *options);
void mutator_release(struct mutator *mutator);
/* Each sample has its own numbers, so that it does not depend on the others. */
struct random dice_for_sample(const pzs_transform_options *options, uint64_t index);
/* *out is NULL if the program cancelled, and like the parent if no variant kept the conventions.
 * `focus` is as in struct edit_request. */
pzs_status mutate(const struct mutator *mutator, const pzs_board *parent, const word *focus,
                  struct random *dice, pzs_board **out);
/* One run of the program on these random numbers, with the same results. */
pzs_status mutate_with(const struct mutator *mutator, const pzs_board *parent, struct dice dice,
                       pzs_board **out);

enum { MAX_ORBIT = 4 };

/* The cells that the symmetry takes this one to, and itself; some may repeat. */
void find_orbit(const pzs_board *board, pzs_symmetry symmetry, int cell, int *orbit);
bool is_symmetric(const struct mutator *mutator, const pzs_board *board); /* But for the player. */
/* Spreads the changes from `before` over the cells that mirror them. */
void make_symmetric(const struct mutator *mutator, const pzs_board *before, pzs_board *board);

int count_changed_cells(const pzs_board *a, const pzs_board *b);
uint64_t board_hash(const pzs_board *board);

#endif
