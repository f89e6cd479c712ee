/* Rooms and the backward search, against plain versions of the same. */
#include "support.h"

#include "generate/rooms/pulls.h"

static struct room room_from(const char *rows)
{
    int width = (int)strcspn(rows, "/");
    struct room room = {0, width, ((int)strlen(rows) + 1) / (width + 1), width + 1};
    for (int i = 0; rows[i]; i++)
        room.floor |= rows[i] == '.' ? one_cell(i) : 0;
    return room;
}

Test(rooms, each_of_the_papers_tests_rejects)
{
    static const struct {
        const char *name, *rows;
        int boxes;
        bool passes;
    } cases[] = {
        {"a good room", "...###/....../......", 5, true},
        {"too few floors", "...###/....../......", 6, false},
        {"a wide clearing", "....##/....../......", 1, false},
        {"a tall clearing", ".../.../.../...", 1, false},
        {"a dead end", "...#.#/....../......", 1, false},
        {"two pieces", "...#../...#../...#..", 1, false},
        {"joined only by a tight bend", ".....#/...#.#/###.../###...", 1, false},
        {"joined straight", "...#../....../...#..", 1, true},
    };
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        struct room room = room_from(row->rows);
        cr_expect_eq(room_passes(&room, row->boxes), row->passes, "%s", row->name);
    }
    struct room room = room_from("..#/.../..#");
    cr_expect(goal_cells(&room) == room_from("..#/.#./..#").floor);
}

/* A forward state with two boxes. The first is the one that was pushed last. */
enum { SIDE = 22, NO_PUSH = 4, HEADINGS = 5, STATES = SIDE * SIDE * SIDE * HEADINGS, FAR = 9999 };

static int state_of(int last, int other, int player, int heading)
{
    return ((last * SIDE + other) * SIDE + player) * HEADINGS + heading;
}

/* The cost of one move and the rest, straight from the metric's definition. */
static int cost_by(const struct room *room, enum metric metric, const int *costs, int state,
                   int way)
{
    int heading = state % HEADINGS, last = state / HEADINGS / SIDE / SIDE,
        other = state / HEADINGS / SIDE % SIDE, step = room_step(room, way),
        to = state / HEADINGS % SIDE + step;
    if (!has_cell(room->floor, to))
        return FAR;
    if (to != last && to != other)
        return (metric == METRIC_MOVES) + costs[state_of(last, other, to, heading)];
    if (!has_cell(room->floor, to + step) || to + step == last || to + step == other)
        return FAR;
    bool is_same = to == last && heading != NO_PUSH,
         is_free =
             is_same && (metric == METRIC_CHANGES || (metric == METRIC_LINES && heading == way));
    return !is_free + costs[state_of(to + step, last + other - to, to, way)];
}

/* Relaxes every state until nothing changes. */
static void find_costs(const struct room *room, enum metric metric, cell_set goals, int *costs)
{
    static int states[STATES];
    int count = 0;
    for (int state = 0; state < STATES; state++) {
        cell_set boxes = one_cell(state / HEADINGS / SIDE / SIDE) |
                         one_cell(state / HEADINGS / SIDE % SIDE),
                 all = boxes | one_cell(state / HEADINGS % SIDE);
        bool is_real = count_cells(all & room->floor) == 3;
        costs[state] = is_real && boxes == goals ? 0 : FAR;
        if (is_real)
            states[count++] = state;
    }
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (int i = 0; i < 4 * count; i++) {
            int cost = cost_by(room, metric, costs, states[i / 4], i % 4);
            has_changed |= cost < costs[states[i / 4]];
            costs[states[i / 4]] = MIN(cost, costs[states[i / 4]]);
        }
    }
}

Test(rooms, distances_and_trails_agree_with_a_plain_forward_search)
{
    enum { PLACEMENTS = 3 };
    static int costs[STATES];
    struct random dice = {1};
    for (int round = 0; round < 8; round++) {
        enum metric metric = (enum metric)(round % 4);
        struct room room;
        struct pull_graph graph = {0};
        struct trail trail = {0};
        cell_set goals[PLACEMENTS] = {0};
        int distances[PLACEMENTS];
        cr_assert(lay_room(&room, 2, 1, 4, &dice));
        FOR_EACH_IN (placement, goals, 0, PLACEMENTS)
            while (count_cells(*placement) < 2)
                *placement |= one_cell(random_below(&dice, SIDE)) & goal_cells(&room);
        pull_graph_enter(&graph, &room, metric, 1 << 24);
        cr_assert(measure_placements(&graph, goals, PLACEMENTS,
                                     (struct pull_limits){.most_states = 1 << 20}, distances));
        for (int i = 0; i < PLACEMENTS; i++) {
            int farthest = 0;
            find_costs(&room, metric, goals[i], costs);
            for (int state = NO_PUSH; state < STATES; state += HEADINGS)
                farthest = costs[state] < FAR ? MAX(farthest, costs[state]) : farthest;
            cr_expect_eq(distances[i], farthest, "round %d", round);
            if (!farthest)
                continue;
            cr_assert(trace_placement(&graph, goals[i], distances[i], &trail));
            struct position start = trail.positions.at[0];
            cr_expect_eq(
                costs[state_of(first_cell(start.boxes), first_cell(start.boxes & (start.boxes - 1)),
                               start.player, NO_PUSH)],
                farthest);
        }
        pull_graph_release(&graph);
        arena_release(&trail.arena);
    }
}

Test(rooms, a_limit_on_states_or_memory_gives_a_nearer_state)
{
    struct room room = room_from("....../....../....../....../....../......");
    cell_set goals = one_cell(8) | one_cell(17) | one_cell(23) | one_cell(32);
    static const struct {
        uint64_t states;
        size_t memory;
    } limits[] = {{1 << 20, 1 << 26}, {1000, 1 << 26}, {1 << 20, 420 << 10}};
    int distances[COUNT_OF(limits)];
    for (int i = 0; i < COUNT_OF(limits); i++) {
        struct pull_graph graph = {0};
        struct trail trail = {0};
        pull_graph_enter(&graph, &room, METRIC_PUSHES, limits[i].memory);
        cr_expect_eq(measure_placements(&graph, &goals, 1,
                                        (struct pull_limits){.most_states = limits[i].states},
                                        &distances[i]),
                     !i);
        cr_expect(distances[i] > 0 && (!i || distances[i] < distances[0]));
        cr_expect(trace_placement(&graph, goals, distances[i], &trail));
        cr_expect_eq(trail.positions.count, distances[i] + 1);
        pull_graph_release(&graph);
        arena_release(&trail.arena);
    }
}
