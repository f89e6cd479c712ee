#include "generate/transform/sampler.h"

#include "base/clock.h"
#include "base/region.h"

enum {
    LEAD_PER_THREAD = 4,
    REPEATABLE_LEAD = 32, /* The same on any machine. */
    MOST_REPEATS = 20000,
    LEAST_STATES = 4000,
    /* De Keyser's time-out, counted in states: eight times what the best level took, or before any
     * is found a tenth of all that has been spent. */
    PATIENCE_FACTOR = 8,
    SPENT_SHARE = 10,
    MOST_STATES = 1 << 24,
};

#define SECONDS_BETWEEN_REPORTS 0.01

static void report_best(struct scout *scout)
{
    int count = pool_list_best(&scout->pool, scout->best);
    for (int i = 0; i < count; i++)
        scout->best[i]->shown.changed_cells =
            count_changed_cells(scout->best[i]->shown.board, scout->board);
    scout->pool.has_news = false;
    /* A candidate starts with its suggestion. */
    scout->options->on_suggestions(
        scout->options->context,
        &(pzs_suggestions){.count = count,
                           .best = (const pzs_suggestion *const *)scout->best,
                           .tally = &scout->tally});
}

/* The caller holds the mutex. */
static bool may_go_on(struct scout *scout)
{
    double now = clock_seconds();
    scout->tally.seconds = now - scout->started;
    if (now >= scout->next_report) {
        const pzs_transform_options *options = scout->options;
        scout->next_report = now + SECONDS_BETWEEN_REPORTS;
        if (options->on_suggestions && scout->pool.has_news)
            report_best(scout);
        if (options->on_progress && !options->on_progress(options->context, &scout->tally))
            scout->is_interrupted = true;
    }
    return !scout->is_interrupted && scout->status == PZS_OK &&
           (scout->judge.deadline == 0 || now < scout->judge.deadline);
}

static bool on_search_progress(void *context, pzs_progress *progress)
{
    (void)progress;
    struct scout *scout = context;
    if (pthread_mutex_trylock(&scout->mutex) == 0) {
        may_go_on(scout);
        pthread_mutex_unlock(&scout->mutex);
    }
    return !scout->is_interrupted;
}

static uint64_t *find_seen(uint64_t *table, uint64_t room, uint64_t hash)
{
    uint64_t at = hash >> 1 & (room - 1);
    while (table[at] && table[at] != hash)
        at = (at + 1) & (room - 1);
    return &table[at];
}

/* Two boards with one hash would only cost a sample. */
static bool is_new(struct scout *scout, const pzs_board *board)
{
    if (2 * scout->seen_count >= scout->seen_room) {
        uint64_t room = MAX(1024, 2 * scout->seen_room), *table = memory_new(room, sizeof *table);
        if (!table) {
            scout->status = PZS_NO_MEMORY;
            return false;
        }
        for (uint64_t i = 0; i < scout->seen_room; i++)
            if (scout->seen[i])
                *find_seen(table, room, scout->seen[i]) = scout->seen[i];
        memory_free(scout->seen);
        scout->seen = table;
        scout->seen_room = room;
    }
    uint64_t hash = board_hash(board) | 1, *slot = find_seen(scout->seen, scout->seen_room, hash);
    bool is_absent = !*slot;
    *slot = hash;
    scout->seen_count += is_absent;
    return is_absent;
}

pzs_status scout_init(struct scout *scout, const pzs_board *board,
                      const pzs_transform_options *options)
{
    *scout = (struct scout){
        .board = board,
        .options = options,
        .started = clock_seconds(),
        .least_states = LEAST_STATES,
        .threads = MIN(options->threads ? options->threads : count_cores(), MAX_THREADS)};
    pthread_mutex_init(&scout->mutex, NULL);
    pthread_cond_init(&scout->has_news, NULL);
    scout->lead =
        options->max_samples ? REPEATABLE_LEAD : (uint64_t)scout->threads * LEAD_PER_THREAD;
    scout->tickets = ARENA_NEW(&scout->arena, struct ticket, scout->lead);
    if (!scout->tickets || !pool_init(&scout->pool, board, options) || !is_new(scout, board) ||
        !(scout->best = ARENA_NEW(&scout->arena, struct candidate *, scout->pool.top)))
        return PZS_NO_MEMORY;
    pzs_status status = judge_init(&scout->judge, board->game, options);
    uint64_t memory = options->memory_limit ? options->memory_limit : default_memory_limit();
    scout->judge.search.memory_limit = MAX(1, memory / (uint64_t)scout->threads);
    scout->judge.search.on_progress = on_search_progress;
    scout->judge.search.context = scout;
    return status != PZS_OK ? status : sampler_init(&scout->sampler, board, options);
}

void scout_release(struct scout *scout)
{
    for (uint64_t i = 0; scout->tickets && i < scout->lead; i++)
        candidate_free(scout->tickets[i].candidate);
    pool_release(&scout->pool);
    judge_release(&scout->judge);
    sampler_release(&scout->sampler);
    memory_free(scout->seen);
    arena_release(&scout->arena);
    pthread_cond_destroy(&scout->has_news);
    pthread_mutex_destroy(&scout->mutex);
}

/* How many states a search may expand, at present. */
static uint64_t patience(const struct scout *scout)
{
    const struct pool *pool = &scout->pool;
    uint64_t states = pool->leaders.count ? PATIENCE_FACTOR * pool->leaders.at[0]->effort
                                          : scout->spent_states / SPENT_SHARE;
    return MIN(MAX(states, scout->least_states), MOST_STATES);
}

static bool wants_more(struct scout *scout)
{
    uint64_t most = scout->options->max_samples;
    scout->is_exhausted = scout->repeats >= MOST_REPEATS;
    return (!most || scout->drawn < most) && !scout->is_exhausted &&
           !pool_is_satisfied(&scout->pool) && may_go_on(scout);
}

/* Samples until every ticket is in use. */
static void issue_tickets(struct scout *scout)
{
    while (scout->issued - scout->merged < scout->lead && wants_more(scout)) {
        struct random dice =
            dice_for_sample(scout->options, scout->options->first_sample + scout->drawn++);
        const pzs_board *parent = scout->options->strategy == PZS_EVOLVE
                                      ? pool_pick_parent(&scout->pool, scout->original, &dice)
                                      : NULL;
        pzs_board *board;
        scout->status = sample(&scout->sampler, parent ? parent : scout->board, &dice, &board);
        if (!board || !is_new(scout, board)) {
            ++*(board ? &scout->tally.duplicate : &scout->tally.rejected);
            scout->tally.samples++;
            scout->repeats++;
            pzs_board_free(board);
            continue;
        }
        struct ticket ticket = {candidate_new(board), patience(scout), pool_floor(&scout->pool),
                                false};
        scout->repeats = 0;
        if (ticket.candidate)
            scout->tickets[scout->issued++ % scout->lead] = ticket;
        else
            scout->status = PZS_NO_MEMORY;
    }
}

static void merge_ticket(struct scout *scout, struct ticket *ticket)
{
    pzs_tally *tally = &scout->tally;
    struct candidate *candidate = ticket->candidate;
    uint64_t *counts[] = {&tally->solvable, &tally->unsolvable, &tally->timed_out,
                          &tally->rejected};
    ++*counts[candidate->fate];
    tally->samples++;
    scout->spent_states += candidate->effort;
    if (candidate->is_measured && candidate->fate == FATE_SOLVABLE)
        pool_offer(&scout->pool, candidate);
    else
        candidate_free(candidate);
    tally->best = scout->pool.leaders.count ? scout->pool.leaders.at[0]->value : 0;
    *ticket = (struct ticket){0};
    scout->merged++;
}

static void work(void *context, int member)
{
    (void)member;
    struct scout *scout = context;
    pthread_mutex_lock(&scout->mutex);
    while (scout->merged < scout->issued) {
        if (scout->taken == scout->issued) {
            pthread_cond_wait(&scout->has_news, &scout->mutex);
            continue;
        }
        struct ticket *ticket = &scout->tickets[scout->taken++ % scout->lead];
        pthread_mutex_unlock(&scout->mutex);
        pzs_status status =
            judge_candidate(&scout->judge, ticket->candidate, ticket->most_states, ticket->floor);
        pthread_mutex_lock(&scout->mutex);
        scout->status = scout->status == PZS_OK ? status : scout->status;
        ticket->is_judged = true;
        while (scout->tickets[scout->merged % scout->lead].is_judged) {
            merge_ticket(scout, &scout->tickets[scout->merged % scout->lead]);
            issue_tickets(scout);
        }
        pthread_cond_broadcast(&scout->has_news);
    }
    pthread_mutex_unlock(&scout->mutex);
}

pzs_status scout_run(struct scout *scout)
{
    struct thread_pool thread_pool;
    thread_pool_init(&thread_pool);
    issue_tickets(scout);
    while (thread_pool.size < scout->threads && thread_pool_grow(&thread_pool))
        continue;
    thread_pool_run(&thread_pool, work, scout);
    thread_pool_release(&thread_pool);
    return scout->status;
}
