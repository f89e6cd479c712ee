/* Sorts a graph's states into classes, and counts them. A state is lost only if no path from it
 * leads to a win, or to anything that has not been explored. */
#include "analyze/dead_ends.h"

/* What is known of a node, before it has a class. */
enum mark { MARK_LOST, MARK_WINS, MARK_MAY_WIN, MARK_DEADLOCKED };

struct sorter {
    struct graph *graph;
    struct dead_end_tests tests;
    bool has_tests;
    uint8_t *marks;
    /* The edges into each node, as a chain. They count from 1. */
    uint32_t *first_in, *next_in;
    node *queue, queued;
};

static void chain_edges(const struct sorter *sorter)
{
    const struct graph *graph = sorter->graph;
    for (uint32_t edge = 0; edge < graph->expanded * (uint32_t)graph->inputs; edge++) {
        node to = graph->edges[edge];
        if (to >= UNFOLLOWED_EDGE)
            continue;
        sorter->next_in[edge] = sorter->first_in[to];
        sorter->first_in[to] = edge + 1;
    }
}

static void mark(struct sorter *sorter, node index, enum mark mark)
{
    if (sorter->marks[index] != MARK_LOST)
        return;
    sorter->marks[index] = (uint8_t)mark;
    sorter->queue[sorter->queued++] = index;
}

/* Gives the queued nodes' mark to every unmarked node that leads to one of them. */
static void spread_marks(struct sorter *sorter)
{
    for (node done = 0; done < sorter->queued; done++) {
        node to = sorter->queue[done];
        for (uint32_t edge = sorter->first_in[to]; edge; edge = sorter->next_in[edge - 1])
            mark(sorter, (edge - 1) / (uint32_t)sorter->graph->inputs, sorter->marks[to]);
    }
    sorter->queued = 0;
}

static bool is_explored(const struct graph *graph, node index)
{
    for (int i = 0; index < graph->expanded && i < graph->inputs; i++)
        if (graph_edges(graph, index)[i] == UNFOLLOWED_EDGE)
            return false;
    return index < graph->expanded;
}

/* Where chance has been met, another seed may win from any state. */
static void mark_nodes(struct sorter *sorter)
{
    const struct graph *graph = sorter->graph;
    for (node win = 0; win < graph->wins.count; win++)
        mark(sorter, graph->store.count + win, MARK_WINS);
    spread_marks(sorter);
    for (node index = 0; index < graph->store.count; index++) {
        if (sorter->marks[index] == MARK_WINS)
            continue;
        if (sorter->has_tests && is_deadlocked(&sorter->tests, index))
            sorter->marks[index] = MARK_DEADLOCKED;
        else if (graph->space->met_chance || !is_explored(graph, index))
            mark(sorter, index, MARK_MAY_WIN);
    }
    spread_marks(sorter);
}

static int count_successors(const struct graph *graph, node index)
{
    int count = 0;
    for (int i = 0; index < graph->expanded && i < graph->inputs; i++)
        count += is_new_successor(graph_edges(graph, index), i);
    return count;
}

static enum state_class class_of(const struct sorter *sorter, node index, int successors,
                                 bool is_covering)
{
    const struct graph *graph = sorter->graph;
    enum mark mark = sorter->marks[index];
    if (index >= graph->store.count)
        return mark == MARK_WINS ? CLASS_SUCCESS : CLASS_FAIL;
    if (mark == MARK_WINS)
        return CLASS_SOLUTION;
    if (mark == MARK_MAY_WIN || !is_explored(graph, index))
        return CLASS_UNKNOWN;
    if (!successors)
        return CLASS_FAIL;
    if (!sorter->has_tests)
        return CLASS_UNKNOWN;
    if (mark == MARK_DEADLOCKED || has_lost_player(&sorter->tests, index))
        return CLASS_DEAD;
    /* A move that is still to be found might show that this is no game of covering. */
    if (is_covering && are_unmet_cells_split(&sorter->tests, index))
        return graph_is_complete(graph) ? CLASS_DEAD : CLASS_UNKNOWN;
    return CLASS_INDETERMINATE;
}

static void count_classes(const struct sorter *sorter)
{
    struct graph *graph = sorter->graph;
    bool is_covering = sorter->has_tests && is_covering_game(&sorter->tests);
    for (node index = 0; index < graph->count; index++) {
        int successors = count_successors(graph, index);
        enum state_class class = class_of(sorter, index, successors, is_covering);
        graph->classes[index] = (uint8_t) class;
        graph->states[class]++;
        graph->branches[class] += (uint64_t)MAX(successors - 1, 0);
        for (int i = 0; class == CLASS_SOLUTION && i < graph->inputs; i++) {
            const node *edges = graph_edges(graph, index);
            graph->traps += is_new_successor(edges, i) && sorter->marks[edges[i]] != MARK_WINS &&
                            sorter->marks[edges[i]] != MARK_MAY_WIN;
        }
    }
    graph->is_lost = sorter->marks[0] == MARK_LOST || sorter->marks[0] == MARK_DEADLOCKED;
}

bool graph_classify(struct graph *graph)
{
    struct space *space = graph->space;
    struct sorter sorter = {
        graph,
        /* A limit may have left the stored states too short for the atoms met last. */
        .has_tests = !space->met_chance && packed_words(&space->atoms) <= graph->store.words,
        .marks = memory_new(graph->count, 1),
        .first_in = memory_new(graph->count, sizeof(uint32_t)),
        .next_in = memory_new((size_t)graph->expanded * (size_t)graph->inputs, sizeof(uint32_t)),
        .queue = memory_new(graph->count, sizeof(node)),
    };
    graph->classes = memory_new(graph->count, 1);
    bool is_ready = sorter.marks && sorter.first_in && sorter.next_in && sorter.queue &&
                    graph->classes &&
                    (!sorter.has_tests || dead_end_tests_init(&sorter.tests, graph));
    if (is_ready) {
        chain_edges(&sorter);
        mark_nodes(&sorter);
        count_classes(&sorter);
    }
    dead_end_tests_release(&sorter.tests);
    memory_free(sorter.marks);
    memory_free(sorter.first_in);
    memory_free(sorter.next_in);
    memory_free(sorter.queue);
    return is_ready;
}
