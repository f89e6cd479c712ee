/* Runs a game's transformer program on a board, on the plane machine. */
#ifndef PZS_ENGINE_TRANSFORMER_H
#define PZS_ENGINE_TRANSFORMER_H

#include "engine/planes/machine.h"

/* Changes the board in place, but for the cells of the plane `frozen`, and leaves no helper on it.
 * Sets *is_cancelled if a rule said so. */
pzs_status run_transformer(pzs_board *board, const word *frozen, struct dice dice,
                           bool *is_cancelled);

#endif
