/* Moves as users write them. */
#ifndef PZS_CLI_MOVES_H
#define PZS_CLI_MOVES_H

#include "cli/arguments.h"
#include "pzs.h"

#define MOVE_LETTERS "udlrxtzsUDLRXTZS"
#define MOVE_BLANKS " \t\r\n"

bool check_moves(const struct usage *usage, const char *moves); /* Those of --moves; complains. */
/* Move number `turn`, or the start for 0, failed with this status. */
void complain_of_move(const pzs_game *game, const char *name, int level, int turn, char move,
                      pzs_status status);

#endif
