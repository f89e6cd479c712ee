/* Saving edited text the way its file was saved. */
#ifndef PZS_BASE_RECODE_H
#define PZS_BASE_RECODE_H

#include "base/text.h"

/* Appends `utf8`, whose lines end in line feeds, in the encoding of `old`. A line that `old` has
 * keeps its bytes and its line end; a new one ends as the first of `old` does. False if the result
 * would not be read back as `utf8`, as when the encoding lacks a character. */
bool text_recode(struct text *out, const char *old, size_t old_length, const char *utf8);

#endif
