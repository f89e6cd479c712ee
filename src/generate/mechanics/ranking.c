/* Ranks the candidates, drops those that add nothing, and hands over the rest. */
#include "base/clock.h"
#include "generate/mechanics/explorer.h"

#include <stdlib.h>
#include <string.h>

struct owned_exploration {
    pzs_exploration exploration;
    struct arena arena;
};

void pzs_exploration_free(pzs_exploration *exploration)
{
    if (exploration)
        arena_release(&((struct owned_exploration *)exploration)->arena);
    memory_free(exploration);
}

void count_fates(struct candidate *candidate, int baselines)
{
    memset(candidate->counts, 0, sizeof candidate->counts);
    FOR_EACH_IN (outcome, candidate->outcomes, 0, baselines)
        candidate->counts[outcome->fate]++;
}

static int count_new(const struct candidate *candidate)
{
    return candidate->counts[FATE_DIFFERENT] + candidate->counts[FATE_ADJUSTED];
}

static int count_spoiled(const struct candidate *candidate)
{
    return candidate->counts[FATE_UNSOLVABLE] + candidate->counts[FATE_TRIVIAL];
}

static int compare_candidates(const void *a, const void *b)
{
    const struct candidate *x = a, *y = b;
    if (x->counts[FATE_DIFFERENT] != y->counts[FATE_DIFFERENT])
        return y->counts[FATE_DIFFERENT] - x->counts[FATE_DIFFERENT];
    if (!count_new(x) != !count_new(y))
        return count_new(y) - count_new(x);
    if (count_spoiled(x) != count_spoiled(y))
        return count_spoiled(x) - count_spoiled(y);
    return x->order - y->order;
}

void rank_candidates(struct explorer *explorer)
{
    if (explorer->candidates.count)
        qsort(explorer->candidates.at, (size_t)explorer->candidates.count, sizeof(struct candidate),
              compare_candidates);
}

/* Whether `other` gives each level that `candidate` changes the very same fate and solution. */
static bool plays_alike(const struct candidate *candidate, const struct candidate *other, int count)
{
    for (int i = 0; i < count; i++) {
        const struct outcome *x = &candidate->outcomes[i], *y = &other->outcomes[i];
        if (x->fate == FATE_UNKNOWN || (y->fate == FATE_UNKNOWN && !x->moves))
            continue;
        if (x->fate != y->fate || (x->moves && y->moves && strcmp(x->moves, y->moves) != 0))
            return false;
    }
    return true;
}

/* A good example is new throughout, defeats the old solution, and is short enough to watch but
 * long enough to be a puzzle. The weights only put those wishes in that order. */
static double worth_as_example(const struct outcome *outcome)
{
    enum { IDEAL_LENGTH = 16 };
    if (outcome->fate < FATE_ADJUSTED)
        return -1e9;
    int excess = abs(pzs_move_count(outcome->moves) - IDEAL_LENGTH);
    return 1000 * (outcome->fate == FATE_DIFFERENT) + 30 * outcome->novelty +
           20 * !outcome->old_moves_win - excess;
}

static const pzs_proposal *make_proposal(const struct explorer *explorer,
                                         const struct candidate *candidate, struct arena *arena)
{
    int best = 0;
    for (int i = 1; i < explorer->baselines.count; i++)
        if (worth_as_example(&candidate->outcomes[i]) >
            worth_as_example(&candidate->outcomes[best]))
            best = i;
    const struct baseline *baseline = &explorer->baselines.at[best];
    const int *counts = candidate->counts;
    pzs_proposal proposal = {
        .name = arena_format(arena, "%s", candidate->idea.name),
        .description = arena_format(arena, "%s", candidate->idea.description),
        .changes = arena_format(arena, "%s", candidate->file),
        .solvable = explorer->baselines.count - counts[FATE_UNSOLVABLE] - counts[FATE_UNKNOWN],
        .unsolvable = counts[FATE_UNSOLVABLE],
        .unknown = counts[FATE_UNKNOWN],
        .different = counts[FATE_DIFFERENT],
        .adjusted = counts[FATE_ADJUSTED],
        .trivial = counts[FATE_TRIVIAL],
        .level = baseline->level,
        .old_moves = arena_format(arena, "%s", baseline->trial->solution->moves),
        .new_moves = arena_format(arena, "%s", candidate->outcomes[best].moves),
        .old_moves_win = candidate->outcomes[best].old_moves_win};
    return arena_copy(arena, &proposal, 1, sizeof proposal);
}

static bool repeats_a_better(const struct explorer *explorer, const struct candidate *candidate)
{
    for (const struct candidate *other = explorer->candidates.at; other < candidate; other++)
        if (!other->is_faulty && plays_alike(candidate, other, explorer->baselines.count))
            return true;
    return false;
}

pzs_exploration *publish_exploration(const struct explorer *explorer)
{
    struct owned_exploration *owned = memory_new(1, sizeof *owned);
    if (!owned)
        return NULL;
    pzs_exploration *result = &owned->exploration;
    VEC(const pzs_proposal *) best = {0};
    FOR_EACH (candidate, explorer->candidates) {
        if (candidate->is_faulty || (!count_new(candidate) && count_spoiled(candidate)))
            result->broken++;
        else if (!count_new(candidate) && !candidate->counts[FATE_KEPT])
            result->undecided++;
        else if (!count_new(candidate) || repeats_a_better(explorer, candidate))
            result->alike++;
        else
            VEC_PUSH(&owned->arena, best, make_proposal(explorer, candidate, &owned->arena));
    }
    result->count = best.count;
    result->best = best.at;
    result->levels = explorer->level_count;
    result->solved = explorer->baselines.count;
    result->candidates = explorer->candidates.count;
    result->is_cut_short = explorer->is_cut_short;
    result->seconds = clock_seconds() - explorer->started;
    if (!owned->arena.failed)
        return result;
    pzs_exploration_free(result);
    return NULL;
}
