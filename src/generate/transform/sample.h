/* One outcome of a transformer, with frozen cells and symmetry. */
#ifndef PZS_GENERATE_TRANSFORM_SAMPLE_H
#define PZS_GENERATE_TRANSFORM_SAMPLE_H

#include "engine/transformer.h"

struct sampler {
    const pzs_transform_options *options;
    word *frozen; /* A plane. */
};

/* Release it even if that fails. */
pzs_status sampler_init(struct sampler *sampler, const pzs_board *board,
                        const pzs_transform_options *options);
void sampler_release(struct sampler *sampler);
/* Each sample has its own numbers, so that it does not depend on the others. */
struct random dice_for_sample(const pzs_transform_options *options, uint64_t index);
/* *out is NULL if the program cancelled. */
pzs_status sample(const struct sampler *sampler, const pzs_board *parent, struct random *dice,
                  pzs_board **out);
pzs_status sample_with(const struct sampler *sampler, const pzs_board *parent, struct dice dice,
                       pzs_board **out);
/* Spreads the changes from `before` over the cells that mirror them. */
void make_symmetric(const struct sampler *sampler, const pzs_board *before, pzs_board *board);

int count_changed_cells(const pzs_board *a, const pzs_board *b);
uint64_t board_hash(const pzs_board *board);

#endif
