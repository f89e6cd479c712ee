/* pzs_solve: opens the level, has it searched, and replays what is found. */
#include "search/solve.h"

#include "base/clock.h"
#include "engine/play.h"
#include "search/parts.h"
#include "search/questions/questions.h"
#include "search/solution.h"
#include "search/strategy.h"

struct solver {
    const pzs_game *game;
    const pzs_board *board;
    const char *seed;
    pzs_solve_options options;
    struct limits limits;
    struct program *program; /* With nothing sliced away. */
    struct machine machine;
    struct level_start start;
    struct finding finding;
    uint64_t cost;
    const pzs_play *play; /* If set, the search starts where it is, and borrows its program. */
    bool is_whole_level;
    uint64_t *heat;
};

pzs_solve_options *pzs_solve_options_new(void)
{
    return memory_new(1, sizeof(pzs_solve_options));
}

void pzs_solve_options_free(pzs_solve_options *options)
{
    memory_free(options);
}

static pzs_status search_space(void *context, struct space *space, bool *is_sound)
{
    struct solver *solver = context;
    struct finding *finding = &solver->finding;
    finding_release(finding);
    if (space_is_usable(space))
        run_strategy(space, &solver->start, finding, solver->heat);
    if (space->status != PZS_OK || space->is_inexact || finding->verdict != PZS_SOLVABLE)
        return PZS_OK;
    size_t made;
    pzs_status status = replay_from_start(&solver->start, &finding->moves, &made, is_sound);
    finding->moves.length = made;
    if (finding->moves.bytes)
        finding->moves.bytes[made] = '\0';
    solver->cost = made + solver->machine.cost;
    return status;
}

static pzs_status search(struct solver *solver)
{
    struct program *sliced = NULL;
    if (solver->options.plain)
        solver->options.kernel = PZS_KERNEL_SINGLE;
    if (solver->options.kernel != PZS_KERNEL_SINGLE &&
        !(sliced = program_for_search(solver->game, solver->board)))
        return PZS_NO_MEMORY;
    pzs_status status = search_with_fallback(&solver->limits, &solver->options, &solver->start,
                                             sliced, search_space, solver);
    program_free(sliced);
    return status;
}

static pzs_status decide(struct solver *solver)
{
    struct machine *machine = &solver->machine;
    enum program_mode mode = solver->options.plain ? PROGRAM_PLAIN : PROGRAM_EXACT;
    word *state;
    solver->program =
        solver->play ? solver->play->program : program_new(solver->game, solver->board, mode);
    if (!solver->program || !machine_init(machine, solver->program, solver->seed) ||
        !(state = ARENA_NEW(&machine->arena, word, machine_state_words(solver->program))))
        return PZS_NO_MEMORY;
    machine->fuel = (struct fuel){.should_stop = limits_poll, .context = &solver->limits};
    if (solver->play)
        machine_copy_state(machine, &solver->play->machine, state);
    machine->met_chance =
        solver->play && solver->is_whole_level && solver->play->machine.met_chance;
    pzs_status status = solver->play ? PZS_OK : machine_start(machine);
    if (status == PZS_ENDLESS_AGAIN || status == PZS_MOVE_TOO_LONG)
        text_printf(&solver->finding.reason, "the level cannot start: %s", pzs_status_text(status));
    if (status != PZS_OK)
        return status == PZS_NO_MEMORY ? status : PZS_OK;
    if (machine->is_won) {
        solver->finding.verdict = PZS_SOLVABLE;
        return PZS_OK;
    }
    if (machine->exit) {
        text_put(&solver->finding.reason, "a rule has already left the level");
        return PZS_OK;
    }
    machine_get_state(machine, state);
    solver->start = (struct level_start){machine, state, solver->seed};
    return search(solver);
}

/* A search proves nothing about inputs that it has not tried, or moves that it has not followed. */
static void qualify(struct solver *solver)
{
    struct finding *finding = &solver->finding;
    const char *untried = untried_inputs(solver->program);
    if (untried && solver->start.machine) {
        solver->limits.lower_bound = MIN(solver->limits.lower_bound, 1);
        finding->verdict = finding->verdict == PZS_SOLVABLE ? PZS_SOLVABLE : PZS_UNKNOWN;
    }
    if (finding->verdict == PZS_UNSOLVABLE &&
        solver->program->command_bits & (COMMAND_BIT(GOTO) | COMMAND_BIT(LINK)))
        text_put(&finding->reason, "; but a rule may leave the level for another");
    bool is_open = finding->verdict == PZS_UNKNOWN
                       ? finding->reason.length
                       : finding->verdict == PZS_SOLVABLE && solver->options.shortest &&
                             (int)finding->moves.length > solver->limits.lower_bound;
    if (!is_open || !solver->start.machine ||
        (!untried && !(solver->program->command_bits & LEAVING_COMMANDS)))
        return;
    finding->reason.length = 0;
    text_printf(&finding->reason, "no %swin was found, but %s",
                finding->verdict == PZS_SOLVABLE ? "shorter " : "",
                untried ? untried
                        : "some moves may leave the level or undo others, and were not followed");
}

static pzs_status publish(struct solver *solver, pzs_solution **out)
{
    struct finding *finding = &solver->finding;
    const struct limits *limits = &solver->limits;
    int length = (int)finding->moves.length;
    qualify(solver);
    spell_moves(solver->program, &finding->moves);
    spell_moves(solver->program, &finding->endless_path);
    bool is_solved = finding->verdict == PZS_SOLVABLE,
         is_shortest = is_solved && length <= limits->lower_bound;
    if (!finding->reason.length && (finding->verdict == PZS_UNKNOWN ||
                                    (is_solved && !is_shortest && solver->options.shortest)))
        describe_stop(limits, &finding->reason);
    if (finding->verdict == PZS_UNSOLVABLE && restart_key_may_matter(solver->program))
        text_put(
            &finding->reason,
            "; the restart key was not tried, and after a checkpoint it may lead somewhere new");
    pzs_solution fields = {.verdict = finding->verdict,
                           .moves = finding->moves.bytes,
                           .length = length,
                           .shortest = is_shortest,
                           .lower_bound = is_shortest ? length : limits->lower_bound,
                           .reason = finding->reason.bytes,
                           .algorithm = finding->algorithm ? finding->algorithm : "none",
                           .states = limits->states,
                           .turns = limits->turns,
                           .stored = limits->stored,
                           .bytes = limits->memory.peak,
                           .seconds = clock_seconds() - limits->started,
                           .cost = solver->cost,
                           .endless_moves = finding->endless_count,
                           .endless_path = finding->endless_path.bytes};
    bool has_failed =
        finding->moves.failed || finding->reason.failed || finding->endless_path.failed;
    return has_failed ? PZS_NO_MEMORY : solution_new(&fields, out);
}

static pzs_status run_solver(struct solver *solver, enum purpose purpose, pzs_solution **out)
{
    if (purpose == FOR_LEAST_COST)
        solver->options.kernel = PZS_KERNEL_SINGLE;
    limits_init(&solver->limits, &solver->options);
    solver->limits.purpose = purpose;
    pzs_status status = decide(solver);
    if (status == PZS_OK)
        status = publish(solver, out);
    finding_release(&solver->finding);
    machine_release(&solver->machine);
    if (!solver->play)
        program_free(solver->program);
    return status;
}

pzs_status solve_board(const pzs_game *game, const pzs_board *board, const char *seed,
                       const pzs_solve_options *options, enum purpose purpose, pzs_solution **out)
{
    *out = NULL;
    struct solver solver = {
        .game = game, .board = board, .seed = seed && *seed ? seed : "0", .options = *options};
    return run_solver(&solver, purpose, out);
}

static bool are_valid(const pzs_solve_options *options)
{
    return pzs_kernel_is_usable(options->kernel) && (unsigned)options->algorithm <= PZS_GREEDY &&
           options->threads >= 0 && pzs_solve_parts_are_known(options->parts) &&
           options->solutions >= 0 && options->solutions <= PZS_MAX_SOLUTIONS &&
           !(options->solutions > 1 && options->until_checkpoint);
}

pzs_status pzs_solve(const pzs_game *game, int level, const char *seed,
                     const pzs_solve_options *options, pzs_solution **out)
{
    const pzs_solve_options defaults = {0};
    options = options ? options : &defaults;
    *out = NULL;
    if (level < 1 || level > game->levels.count || !are_valid(options))
        return PZS_BAD_ARGUMENT;
    pzs_play *play = NULL;
    unsigned flags = options->plain ? PZS_PLAY_PLAIN : 0;
    pzs_status status =
        is_question(game, options) ? pzs_play_new(game, level, seed, flags, &play) : PZS_OK;
    if (play)
        status = answer_question(play, options, true, out);
    pzs_play_free(play);
    if (play || status == PZS_NO_MEMORY) /* The plain search words why a level cannot start. */
        return status;
    pzs_board *board = board_of_level(game, &game->levels.at[level - 1]);
    status = board ? solve_board(game, board, seed, options, FOR_SOLUTION, out) : PZS_NO_MEMORY;
    pzs_board_free(board);
    return status;
}

pzs_status solve_position(const pzs_play *play, const pzs_solve_options *options,
                          bool is_whole_level, uint64_t *heat, pzs_solution **out)
{
    *out = NULL;
    /* The level as it is drawn, since a rule may restart it. */
    pzs_board board = board_in_play(play);
    board.planes = play->program->start;
    struct solver solver = {.game = board.game,
                            .board = &board,
                            .seed = play->seed,
                            .options = *options,
                            .play = play,
                            .is_whole_level = is_whole_level};
    solver.heat = heat;
    return run_solver(&solver, FOR_SOLUTION, out);
}

pzs_status pzs_play_solve(const pzs_play *play, const pzs_solve_options *options, uint64_t *heat,
                          pzs_solution **out)
{
    const pzs_solve_options defaults = {0};
    options = options ? options : &defaults;
    *out = NULL;
    if (pzs_play_is_busy(play) || !are_valid(options) ||
        (heat && (options->solutions > 1 || options->until_checkpoint)))
        return PZS_BAD_ARGUMENT;
    return !heat && is_question(play->program->game, options)
               ? answer_question(play, options, false, out)
               : solve_position(play, options, false, heat, out);
}
