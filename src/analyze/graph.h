/* A level's state graph, after Johansson. graph.c finds its moves, classes.c sorts its states, and
 * drawing.c writes it for Graphviz. */
#ifndef PZS_ANALYZE_GRAPH_H
#define PZS_ANALYZE_GRAPH_H

#include "search/core/space.h"

enum state_class {
    CLASS_SUCCESS,
    CLASS_SOLUTION,      /* Some moves win from here. */
    CLASS_FAIL,          /* No move changes it, or the game has started over. */
    CLASS_DEAD,          /* Lost, and one can see it. */
    CLASS_INDETERMINATE, /* Lost, with no such sign. */
    CLASS_UNKNOWN,       /* Only in a partial graph. */
    CLASS_COUNT
};

/* Edges that lead to no node: the move changes nothing, or was too long to follow. */
#define NO_EDGE UINT32_MAX
#define UNFOLLOWED_EDGE (UINT32_MAX - 1)

/* The part of a graph that is wanted. Any field may be zero. */
struct graph_scope {
    node most_states;        /* To expand. Reaching this is no stop of the space's limits. */
    bool ends_with_shortest; /* Once all the shortest solutions are in it. */
    /* Inputs, by their place in the space's list. The states along them come first, so the search
     * spreads from them all at once, and its order is not that of distance from the start. */
    const int_vec *line;
    /* A plane. A move that changes a cell outside it is no edge, unless it wins, or changes only
     * what `sliced` ignores. */
    const word *area;
    const struct program *sliced;
};

/* Nodes are the store's states in breadth-first order, whatever the number of threads; then the
 * won boards; then one for starting over, if some move does. */
struct graph {
    struct space *space;
    struct graph_scope scope;
    struct arena arena;
    VEC(word) forbidden; /* The atoms outside the scope's area, as a packed state. */
    int atoms_sorted;
    struct store store, wins;
    node expanded, count;
    int inputs;
    node *edges;  /* By expanded node, then by input. */
    size_t room;  /* In nodes. */
    size_t bytes; /* Taken from the allowance. */
    struct step first_win;
    bool has_restart;
    struct machine machine; /* For the won boards, which a batch does not give. */
    word *state;

    uint8_t *classes; /* An enum state_class for each node. */
    uint64_t states[CLASS_COUNT], branches[CLASS_COUNT];
    uint64_t traps; /* Edges from solution states to lost ones. */
    bool is_lost;   /* From the start. */
};

/* Goes on until every state is expanded or a limit is reached. The space tells of any failure.
 * Release it even then. A NULL scope is the whole graph. */
void graph_build(struct graph *graph, struct space *space, const struct graph_scope *scope);
/* The graph of a level that is won as it starts. */
bool graph_of_won_start(struct graph *graph);
void graph_release(struct graph *graph);
/* Every move of every state is known, and holds for any seed. */
bool graph_is_complete(const struct graph *graph);
/* Appends a shortest way from the start through this step. */
void graph_put_moves(const struct graph *graph, struct step last, struct text *moves);

/* The varying planes of a stored or won node, with which a machine's state starts. `state` has room
 * for all of one. */
void graph_get_board(const struct graph *graph, node index, word *state);

bool graph_classify(struct graph *graph);

/* Gives the number of states drawn. */
int graph_draw(const struct graph *graph, const char *title, int most_states, struct text *out);

static inline node *graph_edges(const struct graph *graph, node from)
{
    return graph->edges + (size_t)from * (size_t)graph->inputs;
}

static inline bool graph_is_win(const struct graph *graph, node index)
{
    return index >= graph->store.count && index - graph->store.count < graph->wins.count;
}

/* Whether it leads to a node, and no earlier input leads to the same one. */
static inline bool is_new_successor(const node *edges, int input)
{
    for (int i = 0; i < input; i++)
        if (edges[i] == edges[input])
            return false;
    return edges[input] < UNFOLLOWED_EDGE;
}

#endif
