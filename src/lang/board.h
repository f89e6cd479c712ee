/* A board apart from any play: a plane for each of a game's objects. */
#ifndef PZS_LANG_BOARD_H
#define PZS_LANG_BOARD_H

#include "lang/game.h"

struct pzs_board {
    const pzs_game *game;
    int width, height;
    word *planes; /* One for each object. */
};

/* One block of memory, for pzs_board_free. NULL `planes` gives an empty board. */
pzs_board *board_new(const pzs_game *game, int width, int height, const word *planes);
pzs_board *board_copy(const pzs_board *board);
pzs_board *board_of_level(const pzs_game *game, const struct level *level);

static inline int board_words(const pzs_board *board)
{
    return words_for(board->width * board->height);
}

static inline word *board_plane(const pzs_board *board, int object)
{
    return board->planes + (size_t)object * (size_t)board_words(board);
}

#endif
