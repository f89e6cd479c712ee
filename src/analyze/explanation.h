/* A level's model, gathered for printing. */
#ifndef PZS_ANALYZE_EXPLANATION_H
#define PZS_ANALYZE_EXPLANATION_H

#include "model/model.h"

struct dead_cells {
    int line;        /* Of the win condition. */
    int dead, cells; /* Of the cells that have room for its pieces. */
};

struct explanation {
    struct model model;
    VEC(struct dead_cells) goals;
    enum { NO_PUSH_PUZZLE, PUSH_PUZZLE_IN_PART, PUSH_PUZZLE_OBSERVED, PUSH_PUZZLE_PROVED } pushing;
    int floor_cells, pieces, goal_cells; /* Of the push puzzle. */
    VEC(const char *) obstacles;         /* To the search, each as a sentence. */
};

/* False without memory. Release the model either way. */
bool explanation_init(struct explanation *explanation, const pzs_board *board);

#endif
