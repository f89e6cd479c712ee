/* Reads the edges of a state graph as a player would: which only walk, and which decide something.
 * It goes by what a move does to the board, so it needs to know nothing of the game. */
#ifndef PZS_ANALYZE_MACRO_MOVES_H
#define PZS_ANALYZE_MACRO_MOVES_H

#include "analyze/graph.h"

enum move_kind {
    KIND_WALK,     /* Only the player changes, with what it carries. */
    KIND_SHIFT,    /* More changes, but one move takes it back. */
    KIND_DECISION, /* No one move takes it back. */
    KIND_COUNT
};

struct move_reader {
    const struct graph *graph;
    const struct program *program; /* The graph's. */
    const struct program *sliced;  /* What it ignores is decoration. */
    word *before, *after;          /* Machine states, of which only the varying planes are read. */
    word *objects;                 /* A plane for each object. */
    word *left, *entered;          /* Planes, for the players or for a win condition. */
};

/* False if the arena fails. */
bool move_reader_init(struct move_reader *reader, struct arena *arena, const struct space *space,
                      const struct program *sliced);
enum move_kind kind_of_move(const struct move_reader *reader, node from, node to);
/* Adds the objects that differ between two states to a set. */
void add_changed_objects(const struct move_reader *reader, node from, node to, word *objects);
/* Adds the cells that differ between two states to a plane. */
void add_changed_cells(const struct move_reader *reader, node from, node to, word *cells);
/* How far the win conditions seem from being met: the steps, as the crow flies, between the things
 * that they want together. Only the cells of `area` count. */
int apparent_distance(const struct move_reader *reader, node index, const word *area);

#endif
