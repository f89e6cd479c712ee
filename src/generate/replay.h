/* The check that every generated level passes before it is shown. */
#ifndef PZS_GENERATE_REPLAY_H
#define PZS_GENERATE_REPLAY_H

#include "pzs.h"

/* Plays the moves on the engine. *length is how many of them it took to win; 0 if they do not win,
 * or the level is won before any. */
pzs_status replay_board(const pzs_board *board, const char *seed, const char *moves, int *length);

#endif
