/* The construction that runs a game's transformer program, once or several times over.
 *
 * A step fixes the next part of the program's random numbers. Two levels that share their first
 * steps therefore share the program's first choices, and differ only in the later ones. */
#include "generate/frame.h"
#include "generate/transform/mutator.h"

#include <string.h>

enum {
    BRANCHES = 32,   /* Steps on offer for each part. */
    STOP = BRANCHES, /* The step that ends the level before its last round. */
    STOP_ODDS = 4,
    MOST_PARTS = 8,
    MOST_DEPTH = 1000,
    TRIAL_OUTCOMES = 16,
};

#define SYMMETRIES "none|mirror|flip|both|rotate|quarter"

struct program_plan {
    pzs_transform_options options;
    struct mutator mutator;
    int depth;        /* Rounds: how often the program may run. */
    int parts, draws; /* In a round; and in a part, but for the last, which has the rest. */
};

struct program_state {
    uint64_t trail; /* A hash of the run and of the steps so far. */
    uint64_t seeds[MOST_PARTS];
    int parts, rounds;
    bool is_finished;
    word planes[];
};

struct tape {
    const struct program_plan *plan;
    struct random parts[MOST_PARTS];
    int64_t position;
};

static double read_tape(void *context)
{
    struct tape *tape = context;
    int64_t part = tape->position++ / tape->plan->draws;
    return random_fraction(&tape->parts[MIN(part, tape->plan->parts - 1)]);
}

static size_t board_bytes(const pzs_board *board)
{
    return (size_t)board->game->objects.count * (size_t)board_words(board) * sizeof(word);
}

static pzs_status explain(struct generation *generation, pzs_status status)
{
    return status == PZS_MOVE_TOO_LONG ? refuse(generation, "the program passes the limit on work")
                                       : status;
}

/* One round is cut into parts by how many numbers it usually draws. Of many rounds, each is one. */
static pzs_status divide_round(struct generation *generation, struct program_plan *plan)
{
    struct tape tape = {plan, {{0}}, 0};
    pzs_status status = PZS_OK;
    plan->parts = plan->draws = 1;
    for (int i = 0; i < TRIAL_OUTCOMES && status == PZS_OK && plan->depth == 1; i++) {
        pzs_board *board;
        status =
            mutate_with(&plan->mutator, generation->board, (struct dice){read_tape, &tape}, &board);
        pzs_board_free(board);
    }
    int64_t usual = MAX(tape.position / TRIAL_OUTCOMES, 1);
    plan->parts = (int)MIN(usual, MOST_PARTS);
    plan->draws = (int)(usual / plan->parts);
    generation->typical_steps = plan->parts * plan->depth;
    return explain(generation, status);
}

static pzs_status open_program(struct generation *generation)
{
    const pzs_board *board = generation->board;
    if (!generation->game->has_transformer)
        return misfit(
            generation,
            "it has no TRANSFORM section; give --preset mix or --program, or use --method style");
    if (!board)
        return misfit(generation, "it has no level to start from");
    struct program_plan *plan = ARENA_NEW(&generation->arena, struct program_plan, 1);
    if (!(generation->plan = plan))
        return PZS_NO_MEMORY;
    plan->depth = parameter_int(generation, "depth", 1, 1, MOST_DEPTH);
    plan->options.frozen = generation->options->frozen;
    plan->options.symmetry = (pzs_symmetry)parameter_choice(generation, "symmetry", SYMMETRIES, 0);
    plan->options.variation =
        (pzs_variation)parameter_choice(generation, "conventions", "break|keep", 0);
    generation->state_size = sizeof(struct program_state) + board_bytes(board);
    generation->most_steps = BRANCHES + 1;
    pzs_status status = mutator_init(&plan->mutator, board, &plan->options);
    if (status == PZS_BAD_ARGUMENT)
        return refuse(generation,
                      "--symmetry quarter needs a square level, and this one is %d by %d",
                      board->width, board->height);
    return status == PZS_OK ? divide_round(generation, plan) : status;
}

static void close_program(struct generation *generation)
{
    mutator_release(&((struct program_plan *)generation->plan)->mutator);
}

pzs_board *apply_program(struct worker *worker, const pzs_board *parent, struct random *dice)
{
    const struct program_plan *plan = worker->generation->plan;
    pzs_board *board;
    pzs_status status =
        explain(worker->generation, mutate(&plan->mutator, parent, NULL, dice, &board));
    if (status != PZS_OK)
        worker->status = status;
    return board;
}

static void start(struct worker *worker, void *memory)
{
    struct program_state *state = memory;
    const pzs_board *board = worker->generation->board;
    *state = (struct program_state){.trail = random_next(&worker->dice)};
    memcpy(state->planes, board->planes, board_bytes(board));
}

static int list_steps(struct worker *worker, const void *memory, int *steps)
{
    (void)worker;
    const struct program_state *state = memory;
    int count = state->is_finished ? 0 : BRANCHES + (state->rounds && !state->parts);
    for (int i = 0; i < count; i++)
        steps[i] = i;
    return count;
}

static pzs_board view_of(const struct worker *worker, const struct program_state *state)
{
    pzs_board board = *worker->generation->board;
    board.planes = (word *)state->planes;
    return board;
}

/* A round that cancels leaves the board as it was. */
static void run_round(struct worker *worker, struct program_state *state)
{
    const struct program_plan *plan = worker->generation->plan;
    struct tape tape = {.plan = plan};
    for (int i = 0; i < plan->parts; i++)
        tape.parts[i].state = state->seeds[i];
    pzs_board parent = view_of(worker, state), *board;
    pzs_status status =
        mutate_with(&plan->mutator, &parent, (struct dice){read_tape, &tape}, &board);
    if (status != PZS_OK)
        worker->status = explain(worker->generation, status);
    if (board)
        memcpy(state->planes, board->planes, board_bytes(board));
    state->parts = 0;
    state->is_finished = ++state->rounds == plan->depth;
    pzs_board_free(board);
}

static void take_step(struct worker *worker, void *memory, int step)
{
    struct program_state *state = memory;
    const struct program_plan *plan = worker->generation->plan;
    if (step == STOP) {
        state->is_finished = true;
        return;
    }
    state->trail = hash_mix(state->trail + GOLDEN_RATIO * ((uint64_t)step + 1));
    state->seeds[state->parts++] = state->trail;
    if (state->parts == plan->parts)
        run_round(worker, state);
}

/* Every round of blind change makes a solvable level less likely, so few are added. Where the steps
 * on offer could reach only a few outcomes, it is not held to them. */
static void finish_at_random(struct worker *worker, void *memory)
{
    struct program_state *state = memory;
    while (!state->is_finished && worker->status == PZS_OK) {
        bool stops = state->rounds && !state->parts && random_below(&worker->dice, STOP_ODDS);
        int step = stops ? STOP : random_below(&worker->dice, BRANCHES);
        if (worker->generation->typical_steps > 2)
            add_step(&worker->line, step);
        else
            state->trail = random_next(&worker->dice);
        take_step(worker, state, step);
    }
}

/* The level that it started from is no new level. */
static void draw(struct worker *worker, const void *memory, struct candidate *level)
{
    const struct program_state *state = memory;
    pzs_board board = view_of(worker, state);
    int changed = count_changed_cells(&board, worker->generation->board);
    if (!changed)
        return;
    add_fact(level, "changed_cells", changed);
    if (!(level->board = board_copy(&board)))
        worker->status = PZS_NO_MEMORY;
}

static const pzs_parameter parameters[] = {
    {"depth", "N", "program: how often it may run for a level (default 1; for a preset, 50)",
     PZS_PARAMETER_TEXT},
    {"conventions", "break|keep",
     "program: those of the game's levels (default break; for a preset, keep)", PZS_PARAMETER_TEXT},
    {"symmetry", SYMMETRIES, "program: of all but the player", PZS_PARAMETER_TEXT},
    {0},
};

const struct construction program_construction = {.name = "program",
                                                  .parameters = parameters,
                                                  .open = open_program,
                                                  .start = start,
                                                  .list_steps = list_steps,
                                                  .take_step = take_step,
                                                  .draw = draw,
                                                  .play_out = finish_at_random,
                                                  .close = close_program};
