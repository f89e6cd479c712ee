/* One level under one set of rules, and how that differs from the original. */
#include "analyze/difficulty.h"
#include "analyze/mechanics/live_rules.h"
#include "base/memory.h"
#include "pzs/forks.h"
#include "pzs/swap.h"

#include <string.h>

enum {
    /* A level has become trivial if both its length and its difficulty fell by these factors. */
    TRIVIAL_LENGTH_FACTOR = 2,
    TRIVIAL_DIFFICULTY_FACTOR = 10,
    /* A quick search looks for a shorter solution. That lies nearer the start than the old one did,
     * so a few times the states of the old search mostly reach it. */
    QUICK_STATES_FACTOR = 3,
    QUICK_STATES_MARGIN = 1000,
};

/* A matrix has thousands of these, so each is a few small blocks and has no arena. */
struct owned_trial {
    pzs_trial trial;
    pzs_solution solution; /* A copy of `found` or of the original's, perhaps with other moves. */
    pzs_solution *found;
    char *strings; /* The seed of an original; the moves of a variant, if they are the old ones. */
    const pzs_game *game;
    int level;
    /* The rest is for an original. */
    uint64_t signature;
    bool *can_fire, *fired; /* By rule, in one block. */
};

struct search {
    const pzs_game *game;
    int level;
    const char *seed;
    pzs_solve_options options;
};

const char *pzs_change_name(pzs_change change)
{
    static const char *const names[] = {"same",       "different", "trivial",
                                        "unsolvable", "solvable",  "unknown"};
    return names[MIN((unsigned)change, PZS_CHANGE_UNKNOWN)];
}

const char *pzs_rule_role_name(pzs_rule_role role)
{
    static const char *const names[] = {"never",     "idle",   "fires",  "bypassed",
                                        "restricts", "needed", "unknown"};
    return names[MIN((unsigned)role, PZS_RULE_UNKNOWN)];
}

void pzs_trial_free(pzs_trial *trial)
{
    struct owned_trial *owned = (struct owned_trial *)trial;
    if (!owned)
        return;
    pzs_solution_free(owned->found);
    memory_free(owned->strings);
    memory_free(owned->can_fire);
    memory_free(owned);
}

static char *copy_string(const char *text, size_t length)
{
    char *copy = memory_new(length + 1, 1);
    return copy ? memcpy(copy, text, length) : NULL;
}

static struct search plan_search(const pzs_game *game, int level, const char *seed,
                                 const pzs_solve_options *options)
{
    struct search search = {game, level, seed, options ? *options : (pzs_solve_options){0}};
    search.options.algorithm = PZS_AUTO;
    search.options.shortest = true;
    return search;
}

static pzs_status try_algorithm(void *context, pzs_algorithm algorithm, uint64_t *states,
                                bool *is_solved)
{
    struct search *search = context;
    pzs_solve_options options = search->options;
    pzs_solution *solution;
    options.algorithm = algorithm;
    options.shortest = false;
    options.threads = 1;
    options.max_states = *states;
    pzs_status status = pzs_solve(search->game, search->level, search->seed, &options, &solution);
    *is_solved = solution && solution->verdict == PZS_SOLVABLE;
    *states = *is_solved || status != PZS_OK ? (solution ? solution->states : 0) : *states;
    pzs_solution_free(solution);
    return status;
}

static pzs_status run_search(struct owned_trial *owned, struct search search, unsigned flags)
{
    pzs_status status =
        pzs_solve(search.game, search.level, search.seed, &search.options, &owned->found);
    if (status != PZS_OK)
        return status;
    owned->solution = *owned->found;
    if (!(flags & PZS_TRIAL_DIFFICULTY) || owned->solution.verdict != PZS_SOLVABLE)
        return PZS_OK;
    struct difficulty difficulty;
    uint64_t most = search.options.max_states ? search.options.max_states : UINT64_MAX;
    status = find_difficulty(try_algorithm, &search, most, 0, &difficulty);
    owned->trial.difficulty = difficulty.at_most < UINT64_MAX ? difficulty.at_most : 0;
    return status;
}

static struct owned_trial *new_trial(const pzs_game *game, int level)
{
    struct owned_trial *owned = memory_new(1, sizeof *owned);
    if (owned) {
        *owned = (struct owned_trial){.game = game, .level = level};
        owned->trial = (pzs_trial){.solution = &owned->solution, .role = PZS_RULE_UNKNOWN};
    }
    return owned;
}

static pzs_status hand_over(struct owned_trial *owned, pzs_status status, pzs_trial **out)
{
    if (status != PZS_OK)
        pzs_trial_free((pzs_trial *)owned);
    *out = status == PZS_OK ? &owned->trial : NULL;
    return status;
}

pzs_status pzs_trial_original(const pzs_game *game, int level, const char *seed,
                              const pzs_solve_options *options, unsigned flags, pzs_trial **out)
{
    struct owned_trial *owned = new_trial(game, level);
    size_t rules = (size_t)pzs_game_rule_count(game);
    seed = seed ? seed : "0";
    if (!owned || !(owned->strings = copy_string(seed, strlen(seed))) ||
        !(owned->can_fire = memory_new(2 * rules, sizeof(bool))))
        return hand_over(owned, PZS_NO_MEMORY, out);
    owned->fired = owned->can_fire + rules;
    pzs_status status = pzs_game_level_signature(game, level, &owned->signature);
    if (status == PZS_OK)
        status = pzs_game_mark_live_rules(game, level, owned->can_fire);
    if (status == PZS_OK)
        status = run_search(owned, plan_search(game, level, seed, options), flags);
    int made;
    if (status == PZS_OK && owned->solution.verdict == PZS_SOLVABLE)
        status = replay_level(game, level, seed, owned->solution.moves, &made, owned->fired);
    return hand_over(owned, status, out);
}

static pzs_change classify(const pzs_trial *trial, const pzs_trial *original)
{
    const pzs_solution *before = original->solution, *after = trial->solution;
    if (after->verdict == PZS_UNKNOWN || before->verdict == PZS_UNKNOWN)
        return PZS_CHANGE_UNKNOWN;
    if (after->verdict != before->verdict)
        return after->verdict == PZS_SOLVABLE ? PZS_CHANGE_SOLVABLE : PZS_CHANGE_UNSOLVABLE;
    if (after->verdict == PZS_UNSOLVABLE)
        return PZS_CHANGE_SAME;
    if (after->length * TRIVIAL_LENGTH_FACTOR <= before->lower_bound &&
        after->length < before->length &&
        (after->length <= 1 || !original->difficulty ||
         trial->difficulty * TRIVIAL_DIFFICULTY_FACTOR <= original->difficulty))
        return PZS_CHANGE_TRIVIAL;
    if (!trial->original_wins || after->length < before->lower_bound)
        return PZS_CHANGE_DIFFERENT;
    return after->shortest && before->shortest ? PZS_CHANGE_SAME : PZS_CHANGE_UNKNOWN;
}

/* The old moves are known to win, so they stand unless the search found as few. */
static bool adopt_old_moves(struct owned_trial *owned, const char *moves, int characters)
{
    pzs_solution *solution = &owned->solution;
    if (!(owned->strings = copy_string(moves, (size_t)characters)))
        return false;
    int length = pzs_move_count(owned->strings);
    if (solution->verdict != PZS_SOLVABLE || solution->length > length) {
        solution->verdict = PZS_SOLVABLE;
        solution->moves = owned->strings;
        solution->length = length;
        solution->shortest = solution->lower_bound >= length;
        solution->algorithm = "replay";
    }
    return true;
}

static pzs_status search_variant(struct owned_trial *owned, const struct owned_trial *original,
                                 const pzs_solve_options *options, unsigned flags)
{
    const pzs_solution *before = &original->solution;
    struct search search = plan_search(owned->game, owned->level, original->strings, options);
    uint64_t *most = &search.options.max_states;
    int made = -1;
    pzs_status status = PZS_OK;
    if (owned->trial.is_replayed)
        status = replay_level(search.game, search.level, search.seed, before->moves, &made, NULL);
    owned->trial.original_wins = made >= 0;
    if (flags & PZS_TRIAL_QUICK && before->verdict == PZS_UNKNOWN)
        *most = 1;
    else if (flags & PZS_TRIAL_QUICK && made >= 0)
        *most = MIN(*most ? *most : UINT64_MAX,
                    (before->shortest ? before->states * QUICK_STATES_FACTOR : 0) +
                        QUICK_STATES_MARGIN);
    if (status == PZS_OK)
        status = run_search(owned, search, flags);
    if (status == PZS_OK && made >= 0 && !adopt_old_moves(owned, before->moves, made))
        status = PZS_NO_MEMORY;
    owned->trial.change = classify(&owned->trial, &original->trial);
    return status;
}

pzs_status pzs_trial_variant(const pzs_trial *original, const pzs_game *variant,
                             const pzs_solve_options *options, unsigned flags, pzs_trial **out)
{
    const struct owned_trial *old = (const struct owned_trial *)original;
    struct owned_trial *owned = new_trial(variant, old->level);
    uint64_t signature = 0;
    pzs_status status =
        owned ? pzs_game_level_signature(variant, old->level, &signature) : PZS_NO_MEMORY;
    if (status != PZS_OK)
        return hand_over(owned, status, out);
    owned->trial.is_replayed = old->solution.verdict == PZS_SOLVABLE;
    if (signature != old->signature)
        return hand_over(owned, search_variant(owned, old, options, flags), out);
    /* The replay is all but sure to win, but no solution is reported without one. */
    int made = 0;
    if (owned->trial.is_replayed)
        status = replay_level(variant, old->level, old->strings, old->solution.moves, &made, NULL);
    if (status == PZS_OK && made < 0)
        return hand_over(owned, search_variant(owned, old, options, flags), out);
    owned->solution = old->solution;
    owned->trial.difficulty = original->difficulty;
    owned->trial.original_wins = owned->trial.is_replayed;
    owned->trial.change = PZS_CHANGE_SAME;
    return hand_over(owned, status, out);
}

/* `is_allowed` says that the solution without the rule also wins with it. */
static pzs_rule_role find_role(const struct owned_trial *original, int rule,
                               const pzs_trial *without, bool is_allowed)
{
    const pzs_solution *before = &original->solution, *after = without->solution;
    if (!original->can_fire[rule])
        return PZS_RULE_NEVER;
    if (without->change == PZS_CHANGE_UNSOLVABLE)
        return PZS_RULE_NEEDED;
    if (before->verdict != PZS_SOLVABLE)
        return without->change == PZS_CHANGE_SOLVABLE ? PZS_RULE_RESTRICTS
               : without->change == PZS_CHANGE_SAME && before->verdict == PZS_UNSOLVABLE
                   ? PZS_RULE_IDLE
                   : PZS_RULE_UNKNOWN;
    if (after->verdict != PZS_SOLVABLE)
        return PZS_RULE_UNKNOWN;
    if (!is_allowed && (!without->original_wins || after->length < before->length))
        return PZS_RULE_RESTRICTS;
    if (!without->original_wins)
        return PZS_RULE_BYPASSED;
    return original->fired[rule] ? PZS_RULE_FIRES : PZS_RULE_IDLE;
}

pzs_status pzs_trial_without_rule(const pzs_trial *original, int rule,
                                  const pzs_solve_options *options, unsigned flags, pzs_trial **out)
{
    const struct owned_trial *old = (const struct owned_trial *)original;
    pzs_game *variant;
    pzs_trial *trial = NULL;
    pzs_status status = pzs_game_without_rule(old->game, rule, &variant);
    if (status == PZS_OK)
        status = pzs_trial_variant(original, variant, options, flags, &trial);
    pzs_game_free(variant);
    int made = 0;
    if (status == PZS_OK && trial->solution->verdict == PZS_SOLVABLE &&
        trial->change != PZS_CHANGE_SAME)
        status =
            replay_level(old->game, old->level, old->strings, trial->solution->moves, &made, NULL);
    if (status == PZS_OK)
        trial->role = find_role(old, rule, trial, made >= 0);
    return hand_over((struct owned_trial *)trial, status, out);
}
