/* pzs_explore: solves a game's levels, thinks of changes, and tries each on every solved level.
 *
 * The work is a fixed list of rounds whose searches are limited by states and run on one thread
 * each, so a run that gets to the end repeats exactly. The clock only ever cuts work off. Each
 * round has its own share of the time and takes the best candidates so far first, so a slow game
 * still ends with its likeliest changes tried in full. */
#include "analyze/mechanics/live_rules.h"
#include "base/clock.h"
#include "base/hash.h"
#include "base/parallel_for.h"
#include "base/resources.h"
#include "generate/mechanics/explorer.h"
#include "pzs/forks.h"

#include <string.h>

enum {
    /* With this many states in a search for each second allowed, fifty candidates on thirty levels
     * of Sokoban end in about a third of the time. */
    STATES_FOR_EACH_SECOND = 2000,
    DEFAULT_STATES = 30 * STATES_FOR_EACH_SECOND,
    MAX_CANDIDATES = 300, /* Past this, even the first round outlasts the usual time limit. */
    /* A variant's search is mostly at least a quarter of the original's. A smaller one is wasted.
     */
    HOPELESS_FACTOR = 4,
    SEARCHES_IN_TIME_LIMIT = 40, /* No one search may take more than this part of the time. */
    FEWEST_LEVELS = 3, /* With fewer solved, a ranking says little, so solving gets more time. */
    MAX_SLOW_SEARCHES = 2, /* Then the candidate is left as it is. */
    /* A search with a small limit takes no huge pages, whose clearing would cost as much as the
     * search itself. A state that is expanded stores a few others, of well under 200 bytes each. */
    SMALL_MEMORY = 32 << 20,
    BYTES_FOR_A_STATE = 1024,
};

/* A third of its links: moving one piece of three another way is enough, a detour is not. */
#define LEAST_NOVELTY (1.0 / 3)
/* Where the old solution still wins, a new one counts only if it saves more than a step or two. */
#define SHORTCUT_SHARE 0.9

static const struct stage {
    double size;      /* Of each search, against the options' max_states. */
    int most_levels;  /* 0 for all. */
    double time_used; /* The share of the time limit by which it must end. The rounds share
                       * what solving has left. */
} solving_stages[] = {{1.0 / 64, 0, 0.08}, {1.0 / 8, 0, 0.14}, {1, 0, 0.2}},
  second_try = {8, 0, 0.45},
  rounds[] = {{1.0 / 64, 4, 0.3}, {1.0 / 64, 0, 0.6}, {1.0 / 8, 0, 0.85}, {1, 0, 1}};

/* One thread's view of the explorer. Only the calling thread reports progress. */
struct worker {
    struct explorer *explorer;
    bool reports;
};

pzs_explore_options *pzs_explore_options_new(void)
{
    return memory_new(1, sizeof(pzs_explore_options));
}

void pzs_explore_options_free(pzs_explore_options *options)
{
    memory_free(options);
}

static bool may_go_on(void *context, pzs_progress *unused)
{
    (void)unused;
    const struct worker *worker = context;
    struct explorer *explorer = worker->explorer;
    const pzs_explore_options *options = &explorer->options;
    double now = clock_seconds();
    pzs_explore_progress progress = {.solved = explorer->round ? explorer->baselines.count : 0,
                                     .candidates = explorer->candidates.count,
                                     .round = explorer->round,
                                     .rounds = COUNT_OF(rounds),
                                     .tried = explorer->tried,
                                     .seconds = now - explorer->started};
    if (worker->reports && options->on_progress && !explorer->is_stopped &&
        !options->on_progress(options->context, &progress))
        explorer->is_stopped = true;
    if (!explorer->is_stopped && !(explorer->deadline > 0 && now > explorer->deadline))
        return true;
    explorer->is_cut_short = true;
    return false;
}

static pzs_solve_options search_options(struct worker *worker, uint64_t states)
{
    const struct explorer *explorer = worker->explorer;
    const pzs_explore_options *options = &explorer->options;
    uint64_t memory = options->memory_limit / (uint64_t)explorer->threads + 1;
    return (pzs_solve_options){
        .time_limit = explorer->search_seconds,
        .max_states = states,
        .memory_limit = MIN(memory, SMALL_MEMORY + MIN(states, UINT32_MAX) * BYTES_FOR_A_STATE),
        .threads = 1,
        .on_progress = may_go_on,
        .context = worker};
}

static bool is_settled(const pzs_solution *solution)
{
    return solution->shortest || solution->verdict == PZS_UNSOLVABLE;
}

static bool ran_out_of_time(struct explorer *explorer, const pzs_solution *solution,
                            const pzs_solve_options *options)
{
    bool ran_out = options->time_limit > 0 && solution->seconds >= options->time_limit;
    if (ran_out)
        explorer->is_cut_short = true;
    return ran_out;
}

static void begin_stage(struct explorer *explorer, const struct stage *stage)
{
    const pzs_explore_options *options = &explorer->options;
    double from = explorer->round ? explorer->rounds_started : explorer->started;
    double span = explorer->started + options->time_limit - from;
    explorer->budget = (uint64_t)MAX(1, MIN((double)options->max_states * stage->size, 1e18));
    explorer->deadline = options->time_limit > 0 ? from + span * stage->time_used : 0;
    explorer->search_seconds = options->time_limit * MAX(1, stage->size) / SEARCHES_IN_TIME_LIMIT;
    explorer->tried = 0;
}

static pzs_status solve_baseline(void *context, int index, int member)
{
    struct worker worker = {context, !member};
    struct explorer *explorer = context;
    struct baseline *baseline = &explorer->baselines.at[index];
    const pzs_solution *known = baseline->trial ? baseline->trial->solution : NULL;
    if ((known && is_settled(known)) || !may_go_on(&worker, NULL))
        return PZS_OK;
    pzs_solve_options options = search_options(&worker, explorer->budget);
    pzs_trial *trial;
    pzs_status status = pzs_trial_original(explorer->game, baseline->level, explorer->options.seed,
                                           &options, 0, &trial);
    if (status != PZS_OK)
        return status;
    ran_out_of_time(explorer, trial->solution, &options);
    bool is_worse =
        known && known->verdict == PZS_SOLVABLE &&
        (trial->solution->verdict != PZS_SOLVABLE || trial->solution->length > known->length);
    pzs_trial_free(is_worse ? trial : baseline->trial);
    baseline->trial = is_worse ? baseline->trial : trial;
    return PZS_OK;
}

static pzs_status solve_baselines(struct explorer *explorer, struct thread_pool *pool)
{
    const pzs_explore_options *options = &explorer->options;
    explorer->level_count = options->levels ? options->level_count : explorer->game->levels.count;
    for (int i = 0; i < explorer->level_count; i++)
        VEC_PUSH(&explorer->arena, explorer->baselines,
                 (struct baseline){.level = options->levels ? options->levels[i] : i + 1});
    pzs_status status = PZS_OK;
    for (int i = 0; i < COUNT_OF(solving_stages) && status == PZS_OK; i++) {
        begin_stage(explorer, &solving_stages[i]);
        status = parallel_for(pool, explorer->baselines.count, solve_baseline, explorer);
    }
    int kept = 0, solved = 0;
    FOR_EACH (baseline, explorer->baselines)
        solved += baseline->trial && baseline->trial->solution->length;
    if (status == PZS_OK && solved < FEWEST_LEVELS) {
        begin_stage(explorer, &second_try);
        status = parallel_for(pool, explorer->baselines.count, solve_baseline, explorer);
    }
    FOR_EACH (baseline, explorer->baselines) {
        if (baseline->trial && baseline->trial->solution->length)
            explorer->baselines.at[kept++] = *baseline;
        else
            pzs_trial_free(baseline->trial);
    }
    explorer->baselines.count = kept;
    return status;
}

/* Where hardly any piece changes, as in a maze, the player's own way is the plot. */
static void trace_baselines(struct explorer *explorer, const struct vocabulary *vocabulary)
{
    enum { FEWEST_EVENTS = 2 };
    struct arena *arena = &explorer->arena;
    for (int object = 0; object < explorer->game->objects.count; object++) {
        unsigned traits = vocabulary->traits[object];
        const char *name = pzs_game_object_name(explorer->game, object);
        if (traits & TRAIT_PIECE && !(traits & TRAIT_PLAYER))
            VEC_PUSH(arena, explorer->pieces, name);
        if (traits & (TRAIT_PIECE | TRAIT_PLAYER))
            VEC_PUSH(arena, explorer->pieces_and_players, name);
    }
    FOR_EACH (baseline, explorer->baselines) {
        for (int i = 0; i < 2 && baseline->plot.links.count < FEWEST_EVENTS; i++) {
            baseline->watched = i ? &explorer->pieces_and_players : &explorer->pieces;
            arena->failed |= !trace_plot(&baseline->plot, arena, explorer->game, baseline->level,
                                         explorer->options.seed, baseline->trial->solution->moves,
                                         baseline->watched);
        }
    }
}

/* Shuffles the ideas from `first` on, so that the seed decides which get their turn. */
static void shuffle_ideas(struct ideas *ideas, int first, const char *seed)
{
    struct random random = {hash_bytes(seed, strlen(seed))};
    for (int i = ideas->all.count - 1; i > first; i--) {
        int other = first + random_below(&random, i - first + 1);
        struct idea idea = ideas->all.at[i];
        ideas->all.at[i] = ideas->all.at[other];
        ideas->all.at[other] = idea;
    }
}

/* Rules that some solution fires come before those that only stand in the way of wrong moves. */
static void add_all_rule_edits(struct explorer *explorer, struct ideas *ideas)
{
    int rules = explorer->game->written_rules.count, made;
    bool *fired = ARENA_NEW(&explorer->arena, bool, rules);
    enum rule_use *uses = ARENA_NEW(&explorer->arena, enum rule_use, rules);
    if (!fired || !uses)
        return;
    FOR_EACH (baseline, explorer->baselines)
        explorer->arena.failed |=
            replay_level(explorer->game, baseline->level, explorer->options.seed,
                         baseline->trial->solution->moves, &made, fired) != PZS_OK;
    for (int rule = 0; rule < rules; rule++)
        if (ideas->vocabulary->rule_matters[rule])
            uses[rule] = fired[rule] ? RULE_FIRED : RULE_IDLE;
    for (enum rule_use use = RULE_FIRED; use != RULE_IRRELEVANT; use--) {
        int first = ideas->all.count;
        add_rule_edits(ideas, uses, use);
        shuffle_ideas(ideas, first, explorer->options.seed);
    }
}

static void list_candidates(struct explorer *explorer, const struct vocabulary *vocabulary)
{
    struct arena *arena = &explorer->arena;
    struct ideas ideas = {.vocabulary = vocabulary, .arena = arena};
    add_mechanics(&ideas);
    add_win_edits(&ideas);
    add_layer_edits(&ideas);
    add_all_rule_edits(explorer, &ideas);
    FOR_EACH_IN (idea, ideas.all.at, 0, MIN(ideas.all.count, MAX_CANDIDATES)) {
        struct candidate candidate = {
            .idea = *idea,
            .order = explorer->candidates.count,
            .file = arena_format(arena, "(%s.)\n\nCHANGES\n\n%s", idea->description, idea->changes),
            .outcomes = ARENA_NEW(arena, struct outcome, explorer->baselines.count)};
        if (candidate.outcomes)
            VEC_PUSH(arena, explorer->candidates, candidate);
    }
}

static bool think_of_candidates(struct explorer *explorer)
{
    struct vocabulary vocabulary;
    VEC(struct solved_level) levels = {0};
    FOR_EACH (baseline, explorer->baselines)
        VEC_PUSH(&explorer->arena, levels,
                 (struct solved_level){baseline->level, baseline->trial->solution->moves});
    if (vocabulary_init(&vocabulary, &explorer->arena, explorer->game, explorer->options.seed,
                        levels.at, levels.count)) {
        trace_baselines(explorer, &vocabulary);
        list_candidates(explorer, &vocabulary);
    }
    vocabulary_release(&vocabulary);
    return !explorer->arena.failed;
}

/* All but whether a new solution is really different. A solution that is shorter only because the
 * old one was never the shortest is no doing of the change, and shows itself by winning the old
 * game too. */
static pzs_status find_fate(const struct explorer *explorer, const struct baseline *baseline,
                            const pzs_trial *trial, enum fate *fate)
{
    const pzs_solution *before = baseline->trial->solution, *after = trial->solution;
    int made = -1;
    *fate = after->verdict == PZS_UNSOLVABLE ? FATE_UNSOLVABLE : FATE_UNKNOWN;
    if (after->verdict != PZS_SOLVABLE)
        return PZS_OK;
    *fate = FATE_KEPT;
    if (trial->original_wins && after->length > before->length * SHORTCUT_SHARE)
        return PZS_OK;
    pzs_status status = !trial->original_wins
                            ? PZS_OK
                            : replay_level(explorer->game, baseline->level, explorer->options.seed,
                                           after->moves, &made, NULL);
    /* A change that defeats the old solution may well do more in a move, as sliding does. */
    if (made < 0)
        *fate = after->length * (trial->original_wins ? 2 : 3) <= before->length ? FATE_TRIVIAL
                                                                                 : FATE_ADJUSTED;
    return status;
}

static pzs_status note_trial(const struct explorer *explorer, const struct baseline *baseline,
                             const pzs_game *variant, const pzs_trial *trial,
                             struct outcome *outcome)
{
    const pzs_solution *solution = trial->solution;
    struct outcome found = {.is_settled = is_settled(solution) || trial->change == PZS_CHANGE_SAME,
                            .old_moves_win = trial->original_wins};
    pzs_status status = find_fate(explorer, baseline, trial, &found.fate);
    /* A search that was cut off may know less than the one before it. */
    if (status != PZS_OK || (outcome->moves && (found.fate < FATE_TRIVIAL ||
                                                solution->length > pzs_move_count(outcome->moves))))
        return status;
    if (found.fate >= FATE_TRIVIAL) {
        struct arena scratch = {0};
        struct plot plot;
        bool is_traced = trace_plot(&plot, &scratch, variant, baseline->level,
                                    explorer->options.seed, solution->moves, baseline->watched);
        found.novelty = plot_novelty(&plot, &baseline->plot);
        arena_release(&scratch);
        if (!is_traced || !(found.moves = memory_new(strlen(solution->moves) + 1, 1)))
            return PZS_NO_MEMORY;
        memcpy(found.moves, solution->moves, strlen(solution->moves));
    }
    if (found.fate == FATE_ADJUSTED && found.novelty >= LEAST_NOVELTY)
        found.fate = FATE_DIFFERENT;
    found.is_settled |= found.fate == FATE_TRIVIAL;
    memory_free(outcome->moves);
    *outcome = found;
    return PZS_OK;
}

static pzs_status try_level(struct worker *worker, struct candidate *candidate,
                            const pzs_game *variant, int index)
{
    struct explorer *explorer = worker->explorer;
    const struct baseline *baseline = &explorer->baselines.at[index];
    const pzs_solution *before = baseline->trial->solution;
    bool is_hopeless = before->states / HOPELESS_FACTOR > explorer->budget;
    pzs_solve_options options = search_options(worker, is_hopeless ? 1 : explorer->budget);
    pzs_trial *trial;
    pzs_status status = pzs_trial_variant(baseline->trial, variant, &options, 0, &trial);
    if (status != PZS_OK)
        return status;
    if (trial->change != PZS_CHANGE_SAME)
        candidate->slow_searches += ran_out_of_time(explorer, trial->solution, &options);
    candidate->is_faulty |= trial->solution->endless_moves && !before->endless_moves;
    status = note_trial(explorer, baseline, variant, trial, &candidate->outcomes[index]);
    pzs_trial_free(trial);
    return status;
}

static pzs_status compile_candidate(const struct explorer *explorer,
                                    const struct candidate *candidate, pzs_game **out)
{
    pzs_source sources[PZS_MAX_SOURCES];
    memcpy(sources, explorer->sources, (size_t)explorer->source_count * sizeof *sources);
    sources[explorer->source_count] =
        (pzs_source){PZS_SOURCE_VARIANT, candidate->file, strlen(candidate->file)};
    return pzs_compile_dialect(sources, explorer->source_count + 1,
                               pzs_game_dialect(explorer->game), NULL, out);
}

/* A round with few levels spreads them over those that its searches can hope to solve. */
static bool is_in_round(const struct explorer *explorer, int index)
{
    int most = rounds[explorer->round - 1].most_levels, easy = 0, place = -1;
    for (int i = 0; most && i < explorer->baselines.count; i++) {
        if (explorer->baselines.at[i].trial->solution->states <= explorer->budget) {
            place = i == index ? easy : place;
            easy++;
        }
    }
    return !most || (place >= 0 && (place + 1) * most / easy > place * most / easy);
}

static pzs_status try_candidate(void *context, int index, int member)
{
    struct worker worker = {context, !member};
    struct explorer *explorer = context;
    struct candidate *candidate = &explorer->candidates.at[index];
    pzs_game *variant = NULL;
    pzs_status status = PZS_OK;
    for (int i = 0; i < explorer->baselines.count && status == PZS_OK; i++) {
        if (candidate->outcomes[i].is_settled || !is_in_round(explorer, i))
            continue;
        if (candidate->is_faulty || candidate->slow_searches >= MAX_SLOW_SEARCHES ||
            !may_go_on(&worker, NULL))
            break;
        if (!variant)
            status = compile_candidate(explorer, candidate, &variant);
        if (status == PZS_OK)
            status = try_level(&worker, candidate, variant, i);
    }
    pzs_game_free(variant);
    count_fates(candidate, explorer->baselines.count);
    candidate->is_faulty |= status != PZS_OK;
    explorer->tried++;
    return status == PZS_NO_MEMORY ? status : PZS_OK;
}

static pzs_status run_round(struct explorer *explorer, struct thread_pool *pool)
{
    begin_stage(explorer, &rounds[explorer->round++]);
    pzs_status status = parallel_for(pool, explorer->candidates.count, try_candidate, explorer);
    rank_candidates(explorer);
    if (status != PZS_OK || !explorer->options.on_round || explorer->round == COUNT_OF(rounds))
        return status;
    pzs_exploration *so_far = publish_exploration(explorer);
    if (!so_far)
        return PZS_NO_MEMORY;
    explorer->options.on_round(explorer->options.context, so_far);
    pzs_exploration_free(so_far);
    return PZS_OK;
}

static pzs_status run_explorer(struct explorer *explorer)
{
    struct thread_pool pool;
    start_threads(&pool, explorer->threads);
    pzs_status status = solve_baselines(explorer, &pool);
    if (status == PZS_OK && explorer->baselines.count && !think_of_candidates(explorer))
        status = PZS_NO_MEMORY;
    explorer->rounds_started = clock_seconds();
    while (status == PZS_OK && explorer->round < COUNT_OF(rounds))
        status = run_round(explorer, &pool);
    thread_pool_release(&pool);
    return explorer->arena.failed ? PZS_NO_MEMORY : status;
}

static pzs_explore_options with_defaults(const pzs_explore_options *given)
{
    pzs_explore_options options = given ? *given : (pzs_explore_options){0};
    options.seed = options.seed ? options.seed : "0";
    options.memory_limit = options.memory_limit ? options.memory_limit : default_memory_limit();
    if (!options.max_states)
        options.max_states =
            options.time_limit > 0
                ? 1 + (uint64_t)MIN(options.time_limit * STATES_FOR_EACH_SECOND, 1e15)
                : DEFAULT_STATES;
    return options;
}

pzs_status pzs_explore(const pzs_source *sources, int count, const pzs_explore_options *options,
                       pzs_exploration **out)
{
    *out = NULL;
    struct explorer explorer = {.sources = sources,
                                .source_count = count,
                                .options = with_defaults(options),
                                .started = clock_seconds()};
    int threads = explorer.options.threads;
    if (count < 1 || count > 2 || (count == 2 && sources[1].kind != PZS_SOURCE_LEVELS) ||
        threads < 0)
        return PZS_BAD_ARGUMENT;
    explorer.threads = MIN(threads ? threads : count_cores(), MAX_THREADS);
    pzs_status status = pzs_compile_sources(sources, count, NULL, &explorer.game);
    if (status == PZS_OK)
        status = run_explorer(&explorer);
    if (status == PZS_OK && !(*out = publish_exploration(&explorer)))
        status = PZS_NO_MEMORY;
    FOR_EACH (candidate, explorer.candidates)
        FOR_EACH_IN (outcome, candidate->outcomes, 0, explorer.baselines.count)
            memory_free(outcome->moves);
    FOR_EACH (baseline, explorer.baselines)
        pzs_trial_free(baseline->trial);
    pzs_game_free(explorer.game);
    arena_release(&explorer.arena);
    return status;
}
