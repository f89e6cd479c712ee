/* The font of captions. Sizes are in dots. */
#ifndef PZS_RENDER_FONT_H
#define PZS_RENDER_FONT_H

#include "render/image.h"

enum { LETTER_ADVANCE = 6, LINE_ADVANCE = 10 };

/* The ASCII letter that stands for a character; 0 for a mark that takes no room. */
char font_letter(uint32_t character);
/* Letters as font_letter gives them, with their top left corner at (x, y). */
void draw_letters(pzs_image *image, int x, int y, const char *letters, int count, int scale,
                  int32_t colour);

#endif
