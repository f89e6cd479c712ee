/* Levels in which the player's walk provably changes nothing else, so that a walk and the push at
 * its end can count as one step. docs/solving.md gives the conditions. */
#ifndef PZS_SEARCH_ALGORITHMS_WALKS_H
#define PZS_SEARCH_ALGORITHMS_WALKS_H

#include "search/pruning/deadlock.h"

enum { MAX_WALK_WORDS = 32, MAX_WALK_PIECES = 64 };

/* Steps as they are made, or as they are unmade. */
struct walk_side {
    struct errand errand;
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

/* False unless the compiled rules allow it, or if the arena fails. */
bool find_walks(struct walks *walks, const struct deadlocks *deadlocks);
/* Appends the walk to where the one piece that differs is pushed from, and the push. */
bool put_step(const struct walks *walks, const word *before, const word *after, int *player,
              struct text *moves);

#endif
