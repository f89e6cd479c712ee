#include "cli/play/board_view.h"

#include "cli/output.h"
#include "pzs/edit.h"
#include "pzs/forks.h"
#include "pzs/render.h"

enum { LARGEST_SCALE = 4, DOTS_IN_ROW = 2, MID_BRIGHTNESS = 1280 };

static int board_rows(const struct canvas *canvas)
{
    return MAX(1, canvas->terminal.rows - 1);
}

static int largest_scale(const struct canvas *canvas, const pzs_game *game, pzs_view view)
{
    int width, height;
    pzs_game_sprite_size(game, &width, &height);
    return MIN(canvas->terminal.columns / view.width / width,
               board_rows(canvas) * DOTS_IN_ROW / view.height / height);
}

enum look settle_look(const struct canvas *canvas, const pzs_game *game, const pzs_play *play,
                      enum look wanted)
{
    if (canvas->terminal.colours == COLOURS_NONE || !canvas->terminal.has_unicode)
        return LOOK_GLYPHS;
    if (wanted != LOOK_AUTO)
        return wanted;
    return largest_scale(canvas, game, pzs_play_view(play)) ? LOOK_SPRITES : LOOK_GLYPHS;
}

/* Where something of this size starts in a window: in the middle, or with `focus` near it. */
static int place(int size, int window, int focus)
{
    return size <= window ? (window - size) / 2 : -MAX(0, MIN(focus - window / 2, size - window));
}

/* The player's cell, from the view's corner. */
static void find_focus(const pzs_play *play, int *x, int *y)
{
    pzs_view view = pzs_play_view(play);
    bool has_player = pzs_play_find_player(play, x, y);
    *x = has_player ? *x - view.x : view.width / 2;
    *y = has_player ? *y - view.y : view.height / 2;
}

static int32_t colour_at(const pzs_image *image, int x, int y, int32_t paper)
{
    if (x < 0 || x >= image->width || y < 0 || y >= image->height)
        return paper;
    const uint8_t *pixel = image->rgba + 4 * ((size_t)y * (size_t)image->width + (size_t)x);
    return pixel[3] ? pixel[0] << 16 | pixel[1] << 8 | pixel[2] : paper;
}

static struct placement paint_sprites(struct canvas *canvas, const pzs_play *play,
                                      const pzs_image *image, int32_t paper)
{
    int columns = canvas->terminal.columns, rows = board_rows(canvas), x, y;
    pzs_view view = pzs_play_view(play);
    int width = image->width / view.width, height = image->height / view.height;
    find_focus(play, &x, &y);
    int left = place(image->width, columns, x * width + width / 2),
        top = place(image->height, rows * DOTS_IN_ROW, y * height + height / 2);
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++)
            canvas_set_dots(canvas, column, row,
                            colour_at(image, column - left, row * DOTS_IN_ROW - top, paper),
                            colour_at(image, column - left, row * DOTS_IN_ROW + 1 - top, paper));
    return (struct placement){view, left, top, width, height};
}

/* The cell's mean colour, under black or white. */
static struct pen pen_for_cell(const pzs_image *image, pzs_view view, int x, int y, int32_t paper)
{
    int width = image->width / view.width, height = image->height / view.height,
        dots = width * height, red = 0, green = 0, blue = 0;
    for (int i = 0; i < dots; i++) {
        int32_t colour = colour_at(image, x * width + i % width, y * height + i / width, paper);
        red += colour >> 16;
        green += colour >> 8 & 0xff;
        blue += colour & 0xff;
    }
    return (struct pen){(3 * red + 6 * green + blue) / dots > MID_BRIGHTNESS ? 0 : 0xffffff,
                        red / dots << 16 | green / dots << 8 | blue / dots};
}

/* Two columns make a coloured cell square. Wide glyphs need them too. */
static int glyph_columns(const struct canvas *canvas, const pzs_game *game, pzs_view view)
{
    for (int i = 0; i < pzs_game_glyph_count(game); i++) {
        const char *text = pzs_game_glyph_text(game, i);
        if (text && display_width(text) > 1)
            return 2;
    }
    return canvas->terminal.colours != COLOURS_NONE && 2 * view.width <= canvas->terminal.columns
               ? 2
               : 1;
}

static struct placement paint_glyphs(struct canvas *canvas, const pzs_game *game,
                                     const pzs_play *play, const pzs_image *image, struct pen pen)
{
    pzs_view view = pzs_play_view(play);
    int width = glyph_columns(canvas, game, view), across = canvas->terminal.columns / width,
        rows = board_rows(canvas), x, y;
    find_focus(play, &x, &y);
    int left = place(view.width, across, x), top = place(view.height, rows, y);
    struct text glyph = {0};
    for (y = MAX(0, -top); y < MIN(view.height, rows - top); y++) {
        for (x = MAX(0, -left); x < MIN(view.width, across - left); x++) {
            uint32_t character = pzs_draw_glyph(play, view.x + x, view.y + y);
            int used = character_width(character);
            glyph.length = 0;
            text_put_character(&glyph, used && used <= width ? character : '?');
            text_put(&glyph, MAX(used, 1) < width ? " " : "");
            canvas_write(canvas, (left + x) * width, top + y, or_exit(glyph.bytes), NULL,
                         image ? pen_for_cell(image, view, x, y, pen.paper) : pen);
        }
    }
    text_release(&glyph);
    return (struct placement){view, left * width, top * DOTS_IN_ROW, width, DOTS_IN_ROW};
}

struct placement paint_board(struct canvas *canvas, const pzs_game *game, const pzs_play *play,
                             enum look wanted, struct pen pen)
{
    bool has_sprites = settle_look(canvas, game, play, wanted) == LOOK_SPRITES;
    int scale = has_sprites ? largest_scale(canvas, game, pzs_play_view(play)) : 1;
    pzs_image *image = NULL;
    if (canvas->terminal.colours != COLOURS_NONE)
        pzs_draw_play(play, MAX(1, MIN(scale, (int)LARGEST_SCALE)), 0, &image);
    struct placement placement = has_sprites && image
                                     ? paint_sprites(canvas, play, image, pen.paper)
                                     : paint_glyphs(canvas, game, play, image, pen);
    pzs_image_free(image);
    return placement;
}

int row_after_board(const struct canvas *canvas, struct placement placement)
{
    int bottom = placement.top + placement.view.height * placement.cell_height;
    return MIN(board_rows(canvas), (bottom + 1) / DOTS_IN_ROW);
}

bool find_cell(struct placement placement, int column, int row, int *x, int *y)
{
    int across = column - placement.left, down = row * DOTS_IN_ROW + 1 - placement.top;
    if (across < 0 || across >= placement.view.width * placement.cell_width || down < 0 ||
        down >= placement.view.height * placement.cell_height)
        return false;
    *x = placement.view.x + across / placement.cell_width;
    *y = placement.view.y + down / placement.cell_height;
    return true;
}
