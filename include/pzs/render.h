/* libpzs: boards as pictures.
 *
 * A sprite has five dots a side, and `scale` is the pixels that a dot has a side, from 1. A picture
 * of more than PZS_MAX_PIXELS, or with a side over PZS_MAX_SIDE, is PZS_BAD_ARGUMENT. On PZS_OK the
 * caller owns *out; on any other status *out is NULL. */
#ifndef PZS_RENDER_H
#define PZS_RENDER_H

#include "pzs.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { PZS_SPRITE_DOTS = 5, PZS_MAX_PIXELS = 1 << 26, PZS_MAX_SIDE = 65535 };

typedef struct pzs_image {
    int width, height;
    uint8_t *rgba; /* Four bytes a pixel, row by row from the top. Alpha is 0 or 255. */
} pzs_image;

void pzs_image_free(pzs_image *image);

enum pzs_draw_flag {
    PZS_DRAW_WHOLE = 1 /* The whole level, in spite of `flickscreen` or `zoomscreen`. */
};

/* Over the game's `background_color`. */
pzs_status pzs_draw_board(const pzs_board *board, int scale, unsigned flags, pzs_image **out);
pzs_status pzs_draw_play(const pzs_play *play, int scale, unsigned flags, pzs_image **out);
/* One cell that holds these objects, given in any order. The rest of it is transparent. */
pzs_status pzs_draw_objects(const pzs_game *game, const int *objects, int count, int scale,
                            pzs_image **out);
/* The whole board, tinted by a number for each cell, row by row: grey for 0, and from blue for the
 * least to yellow for the largest, on a logarithmic scale. A key runs along the bottom. */
pzs_status pzs_draw_heat(const pzs_board *board, const uint64_t *heat, int scale, pzs_image **out);
/* A contact sheet of one picture or more, each above its caption, which may have several lines.
 * The font has ASCII; accents are dropped, and other characters are drawn as boxes. */
pzs_status pzs_draw_sheet(const pzs_image *const *images, const char *const *captions, int count,
                          pzs_image **out);

/* One character for a cell, for where pixels cannot be shown: the legend's for the object that
 * shows most, or else that object's initial. A player always shows most. A blank outside the level.
 * Unlike those of pzs_play_text, it depends on that cell alone, and others may share it. */
uint32_t pzs_draw_glyph(const pzs_play *play, int x, int y);

/* The bytes of a PNG file. The caller gives *out to pzs_string_free. */
pzs_status pzs_image_png(const pzs_image *image, char **out, size_t *length);

typedef struct pzs_gif pzs_gif; /* An animation that loops, while it is being made. */

pzs_gif *pzs_gif_new(void); /* NULL when out of memory. */
/* Borrows the frame for this call only. It must have the size of the first. Transparent pixels turn
 * black, and past 256 colours in a frame the rarest give way to their nearest. */
pzs_status pzs_gif_add(pzs_gif *gif, const pzs_image *frame, double seconds);
/* Adds a frame for the start of a level and for each turn of these moves, with `delay` seconds
 * between moves. Their `again` turns must end, as they do if a play has taken the same moves. */
pzs_status pzs_gif_add_moves(pzs_gif *gif, const pzs_game *game, int level, const char *seed,
                             const char *moves, int scale, unsigned flags, double delay);
/* The bytes of the file, after one frame or more; the animation can then only be freed. The caller
 * gives *out to pzs_string_free. */
pzs_status pzs_gif_finish(pzs_gif *gif, char **out, size_t *length);
void pzs_gif_free(pzs_gif *gif);

#ifdef __cplusplus
}
#endif

#endif
