/* Searching backward from boxes on their goals to the farthest state.
 *
 * How boxes can be pulled about a room does not depend on where the goals are. So the graph of
 * states is built once, as it is needed, and one breadth-first search serves many placements of the
 * goals, each in a bit of its own. */
#ifndef PZS_GENERATE_ROOMS_PULLS_H
#define PZS_GENERATE_ROOMS_PULLS_H

#include "base/memory.h"
#include "base/region.h"
#include "generate/rooms/room.h"

enum metric { METRIC_MOVES, METRIC_PUSHES, METRIC_LINES, METRIC_CHANGES };

enum { PLACEMENTS_AT_ONCE = 128 };

struct pull_graph {
    struct room room;
    enum metric metric;
    struct allowance allowance;
    struct region nodes, edges, slots, visited, frontiers[2];
    uint32_t node_count, edge_count, slot_count, visited_count;
    bool is_full; /* Of memory. */
};

struct pull_limits {
    uint64_t most_states;
    bool (*may_go_on)(void *context); /* May be NULL. */
    void *context;
};

struct position {
    cell_set boxes;
    int player; /* Unless moves are counted, it stands for all the cells that it can walk to. */
};

/* From the farthest state to the goals. */
struct trail {
    struct arena arena;
    VEC(struct position) positions;
};

/* A zeroed graph may be given its first room. It keeps its states if the room is the same. */
void pull_graph_enter(struct pull_graph *graph, const struct room *room, enum metric metric,
                      size_t memory);
void pull_graph_release(struct pull_graph *graph);

/* Sets each placement's distance to its farthest state. False if a limit cut the search short; the
 * distances are then those of real states, but there may be farther ones. */
bool measure_placements(struct pull_graph *graph, const cell_set *goals, int count,
                        struct pull_limits limits, int *distances);
/* For a placement of the last measure, with its distance, which is above 0. False without memory.
 */
bool trace_placement(struct pull_graph *graph, cell_set goals, int distance, struct trail *trail);

#endif
