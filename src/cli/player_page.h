/* The page into which a game is exported. It holds pzs in WebAssembly, and is a file of its own, so
 * that building the program needs no WebAssembly toolchain. */
#ifndef PZS_CLI_PLAYER_PAGE_H
#define PZS_CLI_PLAYER_PAGE_H

#include "base/text.h"

/* Appends the one that was built beside this program, or else the installed one. If there is none
 * it gives false, and appends what to do about it. */
bool read_player_page(struct text *out);

#endif
