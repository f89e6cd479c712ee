/* Games that the editor has exported as one HTML page. */
#ifndef PZS_LANG_EXPORTED_H
#define PZS_LANG_EXPORTED_H

#include "base/text.h"

/* Whether the bytes, in any encoding, begin as an HTML page does. */
bool is_web_page(const char *bytes, size_t length);
/* Appends the source of the page's game. False if it holds none, or if `out` has failed. */
bool extract_game(const char *bytes, size_t length, struct text *out);

#endif
