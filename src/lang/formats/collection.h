/* Sokoban collections (XSB and SOK) as the levels of a game. */
#ifndef PZS_LANG_FORMATS_COLLECTION_H
#define PZS_LANG_FORMATS_COLLECTION_H

#include "lang/compiler.h"

/* Whether a file of levels is a collection, and not PuzzleScript levels for this game. It needs
 * the game's glyphs. */
bool is_collection(struct compiler *compiler, int file);
void read_collection(struct compiler *compiler, int file);

#endif
