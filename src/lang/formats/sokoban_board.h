/* One board of a Sokoban collection on its way to being a level. The readers of SOK and SLC share
 * it, so both take the same spellings of a row and give the same warnings. */
#ifndef PZS_LANG_FORMATS_SOKOBAN_BOARD_H
#define PZS_LANG_FORMATS_SOKOBAN_BOARD_H

#include "lang/compiler.h"

enum row_kind {
    ROW_NONE,   /* Text that is not spelt as a row. */
    ROW_EMPTY,  /* Nothing but floor. */
    ROW_LOOSE,  /* It has pieces but no wall, so it may also be a title such as "b". */
    ROW_BOUNDED /* It has a wall, or starts and ends with a box on a goal. */
};

struct sokoban_board {
    struct compiler *compiler;
    int first_glyph; /* The game has a glyph for each set of pieces, from here on. */
    long cells_in_all;
    VEC(signed char) cells; /* Row by row, each with an end mark. */
    VEC(signed char) grid;  /* Column by column, once the board is measured. */
    int_vec stack;
    struct span first_row;
    int width, height, walls, pushers, boxes, goals, boxes_on_goals;
    bool is_open; /* The pusher is not shut in by walls. */
};

/* Judges `length` bytes. For ROW_NONE, *fault is the index of the first that does not fit. */
enum row_kind sokoban_row_kind(const char *text, int length, int *fault);

/* False, after an error at `at`, if the game lacks an object for one of the four pieces. */
bool sokoban_board_init(struct sokoban_board *board, struct compiler *compiler, struct span at);
/* The text must not be ROW_NONE. It may hold several rows, joined by '|'. */
void sokoban_board_add_rows(struct sokoban_board *board, const char *text, int length,
                            struct span at);
/* Ends the board, and fills in its size and counts. False if there is nothing to go on with. */
bool sokoban_board_measure(struct sokoban_board *board);
/* Makes a measured board the game's next level, with a warning of anything doubtful. */
void sokoban_board_keep(struct sokoban_board *board);

void report_bad_row(struct compiler *compiler, struct span at);
/* Refuses a game of another geometry. `name` is as it should be shown. */
void report_other_game(struct compiler *compiler, struct span at, const char *name);

#endif
