#include "cli/sheet.h"

#include "cli/cli.h"

#include <math.h>
#include <string.h>

enum { LARGEST_SCALE = 8, COMFORTABLE_PIXELS = 3000000, COMFORTABLE_SIDE = 4000 };

int fitting_scale(double cells, int longest_side)
{
    double side = MIN(sqrt(COMFORTABLE_PIXELS / cells), (double)COMFORTABLE_SIDE / longest_side);
    return MAX(1, MIN((int)side / PZS_SPRITE_DOTS, (int)LARGEST_SCALE));
}

/* How many times as large as usual the sprites are, along their longer side. */
static double sprite_magnitude(const pzs_board *board)
{
    pzs_image *unit;
    if (pzs_draw_board(board, 1, PZS_DRAW_WHOLE, &unit) != PZS_OK)
        return 1;
    int dots = MAX(unit->width / pzs_board_width(board), unit->height / pzs_board_height(board));
    pzs_image_free(unit);
    return (double)dots / PZS_SPRITE_DOTS;
}

int sheet_scale(const pzs_board *const *boards, int count)
{
    double cells = 0, magnitude = count ? sprite_magnitude(boards[0]) : 1;
    int longest_side = 1;
    for (int i = 0; i < count; i++) {
        int width = pzs_board_width(boards[i]), height = pzs_board_height(boards[i]);
        cells += (double)width * height;
        longest_side = MAX(longest_side, MAX(width, height));
    }
    return fitting_scale(cells * magnitude * magnitude, (int)ceil(longest_side * magnitude));
}

bool is_drawn(const char *path, pzs_status status)
{
    if (status == PZS_BAD_ARGUMENT)
        complain("cannot draw %s: it would pass the limit of %d pixels, or of %d a side", path,
                 PZS_MAX_PIXELS, PZS_MAX_SIDE);
    else if (status != PZS_OK)
        complain("cannot draw %s: %s", path, pzs_status_text(status));
    return status == PZS_OK;
}

bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

/* Frees the bytes, which encoding gave with this status. */
static bool write_encoded(const char *path, pzs_status status, char *bytes, size_t length)
{
    bool is_written = is_drawn(path, status) && write_file(path, bytes, length);
    pzs_string_free(bytes);
    return is_written;
}

bool write_gif(const char *path, pzs_gif *gif)
{
    char *bytes;
    size_t length;
    pzs_status status = pzs_gif_finish(gif, &bytes, &length);
    return write_encoded(path, status, bytes, length);
}

bool write_image(const char *path, const pzs_image *image)
{
    if (has_extension(path, ".gif")) {
        pzs_gif *gif = or_exit(pzs_gif_new());
        bool is_written = is_drawn(path, pzs_gif_add(gif, image, 1)) && write_gif(path, gif);
        pzs_gif_free(gif);
        return is_written;
    }
    char *bytes;
    size_t length;
    pzs_status status = pzs_image_png(image, &bytes, &length);
    return write_encoded(path, status, bytes, length);
}

bool write_image_sheet(const char *path, pzs_image **images, const char *const *captions, int count)
{
    pzs_image *sheet;
    bool is_written =
        is_drawn(path, pzs_draw_sheet((const pzs_image *const *)images, captions, count, &sheet)) &&
        write_image(path, sheet);
    pzs_image_free(sheet);
    return is_written;
}

bool write_sheet(const char *path, const pzs_board *const *boards, const char *const *captions,
                 int count, int scale)
{
    if (!count) {
        complain("there is no level to draw, so %s is not written", path);
        return true;
    }
    pzs_image **images = or_exit(memory_new((size_t)count, sizeof(pzs_image *)));
    scale = scale ? scale : sheet_scale(boards, count);
    pzs_status status = PZS_OK;
    double pixels = 0, dots = PZS_SPRITE_DOTS * (count ? sprite_magnitude(boards[0]) : 1);
    for (int i = 0; i < count && status == PZS_OK; i++) {
        pixels += pow(scale * dots, 2) * pzs_board_width(boards[i]) * pzs_board_height(boards[i]);
        status = pixels > PZS_MAX_PIXELS
                     ? PZS_BAD_ARGUMENT
                     : pzs_draw_board(boards[i], scale, PZS_DRAW_WHOLE, &images[i]);
    }
    bool is_written = is_drawn(path, status) && write_image_sheet(path, images, captions, count);
    for (int i = 0; i < count; i++)
        pzs_image_free(images[i]);
    memory_free(images);
    return is_written;
}
