/* Writing pictures to files. Each function complains if it fails. */
#ifndef PZS_CLI_SHEET_H
#define PZS_CLI_SHEET_H

#include "pzs/render.h"

/* A PNG of whole boards, each above its caption, which may have several lines. A `scale` of 0 picks
 * one to suit. With no boards it says so, writes nothing and succeeds. */
bool write_sheet(const char *path, const pzs_board *const *boards, const char *const *captions,
                 int count, int scale);

/* Takes over the image, which drawing gave with this status. */
bool write_png(const char *path, pzs_status status, pzs_image *image);
bool is_drawn(const char *path, pzs_status status);
/* The largest scale, up to 8, at which so many cells across still suit a screen. */
int fitting_scale(double cells);

#endif
