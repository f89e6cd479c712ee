/* Tickets form a ring of `lead` places. Under the mutex, a thread makes variants until the ring is
 * full, and merges judged tickets into the pool strictly in order. Only the judging happens outside
 * the mutex. Sample N is thus always made just after sample N - lead was merged, whichever thread
 * does it. */
#include "generate/transform/sampler.h"

#include "base/clock.h"
#include "base/region.h"

#include <string.h>

enum {
    LEAD_PER_THREAD = 4,  /* So that one slow level does not leave the other threads idle. */
    REPEATABLE_LEAD = 32, /* The same on any machine. */
    MOST_REPEATS = 20000, /* An outcome with odds of 1 in 5,000 has then almost surely come up. */
    LEAST_STATES = 4000,  /* About a millisecond, as long as setting a search up takes. */
    /* De Keyser's time-out, counted in states: eight times what the best level took, or before any
     * is found a tenth of all that has been spent. */
    PATIENCE_FACTOR = 8,
    SPENT_SHARE = 10,
    MOST_STATES = 1 << 24,
};

#define SECONDS_BETWEEN_REPORTS 0.01

static void report_best(struct sampler *sampler)
{
    int count = pool_list_best(&sampler->pool, sampler->best);
    sampler->pool.has_news = false;
    /* A proposal starts with its suggestion. */
    sampler->options->on_suggestions(
        sampler->options->context,
        &(pzs_suggestions){.count = count,
                           .best = (const pzs_suggestion *const *)sampler->best,
                           .tally = &sampler->tally});
}

/* The caller holds the mutex. */
static bool may_go_on(struct sampler *sampler)
{
    double now = clock_seconds();
    sampler->tally.seconds = now - sampler->started;
    if (now >= sampler->next_report) {
        const pzs_transform_options *options = sampler->options;
        sampler->next_report = now + SECONDS_BETWEEN_REPORTS;
        if (options->on_suggestions && sampler->pool.has_news)
            report_best(sampler);
        if (options->on_progress && !options->on_progress(options->context, &sampler->tally))
            sampler->is_interrupted = true;
    }
    return !sampler->is_interrupted && sampler->status == PZS_OK &&
           (sampler->judge.deadline == 0 || now < sampler->judge.deadline);
}

static bool on_search_progress(void *context, pzs_progress *progress)
{
    (void)progress;
    struct sampler *sampler = context;
    if (pthread_mutex_trylock(&sampler->mutex) == 0) {
        may_go_on(sampler);
        pthread_mutex_unlock(&sampler->mutex);
    }
    return !sampler->is_interrupted;
}

static uint64_t *find_seen(uint64_t *table, uint64_t room, uint64_t hash)
{
    uint64_t at = hash >> 1 & (room - 1);
    while (table[at] && table[at] != hash)
        at = (at + 1) & (room - 1);
    return &table[at];
}

/* Two boards with one hash would only cost a sample. */
static bool is_new(struct sampler *sampler, const pzs_board *board)
{
    if (2 * sampler->seen_count >= sampler->seen_room) {
        uint64_t room = MAX(1024, 2 * sampler->seen_room), *table = memory_new(room, sizeof *table);
        if (!table) {
            sampler->status = PZS_NO_MEMORY;
            return false;
        }
        for (uint64_t i = 0; i < sampler->seen_room; i++)
            if (sampler->seen[i])
                *find_seen(table, room, sampler->seen[i]) = sampler->seen[i];
        memory_free(sampler->seen);
        sampler->seen = table;
        sampler->seen_room = room;
    }
    uint64_t hash = board_hash(board) | 1,
             *slot = find_seen(sampler->seen, sampler->seen_room, hash);
    bool is_absent = !*slot;
    *slot = hash;
    sampler->seen_count += is_absent;
    return is_absent;
}

pzs_status sampler_init(struct sampler *sampler, const pzs_board *board,
                        const pzs_transform_options *options)
{
    *sampler = (struct sampler){
        .board = board,
        .options = options,
        .started = clock_seconds(),
        .least_states = LEAST_STATES,
        .threads = MIN(options->threads ? options->threads : count_cores(), MAX_THREADS)};
    pthread_mutex_init(&sampler->mutex, NULL);
    pthread_cond_init(&sampler->has_news, NULL);
    sampler->lead =
        options->max_samples ? REPEATABLE_LEAD : (uint64_t)sampler->threads * LEAD_PER_THREAD;
    sampler->tickets = ARENA_NEW(&sampler->arena, struct ticket, sampler->lead);
    pzs_status status = judge_init(&sampler->judge, board, options);
    if (!sampler->tickets || !pool_init(&sampler->pool, &sampler->judge) ||
        !is_new(sampler, board) ||
        !(sampler->best = ARENA_NEW(&sampler->arena, struct proposal *, sampler->pool.top)))
        return PZS_NO_MEMORY;
    uint64_t memory = options->memory_limit ? options->memory_limit : default_memory_limit();
    sampler->judge.search.memory_limit = MAX(1, memory / (uint64_t)sampler->threads);
    sampler->judge.search.on_progress = on_search_progress;
    sampler->judge.search.context = sampler;
    return status != PZS_OK ? status : mutator_init(&sampler->mutator, board, options);
}

void sampler_release(struct sampler *sampler)
{
    for (uint64_t i = 0; sampler->tickets && i < sampler->lead; i++) {
        proposal_free(sampler->tickets[i].proposal);
        memory_free((char *)sampler->tickets[i].demands.stale_moves);
    }
    pool_release(&sampler->pool);
    judge_release(&sampler->judge);
    mutator_release(&sampler->mutator);
    memory_free(sampler->seen);
    arena_release(&sampler->arena);
    pthread_cond_destroy(&sampler->has_news);
    pthread_mutex_destroy(&sampler->mutex);
}

/* How many states a search may expand, at present. */
static uint64_t patience(const struct sampler *sampler)
{
    const struct pool *pool = &sampler->pool;
    uint64_t states = pool->leaders.count ? PATIENCE_FACTOR * pool->leaders.at[0]->effort
                                          : sampler->spent_states / SPENT_SHARE;
    return MIN(MAX(states, sampler->least_states), MOST_STATES);
}

static bool wants_more(struct sampler *sampler)
{
    uint64_t most = sampler->options->max_samples;
    sampler->is_exhausted = sampler->repeats >= MOST_REPEATS;
    return (!most || sampler->drawn < most) && !sampler->is_exhausted &&
           !pool_is_satisfied(&sampler->pool) && may_go_on(sampler);
}

/* A level that its parent's solution still wins is no harder than the parent, so it is worth a
 * search only if it is nearer to the original. One that is a third shorter has lost the parent's
 * point. */
static bool demand_progress(const struct sampler *sampler, const struct proposal *parent,
                            struct ticket *ticket)
{
    if (!parent || sampler->options->variation != PZS_VARY_AUTO || sampler->options->target_high)
        return true;
    ticket->demands.least_length = parent->shown.length * 2 / 3;
    if (ticket->proposal->shown.changed_cells < parent->shown.changed_cells)
        return true;
    char *moves = memory_new(strlen(parent->shown.moves) + 1, 1);
    ticket->demands.stale_moves =
        moves ? memcpy(moves, parent->shown.moves, strlen(parent->shown.moves)) : NULL;
    return moves;
}

/* Takes over the board. */
static void issue_ticket(struct sampler *sampler, const struct proposal *parent, pzs_board *board)
{
    struct ticket ticket = {proposal_new(board), .demands = {.most_states = patience(sampler),
                                                             .floor = pool_floor(&sampler->pool)}};
    if (ticket.proposal) {
        ticket.proposal->shown.changed_cells =
            count_changed_cells(ticket.proposal->shown.board, sampler->board);
        if (demand_progress(sampler, parent, &ticket)) {
            sampler->tickets[sampler->issued++ % sampler->lead] = ticket;
            return;
        }
    }
    proposal_free(ticket.proposal);
    sampler->status = PZS_NO_MEMORY;
}

/* Samples until every ticket is in use. */
static void issue_tickets(struct sampler *sampler)
{
    while (sampler->issued - sampler->merged < sampler->lead && wants_more(sampler)) {
        struct random dice =
            dice_for_sample(sampler->options, sampler->options->first_sample + sampler->drawn++);
        const struct proposal *parent =
            sampler->options->strategy == PZS_EVOLVE
                ? pool_pick_parent(&sampler->pool, sampler->original, &dice)
                : NULL;
        parent = parent ? parent : sampler->original;
        pzs_board *board;
        sampler->status = mutate(&sampler->mutator, parent ? parent->shown.board : sampler->board,
                                 parent ? parent->footprint : NULL, &dice, &board);
        if (board && is_new(sampler, board)) {
            sampler->repeats = 0;
            issue_ticket(sampler, parent, board);
            continue;
        }
        ++*(board ? &sampler->tally.duplicate : &sampler->tally.rejected);
        sampler->tally.samples++;
        sampler->repeats++;
        pzs_board_free(board);
    }
}

static void merge_ticket(struct sampler *sampler, struct ticket *ticket)
{
    pzs_tally *tally = &sampler->tally;
    struct proposal *proposal = ticket->proposal;
    uint64_t *counts[] = {&tally->solvable, &tally->unsolvable, &tally->timed_out,
                          &tally->rejected};
    ++*counts[proposal->fate];
    tally->samples++;
    sampler->spent_states += proposal->effort;
    if (proposal->is_measured && proposal->fate == FATE_SOLVABLE)
        pool_offer(&sampler->pool, proposal);
    else
        proposal_free(proposal);
    tally->best = sampler->pool.leaders.count ? sampler->pool.leaders.at[0]->value : 0;
    memory_free((char *)ticket->demands.stale_moves);
    *ticket = (struct ticket){0};
    sampler->merged++;
}

static void work(void *context, int member)
{
    (void)member;
    struct sampler *sampler = context;
    pthread_mutex_lock(&sampler->mutex);
    while (sampler->merged < sampler->issued) {
        if (sampler->taken == sampler->issued) {
            pthread_cond_wait(&sampler->has_news, &sampler->mutex);
            continue;
        }
        struct ticket *ticket = &sampler->tickets[sampler->taken++ % sampler->lead];
        pthread_mutex_unlock(&sampler->mutex);
        pzs_status status = judge_proposal(&sampler->judge, ticket->proposal, ticket->demands);
        pthread_mutex_lock(&sampler->mutex);
        sampler->status = sampler->status == PZS_OK ? status : sampler->status;
        ticket->is_judged = true;
        while (sampler->tickets[sampler->merged % sampler->lead].is_judged) {
            merge_ticket(sampler, &sampler->tickets[sampler->merged % sampler->lead]);
            issue_tickets(sampler);
        }
        pthread_cond_broadcast(&sampler->has_news);
    }
    pthread_mutex_unlock(&sampler->mutex);
}

pzs_status sampler_run(struct sampler *sampler)
{
    struct thread_pool thread_pool;
    thread_pool_init(&thread_pool);
    issue_tickets(sampler);
    while (thread_pool.size < sampler->threads && thread_pool_grow(&thread_pool))
        continue;
    thread_pool_run(&thread_pool, work, sampler);
    thread_pool_release(&thread_pool);
    return sampler->status;
}
