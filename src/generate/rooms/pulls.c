/* The breadth-first search behind pulls.h.
 *
 * A node is a set of boxes with the player's cell, or with the first cell of its walking area when
 * moves are not counted. An edge is one unit of the metric, taken backward. The search from a
 * placement starts at all nodes that have the boxes on its goals, so a node's layer is the least
 * cost of solving the level that starts there, and the last layer holds the farthest states.
 *
 * Each placement is a lane: a bit in every node's `seen`. Lanes spread along the same edges but
 * never mix, so 128 searches give what they would give one at a time. Nodes live in a region that
 * does not move as it grows, so a pointer to one stays valid while it is expanded. */
#include "generate/rooms/pulls.h"

#include <string.h>

enum { LEAST_SLOTS = 1 << 10, POLL_EVERY = 1 << 12, GROWTH_BYTES = 1 << 16 };

#define NO_NODE UINT32_MAX

__extension__ typedef unsigned __int128 lane_set; /* A bit for each placement. */

_Static_assert(PLACEMENTS_AT_ONCE == 8 * sizeof(lane_set), "a placement is a bit of a lane_set");
_Static_assert(ROOM_CELLS <= UINT8_MAX + 1, "a node keeps a cell in a byte");

struct pull_node {
    lane_set seen, fresh; /* Who has reached it; and who has in the layer that is being made. */
    cell_set boxes;
    uint32_t first_edge, parent;
    uint16_t edge_count;
    uint8_t player;
    bool is_expanded;
};

struct arrival {
    lane_set lanes;
    uint32_t node;
};

static struct pull_node *node_at(const struct pull_graph *graph, uint32_t index)
{
    return (struct pull_node *)graph->nodes.at + index;
}

static bool reserve(struct pull_graph *graph, struct region *region, size_t count, size_t size)
{
    if (count * size > region->bytes &&
        (count >= NO_NODE / 2 ||
         !region_grow(region, &graph->allowance, count * size + GROWTH_BYTES)))
        graph->is_full = true;
    return !graph->is_full;
}

static void forget_states(struct pull_graph *graph)
{
    if (graph->is_full)
        pull_graph_release(graph);
    graph->node_count = graph->edge_count = graph->slot_count = graph->visited_count = 0;
    graph->is_full = false;
}

void pull_graph_enter(struct pull_graph *graph, const struct room *room, enum metric metric,
                      size_t memory)
{
    if (graph->room.floor != room->floor)
        forget_states(graph);
    graph->room = *room;
    graph->metric = metric;
    graph->allowance.limit = MAX(memory, graph->allowance.used);
}

void pull_graph_release(struct pull_graph *graph)
{
    struct region *regions[] = {&graph->nodes,   &graph->edges,        &graph->slots,
                                &graph->visited, &graph->frontiers[0], &graph->frontiers[1]};
    for (int i = 0; i < COUNT_OF(regions); i++)
        region_release(regions[i], &graph->allowance);
}

/* A slot holds a node's index plus 1. */
static uint32_t *find_slot(const struct pull_graph *graph, cell_set boxes, int player)
{
    uint32_t *slots = graph->slots.at, mask = graph->slot_count - 1;
    uint64_t hash = hash_mix(
        hash_step(hash_step((uint64_t)player << 56, (uint64_t)boxes), (uint64_t)(boxes >> 64)));
    for (uint32_t at = (uint32_t)hash & mask;; at = (at + 1) & mask) {
        const struct pull_node *node = slots[at] ? node_at(graph, slots[at] - 1) : NULL;
        if (!node || (node->boxes == boxes && node->player == player))
            return &slots[at];
    }
}

static bool grow_slots(struct pull_graph *graph)
{
    uint32_t count = MAX(LEAST_SLOTS, 2 * graph->slot_count);
    if (!reserve(graph, &graph->slots, count, sizeof(uint32_t)))
        return false;
    graph->slot_count = count;
    memset(graph->slots.at, 0, count * sizeof(uint32_t));
    for (uint32_t i = 0; i < graph->node_count; i++)
        *find_slot(graph, node_at(graph, i)->boxes, node_at(graph, i)->player) = i + 1;
    return true;
}

static uint32_t find_node(struct pull_graph *graph, cell_set boxes, int player)
{
    uint32_t *slot = graph->slot_count ? find_slot(graph, boxes, player) : NULL;
    if (slot && *slot)
        return *slot - 1;
    if (!slot || 2 * graph->node_count >= graph->slot_count)
        return grow_slots(graph) ? find_node(graph, boxes, player) : NO_NODE;
    if (!reserve(graph, &graph->nodes, graph->node_count + 1, sizeof(struct pull_node)))
        return NO_NODE;
    *node_at(graph, graph->node_count) =
        (struct pull_node){.boxes = boxes, .player = (uint8_t)player};
    *slot = ++graph->node_count;
    return *slot - 1;
}

static void add_edge(struct pull_graph *graph, cell_set boxes, int player)
{
    uint32_t node = find_node(graph, boxes, player);
    if (reserve(graph, &graph->edges, graph->edge_count + 1, sizeof node))
        ((uint32_t *)graph->edges.at)[graph->edge_count++] = node;
}

static cell_set walks_from(const struct room *room, cell_set boxes, int player)
{
    return flood(room, room->floor & ~boxes, one_cell(player));
}

static void add_moves(struct pull_graph *graph, cell_set boxes, int player)
{
    for (int direction = 0; direction < 4; direction++) {
        int step = room_step(&graph->room, direction);
        if (!has_cell(graph->room.floor & ~boxes, player + step))
            continue;
        add_edge(graph, boxes, player + step);
        if (has_cell(boxes, player - step))
            add_edge(graph, boxes ^ one_cell(player - step) ^ one_cell(player), player + step);
    }
}

/* One cell's pull, or a straight pull of any length. */
static void add_pulls(struct pull_graph *graph, cell_set boxes, int box, cell_set walks)
{
    const struct room *room = &graph->room;
    for (int direction = 0; direction < 4; direction++) {
        int step = room_step(room, direction);
        for (int to = box + step; has_cell(walks, to) && has_cell(walks, to + step); to += step) {
            cell_set moved = boxes ^ one_cell(box) ^ one_cell(to);
            add_edge(graph, moved, first_cell(walks_from(room, moved, to + step)));
            if (graph->metric == METRIC_PUSHES)
                break;
        }
    }
}

/* Everywhere that one box can be pulled to while the others stay. */
static void add_journeys(struct pull_graph *graph, cell_set boxes, int box, cell_set walks)
{
    const struct room *room = &graph->room;
    cell_set others = boxes ^ one_cell(box),
             known[ROOM_CELLS] = {0}; /* Walks, by the box's cell. */
    struct {
        cell_set walks;
        int box;
    } queue[4 * ROOM_CELLS];
    queue[0].box = box;
    known[box] = queue[0].walks = walks;
    for (int taken = 0, count = 1; taken < count; taken++) {
        for (int direction = 0; direction < 4; direction++) {
            int step = room_step(room, direction), to = queue[taken].box + step;
            if (!has_cell(queue[taken].walks, to) || !has_cell(queue[taken].walks, to + step) ||
                has_cell(known[to], to + step))
                continue;
            queue[count].box = to;
            known[to] |= queue[count].walks = walks_from(room, others | one_cell(to), to + step);
            add_edge(graph, others | one_cell(to), first_cell(queue[count++].walks));
        }
    }
}

static void expand(struct pull_graph *graph, struct pull_node *node)
{
    node->first_edge = graph->edge_count;
    if (graph->metric == METRIC_MOVES) {
        add_moves(graph, node->boxes, node->player);
    } else {
        cell_set walks = walks_from(&graph->room, node->boxes, node->player);
        for (cell_set rest = node->boxes; rest; rest &= rest - 1)
            (graph->metric == METRIC_CHANGES ? add_journeys : add_pulls)(graph, node->boxes,
                                                                         first_cell(rest), walks);
    }
    node->edge_count = (uint16_t)(graph->edge_count - node->first_edge);
    node->is_expanded = true;
}

/* One breadth-first search. A layer is read from one frontier while the next fills the other. */
struct bfs {
    struct pull_graph *graph;
    struct pull_limits limits;
    int depth;
    uint32_t count, next_count, polls;
};

static struct arrival *frontier(const struct bfs *bfs, int depth)
{
    return bfs->graph->frontiers[depth % 2].at;
}

/* There is room for as many more nodes in the lists. */
static bool reserve_layer(struct bfs *bfs, uint32_t more)
{
    struct pull_graph *graph = bfs->graph;
    return reserve(graph, &graph->visited, graph->visited_count + more, sizeof(uint32_t)) &&
           reserve(graph, &graph->frontiers[(bfs->depth + 1) % 2], bfs->next_count + more,
                   sizeof(struct arrival));
}

static inline void arrive(struct bfs *bfs, uint32_t index, lane_set lanes, uint32_t parent)
{
    struct pull_graph *graph = bfs->graph;
    struct pull_node *node = node_at(graph, index);
    if (!(lanes &= ~node->seen))
        return;
    if (!node->seen) {
        ((uint32_t *)graph->visited.at)[graph->visited_count++] = index;
        node->parent = parent;
    }
    if (!node->fresh)
        frontier(bfs, bfs->depth + 1)[bfs->next_count++].node = index;
    node->seen |= lanes;
    node->fresh |= lanes;
}

/* Makes the next layer the present one, and gives the lanes that are in it. */
static lane_set advance_layer(struct bfs *bfs)
{
    lane_set all = 0;
    bfs->count = bfs->next_count;
    bfs->next_count = 0;
    bfs->depth++;
    FOR_EACH_IN (arrival, frontier(bfs, bfs->depth), 0, bfs->count) {
        struct pull_node *node = node_at(bfs->graph, arrival->node);
        all |= arrival->lanes = node->fresh;
        node->fresh = 0;
    }
    return all;
}

/* The player may end anywhere. The first layer has the depth 1. */
static bool start_bfs(struct bfs *bfs, const cell_set *goals, int count)
{
    struct pull_graph *graph = bfs->graph;
    FOR_EACH_IN (index, (uint32_t *)graph->visited.at, 0, graph->visited_count)
        node_at(graph, *index)->seen = node_at(graph, *index)->fresh = 0;
    graph->visited_count = 0;
    for (int lane = 0; lane < count; lane++) {
        for (cell_set rest = graph->room.floor & ~goals[lane]; rest;) {
            int player = first_cell(rest);
            uint32_t node = find_node(graph, goals[lane], player);
            if (!reserve_layer(bfs, 1))
                return false;
            arrive(bfs, node, (lane_set)1 << lane, NO_NODE);
            rest &=
                ~(graph->metric == METRIC_MOVES ? one_cell(player)
                                                : walks_from(&graph->room, goals[lane], player));
        }
    }
    advance_layer(bfs);
    return true;
}

static bool fill_next_layer(struct bfs *bfs)
{
    struct pull_graph *graph = bfs->graph;
    const struct pull_limits *limits = &bfs->limits;
    FOR_EACH_IN (arrival, frontier(bfs, bfs->depth), 0, bfs->count) {
        struct pull_node *node = node_at(graph, arrival->node);
        if (!node->is_expanded)
            expand(graph, node);
        if (!reserve_layer(bfs, node->edge_count) || graph->visited_count > limits->most_states ||
            (++bfs->polls % POLL_EVERY == 0 && limits->may_go_on &&
             !limits->may_go_on(limits->context)))
            return false;
        FOR_EACH_IN (edge, (uint32_t *)graph->edges.at, node->first_edge, node->edge_count)
            arrive(bfs, *edge, arrival->lanes, arrival->node);
    }
    return true;
}

bool measure_placements(struct pull_graph *graph, const cell_set *goals, int count,
                        struct pull_limits limits, int *distances)
{
    struct bfs bfs = {.graph = graph, .limits = limits};
    if (graph->is_full || graph->node_count > limits.most_states)
        forget_states(graph);
    memset(distances, 0, (size_t)count * sizeof *distances);
    if (!start_bfs(&bfs, goals, count))
        return false;
    while (bfs.count) {
        if (!fill_next_layer(&bfs))
            return false;
        for (lane_set lanes = advance_layer(&bfs); lanes; lanes &= lanes - 1)
            distances[first_cell(lanes)] = bfs.depth - 1;
    }
    return true;
}

bool trace_placement(struct pull_graph *graph, cell_set goals, int distance, struct trail *trail)
{
    /* It goes only where the measure has been, so it needs no more memory. */
    struct bfs bfs = {.graph = graph, .limits.most_states = UINT64_MAX};
    bool was_full = graph->is_full;
    graph->is_full = false;
    bool is_traced = start_bfs(&bfs, &goals, 1);
    while (is_traced && bfs.depth <= distance && (is_traced = fill_next_layer(&bfs)))
        advance_layer(&bfs);
    graph->is_full |= was_full;
    /* Of the farthest states, the one that has the fewest boxes at home. */
    uint32_t index = NO_NODE;
    FOR_EACH_IN (arrival, frontier(&bfs, bfs.depth), 0, is_traced ? bfs.count : 0)
        if (index == NO_NODE || count_cells(node_at(graph, arrival->node)->boxes & goals) <
                                    count_cells(node_at(graph, index)->boxes & goals))
            index = arrival->node;
    trail->positions.count = 0;
    for (; index != NO_NODE; index = node_at(graph, index)->parent)
        VEC_PUSH(&trail->arena, trail->positions,
                 (struct position){node_at(graph, index)->boxes, node_at(graph, index)->player});
    return trail->positions.count && !trail->arena.failed;
}
