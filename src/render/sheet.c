/* Contact sheets: pictures in rows, each above its caption. */
#include "base/text.h"
#include "render/font.h"

#include <math.h>
#include <string.h>

enum {
    PAPER = 0x26282e,
    FRAME = 0x5a5e6a,
    INK = 0xf0f0f0,
    TEXT_SCALE = 2,
    LETTER_PIXELS = LETTER_ADVANCE * TEXT_SCALE,
    LINE_PIXELS = LINE_ADVANCE * TEXT_SCALE,
    GAP = 20,
    CAPTION_GAP = 8,
    WIDEST_UNWRAPPED = 20, /* Letters for which a narrow picture's tile is widened. */
    MOST_LINES = 8,
};

#define SHAPE 1.8 /* Of the sheet: width to height, before rows are left short. */

struct caption_line {
    const char *letters;
    int count;
};

struct tile {
    struct box box;
    struct caption_line lines[MOST_LINES];
    int line_count;
};

static const char *letters_of(struct arena *arena, const char *caption)
{
    size_t length = strlen(caption);
    char *letters = ARENA_NEW(arena, char, length + 1), *next = letters;
    for (const char *end = caption + length; letters && caption < end;) {
        uint32_t character = utf8_next(&caption, end);
        *next = (char)(character == '\n' ? '\n' : font_letter(character));
        next += *next != 0;
    }
    return letters ? letters : "";
}

static void measure_tile(struct tile *tile, const pzs_image *image, const char *letters)
{
    size_t room = (size_t)MAX(image->width / LETTER_PIXELS, (int)WIDEST_UNWRAPPED);
    tile->box.width = image->width;
    while (*letters && tile->line_count < MOST_LINES) {
        size_t count = strcspn(letters, "\n");
        if (count > room) {
            const char *blank = memrchr(letters + 1, ' ', room);
            count = blank ? (size_t)(blank - letters) : room;
        }
        tile->lines[tile->line_count++] = (struct caption_line){letters, (int)count};
        tile->box.width = MAX(tile->box.width, (int)count * LETTER_PIXELS);
        letters += count + (letters[count] == ' ' || letters[count] == '\n');
    }
    tile->box.height = image->height + CAPTION_GAP + tile->line_count * LINE_PIXELS;
}

static pzs_status lay_out(struct tile *tiles, int count, pzs_image **out)
{
    double area = 0;
    FOR_EACH_IN (tile, tiles, 0, count)
        area += (double)(tile->box.width + GAP) * (tile->box.height + GAP);
    double room = sqrt(area * SHAPE);
    int x = GAP, y = GAP, width = 0, height = 0;
    for (int i = 0; i < count && area <= PZS_MAX_PIXELS; i++) {
        struct box *box = &tiles[i].box;
        if (x > GAP && x + box->width / 2.0 > room) {
            x = GAP;
            y = height;
        }
        box->x = x;
        box->y = y;
        x += box->width + GAP;
        width = MAX(width, x);
        height = MAX(height, y + box->height + GAP);
    }
    return image_new(width, height, out);
}

static void draw_tile(pzs_image *sheet, const struct tile *tile, const pzs_image *image)
{
    int left = tile->box.x, top = tile->box.y;
    image_fill(sheet, (struct box){left - 1, top - 1, image->width + 2, image->height + 2}, FRAME);
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            set_pixel(pixel_at(sheet, left + x, top + y), pixel_colour(pixel_at(image, x, y)));
    for (int i = 0; i < tile->line_count; i++)
        draw_letters(sheet, left, top + image->height + CAPTION_GAP + i * LINE_PIXELS,
                     tile->lines[i].letters, tile->lines[i].count, TEXT_SCALE, INK);
}

pzs_status pzs_draw_sheet(const pzs_image *const *images, const char *const *captions, int count,
                          pzs_image **out)
{
    *out = NULL;
    if (count < 1)
        return PZS_BAD_ARGUMENT;
    struct arena arena = {0};
    struct tile *tiles = ARENA_NEW(&arena, struct tile, count);
    for (int i = 0; tiles && i < count; i++)
        measure_tile(&tiles[i], images[i], letters_of(&arena, captions[i]));
    pzs_status status = !tiles || arena.failed ? PZS_NO_MEMORY : lay_out(tiles, count, out);
    if (status == PZS_OK) {
        image_fill(*out, (struct box){0, 0, (*out)->width, (*out)->height}, PAPER);
        for (int i = 0; i < count; i++)
            draw_tile(*out, &tiles[i], images[i]);
    }
    arena_release(&arena);
    return status;
}
