/* The method `style`: new levels for any game, in the manner of its own.
 *
 * A run takes one of the author's levels as its example, and sketches levels like it until one can
 * be solved. It then climbs: it edits the level, and keeps each edit that does no harm. At the end
 * it clears away what turned out to be idle. Every level on the way keeps the example's
 * conventions. */
#include "generate/style/style.h"

#include "base/clock.h"
#include "generate/style/edits.h"
#include "generate/style/sketch.h"
#include "generate/transform/judge.h"

#include <string.h>

enum {
    MOST_EXAMPLES = 12,
    LARGEST_EXAMPLE = 600, /* In cells, unless the game has only larger levels. */
    MOST_SKETCHES = 400,   /* For one run; the next may have an easier example. */
    USUAL_EDITS = 800,
    MOST_EDITS = 1000000,
    STATES_FOR_SKETCH =
        4000,            /* About a millisecond. A sketch that takes more is rarely solvable. */
    PATIENCE_FACTOR = 4, /* An edited level may take this many times the states of the last. */
    /* A run also ends after this many states for each edit allowed, so that runs take about as long
     * on hard levels as on easy ones. */
    STATES_PER_EDIT = 2500,
};

/* A thing must earn its place, or the climb would strew the level with them. */
#define WORTH_KEPT_PER_THING 0.97
/* What can be cleared away for a twentieth of the challenge, or less, is idle. */
#define LEAST_SHARE_KEPT 0.95
/* The rest of the time is for sketching, clearing and measuring. */
#define SHARE_FOR_CLIMBING 0.6

struct example {
    pzs_board *board;
    struct conventions conventions;
    struct judge judge;
};

struct style_plan {
    pzs_transform_options options; /* For the judges. */
    int edits, count;
    double seconds_to_climb;  /* 0 for no limit. */
    bool climbs_by_challenge; /* Else by the user's objective or target. */
    struct example examples[MOST_EXAMPLES];
};

static bool may_go_on(void *generation, pzs_progress *progress)
{
    (void)progress;
    return keep_working(generation, 0);
}

/* Takes over the board. */
static pzs_status add_example(struct generation *generation, struct style_plan *plan,
                              pzs_board *board)
{
    struct example *example = &plan->examples[plan->count++];
    if (!(example->board = board) || !learn_conventions(&example->conventions, board))
        return PZS_NO_MEMORY;
    struct proposal *original = proposal_new(board_copy(board));
    pzs_status status =
        original ? judge_init(&example->judge, board, &plan->options) : PZS_NO_MEMORY;
    example->judge.search = (pzs_solve_options){.memory_limit = generation->memory_for_each,
                                                .threads = 1,
                                                .on_progress = may_go_on,
                                                .context = generation};
    if (status == PZS_OK)
        status = judge_original(&example->judge, original, STATES_FOR_SKETCH);
    proposal_free(original);
    return status;
}

static pzs_status open_style(struct generation *generation)
{
    const pzs_game *game = generation->game;
    if (!generation->board)
        return misfit(generation, "it has no level to learn from");
    struct style_plan *plan = generation->plan =
        ARENA_NEW(&generation->arena, struct style_plan, 1);
    if (!plan)
        return PZS_NO_MEMORY;
    plan->options =
        (pzs_transform_options){.seed = generation->options->seed, .objective = PZS_CHALLENGE};
    plan->edits = parameter_int(generation, "edits", USUAL_EDITS, 0, MOST_EDITS);
    plan->climbs_by_challenge = !parameter_text(generation, "objective", NULL) &&
                                !parameter_text(generation, "model", NULL) &&
                                !parameter_text(generation, "target", NULL);
    /* Unless the runs are counted, a slow game must still have time for as many as there are
     * results. */
    const pzs_generate_options *options = generation->options;
    if (!options->runs)
        plan->seconds_to_climb =
            SHARE_FOR_CLIMBING * (options->time_limit > 0 ? options->time_limit : DEFAULT_SECONDS) *
            MIN(1, (double)generation->threads / (options->top ? options->top : DEFAULT_TOP));
    generation->default_objective = "challenge";
    int_vec levels = {0};
    for (int i = 0; i < game->levels.count && !generation->options->board; i++)
        if (game->levels.at[i].width * game->levels.at[i].height <= LARGEST_EXAMPLE)
            VEC_PUSH(&generation->arena, levels, i);
    if (!levels.count)
        return add_example(generation, plan, board_copy(generation->board));
    pzs_status status = PZS_OK;
    for (int i = 0, count = MIN(levels.count, (int)MOST_EXAMPLES); i < count && status == PZS_OK;
         i++)
        status = add_example(
            generation, plan,
            board_of_level(game, &game->levels.at[levels.at[i * levels.count / count]]));
    return status;
}

static void close_style(struct generation *generation)
{
    struct style_plan *plan = generation->plan;
    FOR_EACH_IN (example, plan->examples, 0, plan->count) {
        judge_release(&example->judge);
        conventions_release(&example->conventions);
        pzs_board_free(example->board);
    }
}

struct climb {
    struct worker *worker;
    const struct style_plan *plan;
    const struct example *example;
    struct sketch sketch;
    struct proposal *current;
    double merit;
    uint64_t spent_states;
};

static bool goes_on(struct climb *climb)
{
    return climb->worker->status == PZS_OK && keep_working(climb->worker->generation, 1);
}

static int count_things(const struct climb *climb, const pzs_board *board)
{
    int count = 0;
    for (int w = 0; w < board_words(board); w++) {
        word cells = 0;
        FOR_EACH (thing, climb->example->conventions.roles.things)
            if (thing->role != ROLE_WALL && thing->role != ROLE_FIXTURE)
                cells |= board_plane(board, thing->objects.at[0])[w];
        count += __builtin_popcountll(cells);
    }
    return count;
}

/* Takes over the board, and makes it the current level if its merit is at least `least`. */
static bool try_level(struct climb *climb, pzs_board *board, struct demands demands, double least)
{
    struct worker *worker = climb->worker;
    struct proposal *trial = proposal_new(board);
    demands.most_states =
        MIN(MAX(STATES_FOR_SKETCH, climb->current ? PATIENCE_FACTOR * climb->current->effort : 0),
            worker->generation->max_states);
    pzs_status status =
        trial ? judge_proposal(&climb->example->judge, trial, demands) : PZS_NO_MEMORY;
    worker->status = status == PZS_OK ? worker->status : status;
    double merit = NO_SCORE;
    if (status == PZS_OK && trial->is_measured && trial->fate == FATE_SOLVABLE)
        merit = climb->plan->climbs_by_challenge
                    ? (double)trial->value * pow(WORTH_KEPT_PER_THING, count_things(climb, board))
                    : score_board(worker, board);
    climb->spent_states += trial ? trial->effort : 0;
    bool is_taken = merit != NO_SCORE && merit >= least;
    proposal_free(is_taken ? climb->current : trial);
    climb->current = is_taken ? trial : climb->current;
    climb->merit = is_taken ? merit : climb->merit;
    return is_taken;
}

static bool find_solvable_sketch(struct climb *climb)
{
    struct sketch *sketch = &climb->sketch;
    for (int i = 0; i < MOST_SKETCHES && goes_on(climb) &&
                    climb->spent_states < (uint64_t)MOST_SKETCHES * STATES_FOR_SKETCH / 4;
         i++) {
        arena_release(&sketch->arena);
        if (draw_sketch(sketch, &climb->example->conventions, &climb->worker->dice) &&
            try_level(climb, grid_board(&sketch->conventions.set, &sketch->grid),
                      (struct demands){0}, NO_SCORE))
            return true;
        if (sketch->arena.failed)
            climb->worker->status = PZS_NO_MEMORY;
    }
    return false;
}

static void edit_once(struct climb *climb)
{
    const pzs_suggestion *current = &climb->current->shown;
    struct edit_request request = {&climb->sketch.conventions, &climb->example->conventions.level,
                                   current->board, climb->current->footprint, false};
    pzs_board *board;
    if ((climb->worker->status = edit_level(&request, &climb->worker->dice, &board)) != PZS_OK ||
        !board)
        return;
    /* As in the sampler, a level that the old solution still wins is no harder, unless it is barer.
     */
    struct demands demands = {0};
    if (climb->plan->climbs_by_challenge) {
        demands.least_length = current->length * 2 / 3;
        demands.stale_moves = count_things(climb, board) < count_things(climb, current->board)
                                  ? NULL
                                  : current->moves;
    }
    try_level(climb, board, demands, climb->merit);
}

/* Tries the level with these cells filled with a tile, or else cleared of their things. */
static void try_clearing(struct climb *climb, struct grid *trial, const int *cells, int count,
                         int filler, int *counts)
{
    const struct conventions *conventions = &climb->sketch.conventions;
    copy_tiles(trial, &climb->sketch.grid);
    FOR_EACH_IN (cell, cells, 0, count)
        trial->tiles[*cell] =
            filler != NO_TILE ? filler : tile_beneath(conventions, trial->tiles[*cell]);
    if (count && keeps_conventions(conventions, trial, counts) && goes_on(climb) &&
        try_level(climb, grid_board(&conventions->set, trial), (struct demands){0},
                  climb->plan->climbs_by_challenge ? LEAST_SHARE_KEPT * climb->merit
                                                   : climb->merit))
        copy_tiles(&climb->sketch.grid, trial);
}

/* The cells that the filler cuts off together with this one; none if the solution goes there. */
static int list_pocket(const struct climb *climb, int cell, int filler, int *cells, bool *is_seen)
{
    const struct conventions *conventions = &climb->sketch.conventions;
    const struct grid *grid = &climb->sketch.grid;
    int count = 0;
    bool is_bare = true;
    is_seen[cells[count++] = cell] = true;
    for (int done = 0; done < count; done++) {
        is_bare &=
            !conventions->fixed[cells[done]] && !bit_test(climb->current->footprint, cells[done]);
        for (int direction = 0; direction < DIRECTION_COUNT; direction++) {
            int next = grid_neighbour(grid, cells[done], direction);
            if (next >= 0 && !is_seen[next] && grid->tiles[next] != filler)
                is_seen[cells[count++] = next] = true;
        }
    }
    return is_bare ? count : 0;
}

static void clear_idle_parts(struct climb *climb)
{
    const struct conventions *conventions = &climb->sketch.conventions;
    struct arena *arena = &climb->sketch.arena;
    struct grid *grid = &climb->sketch.grid, trial = grid_copy(arena, grid);
    int *counts = ARENA_NEW(arena, int, conventions->game->objects.count),
        *cells = ARENA_NEW(arena, int, grid_cells(grid));
    bool *is_seen = ARENA_NEW(arena, bool, grid_cells(grid));
    if (!read_grid(arena, &conventions->set, climb->current->shown.board, grid) || arena->failed) {
        climb->worker->status = PZS_NO_MEMORY;
        return;
    }
    for (int cell = 0; cell < grid_cells(grid); cell++) {
        const struct tile *tile = tile_in(&conventions->set, grid, cell);
        if (is_ground(tile) || (tile->kind == TILE_TERRAIN && tile->uses > LARGEST_THING))
            continue;
        struct shape shape = shape_at(conventions, grid, cell);
        try_clearing(climb, &trial, shape.cells, shape.count, NO_TILE, counts);
    }
    /* What surrounds the level may be wall, or water, or nothing. */
    int surround = conventions->fixed[0] ? grid->tiles[0] : NO_TILE;
    const int fillers[] = {surround, conventions->wall == surround ? NO_TILE : conventions->wall};
    FOR_EACH_IN (filler, fillers, 0, COUNT_OF(fillers)) {
        memset(is_seen, 0, (size_t)grid_cells(grid) * sizeof *is_seen);
        for (int cell = 0; *filler != NO_TILE && cell < grid_cells(grid); cell++)
            if (!is_seen[cell] && grid->tiles[cell] != *filler)
                try_clearing(climb, &trial, cells,
                             list_pocket(climb, cell, *filler, cells, is_seen), *filler, counts);
    }
}

static bool is_authors_level(const struct climb *climb)
{
    const struct grid *grid = &climb->sketch.grid;
    FOR_EACH (level, climb->example->conventions.levels)
        if (level->width == grid->width && level->height == grid->height &&
            !memcmp(level->tiles, grid->tiles, (size_t)grid_cells(grid) * sizeof(int)))
            return true;
    return false;
}

static void make_one_level(struct worker *worker)
{
    const struct style_plan *plan = worker->generation->plan;
    struct climb climb = {worker, plan,
                          .example = &plan->examples[random_below(&worker->dice, plan->count)]};
    if (find_solvable_sketch(&climb)) {
        double deadline =
            plan->seconds_to_climb > 0 ? clock_seconds() + plan->seconds_to_climb : HUGE_VAL;
        climb.spent_states = 0;
        for (int i = 0;
             i < plan->edits && clock_seconds() < deadline &&
             climb.spent_states < (uint64_t)plan->edits * STATES_PER_EDIT && goes_on(&climb);
             i++)
            edit_once(&climb);
        clear_idle_parts(&climb);
    }
    if (climb.current && worker->status == PZS_OK && !is_authors_level(&climb)) {
        struct candidate level = {.board = climb.current->shown.board};
        climb.current->shown.board = NULL;
        text_put(&level.moves, climb.current->shown.moves);
        double score = score_last_board(worker, level.board);
        /* After a stop there may be no time to measure it again. */
        offer_level(worker, &level,
                    score == NO_SCORE && plan->climbs_by_challenge ? (double)climb.current->value
                                                                   : score);
    }
    proposal_free(climb.current);
    arena_release(&climb.sketch.arena);
}

static const pzs_parameter parameters[] = {
    {"edits", "N", "style: how many to try on each level (default 800)", PZS_PARAMETER_TEXT},
    {0},
};

const struct construction style_construction = {
    .name = "style", .parameters = parameters, .open = open_style, .close = close_style};

const struct chooser style_chooser = {.work_name = "levels", .run = make_one_level};
