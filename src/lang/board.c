#include "lang/board.h"

#include "lang/limits.h"
#include "pzs/edit.h"

pzs_board *board_new(const pzs_game *game, int width, int height, const word *planes)
{
    size_t words = (size_t)game->objects.count * (size_t)words_for(width * height);
    pzs_board *board = memory_new(1, sizeof *board + words * sizeof(word));
    if (!board)
        return NULL;
    *board = (pzs_board){game, width, height, (word *)(board + 1)};
    if (planes)
        bits_copy(board->planes, planes, (int)words);
    return board;
}

pzs_board *board_copy(const pzs_board *board)
{
    return board_new(board->game, board->width, board->height, board->planes);
}

pzs_board *board_of_level(const pzs_game *game, const struct level *level)
{
    pzs_board *board = board_new(game, level->width, level->height, NULL);
    for (int cell = 0; board && cell < level->width * level->height && level->cells[cell] >= 0;
         cell++) {
        bool has_background = false;
        FOR_EACH (object, game->glyphs.at[level->cells[cell]].objects) {
            bit_set(board_plane(board, *object), cell);
            has_background |= game->objects.at[*object].layer == game->background_layer;
        }
        if (!has_background)
            FOR_EACH (object, level->background)
                bit_set(board_plane(board, *object), cell);
    }
    return board;
}

pzs_status pzs_board_new(const pzs_game *game, int level, pzs_board **out)
{
    *out = NULL;
    if (level < 1 || level > game->levels.count)
        return PZS_BAD_ARGUMENT;
    *out = board_of_level(game, &game->levels.at[level - 1]);
    return *out ? PZS_OK : PZS_NO_MEMORY;
}

void pzs_board_free(pzs_board *board)
{
    memory_free(board);
}

int pzs_board_width(const pzs_board *board)
{
    return board->width;
}

int pzs_board_height(const pzs_board *board)
{
    return board->height;
}

pzs_status pzs_board_blank(const pzs_game *game, int width, int height, pzs_board **out)
{
    *out = NULL;
    if (width < 1 || height < 1 || width > MAX_LEVEL_CELLS / height)
        return PZS_BAD_ARGUMENT;
    if (!(*out = board_new(game, width, height, NULL)))
        return PZS_NO_MEMORY;
    for (int cell = 0; game->background >= 0 && cell < width * height; cell++)
        bit_set(board_plane(*out, game->background), cell);
    return PZS_OK;
}

pzs_status pzs_board_copy(const pzs_board *board, pzs_board **out)
{
    *out = board_copy(board);
    return *out ? PZS_OK : PZS_NO_MEMORY;
}

static bool is_within(const pzs_board *board, int x, int y, int object)
{
    return x >= 0 && x < board->width && y >= 0 && y < board->height && object >= 0 &&
           object < board->game->objects.count;
}

bool pzs_board_has(const pzs_board *board, int x, int y, int object)
{
    return is_within(board, x, y, object) &&
           bit_test(board_plane(board, object), x * board->height + y);
}

pzs_status pzs_board_set(pzs_board *board, int x, int y, int object, bool is_there)
{
    const pzs_game *game = board->game;
    if (!is_within(board, x, y, object))
        return PZS_BAD_ARGUMENT;
    if (pzs_board_has(board, x, y, object) == is_there)
        return PZS_OK;
    int cell = x * board->height + y, layer = game->objects.at[object].layer;
    FOR_EACH (other, game->layers.at[layer])
        if (game->objects.at[*other].layer == layer)
            bit_clear(board_plane(board, *other), cell);
    int put = is_there ? object : layer == game->background_layer ? game->background : -1;
    if (put >= 0)
        bit_set(board_plane(board, put), cell);
    return PZS_OK;
}
