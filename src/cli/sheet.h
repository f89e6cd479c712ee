/* Writing pictures to files. Each function complains if it fails. */
#ifndef PZS_CLI_SHEET_H
#define PZS_CLI_SHEET_H

#include "pzs/render.h"

/* A PNG of whole boards, each above its caption, which may have several lines. A `scale` of 0 picks
 * one to suit. With no boards it says so, writes nothing and succeeds. */
bool write_sheet(const char *path, const pzs_board *const *boards, const char *const *captions,
                 int count, int scale);

bool is_drawn(const char *path, pzs_status status); /* The status is that of drawing for it. */
/* "-" is standard output. A name that ends in .gif gets a GIF, and any other a PNG. */
bool write_image(const char *path, const pzs_image *image);
bool write_image_sheet(const char *path, pzs_image **images, const char *const *captions,
                       int count);
bool write_gif(const char *path, pzs_gif *gif); /* This finishes it. */
bool has_extension(const char *path, const char *extension);

/* The largest scale, up to 8, at which so many cells still suit a screen. */
int fitting_scale(double cells, int longest_side);
int sheet_scale(const pzs_board *const *boards, int count);

#endif
