/* Colour names and the reference's palettes. Colours are 0xRRGGBB. */
#ifndef PZS_LANG_CHECK_PALETTE_H
#define PZS_LANG_CHECK_PALETTE_H

#include "lang/syntax/report.h"

enum { COLOUR_TRANSPARENT = -1, COLOUR_UNKNOWN = -2, DEFAULT_PALETTE = 3 };

/* By name or by number, from "1"; -1 if there is none. */
int palette_find(const char *name);
/* `text` is in lower case: a name, or '#' and three or six hex digits. */
int32_t palette_colour(int palette, const char *text);

/* For the forks, which also take four or eight digits. It gives 0xAARRGGBB, or false. */
bool palette_colour_with_alpha(int palette, const char *text, uint32_t *colour);

void report_bad_colour(struct report *report, struct span at, const char *text);
void report_bad_palette(struct report *report, struct span at, const char *text);

#endif
