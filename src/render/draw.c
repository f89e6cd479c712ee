/* The one renderer: from a board to pixels. */
#include "engine/camera.h"
#include "engine/play.h"
#include "render/fork_sprites.h"

/* Objects are numbered from the bottom layer up, so later ones cover earlier ones. */
static void cover_dots(const struct object *object, int32_t *dots)
{
    for (int i = 0; i < SPRITE_PIXELS; i++)
        dots[i] = object->sprite[i] < 0 ? dots[i] : object->sprite[i];
}

static void clear_dots(int32_t *dots)
{
    for (int i = 0; i < SPRITE_PIXELS; i++)
        dots[i] = -1;
}

static void paint_cell(pzs_image *image, const pzs_game *game, const int32_t *dots, int column,
                       int row, int scale)
{
    int height = game->options.scanline ? (scale + 1) / 2 : scale;
    for (int i = 0; i < SPRITE_PIXELS; i++)
        image_fill(image,
                   (struct box){(column * PZS_SPRITE_DOTS + i % PZS_SPRITE_DOTS) * scale,
                                (row * PZS_SPRITE_DOTS + i / PZS_SPRITE_DOTS) * scale, scale,
                                height},
                   dots[i]);
}

static pzs_status new_canvas(const pzs_game *game, int columns, int rows, int scale,
                             pzs_image **out)
{
    struct screen cell = game->options.sprite_size;
    return image_new((int64_t)columns * cell.width * scale, (int64_t)rows * cell.height * scale,
                     out);
}

static pzs_status draw_view(const pzs_board *board, const struct options *options, pzs_view view,
                            int scale, unsigned flags, pzs_image **out)
{
    const pzs_game *game = board->game;
    if (flags & PZS_DRAW_WHOLE)
        view = (pzs_view){0, 0, board->width, board->height};
    pzs_status status = new_canvas(game, view.width, view.height, scale, out);
    if (status != PZS_OK)
        return status;
    image_fill(*out, (struct box){0, 0, (*out)->width, (*out)->height}, options->background_colour);
    if (game->is_fork) {
        draw_fork_view(*out, board, view, scale);
        return PZS_OK;
    }
    for (int x = view.x; x < MIN(view.x + view.width, board->width); x++) {
        for (int y = view.y; y < MIN(view.y + view.height, board->height); y++) {
            int32_t dots[SPRITE_PIXELS];
            clear_dots(dots);
            for (int object = 0; object < game->objects.count; object++)
                if (bit_test(board_plane(board, object), x * board->height + y))
                    cover_dots(&game->objects.at[object], dots);
            paint_cell(*out, game, dots, x - view.x, y - view.y, scale);
        }
    }
    return PZS_OK;
}

pzs_status pzs_draw_board(const pzs_board *board, int scale, unsigned flags, pzs_image **out)
{
    pzs_view view = {0};
    camera_follow(board, &view);
    return draw_view(board, &board->game->options, view, scale, flags, out);
}

pzs_status pzs_draw_play(const pzs_play *play, int scale, unsigned flags, pzs_image **out)
{
    pzs_board board = board_in_play(play);
    return draw_view(&board, play_options(play), pzs_play_view(play), scale, flags, out);
}

pzs_status pzs_draw_objects(const pzs_game *game, const int *objects, int count, int scale,
                            pzs_image **out)
{
    *out = NULL;
    for (int i = 0; i < count; i++)
        if (objects[i] < 0 || objects[i] >= game->objects.count)
            return PZS_BAD_ARGUMENT;
    int32_t dots[SPRITE_PIXELS];
    clear_dots(dots);
    pzs_status status = new_canvas(game, 1, 1, scale, out);
    for (int object = 0; status == PZS_OK && object < game->objects.count; object++) {
        bool is_there = false;
        for (int i = 0; i < count; i++)
            is_there |= objects[i] == object;
        if (is_there && game->is_fork)
            draw_fork_object(*out, game, object, 0, 0, scale);
        else if (is_there)
            cover_dots(&game->objects.at[object], dots);
    }
    if (status == PZS_OK && !game->is_fork)
        paint_cell(*out, game, dots, 0, 0, scale);
    return status;
}
