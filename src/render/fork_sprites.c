#include "render/fork_sprites.h"

#include "render/font.h"

#include <string.h>

enum {
    LETTER_HEIGHT = 7,
    MOST_LETTERS = 64,
    LEAST_ALPHA = 0x40 /* Pictures have no partial transparency, so fainter dots on nothing go. */
};

static void blend(pzs_image *image, struct box box, uint32_t colour)
{
    int alpha = (int)(colour >> 24), right = MIN(box.x + box.width, image->width),
        bottom = MIN(box.y + box.height, image->height);
    int32_t own = (int32_t)(colour & ~OPAQUE);
    for (int y = MAX(box.y, 0); alpha && y < bottom; y++) {
        for (int x = MAX(box.x, 0); x < right; x++) {
            uint8_t *pixel = pixel_at(image, x, y);
            if (pixel[ALPHA] && alpha < UINT8_MAX)
                set_pixel(pixel, mix_colours(pixel_colour(pixel), own, (double)alpha / UINT8_MAX));
            else if (alpha >= LEAST_ALPHA)
                set_pixel(pixel, own);
        }
    }
}

/* In the middle of the box, in our own font. Where even its smallest size is too large, a bar. */
static void draw_text(pzs_image *image, const struct fork_sprite *sprite, struct box box)
{
    char letters[MOST_LETTERS];
    int count = 0;
    for (const char *at = sprite->text, *end = at + strlen(at); at < end && count < MOST_LETTERS;)
        count += (letters[count] = font_letter(utf8_next(&at, end))) != 0;
    int width = MAX(1, count * LETTER_ADVANCE - 1);
    double tall = sprite->text_scale > 0 ? MIN(sprite->text_scale, 4) : 1.0 / MAX(count, 1);
    int scale = MAX(1, (int)(tall * box.height / (LETTER_HEIGHT + 1)));
    if (box.height < LETTER_HEIGHT || (sprite->text_scale <= 0 && width > box.width))
        blend(image,
              (struct box){box.x + box.width / 5, box.y + 2 * box.height / 5,
                           box.width - 2 * (box.width / 5), MAX(1, box.height / 5)},
              sprite->colour);
    else if (sprite->colour >> 24 >= LEAST_ALPHA)
        draw_letters(image, box.x + (box.width - width * scale) / 2,
                     box.y + (box.height - LETTER_HEIGHT * scale) / 2, letters, count, scale,
                     (int32_t)(sprite->colour & ~OPAQUE));
}

void draw_fork_object(pzs_image *image, const pzs_game *game, int object, int column, int row,
                      int scale)
{
    const struct fork_sprite *sprite = game->objects.at[object].picture;
    struct screen cell = game->options.sprite_size;
    struct box box = {(column * cell.width + sprite->x) * scale,
                      (row * cell.height + sprite->y) * scale, sprite->width * scale,
                      sprite->height * scale};
    int dot_height = game->options.scanline ? (scale + 1) / 2 : scale;
    if (sprite->text)
        draw_text(image, sprite, box);
    else if (!sprite->dots)
        blend(image, box, sprite->colour);
    for (int i = 0; sprite->dots && i < sprite->width * sprite->height; i++)
        if (sprite->dots[i])
            blend(image,
                  (struct box){box.x + i % sprite->width * scale, box.y + i / sprite->width * scale,
                               scale, dot_height},
                  sprite->dots[i]);
}

static void draw_group(pzs_image *image, const pzs_board *board, pzs_view view, int scale,
                       struct layer_group group, int end_layer)
{
    const pzs_game *game = board->game;
    int columns = MIN(view.width, board->width - view.x),
        rows = MIN(view.height, board->height - view.y);
    bool by_rows = group.inner >= MOVE_LEFT;
    for (int i = 0; i < columns * rows; i++) {
        int column = by_rows ? i % columns : i / rows, row = by_rows ? i / columns : i % rows;
        column =
            group.inner == MOVE_LEFT || group.outer == MOVE_LEFT ? columns - 1 - column : column;
        row = group.inner == MOVE_UP || group.outer == MOVE_UP ? rows - 1 - row : row;
        for (int layer = group.first_layer; layer < end_layer; layer++)
            FOR_EACH (object, game->layers.at[layer])
                if (bit_test(board_plane(board, *object),
                             (view.x + column) * board->height + view.y + row))
                    draw_fork_object(image, game, *object, column, row, scale);
    }
}

void draw_fork_view(pzs_image *image, const pzs_board *board, pzs_view view, int scale)
{
    const pzs_game *game = board->game;
    struct layer_group group = {0, MOVE_RIGHT, MOVE_DOWN};
    FOR_EACH (next, game->layer_groups) {
        draw_group(image, board, view, scale, group, next->first_layer);
        group = *next;
    }
    draw_group(image, board, view, scale, group, game->layers.count);
}
