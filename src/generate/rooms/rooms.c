/* Taylor's construction: lay a room, place the goals a step at a time, and start the boxes and the
 * player from the farthest state. */
#include "generate/rooms/rooms.h"

#include <string.h>

#define METRICS "moves|pushes|lines|changes"

enum {
    DEFAULT_STATES = 4000000,
    MOST_BOXES = 32,
    FRAMED_STRIDE = MOST_TEMPLATES_A_SIDE * TEMPLATE_SIDE + 2,
};

struct rooms_scratch {
    struct pull_graph graph;
    struct trail trail;
};

/* Finds the fewest moves from one position to the next in which only one box is pushed. A place is
 * that box's cell and the player's. */
struct leg {
    const struct room *room;
    cell_set open; /* The floor, less the other boxes. */
    uint16_t queue[ROOM_CELLS * ROOM_CELLS], came_from[ROOM_CELLS * ROOM_CELLS];
};

static void put_moves(const struct leg *leg, int start, int place, struct text *moves)
{
    if (place == start)
        return;
    int before = leg->came_from[place];
    put_moves(leg, start, before, moves);
    for (int direction = 0; direction < 4; direction++)
        if (before % ROOM_CELLS + room_step(leg->room, direction) == place % ROOM_CELLS)
            text_add(moves, &"udlr"[direction], 1);
}

/* Gives the cell of `ends` that the player comes to, or -1. */
static int walk_leg(struct leg *leg, int start, int box_end, cell_set ends, struct text *moves)
{
    memset(leg->came_from, 0, sizeof leg->came_from); /* 0 is no place: it has both on one cell. */
    leg->queue[0] = leg->came_from[start] = (uint16_t)start;
    for (int taken = 0, count = 1; taken < count; taken++) {
        int place = leg->queue[taken], box = place / ROOM_CELLS, player = place % ROOM_CELLS;
        if (box == box_end && has_cell(ends, player)) {
            put_moves(leg, start, place, moves);
            return player;
        }
        for (int direction = 0; direction < 4; direction++) {
            int step = room_step(leg->room, direction), to = player + step,
                box_to = to == box ? box + step : box, next = box_to * ROOM_CELLS + to;
            if (has_cell(leg->open, to) && has_cell(leg->open, box_to) && !leg->came_from[next]) {
                leg->came_from[next] = (uint16_t)place;
                leg->queue[count++] = (uint16_t)next;
            }
        }
    }
    return -1;
}

/* If no box has changed its cell, one may have been pushed aside and back. */
static int walk_to(struct leg *leg, struct position from, struct position to, bool is_exact,
                   struct text *moves)
{
    const struct room *room = leg->room;
    cell_set ends = one_cell(to.player), gone = from.boxes & ~to.boxes;
    ends = is_exact ? ends : flood(room, room->floor & ~to.boxes, ends);
    int player = -1;
    for (cell_set rest = gone ? gone : from.boxes; rest && player < 0; rest &= rest - 1) {
        int box = first_cell(rest);
        leg->open = room->floor & ~(from.boxes ^ one_cell(box));
        player = walk_leg(leg, box * ROOM_CELLS + from.player,
                          gone ? first_cell(to.boxes & ~from.boxes) : box, ends, moves);
    }
    return player;
}

/* A cell that the player can walk to, picked by the position so that it is not always the first. */
static int starting_cell(const struct room *room, struct position position)
{
    cell_set walks = flood(room, room->floor & ~position.boxes, one_cell(position.player));
    struct random dice = {(uint64_t)(position.boxes ^ position.boxes >> 64)};
    for (int skip = random_below(&dice, count_cells(walks)); skip; skip--)
        walks &= walks - 1;
    return first_cell(walks);
}

/* Rows and columns of solid wall are left off, but for one on each side. */
static pzs_board *draw_room(const struct generation *generation, const struct room *room,
                            struct position start, cell_set goals)
{
    const struct rooms_plan *plan = generation->plan;
    uint8_t cells[FRAMED_STRIDE * FRAMED_STRIDE];
    int left = room->width, right = 0, top = first_cell(room->floor) / room->stride, bottom = 0;
    memset(cells, HOLDS_WALL, sizeof cells);
    for (cell_set rest = room->floor; rest; rest &= rest - 1) {
        int cell = first_cell(rest), x = cell % room->stride;
        left = MIN(left, x);
        right = MAX(right, x);
        bottom = cell / room->stride;
        cells[(bottom + 1) * FRAMED_STRIDE + x + 1] =
            (uint8_t)((has_cell(start.boxes, cell) ? HOLDS_BOX : 0) |
                      (has_cell(goals, cell) ? HOLDS_GOAL : 0) |
                      (cell == start.player ? HOLDS_PLAYER : 0));
    }
    return draw_with_roles(generation->game, &plan->roles, &cells[top * FRAMED_STRIDE + left],
                           right - left + 3, bottom - top + 3, FRAMED_STRIDE);
}

void draw_trail(struct worker *worker, const struct room *room, const struct trail *trail,
                bool is_farthest, struct candidate *level)
{
    const struct rooms_plan *plan = worker->generation->plan;
    bool is_exact = plan->metric == METRIC_MOVES;
    struct position at = trail->positions.at[0];
    at.player = is_exact ? at.player : starting_cell(room, at);
    struct leg *leg = memory_new(1, sizeof *leg);
    level->board = draw_room(worker->generation, room, at, VEC_LAST(trail->positions).boxes);
    if (!leg || !level->board)
        worker->status = PZS_NO_MEMORY;
    for (int i = 1; leg && i < trail->positions.count && at.player >= 0; i++) {
        struct position next = trail->positions.at[i];
        leg->room = room;
        at = (struct position){next.boxes, walk_to(leg, at, next, is_exact, &level->moves)};
    }
    memory_free(leg);
    add_fact(level, "distance", trail->positions.count - 1);
    add_fact(level, "boxes", count_cells(at.boxes));
    add_fact(level, "floors", count_cells(room->floor));
    if (!is_farthest)
        add_fact(level, "cut_short", 1);
}

static void start(struct worker *worker, void *memory)
{
    const struct rooms_plan *plan = worker->generation->plan;
    struct rooms_state *state = memory;
    state->goals = 0;
    if (!lay_room(&state->room, plan->across, plan->down, plan->boxes, &worker->dice))
        state->room.floor = 0;
}

static int list_steps(struct worker *worker, const void *memory, int *steps)
{
    const struct rooms_plan *plan = worker->generation->plan;
    const struct rooms_state *state = memory;
    int count = 0;
    if (count_cells(state->goals) < plan->boxes)
        for (cell_set rest = goal_cells(&state->room) & ~state->goals; rest; rest &= rest - 1)
            steps[count++] = first_cell(rest);
    return count;
}

static void take_step(struct worker *worker, void *state, int step)
{
    (void)worker;
    ((struct rooms_state *)state)->goals |= one_cell(step);
}

static bool may_go_on(void *generation)
{
    return keep_working(generation, 0);
}

static int find_distance(struct worker *worker, const struct rooms_state *state, bool heeds_stop,
                         bool *is_farthest)
{
    struct generation *generation = worker->generation;
    const struct rooms_plan *plan = generation->plan;
    if (!worker->construction_scratch)
        worker->construction_scratch = ARENA_NEW(&worker->arena, struct rooms_scratch, 1);
    struct rooms_scratch *scratch = worker->construction_scratch;
    int distance = 0;
    if (!scratch || !state->goals)
        return 0;
    pull_graph_enter(&scratch->graph, &state->room, plan->metric, generation->memory_for_each / 2);
    *is_farthest = measure_placements(
        &scratch->graph, &state->goals, 1,
        (struct pull_limits){plan->most_states, heeds_stop ? may_go_on : NULL, generation},
        &distance);
    return distance;
}

static double score(struct worker *worker, const void *state)
{
    bool is_farthest;
    int distance = find_distance(worker, state, true, &is_farthest);
    return distance && (is_farthest || may_go_on(worker->generation)) ? distance : NO_SCORE;
}

static void draw(struct worker *worker, const void *memory, struct candidate *level)
{
    const struct rooms_state *state = memory;
    bool is_farthest = false;
    int distance = find_distance(worker, state, false, &is_farthest);
    struct rooms_scratch *scratch = worker->construction_scratch;
    if (!distance)
        return;
    if (trace_placement(&scratch->graph, state->goals, distance, &scratch->trail))
        draw_trail(worker, &state->room, &scratch->trail, is_farthest, level);
    else
        worker->status = PZS_NO_MEMORY;
}

static void dismiss(struct worker *worker)
{
    struct rooms_scratch *scratch = worker->construction_scratch;
    pull_graph_release(&scratch->graph);
    arena_release(&scratch->trail.arena);
}

static pzs_status open_rooms(struct generation *generation)
{
    struct rooms_plan *plan = ARENA_NEW(&generation->arena, struct rooms_plan, 1);
    pzs_status status = plan ? bind_roles(generation, &plan->roles) : PZS_NO_MEMORY;
    if (status != PZS_OK)
        return status;
    plan->across = plan->down = 2;
    parameter_size(generation, "templates", 1, MOST_TEMPLATES_A_SIDE, &plan->across, &plan->down);
    plan->boxes = parameter_int(generation, "boxes", 3, 1, MOST_BOXES);
    plan->metric = (enum metric)parameter_choice(generation, "metric", METRICS, METRIC_LINES);
    plan->most_states =
        (uint64_t)parameter_int(generation, "room-states", DEFAULT_STATES, 1000, 1000000000);
    if (plan->across * plan->down > MOST_TEMPLATES)
        return refuse(generation, "a room may have at most %d templates, as 4x3", MOST_TEMPLATES);
    struct room room;
    if (!is_refused(generation) &&
        !lay_room(&room, plan->across, plan->down, plan->boxes, &(struct random){0}))
        return refuse(generation,
                      "no room of %dx%d templates was found for %d boxes, which need three floor "
                      "cells each; ask for fewer boxes or more templates",
                      plan->across, plan->down, plan->boxes);
    generation->plan = plan;
    generation->state_size = sizeof(struct rooms_state);
    generation->most_steps = ROOM_CELLS;
    generation->typical_steps = plan->boxes;
    return PZS_OK;
}

static const pzs_parameter parameters[] = {
    {"templates", "WxH", "rooms: the size, in templates of 3x3 cells (default 2x2)",
     PZS_PARAMETER_TEXT},
    {"boxes", "N", "rooms: how many (default 3)", PZS_PARAMETER_TEXT},
    {"metric", METRICS, "rooms: what the distance counts (default lines)", PZS_PARAMETER_TEXT},
    {"room-states", "N", "rooms: for each backward search (default 4000000)", PZS_PARAMETER_TEXT},
    {0},
};

const struct construction rooms_construction = {.name = "rooms",
                                                .parameters = parameters,
                                                .score_name = "distance",
                                                .open = open_rooms,
                                                .start = start,
                                                .list_steps = list_steps,
                                                .take_step = take_step,
                                                .draw = draw,
                                                .score = score,
                                                .dismiss = dismiss};
