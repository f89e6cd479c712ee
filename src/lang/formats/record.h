/* The file that MixedAim (bvoq/puzzlescriptmis) saves: its whole undo history. */
#ifndef PZS_LANG_FORMATS_RECORD_H
#define PZS_LANG_FORMATS_RECORD_H

#include "base/text.h"

/* Whether a file's first printable characters, without blanks, are those of a record. */
bool opens_record(const char *opening);
/* Appends the last game, with its program as a TRANSFORM section. False if the record is not whole,
 * or if `out` has failed. */
bool extract_record(const char *record, struct text *out);

#endif
