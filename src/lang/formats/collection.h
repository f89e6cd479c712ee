/* Sokoban collections (XSB, SOK and SLC) as the levels of a game. */
#ifndef PZS_LANG_FORMATS_COLLECTION_H
#define PZS_LANG_FORMATS_COLLECTION_H

#include "lang/compiler.h"

/* Whether a line of the file holds this word, in lower case, and nothing else. */
bool has_heading_line(const struct source *source, int file, const char *heading);

/* Whether a file of levels is XSB or SOK, and not PuzzleScript levels for this game. It needs the
 * game's glyphs. */
bool is_collection(struct compiler *compiler, int file);
void read_collection(struct compiler *compiler, int file);

bool is_slc(const struct source *source, int file);
void read_slc(struct compiler *compiler, int file);

#endif
