/* libpzs: many boards of one level, stepped together, for training agents. */
#ifndef PZS_BATCH_H
#define PZS_BATCH_H

#include "pzs.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pzs_batch pzs_batch; /* One thread uses it at a time. */

enum pzs_step_outcome {
    PZS_STEP_PLAYING,
    PZS_STEP_WON,    /* It stays so, whatever its moves, until it is reset. */
    PZS_STEP_REFUSED /* The move's `again` turns did not end, so it was not made. */
};

/* Each of the `count` boards plays as pzs_play_new with this level and seed would. The game must
 * outlive the batch. On PZS_OK the caller owns *out; on any other status *out is NULL. */
pzs_status pzs_batch_new(const pzs_game *game, int level, const char *seed, int count,
                         pzs_batch **out);
void pzs_batch_free(pzs_batch *batch);

/* `moves` has a letter for each board: one of "udlrxt", '.' for none, or 's' to reset it to where
 * it began. Any other letter is PZS_BAD_ARGUMENT, and no board moves. After PZS_NO_MEMORY the batch
 * can only be freed. It is fastest with a multiple of 512 boards. */
pzs_status pzs_batch_step(pzs_batch *batch, const char *moves);

int pzs_batch_width(const pzs_batch *batch);
int pzs_batch_height(const pzs_batch *batch);
/* Both arrays stay where they are until the batch is freed, and each step brings them up to date.
 * The planes are bytes of 0 or 1, indexed [board][object][y][x]. */
const uint8_t *pzs_batch_planes(const pzs_batch *batch);
const uint8_t *pzs_batch_outcomes(const pzs_batch *batch); /* A pzs_step_outcome for each board. */

/* Writes one board in the same form, [object][y][x]. `planes` must have room for all of it. */
void pzs_board_planes(const pzs_board *board, uint8_t *planes);

#ifdef __cplusplus
}
#endif

#endif
