/* A proposal goes through these tests, and stops at the first that it fails: a replay of moves that
 * must not win, a search for a solution, the objective's measure, a look at how it starts and ends,
 * and the searches without each required or forbidden rule. A search that reaches a limit only
 * loses the proposal, so whatever is said of a level that passes has been proved or replayed. */
#include "generate/transform/judge.h"

#include "analyze/difficulty.h"
#include "base/clock.h"
#include "engine/play.h"
#include "generate/replay.h"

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

pzs_status judge_init(struct judge *judge, const pzs_board *original,
                      const pzs_transform_options *options)
{
    const pzs_game *game = original->game;
    *judge = (struct judge){.options = options, .search.threads = 1, .original = original};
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

bool is_past_deadline(const struct judge *judge)
{
    return judge->deadline > 0 && clock_seconds() >= judge->deadline;
}

/* With the time that is left, which is below 0 if there is none. */
static pzs_solve_options search_options(const struct judge *judge)
{
    pzs_solve_options options = judge->search;
    options.time_limit = judge->deadline > 0 ? judge->deadline - clock_seconds() : 0;
    return options;
}

struct proposal *proposal_new(pzs_board *board)
{
    struct proposal *proposal =
        board ? memory_new(1, sizeof *proposal + (size_t)board_words(board) * sizeof(word)) : NULL;
    if (proposal)
        proposal->shown.board = board;
    else
        pzs_board_free(board);
    return proposal;
}

void proposal_free(struct proposal *proposal)
{
    if (!proposal)
        return;
    pzs_board_free(proposal->shown.board);
    pzs_solution_free(proposal->solution);
    memory_free(proposal);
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

/* The proposal keeps the best solution that any search gives. */
static struct reply ask(const struct judge *judge, struct proposal *proposal, struct query query)
{
    const pzs_board *board = proposal->shown.board;
    pzs_solve_options options = search_options(judge);
    options.algorithm = query.algorithm;
    options.shortest = query.shortest;
    options.max_states = query.most_states;
    if (options.time_limit < 0)
        return (struct reply){PZS_OK, FATE_TIMED_OUT, 0};
    pzs_solution *found;
    struct reply reply = {solve_board(query.game ? query.game : board->game, board,
                                      judge->options->seed, &options, query.purpose, &found),
                          FATE_TIMED_OUT, 0};
    if (!found)
        return reply;
    reply.states = found->states;
    if (!query.game)
        proposal->lower_bound = MAX(proposal->lower_bound, found->lower_bound);
    if (found->verdict != PZS_UNKNOWN &&
        (!query.shortest || found->shortest || found->verdict == PZS_UNSOLVABLE))
        reply.fate = found->verdict == PZS_SOLVABLE ? FATE_SOLVABLE : FATE_UNSOLVABLE;
    if (query.game || found->verdict != PZS_SOLVABLE ||
        !is_better_solution(judge, found, proposal->solution, query.purpose)) {
        pzs_solution_free(found);
        return reply;
    }
    pzs_solution_free(proposal->solution);
    proposal->solution = found;
    proposal->shown.moves = found->moves;
    proposal->shown.length = found->length;
    proposal->shown.shortest = found->shortest;
    proposal->shown.cost = found->cost;
    return reply;
}

struct trial {
    const struct judge *judge;
    struct proposal *proposal;
};

static pzs_status try_solver(void *context, pzs_algorithm algorithm, uint64_t *states,
                             bool *is_solved)
{
    const struct trial *trial = context;
    struct reply reply = ask(trial->judge, trial->proposal,
                             (struct query){.algorithm = algorithm, .most_states = *states});
    *states = reply.states;
    *is_solved = reply.fate == FATE_SOLVABLE;
    return reply.status;
}

static pzs_status measure_difficulty(const struct judge *judge, struct proposal *proposal,
                                     uint64_t most_states, uint64_t floor)
{
    struct difficulty found;
    pzs_status status =
        find_difficulty(try_solver, &(struct trial){judge, proposal}, most_states, floor, &found);
    proposal->shown.difficulty = found.at_least;
    proposal->shown.is_harder = !is_exact_difficulty(found);
    proposal->fate = is_exact_difficulty(found) ? FATE_SOLVABLE : FATE_TIMED_OUT;
    return status;
}

/* Sets the fate by the rules that are required and forbidden. */
static pzs_status judge_rules(const struct judge *judge, struct proposal *proposal,
                              uint64_t most_states)
{
    int required = judge->without_required.count;
    for (int i = 0;
         i < required + judge->without_forbidden.count && proposal->fate == FATE_SOLVABLE; i++) {
        const pzs_game *game = i < required ? judge->without_required.at[i]
                                            : judge->without_forbidden.at[i - required];
        struct reply reply =
            ask(judge, proposal,
                (struct query){.game = game, .purpose = FOR_VERDICT, .most_states = most_states});
        if (reply.fate != (i < required ? FATE_UNSOLVABLE : FATE_SOLVABLE))
            proposal->fate = reply.fate == FATE_TIMED_OUT ? FATE_TIMED_OUT : FATE_REJECTED;
        if (reply.status != PZS_OK)
            return reply.status;
    }
    return PZS_OK;
}

pzs_status find_shortest_solution(const struct judge *judge, struct proposal *proposal,
                                  uint64_t most_states)
{
    struct reply reply =
        ask(judge, proposal, (struct query){.shortest = true, .most_states = most_states});
    proposal->fate = reply.fate;
    return reply.status;
}

static pzs_status measure_challenge(const struct judge *judge, struct proposal *proposal,
                                    uint64_t survey_states)
{
    pzs_solve_options options = search_options(judge);
    struct challenge_query query = {proposal->shown.board, judge->options->seed,
                                    proposal->shown.moves, survey_states, proposal->footprint};
    struct challenge found = {0};
    pzs_status status = options.time_limit < 0 ? PZS_OK : find_challenge(&query, &options, &found);
    if (found.is_known) {
        proposal->challenge = found;
        proposal->shown.challenge = found.points;
    }
    return status;
}

static bool has_player(const pzs_play *play)
{
    int x, y;
    return pzs_play_find_player(play, &x, &y);
}

/* What a replay shows of how a level starts and ends. */
struct course {
    bool starts_with_player, starts_won, ends_with_player;
};

/* A board that meets the win conditions as it starts is still won only by a move. */
static pzs_status follow_course(const struct judge *judge, const pzs_board *board,
                                const char *moves, struct course *out)
{
    pzs_play *play;
    pzs_status status = pzs_board_play(board, judge->options->seed, 0, &play);
    *out = (struct course){0};
    if (status == PZS_OK)
        *out = (struct course){
            .starts_with_player = has_player(play),
            .starts_won = board->game->wins.count &&
                          board_wins(play->program, play->machine.planes, play->machine.scratch)};
    while (status == PZS_OK && *moves)
        status = pzs_play_move(play, *moves++);
    out->ends_with_player = status == PZS_OK && has_player(play);
    pzs_play_free(play);
    return status == PZS_NO_MEMORY ? status : PZS_OK;
}

static pzs_status judge_course(const struct judge *judge, struct proposal *proposal)
{
    struct course course;
    pzs_status status =
        follow_course(judge, proposal->shown.board,
                      judge->needs_player_at_end ? proposal->shown.moves : "", &course);
    if ((judge->needs_player_at_start && !course.starts_with_player) ||
        (judge->needs_player_at_end && !course.ends_with_player) ||
        (judge->needs_unwon_start && course.starts_won))
        proposal->fate = FATE_REJECTED;
    return status;
}

/* The first search settles most levels. Its solution bounds the length and the cost from above. */
static pzs_status solve_for_objective(const struct judge *judge, struct proposal *proposal,
                                      struct demands demands)
{
    pzs_objective objective = judge->options->objective;
    const pzs_suggestion *shown = &proposal->shown;
    struct reply reply = ask(judge, proposal,
                             (struct query){.purpose = FOR_VERDICT,
                                            .shortest = objective == PZS_CHALLENGE,
                                            .most_states = demands.most_states});
    if (reply.fate == FATE_SOLVABLE && shown->length >= demands.least_length &&
        ((objective == PZS_LENGTH && (uint64_t)shown->length >= demands.floor) ||
         (objective == PZS_COST && shown->cost >= demands.floor)))
        reply = ask(judge, proposal,
                    (struct query){.purpose = objective == PZS_COST ? FOR_LEAST_COST : FOR_VERDICT,
                                   .shortest = objective == PZS_LENGTH,
                                   .most_states = demands.most_states});
    proposal->fate = reply.fate == FATE_SOLVABLE && !shown->length ? FATE_REJECTED : reply.fate;
    proposal->effort = reply.states;
    proposal->value = objective == PZS_LENGTH ? (uint64_t)shown->length : shown->cost;
    return reply.status;
}

static pzs_status measure_objective(const struct judge *judge, struct proposal *proposal,
                                    struct demands demands)
{
    pzs_objective objective = judge->options->objective;
    pzs_status status = PZS_OK;
    if (objective == PZS_DIFFICULTY) {
        status = measure_difficulty(judge, proposal, demands.most_states, demands.floor);
        proposal->value = proposal->effort = proposal->shown.difficulty;
    } else if (objective != PZS_CHALLENGE && proposal->value >= demands.floor) {
        status = measure_difficulty(judge, proposal, UNPRUNED_FACTOR * demands.most_states, 0);
    }
    bool reads_solution =
        objective == PZS_CHALLENGE ||
        (judge->options->variation == PZS_VARY_AUTO && proposal->value >= demands.floor);
    if (status != PZS_OK || proposal->fate != FATE_SOLVABLE || !reads_solution)
        return status;
    /* A level must not lose its place in a target when it is measured in full. */
    status =
        measure_challenge(judge, proposal, judge->options->target_high ? USUAL_SURVEY_STATES : 0);
    proposal->fate = proposal->challenge.is_known ? FATE_SOLVABLE : FATE_TIMED_OUT;
    proposal->value = objective == PZS_CHALLENGE ? proposal->challenge.points : proposal->value;
    return status;
}

pzs_status judge_proposal(const struct judge *judge, struct proposal *proposal,
                          struct demands demands)
{
    int length = 0;
    pzs_status status = demands.stale_moves
                            ? replay_board(proposal->shown.board, judge->options->seed,
                                           demands.stale_moves, &length)
                            : PZS_OK;
    proposal->fate = FATE_SOLVABLE;
    if (status != PZS_OK || length)
        return status;
    status = solve_for_objective(judge, proposal, demands);
    if (status != PZS_OK || proposal->fate != FATE_SOLVABLE ||
        proposal->shown.length < demands.least_length)
        return status;
    status = measure_objective(judge, proposal, demands);
    if (status != PZS_OK || proposal->fate != FATE_SOLVABLE || proposal->value < demands.floor)
        return status;
    proposal->is_measured = true;
    status = judge_course(judge, proposal);
    return status == PZS_OK ? judge_rules(judge, proposal, demands.most_states) : status;
}

/* "All Player on Exit" and "No Player on Spikes" both hold once there is no player. */
static bool holds_without_player(const pzs_game *game)
{
    FOR_EACH (condition, game->wins)
        FOR_EACH (player, game->player.objects)
            if (condition->quantifier != WIN_SOME &&
                int_vec_has(&condition->subject.objects, *player) && condition->has_place)
                return true;
    return false;
}

pzs_status judge_original(struct judge *judge, struct proposal *original, uint64_t most_states)
{
    pzs_status status =
        judge_proposal(judge, original, (struct demands){.most_states = most_states});
    struct course course = {0};
    if (status == PZS_OK)
        status = follow_course(judge, original->shown.board,
                               original->solution ? original->shown.moves : "", &course);
    judge->needs_player_at_start = course.starts_with_player;
    judge->needs_player_at_end =
        course.ends_with_player && holds_without_player(original->shown.board->game);
    /* In a few games the first move always spoils a won board, and the task is to restore it. */
    judge->needs_unwon_start = !course.starts_won || original->shown.length <= 1;
    judge->original_length =
        original->is_measured ? original->shown.length : MAX(original->lower_bound - 1, 0);
    return status;
}

pzs_status measure_in_full(const struct judge *judge, struct proposal *proposal,
                           uint64_t most_states)
{
    struct judge hurried = *judge;
    bool lacks_difficulty = judge->options->objective == PZS_CHALLENGE;
    if (lacks_difficulty && judge->deadline > 0)
        hurried.deadline = (clock_seconds() + judge->deadline) / 2;
    pzs_status status = measure_challenge(&hurried, proposal, USUAL_SURVEY_STATES);
    if (status == PZS_OK && lacks_difficulty) {
        proposal->value = proposal->challenge.points;
        status = measure_difficulty(judge, proposal, most_states, 0);
    }
    return status;
}
