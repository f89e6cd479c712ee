/* What shows a player that a state is lost. Only a deadlock is a proof in itself; the other tests
 * are for states that the graph has proved lost. */
#ifndef PZS_ANALYZE_DEAD_ENDS_H
#define PZS_ANALYZE_DEAD_ENDS_H

#include "analyze/graph.h"
#include "search/pruning/deadlock.h"

/* A win condition that names the cells still to be dealt with. */
struct cell_condition {
    const struct win_condition *condition;
    struct view *subject, *place;
};

struct dead_end_tests {
    const struct graph *graph;
    struct arena arena;
    struct views views;
    struct deadlocks deadlocks;
    struct view *player;
    VEC(struct cell_condition) conditions;
    word *planes;
};

/* It must not be moved afterwards. Release it even if that fails. */
bool dead_end_tests_init(struct dead_end_tests *tests, const struct graph *graph);
void dead_end_tests_release(struct dead_end_tests *tests);

bool is_deadlocked(const struct dead_end_tests *tests, node index);
bool has_lost_player(const struct dead_end_tests *tests, node index);
/* Whether every known move takes the player onto cells that are still to be dealt with, as in
 * games of covering the floor. Then a player cannot cross from one area of them to another. */
bool is_covering_game(const struct dead_end_tests *tests);
bool are_unmet_cells_split(const struct dead_end_tests *tests, node index);

#endif
