#include "lang/board.h"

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
