/* pzs_suggest: measures the original, runs the sampler, and finishes the best levels found. To
 * finish a level is to undo its idle changes or to simplify it, and then to take those measures
 * that the search had no need of. */
#include "base/clock.h"
#include "generate/transform/sampler.h"
#include "generate/transform/simplify.h"
#include "generate/transform/take_back.h"

/* A million states take about a second, and are enough for nearly any level that people play. A
 * level that is simplified is the whole job, so it may take more. */
enum { MAX_TOP = 10000, STATES_FOR_ONE_LEVEL = 1 << 20, STATES_TO_SIMPLIFY = 1 << 23 };

/* The shares of the time limit at which each stage ends. */
struct schedule {
    double sample, refine, measure;
};

/* If the original takes longer than this share, few of its variants can be judged either. */
#define ORIGINAL_UNTIL 0.25

static struct schedule schedule_for(const pzs_transform_options *options)
{
    bool takes_back = options->variation == PZS_VARY_AUTO;
    if (options->simplify)
        return (struct schedule){0.96, 1.9, 2};
    return takes_back ? (struct schedule){0.8, 0.92, 1} : (struct schedule){0.92, 0.96, 1};
}

/* Someone who watches the suggestions come should not wait long for the original to be measured. */
#define SECONDS_FOR_WATCHED_ORIGINAL 0.3
/* The last measures may pass the time limit by this much, so that a short limit still gives them.
 */
#define SECONDS_OF_GRACE 0.25

struct owned_suggestions {
    pzs_suggestions shown;
    pzs_tally tally;
    struct proposal *original;
    struct proposal *best[]; /* A proposal starts with its suggestion. */
};

void pzs_suggestions_free(pzs_suggestions *suggestions)
{
    struct owned_suggestions *owned = (struct owned_suggestions *)suggestions;
    if (!owned)
        return;
    for (int i = 0; i < suggestions->count; i++)
        proposal_free(owned->best[i]);
    proposal_free(owned->original);
    memory_free(owned);
}

static void set_deadline(struct sampler *sampler, double share)
{
    sampler->judge.deadline = sampler->options->time_limit > 0
                                  ? sampler->started + share * sampler->options->time_limit
                                  : 0;
}

/* For the next of `left` jobs, which share the time up to `until` evenly. */
static void share_time(struct sampler *sampler, double until, double grace, int left)
{
    double now = clock_seconds();
    set_deadline(sampler, until);
    if (sampler->judge.deadline > 0)
        sampler->judge.deadline = now + (MAX(sampler->judge.deadline - now, 0) + grace) / left;
}

static pzs_status measure_original(struct sampler *sampler, struct proposal **out,
                                   uint64_t most_states)
{
    *out = proposal_new(board_copy(sampler->board));
    pzs_status status = *out ? judge_original(&sampler->judge, *out, most_states) : PZS_NO_MEMORY;
    /* A good variant of a level is seldom more than a few times as much work. */
    if (status == PZS_OK && (*out)->is_measured)
        sampler->least_states = MAX(sampler->least_states, 4 * (*out)->effort);
    return status;
}

static pzs_status refine(struct sampler *sampler, struct proposal **best, int count)
{
    const pzs_transform_options *options = sampler->options;
    pzs_status status = PZS_OK;
    for (int i = 0; i < count && status == PZS_OK; i++) {
        share_time(sampler, schedule_for(options).refine, 0, count - i);
        if (options->variation == PZS_VARY_AUTO)
            status = take_back_changes(&sampler->judge, &sampler->mutator, &best[i],
                                       MAX(sampler->least_states, 2 * best[i]->effort));
        if (status == PZS_OK && options->simplify)
            status = simplify(&sampler->judge, &sampler->mutator, &best[i], STATES_TO_SIMPLIFY);
        else if (status == PZS_OK && !best[i]->shown.shortest && options->objective != PZS_COST)
            status = find_shortest_solution(&sampler->judge, best[i], STATES_FOR_ONE_LEVEL);
    }
    return status;
}

static pzs_status complete_measures(struct sampler *sampler, struct owned_suggestions *owned)
{
    pzs_status status = PZS_OK;
    for (int i = 0, count = owned->shown.count; i <= count && status == PZS_OK; i++) {
        struct proposal *level = i < count ? owned->best[i] : owned->original;
        share_time(sampler, schedule_for(sampler->options).measure, SECONDS_OF_GRACE,
                   count + 1 - i);
        level->shown.changed_cells = count_changed_cells(level->shown.board, sampler->board);
        if (level->is_measured)
            status = measure_in_full(&sampler->judge, level, STATES_FOR_ONE_LEVEL);
    }
    return status;
}

/* Whether `auto` has better to show than this: a level that is longer and scores higher than the
 * original, where this one is not. */
static bool is_outclassed(const struct sampler *sampler, struct proposal **best, int count,
                          const struct proposal *level)
{
    const struct proposal *original = sampler->original;
    if (!original || sampler->options->variation != PZS_VARY_AUTO || sampler->options->target_high)
        return false;
    bool has_longer = false, has_better = false;
    FOR_EACH_IN (other, best, 0, count) {
        has_longer |= (*other)->shown.length > original->shown.length;
        has_better |=
            (*other)->shown.length > original->shown.length && (*other)->value > original->value;
    }
    return (has_longer && level->shown.length <= original->shown.length) ||
           (has_better && level->value <= original->value);
}

/* Simplifying can make two levels one, and a full measure can take a level off its target. */
static int sort_and_sift(const struct sampler *sampler, struct proposal **best, int count)
{
    for (int i = 1; i < count; i++) {
        struct proposal *level = best[i];
        int place = i;
        for (; place && best[place - 1]->value < level->value; place--)
            best[place] = best[place - 1];
        best[place] = level;
    }
    for (int i = 0; i < count; i++)
        best[i]->is_measured = is_on_target(sampler->options, best[i]) &&
                               !is_outclassed(sampler, best, count, best[i]);
    int kept = 0;
    for (int i = 0; i < count; i++) {
        bool is_kept = best[i]->is_measured;
        for (int j = 0; j < kept; j++)
            is_kept &= sampler->options->variation == PZS_VARY_AUTO
                           ? !are_alike(&sampler->pool, best[j], best[i])
                           : count_changed_cells(best[j]->shown.board, best[i]->shown.board) > 0;
        if (is_kept)
            best[kept++] = best[i];
        else
            proposal_free(best[i]);
    }
    return kept;
}

static bool makes_variants(const pzs_board *board, const pzs_transform_options *options)
{
    return board->game->has_transformer || options->variation == PZS_VARY_AUTO;
}

static pzs_status search(struct sampler *sampler, struct owned_suggestions *owned)
{
    const pzs_transform_options *options = sampler->options;
    bool varies = makes_variants(sampler->board, options);
    set_deadline(sampler, varies ? ORIGINAL_UNTIL : 1);
    double soon = sampler->started + SECONDS_FOR_WATCHED_ORIGINAL;
    if (varies && options->on_suggestions && !options->max_samples)
        sampler->judge.deadline =
            sampler->judge.deadline > 0 ? MIN(sampler->judge.deadline, soon) : soon;
    pzs_status status = measure_original(sampler, &owned->original,
                                         varies ? STATES_FOR_ONE_LEVEL : STATES_TO_SIMPLIFY);
    if (status != PZS_OK)
        return status;
    owned->shown.original = owned->original->is_measured ? &owned->original->shown : NULL;
    sampler->original = owned->original->is_measured ? owned->original : NULL;
    if (varies) {
        set_deadline(sampler, schedule_for(options).sample);
        status = sampler_run(sampler);
        owned->shown.count = pool_take_best(&sampler->pool, owned->best);
    } else if (owned->original->fate == FATE_SOLVABLE) {
        set_deadline(sampler, schedule_for(options).refine);
        status = measure_original(sampler, owned->best, STATES_TO_SIMPLIFY);
        owned->shown.count = owned->best[0] && owned->best[0]->is_measured;
        if (!owned->shown.count)
            proposal_free(owned->best[0]);
    }
    if (status == PZS_OK)
        status = refine(sampler, owned->best, owned->shown.count);
    if (status == PZS_OK)
        status = complete_measures(sampler, owned);
    if (varies)
        owned->shown.count = sort_and_sift(sampler, owned->best, owned->shown.count);
    owned->tally = sampler->tally;
    owned->tally.seconds = clock_seconds() - sampler->started;
    owned->shown.tally = &owned->tally;
    owned->shown.best = (const pzs_suggestion *const *)owned->best;
    owned->shown.is_exhausted = sampler->is_exhausted;
    return status;
}

pzs_status pzs_suggest(const pzs_board *board, const pzs_transform_options *options,
                       pzs_suggestions **out)
{
    *out = NULL;
    if ((!makes_variants(board, options) && !options->simplify) || options->top < 0 ||
        options->top > MAX_TOP || options->threads < 0 ||
        options->target_low > options->target_high || (unsigned)options->objective > PZS_CHALLENGE)
        return PZS_BAD_ARGUMENT;
    struct sampler sampler;
    pzs_status status = sampler_init(&sampler, board, options);
    struct owned_suggestions *owned =
        memory_new(1, sizeof *owned + (size_t)sampler.pool.top * sizeof(struct proposal *));
    if (status == PZS_OK)
        status = owned ? search(&sampler, owned) : PZS_NO_MEMORY;
    sampler_release(&sampler);
    if (status == PZS_OK)
        *out = &owned->shown;
    else if (owned)
        pzs_suggestions_free(&owned->shown);
    return status;
}
