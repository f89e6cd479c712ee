/* Games within other files: a page that the editor has exported, or a record of MixedAim. */
#ifndef PZS_LANG_FORMATS_EXPORTED_H
#define PZS_LANG_FORMATS_EXPORTED_H

#include "base/text.h"

enum wrapping { WRAPPING_NONE, WRAPPING_PAGE, WRAPPING_RECORD };

/* By how the bytes begin, in any encoding. */
enum wrapping wrapping_of(const char *bytes, size_t length);
/* Appends the source of the file's game. False if it holds none, or if `out` has failed. */
bool extract_game(const char *bytes, size_t length, struct text *out);
/* Whether a page holds a compiled game alone, as the editor wrote them until April 2014. */
bool is_export_without_source(const char *bytes, size_t length);

#endif
