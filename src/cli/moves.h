/* Moves as users write them. */
#ifndef PZS_CLI_MOVES_H
#define PZS_CLI_MOVES_H

#include "cli/arguments.h"
#include "pzs.h"

#define MOVE_LETTERS "udlrxtzsUDLRXTZS"
#define MOVE_POINTS "[]{}<>,0123456789" /* What moves of the mouse are made of. */
#define MOVE_BLANKS " \t\r\n"

/* Those of --moves as plain letters: without blanks, and with runs such as 3r and 2(ul) written
 * out. The caller gives them to memory_free. NULL, with a complaint, if they cannot be read. */
char *read_moves(const struct usage *usage, const char *written);
/* Move number `turn`, or the start for 0, failed with this status. */
void complain_of_move(const pzs_game *game, const char *name, int level, int turn, char move,
                      pzs_status status);

#endif
