/* A push puzzle's steps, each a walk and one push, as they are made and as they are unmade. */
#ifndef PZS_SEARCH_PUSHING_WALKS_H
#define PZS_SEARCH_PUSHING_WALKS_H

#include "model/goals.h"
#include "model/push_puzzle.h"

/* Planes lie on the stack, and a set of goals is one word. */
enum { MAX_WALK_WORDS = 32, MAX_WALK_PIECES = 64 };

struct walk_side {
    struct goal goal;
    word *from[DIRECTION_COUNT]; /* The cells that a piece can leave in that direction. */
    uint16_t *distances;         /* By cell, then goal. */
    int *goal_numbers;           /* By cell. */
    int goal_count;
};

enum { FORWARD, BACKWARD };

struct walks {
    const struct program *program;
    word *floor, *pieces; /* At the start. */
    int player, piece_count;
    struct walk_side sides[2];
    bool has_one_end; /* Only one placing of the pieces wins, so the search can also go backward. */
};

/* The flood fill shifts a word by a whole column, so a column must be shorter than one. */
static inline bool fits_walk_search(const struct program *program)
{
    return program->words <= MAX_WALK_WORDS && program->height >= 2 && program->height < 64;
}

/* False if there are too many pieces or goals, or if the arena fails. */
bool walks_init(struct walks *walks, struct arena *arena, const struct push_puzzle *puzzle);
/* No solution of the puzzle has fewer moves than this. */
int count_least_moves(const struct walks *walks);

#endif
