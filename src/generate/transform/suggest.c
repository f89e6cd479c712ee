/* pzs_suggest: measures the original, scouts, and finishes the best levels found. */
#include "base/clock.h"
#include "generate/transform/sampler.h"
#include "generate/transform/simplify.h"

enum { MAX_TOP = 10000, STATES_FOR_ONE_LEVEL = 1 << 20, STATES_TO_SIMPLIFY = 1 << 23 };

/* Shares of the time limit at which each stage ends. */
#define ORIGINAL_UNTIL 0.1
#define SCOUT_UNTIL 0.96
#define SIMPLIFY_UNTIL 2.0

/* Someone who watches the suggestions come should not wait long for the original to be measured. */
#define SECONDS_FOR_WATCHED_ORIGINAL 0.3

struct owned_suggestions {
    pzs_suggestions shown;
    pzs_tally tally;
    struct candidate *original;
    struct candidate *best[]; /* A candidate starts with its suggestion. */
};

void pzs_suggestions_free(pzs_suggestions *suggestions)
{
    struct owned_suggestions *owned = (struct owned_suggestions *)suggestions;
    if (!owned)
        return;
    for (int i = 0; i < suggestions->count; i++)
        candidate_free(owned->best[i]);
    candidate_free(owned->original);
    memory_free(owned);
}

static void set_deadline(struct scout *scout, double share)
{
    scout->judge.deadline =
        scout->options->time_limit > 0 ? scout->started + share * scout->options->time_limit : 0;
}

static pzs_status measure_original(struct scout *scout, struct candidate **out,
                                   uint64_t most_states)
{
    *out = candidate_new(board_copy(scout->board));
    pzs_status status = *out ? judge_candidate(&scout->judge, *out, most_states, 0) : PZS_NO_MEMORY;
    if (status == PZS_OK && (*out)->is_measured)
        scout->least_states = MAX(scout->least_states, 4 * (*out)->effort);
    return status;
}

/* Each gets an even share of the time that is left. */
static pzs_status finish(struct scout *scout, struct candidate **best, int count)
{
    const pzs_transform_options *options = scout->options;
    double from = options->simplify ? 1 : SCOUT_UNTIL,
           until = options->simplify ? SIMPLIFY_UNTIL : 1;
    pzs_status status = PZS_OK;
    for (int i = 0; i < count && status == PZS_OK; i++) {
        set_deadline(scout, from + (until - from) * (i + 1) / count);
        if (options->simplify)
            status = simplify(&scout->judge, &scout->sampler, &best[i], STATES_TO_SIMPLIFY);
        else if (!best[i]->shown.shortest && options->objective != PZS_COST)
            status = find_shortest_solution(&scout->judge, best[i], STATES_FOR_ONE_LEVEL);
        best[i]->shown.changed_cells = count_changed_cells(best[i]->shown.board, scout->board);
    }
    return status;
}

/* Simplifying can make two levels one. */
static int sort_and_drop_repeats(struct candidate **best, int count)
{
    int kept = 0;
    for (int i = 0; i < count; i++) {
        struct candidate *candidate = best[i];
        bool is_repeat = false;
        for (int j = 0; j < kept; j++)
            is_repeat |= !count_changed_cells(best[j]->shown.board, candidate->shown.board);
        if (is_repeat) {
            candidate_free(candidate);
            continue;
        }
        int place = kept++;
        for (; place && best[place - 1]->value < candidate->value; place--)
            best[place] = best[place - 1];
        best[place] = candidate;
    }
    return kept;
}

static pzs_status search(struct scout *scout, struct owned_suggestions *owned)
{
    bool has_program = scout->board->game->has_transformer;
    set_deadline(scout, has_program ? ORIGINAL_UNTIL : 1);
    double soon = scout->started + SECONDS_FOR_WATCHED_ORIGINAL;
    if (has_program && scout->options->on_suggestions && !scout->options->max_samples)
        scout->judge.deadline = scout->judge.deadline > 0 ? MIN(scout->judge.deadline, soon) : soon;
    pzs_status status = measure_original(scout, &owned->original,
                                         has_program ? STATES_FOR_ONE_LEVEL : STATES_TO_SIMPLIFY);
    if (status != PZS_OK)
        return status;
    owned->shown.original = owned->original->is_measured ? &owned->original->shown : NULL;
    scout->original = owned->original->is_measured ? owned->original : NULL;
    if (has_program) {
        set_deadline(scout, SCOUT_UNTIL);
        status = scout_run(scout);
        owned->shown.count = pool_take_best(&scout->pool, owned->best);
    } else if (owned->original->fate == FATE_SOLVABLE) {
        set_deadline(scout, SIMPLIFY_UNTIL);
        status = measure_original(scout, owned->best, STATES_TO_SIMPLIFY);
        owned->shown.count = owned->best[0] && owned->best[0]->is_measured;
        if (!owned->shown.count)
            candidate_free(owned->best[0]);
    }
    if (status == PZS_OK)
        status = finish(scout, owned->best, owned->shown.count);
    owned->shown.count = sort_and_drop_repeats(owned->best, owned->shown.count);
    owned->tally = scout->tally;
    owned->tally.seconds = clock_seconds() - scout->started;
    owned->shown.tally = &owned->tally;
    owned->shown.best = (const pzs_suggestion *const *)owned->best;
    owned->shown.is_exhausted = scout->is_exhausted;
    return status;
}

pzs_status pzs_suggest(const pzs_board *board, const pzs_transform_options *options,
                       pzs_suggestions **out)
{
    *out = NULL;
    if ((!board->game->has_transformer && !options->simplify) || options->top < 0 ||
        options->top > MAX_TOP || options->threads < 0 ||
        options->target_low > options->target_high || (unsigned)options->objective > PZS_COST)
        return PZS_BAD_ARGUMENT;
    struct scout scout;
    pzs_status status = scout_init(&scout, board, options);
    struct owned_suggestions *owned =
        memory_new(1, sizeof *owned + (size_t)scout.pool.top * sizeof(struct candidate *));
    if (status == PZS_OK)
        status = owned ? search(&scout, owned) : PZS_NO_MEMORY;
    scout_release(&scout);
    if (status == PZS_OK)
        *out = &owned->shown;
    else if (owned)
        pzs_suggestions_free(&owned->shown);
    return status;
}
