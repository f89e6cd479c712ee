/* A board tinted by a number for each cell, above a key to the tints. */
#include "lang/board.h"
#include "render/font.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { KEY_INK = 0xffffff, DIGITS = 21, WIDTH_FOR_LARGE_TEXT = 200 };

/* Of a pixel's colour. The rest is its own grey, so that the sprites can still be made out. */
#define TINT_SHARE 0.7
#define DIM_SHARE 0.5

static int32_t tint_of(double level)
{
    static const int32_t stops[] = {0x2030c0, 0x9020b0, 0xf03020, 0xff9810, 0xffff50};
    double place = level * (COUNT_OF(stops) - 1);
    int stop = MIN((int)place, COUNT_OF(stops) - 2);
    return mix_colours(stops[stop], stops[stop + 1], place - stop);
}

static int32_t grey_of(int32_t colour)
{
    return ((colour >> 16) * 3 + (colour >> 8 & 0xff) * 6 + (colour & 0xff)) / 10 * 0x010101;
}

struct range {
    uint64_t least, most; /* Of the numbers above 0; both 0 if there are none. */
};

static struct range find_range(const uint64_t *heat, int count)
{
    struct range range = {0};
    for (int i = 0; i < count; i++) {
        range.most = MAX(range.most, heat[i]);
        if (heat[i] && (!range.least || heat[i] < range.least))
            range.least = heat[i];
    }
    return range;
}

static double level_in(struct range range, uint64_t heat)
{
    double span = log((double)range.most / (double)range.least);
    return span > 0 ? log((double)heat / (double)range.least) / span : 1;
}

static void tint_cell(pzs_image *map, const pzs_image *plain, struct box cell, uint64_t heat,
                      struct range range)
{
    int32_t tint = heat ? tint_of(level_in(range, heat)) : 0;
    for (int y = cell.y; y < cell.y + cell.height; y++) {
        for (int x = cell.x; x < cell.x + cell.width; x++) {
            int32_t grey = grey_of(pixel_colour(pixel_at(plain, x, y)));
            set_pixel(pixel_at(map, x, y), mix_colours(grey, tint, heat ? TINT_SHARE : DIM_SHARE));
        }
    }
}

/* The tints, between the least and the largest number. */
static void draw_key(pzs_image *map, int top, int scale, struct range range)
{
    char least[DIGITS], most[DIGITS];
    int least_digits = snprintf(least, sizeof least, "%" PRIu64, range.least),
        most_digits = snprintf(most, sizeof most, "%" PRIu64, range.most);
    int letter = LETTER_ADVANCE * scale, y = top + 2 * scale;
    int left = (least_digits + 1) * letter, right = map->width - (most_digits + 1) * letter;
    image_fill(map, (struct box){0, top, map->width, map->height - top}, 0);
    if (right >= 0)
        draw_letters(map, right + letter / 2, y, most, most_digits, scale, KEY_INK);
    if (range.least == range.most || right <= left)
        return;
    draw_letters(map, letter / 2, y, least, least_digits, scale, KEY_INK);
    for (int x = left; x < right; x++)
        image_fill(map, (struct box){x, y, 1, 7 * scale},
                   mix_colours(0x808080, tint_of((double)(x - left) / (right - left)), TINT_SHARE));
}

pzs_status pzs_draw_heat(const pzs_board *board, const uint64_t *heat, int scale, pzs_image **out)
{
    *out = NULL;
    pzs_image *plain;
    pzs_status status = pzs_draw_board(board, scale, PZS_DRAW_WHOLE, &plain);
    if (status != PZS_OK)
        return status;
    int text_scale = plain->width < WIDTH_FOR_LARGE_TEXT ? 1 : 2;
    int width = plain->width / board->width, height = plain->height / board->height;
    status = image_new(plain->width, plain->height + (LINE_ADVANCE + 1) * text_scale, out);
    struct range range = find_range(heat, board->width * board->height);
    for (int i = 0; status == PZS_OK && i < board->width * board->height; i++)
        tint_cell(*out, plain,
                  (struct box){i % board->width * width, i / board->width * height, width, height},
                  heat[i], range);
    if (status == PZS_OK)
        draw_key(*out, plain->height, text_scale, range);
    pzs_image_free(plain);
    return status;
}
