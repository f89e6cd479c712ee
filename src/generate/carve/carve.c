/* Kartal's construction: dig a room out of solid rock, place boxes, freeze the level, and then walk
 * about. Where the boxes end up are the goals, so the walk is a solution. */
#include "generate/parameters.h"
#include "generate/role_binding.h"

#include <string.h>

enum {
    STRIDE = 16, /* A cell's number fits a byte. There is a rim of walls all round. */
    CELLS = STRIDE * STRIDE,
    LEAST_SIDE = 3,
    MOST_SIDE = STRIDE - 2,
    MOST_CELLS = MOST_SIDE * MOST_SIDE,
    MOST_BOXES = 64,
    MOST_MOVES = 500,
};

/* A cell holds one of these, or the number of a box. */
enum { FLOOR = MOST_BOXES, ROCK, EXPOSED_ROCK, RIM };

/* Digging and placing add an index into their list, and moving adds a direction. */
enum { DIG = 0, PLACE = CELLS, MOVE = 2 * CELLS, FREEZE = MOVE + 4, EVALUATE };

enum phase { BUILDING, WALKING, FINISHED };

#define NORMALISER 200.0 /* The paper's k. */

static const int offsets[] = {-STRIDE, STRIDE, -1, 1}; /* In the order "udlr". */

struct carving {
    uint8_t cells[CELLS];
    uint8_t exposed[MOST_CELLS], bare[MOST_CELLS]; /* Where to dig, and where to place a box. */
    uint8_t box_starts[MOST_BOXES], boxes[MOST_BOXES];
    uint8_t moves[MOST_MOVES / 4];
    uint64_t pushed; /* A set of boxes. */
    int exposed_count, bare_count, box_count, move_count;
    int player;
    enum phase phase;
};

struct carve_plan {
    struct role_binding roles;
    int width, height, most_boxes;
    double box_weight, goal_weight, obstacle_weight;
    struct carving initial;
};

static inline void clear_cell(struct carving *state, int cell)
{
    state->cells[cell] = FLOOR;
    for (int i = 0; i < COUNT_OF(offsets); i++) {
        int next = cell + offsets[i];
        bool is_hidden = state->cells[next] == ROCK;
        state->exposed[state->exposed_count] = (uint8_t)next;
        state->exposed_count += is_hidden;
        state->cells[next] += is_hidden;
    }
}

static inline void dig(struct carving *state, int index)
{
    int cell = state->exposed[index];
    state->exposed[index] = state->exposed[--state->exposed_count];
    state->bare[state->bare_count++] = (uint8_t)cell;
    clear_cell(state, cell);
}

static inline void place_box(struct carving *state, int index)
{
    uint8_t cell = state->bare[index];
    state->bare[index] = state->bare[--state->bare_count];
    state->box_starts[state->box_count] = state->boxes[state->box_count] = cell;
    state->cells[cell] = (uint8_t)state->box_count++;
}

static inline bool can_move(const struct carving *state, int direction)
{
    int next = state->player + offsets[direction];
    return (state->cells[next] == FLOOR) |
           ((state->cells[next] < FLOOR) &
            (state->cells[(uint8_t)(next + offsets[direction])] == FLOOR));
}

static inline void move(struct carving *state, int direction)
{
    int next = state->player += offsets[direction];
    uint8_t box = state->cells[next];
    if (box < FLOOR) {
        state->cells[next] = FLOOR;
        state->boxes[box] = (uint8_t)(next + offsets[direction]);
        state->cells[state->boxes[box]] = box;
        state->pushed |= bit_of(box);
    }
    state->moves[state->move_count / 4] |= (uint8_t)(direction << state->move_count % 4 * 2);
    if (++state->move_count == MOST_MOVES)
        state->phase = FINISHED;
}

static int count_places(const struct carve_plan *plan, const struct carving *state)
{
    return state->box_count < plan->most_boxes ? state->bare_count : 0;
}

static void start(struct worker *worker, void *state)
{
    memcpy(state, &((struct carve_plan *)worker->generation->plan)->initial,
           sizeof(struct carving));
}

static int list_steps(struct worker *worker, const void *memory, int *steps)
{
    const struct carving *state = memory;
    int count = 0;
    if (state->phase == BUILDING) {
        for (int i = 0; i < state->exposed_count; i++)
            steps[count++] = DIG + i;
        for (int i = 0; i < count_places(worker->generation->plan, state); i++)
            steps[count++] = PLACE + i;
        if (state->box_count)
            steps[count++] = FREEZE;
    } else if (state->phase == WALKING) {
        for (int i = 0; i < COUNT_OF(offsets); i++)
            if (can_move(state, i))
                steps[count++] = MOVE + i;
        steps[count++] = EVALUATE;
    }
    return count;
}

static inline void take_step(struct worker *worker, void *memory, int step)
{
    (void)worker;
    struct carving *state = memory;
    if (step < PLACE)
        dig(state, step - DIG);
    else if (step < MOVE)
        place_box(state, step - PLACE);
    else if (step < FREEZE)
        move(state, step - MOVE);
    else
        state->phase = step == FREEZE ? WALKING : FINISHED;
}

/* With even odds, boxes would fill the room and a walk would end after four moves. The odds
 * are against 1 for placing a box on a given cell. */
enum { DIG_ODDS = 4, FREEZE_ODDS = 2, TRIES_FOR_A_CELL = 4 };

static int draw_building_step(const struct carve_plan *plan, const struct carving *state,
                              struct random *dice)
{
    int digs = DIG_ODDS * state->exposed_count, places = count_places(plan, state),
        draw = random_below(dice, digs + places + (state->box_count ? FREEZE_ODDS : 0));
    return draw < digs            ? DIG + draw / DIG_ODDS
           : draw < digs + places ? PLACE + draw - digs
                                  : FREEZE;
}

static void finish_at_random(struct worker *worker, void *memory)
{
    const struct carve_plan *plan = worker->generation->plan;
    struct carving *state = memory;
    struct random dice = worker->dice;
    while (state->phase == BUILDING) {
        int step = draw_building_step(plan, state, &dice);
        add_step(&worker->line, step);
        take_step(worker, state, step);
    }
    word directions = 0;
    for (int i = 0, tries = random_below(&dice, TRIES_FOR_A_CELL * plan->width * plan->height);
         i < tries && state->phase == WALKING; i++) {
        directions = i % 32 ? directions >> 2 : random_next(&dice);
        int direction = (int)(directions & 3);
        if (can_move(state, direction)) {
            add_step(&worker->line, MOVE + direction);
            move(state, direction);
        }
    }
    state->phase = FINISHED;
    worker->dice = dice;
}

/* The level after the clean-up, in which a box that was never pushed is an obstacle: a word for
 * each row, with a bit for each column. */
struct layout_rows {
    uint16_t open[STRIDE], boxes[STRIDE], goals[STRIDE];
};

static void set_cell(uint16_t *rows, int cell)
{
    rows[cell / STRIDE] |= (uint16_t)(1 << cell % STRIDE);
}

static void clean_up(const struct carve_plan *plan, const struct carving *state,
                     struct layout_rows *rows)
{
    *rows = (struct layout_rows){0};
    FOR_EACH_BIT (box, &state->pushed, 1) {
        set_cell(rows->boxes, state->box_starts[box.index]);
        set_cell(rows->goals, state->boxes[box.index]);
    }
    memcpy(rows->open, rows->boxes, sizeof rows->open);
    set_cell(rows->open, plan->initial.player);
    for (int i = 0; i < state->bare_count; i++)
        set_cell(rows->open, state->bare[i]);
}

static int count_bits(unsigned row)
{
    row -= row >> 1 & 0x5555;
    row = (row & 0x3333) + (row >> 2 & 0x3333);
    row = (row + (row >> 4)) & 0x0f0f;
    return (int)((row + (row >> 8)) & 0x1f);
}

/* The sides at which an open cell meets an obstacle of the board. The rim is not part of it. */
static int terrain(const struct carve_plan *plan, const struct layout_rows *rows)
{
    unsigned inner_pairs = (1U << plan->width) - 2;
    int sides = 0;
    for (int y = 1; y <= plan->height; y++) {
        sides += count_bits((rows->open[y] ^ rows->open[y] >> 1) & inner_pairs);
        if (y < plan->height)
            sides += count_bits(rows->open[y] ^ rows->open[y + 1]);
    }
    return sides;
}

/* What lies in the rectangle from each box to its goal. */
static double congestion(const struct carve_plan *plan, const struct carving *state,
                         const struct layout_rows *rows)
{
    int boxes = 0, goals = 0, obstacles = 0;
    FOR_EACH_BIT (box, &state->pushed, 1) {
        int from = state->box_starts[box.index], to = state->boxes[box.index];
        unsigned columns =
            (2U << MAX(from % STRIDE, to % STRIDE)) - (1U << MIN(from % STRIDE, to % STRIDE));
        for (int y = MIN(from, to) / STRIDE; y <= MAX(from, to) / STRIDE; y++) {
            boxes += count_bits(rows->boxes[y] & columns);
            goals += count_bits(rows->goals[y] & columns);
            obstacles += count_bits(~rows->open[y] & columns);
        }
    }
    return plan->box_weight * boxes + plan->goal_weight * goals + plan->obstacle_weight * obstacles;
}

static bool is_solved_already(const struct layout_rows *rows)
{
    return memcmp(rows->boxes, rows->goals, sizeof rows->boxes) == 0;
}

static double score(struct worker *worker, const void *state)
{
    const struct carve_plan *plan = worker->generation->plan;
    struct layout_rows rows;
    clean_up(plan, state, &rows);
    if (is_solved_already(&rows))
        return NO_SCORE;
    return sqrt(terrain(plan, &rows) * congestion(plan, state, &rows)) / NORMALISER;
}

static void draw(struct worker *worker, const void *memory, struct candidate *level)
{
    const struct carve_plan *plan = worker->generation->plan;
    const struct carving *state = memory;
    struct layout_rows rows;
    clean_up(plan, state, &rows);
    if (is_solved_already(&rows))
        return;
    uint8_t cells[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
        int x = cell % STRIDE, y = cell / STRIDE;
        cells[cell] = (uint8_t)((rows.open[y] >> x & 1 ? 0 : HOLDS_WALL) |
                                (rows.boxes[y] >> x & 1 ? HOLDS_BOX : 0) |
                                (rows.goals[y] >> x & 1 ? HOLDS_GOAL : 0) |
                                (cell == plan->initial.player ? HOLDS_PLAYER : 0));
    }
    level->board = draw_with_roles(worker->generation->game, &plan->roles, cells, plan->width + 2,
                                   plan->height + 2, STRIDE);
    if (!level->board)
        worker->status = PZS_NO_MEMORY;
    for (int i = 0; i < state->move_count; i++)
        text_add(&level->moves, &"udlr"[state->moves[i / 4] >> i % 4 * 2 & 3], 1);
    add_fact(level, "boxes", __builtin_popcountll(state->pushed));
    add_fact(level, "terrain", terrain(plan, &rows));
    add_fact(level, "congestion", congestion(plan, state, &rows));
}

static void read_weights(struct generation *generation, struct carve_plan *plan)
{
    const char *given = parameter_text(generation, "weights", NULL),
               *text = given ? given : "4,4,1";
    double *weights[] = {&plan->box_weight, &plan->goal_weight, &plan->obstacle_weight};
    for (int i = 0; i < COUNT_OF(weights); i++) {
        if (!read_number(&text, weights[i]) || *weights[i] > 1e6 ||
            *text++ != (i + 1 < COUNT_OF(weights) ? ',' : '\0')) {
            refuse(generation, "--weights needs three numbers up to a million, as 4,4,1, not '%s'",
                   given);
            return;
        }
    }
}

static pzs_status open_carve(struct generation *generation)
{
    struct carve_plan *plan = ARENA_NEW(&generation->arena, struct carve_plan, 1);
    pzs_status status = plan ? bind_roles(generation, &plan->roles) : PZS_NO_MEMORY;
    if (status != PZS_OK)
        return status;
    plan->width = plan->height = 5;
    parameter_size(generation, "size", LEAST_SIDE, MOST_SIDE, &plan->width, &plan->height);
    plan->most_boxes = parameter_int(generation, "max-boxes", MOST_BOXES, 1, MOST_BOXES);
    read_weights(generation, plan);
    struct carving *initial = &plan->initial;
    memset(initial->cells, RIM, sizeof initial->cells);
    for (int y = 1; y <= plan->height; y++)
        memset(&initial->cells[y * STRIDE + 1], ROCK, (size_t)plan->width);
    initial->player = (plan->height + 1) / 2 * STRIDE + (plan->width + 1) / 2;
    clear_cell(initial, initial->player);
    generation->plan = plan;
    generation->state_size = sizeof *initial;
    generation->most_steps = MOST_CELLS + 1;
    generation->has_quick_score = true;
    generation->typical_steps = 2 * plan->width * plan->height;
    return PZS_OK;
}

static const pzs_parameter parameters[] = {
    {"size", "WxH", "of the level, within its outer walls (default 5x5; Longcat, 8x8)",
     PZS_PARAMETER_TEXT},
    {"max-boxes", "N", "carve: place no more (default 64)", PZS_PARAMETER_TEXT},
    {"weights", "A,B,C", "carve: of boxes, goals and obstacles in the congestion (default 4,4,1)",
     PZS_PARAMETER_TEXT},
    {0},
};

const struct construction carve_construction = {.name = "carve",
                                                .parameters = parameters,
                                                .score_name = "terrain_congestion",
                                                .open = open_carve,
                                                .start = start,
                                                .list_steps = list_steps,
                                                .take_step = take_step,
                                                .draw = draw,
                                                .play_out = finish_at_random,
                                                .score = score};
