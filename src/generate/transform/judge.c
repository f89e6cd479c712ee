#include "generate/transform/judge.h"

#include "analyze/difficulty.h"
#include "base/clock.h"

/* The paper's solvers do not prune, so they get more states than the search that does. */
enum { UNPRUNED_FACTOR = 32 };

static pzs_status drop_each(struct judge *judge, const pzs_game *game, const int *rules, int count,
                            bool are_required)
{
    FOR_EACH_IN (rule, rules, 0, count) {
        pzs_game *without;
        pzs_status status = pzs_game_without_rule(game, *rule, &without);
        if (status != PZS_OK)
            return status;
        if (are_required)
            VEC_PUSH(&judge->arena, judge->without_required, without);
        else
            VEC_PUSH(&judge->arena, judge->without_forbidden, without);
        if (judge->arena.failed) {
            pzs_game_free(without);
            return PZS_NO_MEMORY;
        }
    }
    return PZS_OK;
}

pzs_status judge_init(struct judge *judge, const pzs_game *game,
                      const pzs_transform_options *options)
{
    *judge = (struct judge){.options = options, .search.threads = 1};
    pzs_status status =
        drop_each(judge, game, options->required_rules, options->required_count, true);
    return status != PZS_OK
               ? status
               : drop_each(judge, game, options->forbidden_rules, options->forbidden_count, false);
}

void judge_release(struct judge *judge)
{
    FOR_EACH (game, judge->without_required)
        pzs_game_free(*game);
    FOR_EACH (game, judge->without_forbidden)
        pzs_game_free(*game);
    arena_release(&judge->arena);
}

struct candidate *candidate_new(pzs_board *board)
{
    struct candidate *candidate = board ? memory_new(1, sizeof *candidate) : NULL;
    if (candidate)
        candidate->shown.board = board;
    else
        pzs_board_free(board);
    return candidate;
}

void candidate_free(struct candidate *candidate)
{
    if (!candidate)
        return;
    pzs_board_free(candidate->shown.board);
    pzs_solution_free(candidate->solution);
    memory_free(candidate);
}

struct query {
    const pzs_game *game; /* NULL for the board's own. */
    pzs_algorithm algorithm;
    enum purpose purpose;
    bool shortest;
    uint64_t most_states;
};

struct reply {
    pzs_status status;
    enum fate fate;
    uint64_t states;
};

static bool is_better_solution(const struct judge *judge, const pzs_solution *found,
                               const pzs_solution *old, enum purpose purpose)
{
    if (!old || purpose == FOR_LEAST_COST)
        return true;
    if (judge->options->objective == PZS_COST)
        return found->cost < old->cost;
    return found->length < old->length || (found->shortest && !old->shortest);
}

/* The candidate keeps the best solution that any search gives. */
static struct reply ask(const struct judge *judge, struct candidate *candidate, struct query query)
{
    const pzs_board *board = candidate->shown.board;
    pzs_solve_options options = judge->search;
    options.algorithm = query.algorithm;
    options.shortest = query.shortest;
    options.max_states = query.most_states;
    options.time_limit = judge->deadline > 0 ? judge->deadline - clock_seconds() : 0;
    if (options.time_limit < 0)
        return (struct reply){PZS_OK, FATE_TIMED_OUT, 0};
    pzs_solution *found;
    struct reply reply = {solve_board(query.game ? query.game : board->game, board,
                                      judge->options->seed, &options, query.purpose, &found),
                          FATE_TIMED_OUT, 0};
    if (!found)
        return reply;
    reply.states = found->states;
    if (found->verdict != PZS_UNKNOWN &&
        (!query.shortest || found->shortest || found->verdict == PZS_UNSOLVABLE))
        reply.fate = found->verdict == PZS_SOLVABLE ? FATE_SOLVABLE : FATE_UNSOLVABLE;
    if (query.game || found->verdict != PZS_SOLVABLE ||
        !is_better_solution(judge, found, candidate->solution, query.purpose)) {
        pzs_solution_free(found);
        return reply;
    }
    pzs_solution_free(candidate->solution);
    candidate->solution = found;
    candidate->shown.moves = found->moves;
    candidate->shown.length = found->length;
    candidate->shown.shortest = found->shortest;
    candidate->shown.cost = found->cost;
    return reply;
}

struct trial {
    const struct judge *judge;
    struct candidate *candidate;
};

static pzs_status try_solver(void *context, pzs_algorithm algorithm, uint64_t *states,
                             bool *is_solved)
{
    const struct trial *trial = context;
    struct reply reply = ask(trial->judge, trial->candidate,
                             (struct query){.algorithm = algorithm, .most_states = *states});
    *states = reply.states;
    *is_solved = reply.fate == FATE_SOLVABLE;
    return reply.status;
}

static pzs_status measure_difficulty(const struct judge *judge, struct candidate *candidate,
                                     uint64_t most_states, uint64_t floor)
{
    struct difficulty found;
    pzs_status status =
        find_difficulty(try_solver, &(struct trial){judge, candidate}, most_states, floor, &found);
    if (!found.is_cut_short)
        candidate->shown.difficulty = found.states;
    candidate->fate =
        !found.is_cut_short && found.states < most_states ? FATE_SOLVABLE : FATE_TIMED_OUT;
    return status;
}

pzs_status judge_rules(const struct judge *judge, struct candidate *candidate, uint64_t most_states)
{
    int required = judge->without_required.count;
    for (int i = 0;
         i < required + judge->without_forbidden.count && candidate->fate == FATE_SOLVABLE; i++) {
        const pzs_game *game = i < required ? judge->without_required.at[i]
                                            : judge->without_forbidden.at[i - required];
        struct reply reply =
            ask(judge, candidate,
                (struct query){.game = game, .purpose = FOR_VERDICT, .most_states = most_states});
        if (reply.fate != (i < required ? FATE_UNSOLVABLE : FATE_SOLVABLE))
            candidate->fate = reply.fate == FATE_TIMED_OUT ? FATE_TIMED_OUT : FATE_REJECTED;
        if (reply.status != PZS_OK)
            return reply.status;
    }
    return PZS_OK;
}

pzs_status find_shortest_solution(const struct judge *judge, struct candidate *candidate,
                                  uint64_t most_states)
{
    struct reply reply =
        ask(judge, candidate, (struct query){.shortest = true, .most_states = most_states});
    candidate->fate = reply.fate;
    return reply.status;
}

pzs_status judge_candidate(const struct judge *judge, struct candidate *candidate,
                           uint64_t most_states, uint64_t floor)
{
    pzs_objective objective = judge->options->objective;
    struct reply reply =
        ask(judge, candidate, (struct query){.purpose = FOR_VERDICT, .most_states = most_states});
    /* That solution is an upper bound on the length and on the cost. */
    const pzs_suggestion *shown = &candidate->shown;
    bool is_hopeful = objective == PZS_DIFFICULTY ||
                      (objective == PZS_LENGTH ? (uint64_t)shown->length : shown->cost) >= floor;
    if (reply.fate == FATE_SOLVABLE && is_hopeful && objective != PZS_DIFFICULTY)
        reply = ask(judge, candidate,
                    (struct query){.purpose = objective == PZS_COST ? FOR_LEAST_COST : FOR_VERDICT,
                                   .shortest = objective == PZS_LENGTH,
                                   .most_states = most_states});
    candidate->fate = reply.fate;
    candidate->effort = reply.states;
    candidate->value = objective == PZS_LENGTH ? (uint64_t)shown->length : shown->cost;
    if (reply.fate != FATE_SOLVABLE || (objective != PZS_DIFFICULTY && candidate->value < floor))
        return reply.status;
    pzs_status status =
        objective == PZS_DIFFICULTY
            ? measure_difficulty(judge, candidate, most_states, floor)
            : measure_difficulty(judge, candidate, UNPRUNED_FACTOR * most_states, 0);
    if (objective == PZS_DIFFICULTY)
        candidate->value = candidate->effort = shown->difficulty;
    if (status != PZS_OK || candidate->fate != FATE_SOLVABLE || candidate->value < floor)
        return status;
    candidate->is_measured = true;
    return judge_rules(judge, candidate, most_states);
}
