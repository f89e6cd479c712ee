/* Taking a level onto the shortlist once it has been won, and measuring it at the end. */
#include "analyze/difficulty.h"
#include "base/clock.h"
#include "generate/replay.h"
#include "generate/session.h"
#include "search/solve.h"

#include <string.h>

/* A level that one search has solved may take another more states. */
enum { SOLVING_FACTOR = 8 };

void add_fact(struct candidate *level, const char *name, double value)
{
    if (level->fact_count < MAX_FACTS)
        level->facts[level->fact_count++] = (pzs_fact){name, value};
}

bool is_worth_offering(struct worker *worker, double score)
{
    return score != NO_SCORE && score >= session_of(worker->generation)->least_kept_score;
}

bool is_short_of_runs(struct worker *worker)
{
    const struct session *session = session_of(worker->generation);
    uint64_t top = (uint64_t)session->shortlist.top;
    return session->stopped_at > 0 ? session->next_turn < top
                                   : session->runs && session->runs < top;
}

static pzs_status keep_moves(struct entry *entry, const char *moves, int length)
{
    char *copy = memory_new((size_t)length + 1, 1);
    if (!copy)
        return PZS_NO_MEMORY;
    memcpy(copy, moves, (size_t)length);
    memory_free((char *)entry->shown.moves);
    entry->shown.moves = copy;
    entry->shown.length = pzs_move_count(copy);
    return PZS_OK;
}

/* Keeps the solver's solution, which it has replayed, if that is the best so far. */
static pzs_status solve_entry(struct session *session, struct entry *entry,
                              pzs_solve_options options, enum purpose purpose, pzs_solution *said)
{
    const struct generation *generation = &session->shown;
    pzs_generated_level *level = &entry->shown;
    pzs_solution *found;
    options.threads = 1;
    options.memory_limit = generation->memory_for_each;
    options.context = session;
    pzs_status status = solve_board(generation->game, level->board, generation->options->seed,
                                    &options, purpose, &found);
    if (status != PZS_OK)
        return status;
    if (found->verdict == PZS_SOLVABLE && (!level->length || found->length < level->length))
        status = keep_moves(entry, found->moves, (int)strlen(found->moves));
    level->shortest |= level->length && level->length <= found->lower_bound;
    *said = (pzs_solution){.verdict = found->verdict, .states = found->states};
    pzs_solution_free(found);
    return status;
}

static pzs_status win_entry(struct session *session, struct entry *entry, const char *moves)
{
    int length = 0;
    pzs_status status =
        moves ? replay_board(entry->shown.board, session->shown.options->seed, moves, &length)
              : PZS_OK;
    if (status != PZS_OK || length)
        return status == PZS_OK ? keep_moves(entry, moves, length) : status;
    pzs_solution said;
    pzs_solve_options options = {.max_states = SOLVING_FACTOR * session->shown.max_states,
                                 .on_progress = may_solve_on};
    return solve_entry(session, entry, options, FOR_VERDICT, &said);
}

static bool is_admitted(struct session *session, const struct entry *entry)
{
    pthread_mutex_lock(&session->mutex);
    bool admits = shortlist_admits(&session->shortlist, entry);
    pthread_mutex_unlock(&session->mutex);
    return admits;
}

static pzs_status enter(struct session *session, struct entry *entry)
{
    pthread_mutex_lock(&session->mutex);
    pzs_generate_progress *progress = &session->progress;
    if (!progress->has_best || entry->shown.score > progress->best)
        progress->best = entry->shown.score;
    progress->has_best = session->has_new_levels = true;
    bool is_added = shortlist_add(&session->shortlist, entry);
    if (session->shortlist.last)
        session->least_kept_score = session->shortlist.last->shown.score;
    pthread_mutex_unlock(&session->mutex);
    return is_added ? PZS_OK : PZS_NO_MEMORY;
}

static pzs_status consider(struct worker *worker, struct candidate *level, double score)
{
    struct session *session = session_of(worker->generation);
    struct entry *entry = memory_new(1, sizeof *entry);
    if (!entry)
        return PZS_NO_MEMORY;
    entry->shown = (pzs_generated_level){.board = level->board,
                                         .score = score + 0.0, /* Never -0. */
                                         .key = pzs_board_canonical_hash(level->board),
                                         .run = worker->run + 1,
                                         .fact_count = level->fact_count,
                                         .facts = entry->facts};
    entry->place_in_run = ((struct worker_record *)worker)->offers++;
    memcpy(entry->facts, level->facts, sizeof entry->facts);
    level->board = NULL;
    pzs_status status =
        is_admitted(session, entry) ? win_entry(session, entry, level->moves.bytes) : PZS_OK;
    if (status == PZS_OK && entry->shown.length)
        return enter(session, entry);
    entry_free(entry);
    return status;
}

void offer_level(struct worker *worker, struct candidate *level, double score)
{
    pzs_status status = level->moves.failed ? PZS_NO_MEMORY : PZS_OK;
    if (status == PZS_OK && level->board && is_worth_offering(worker, score))
        status = consider(worker, level, score);
    if (status != PZS_OK)
        worker->status = status;
    pzs_board_free(level->board);
    text_release(&level->moves);
    level->board = NULL;
}

void offer_state(struct worker *worker, const void *state, double score)
{
    struct candidate level = {0};
    if (worker->status != PZS_OK || !is_worth_offering(worker, score))
        return;
    worker->generation->construction->draw(worker, state, &level);
    offer_level(worker, &level, score);
}

/* The search may take that share of the time that is left. */
static pzs_status finishing_search(struct session *session, struct entry *entry,
                                   pzs_solve_options options, double deadline, double share,
                                   pzs_solution *said)
{
    options.on_progress = may_finish_on;
    options.time_limit = deadline > 0 ? (deadline - clock_seconds()) * share : 0;
    *said = (pzs_solution){0};
    return options.time_limit < 0 ? PZS_OK
                                  : solve_entry(session, entry, options, FOR_SOLUTION, said);
}

struct trial {
    struct session *session;
    struct entry *entry;
    double deadline;
    int searches_left; /* With the last, for a shortest solution. They share the time evenly. */
};

static pzs_status try_solver(void *context, pzs_algorithm algorithm, uint64_t *states,
                             bool *is_solved)
{
    struct trial *trial = context;
    pzs_solution said;
    pzs_status status =
        finishing_search(trial->session, trial->entry,
                         (pzs_solve_options){.algorithm = algorithm, .max_states = *states},
                         trial->deadline, 1.0 / trial->searches_left--, &said);
    *states = said.states;
    *is_solved = said.verdict == PZS_SOLVABLE;
    return status;
}

pzs_status finish_entry(struct session *session, struct entry *entry, double deadline)
{
    uint64_t most = session->shown.max_states;
    pzs_generated_level *level = &entry->shown;
    pzs_solution said;
    pzs_status status = PZS_OK;
    struct difficulty found;
    if (!session->shown.has_own_objective && !session->objective.has_target &&
        session->objective.measure == PZS_MEASURE_DIFFICULTY)
        found = (struct difficulty){(uint64_t)level->score, (uint64_t)level->score};
    else
        status = find_difficulty(try_solver, &(struct trial){session, entry, deadline, 4}, most, 0,
                                 &found);
    level->difficulty = found.at_least;
    level->is_harder = !is_exact_difficulty(found);
    if (status == PZS_OK)
        status = add_objective_value(session, entry);
    if (status != PZS_OK || level->shortest)
        return status;
    return finishing_search(session, entry,
                            (pzs_solve_options){.shortest = true, .max_states = most}, deadline, 1,
                            &said);
}
