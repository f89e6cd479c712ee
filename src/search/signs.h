/* What shows a player that a state is lost. Only a deadlock is a proof in itself; the other signs
 * are for states that the graph has proved lost. */
#ifndef PZS_SEARCH_SIGNS_H
#define PZS_SEARCH_SIGNS_H

#include "analyze/graph.h"
#include "search/knowledge.h"

/* A win condition that names the cells still to be dealt with. */
struct chore {
    const struct win_condition *condition;
    struct view *subject, *place;
};

struct signs {
    const struct graph *graph;
    struct knowledge knowledge;
    struct view *player;
    VEC(struct chore) chores;
    word *planes;
};

/* It must not be moved afterwards. Release it even if that fails. */
bool signs_init(struct signs *signs, const struct graph *graph);
void signs_release(struct signs *signs);

bool is_deadlocked(const struct signs *signs, node index);
bool has_lost_player(const struct signs *signs, node index);
/* Whether every known move takes the player onto cells that are still to be dealt with, as in
 * games of covering the floor. Then a player cannot cross from one area of them to another. */
bool is_covering_game(const struct signs *signs);
bool has_split_chores(const struct signs *signs, node index);

#endif
