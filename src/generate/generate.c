/* pzs_generate: opens the parts, deals the runs to all cores, and finishes the best levels. */
#include "base/clock.h"
#include "base/region.h"
#include "generate/setup.h"

/* Of a time limit, this is kept for measuring the results. */
#define FINISHING_SHARE 0.1
#define MOST_FINISHING_SECONDS 10.0
#define LEAST_FINISHING_SECONDS 0.05

struct owned_results {
    pzs_generated shown;
    struct session session;
};

void *new_state(struct worker *worker)
{
    void *state = arena_alloc(&worker->arena, 1, (worker->generation->state_size + 63) & ~63UL);
    if (!state)
        worker->status = PZS_NO_MEMORY;
    return state;
}

void play_out(struct worker *worker, void *state)
{
    const struct construction *construction = worker->generation->construction;
    int *steps = ((struct worker_record *)worker)->steps;
    if (construction->play_out) {
        construction->play_out(worker, state);
        return;
    }
    for (int count;
         worker->status == PZS_OK && (count = construction->list_steps(worker, state, steps));) {
        int step = steps[random_below(&worker->dice, count)];
        add_step(&worker->line, step);
        construction->take_step(worker, state, step);
    }
}

static void set_time_limit(struct session *session, double seconds)
{
    session->time_limit = seconds;
    if (seconds > 0)
        session->deadline =
            session->started + seconds - MIN(seconds * FINISHING_SHARE, MOST_FINISHING_SECONDS);
}

static void plan_work(struct session *session)
{
    const pzs_generate_options *options = session->shown.options;
    session->runs =
        options->runs || options->time_limit > 0 ? options->runs : session->shown.default_runs;
    if (session->shown.least_runs && !keep_working(&session->shown, 0)) {
        session->runs = session->shown.least_runs;
        session->ignores_stop = true;
    }
    if (!session->runs && options->time_limit == 0)
        set_time_limit(session, clock_seconds() - session->started + DEFAULT_SECONDS);
    uint64_t shards = (uint64_t)MAX(options->shard_count, 1),
             before = (uint64_t)MAX(options->shard, 1) - 1;
    session->progress.all_runs = session->runs / shards + (before < session->runs % shards);
}

/* How many threads have runs of their own. */
static int count_workers(const struct session *session)
{
    uint64_t threads = (uint64_t)session->shown.threads;
    return (int)(session->runs ? MAX(MIN(session->progress.all_runs, threads), 1) : threads);
}

static bool take_run(struct session *session, struct worker_record *record)
{
    const pzs_generate_options *options = session->shown.options;
    uint64_t turn = session->next_turn++;
    if (session->runs && turn >= session->progress.all_runs)
        return false;
    record->worker.run =
        turn * (uint64_t)MAX(options->shard_count, 1) + (uint64_t)MAX(options->shard, 1) - 1;
    record->worker.dice = dice_for_stream(&session->shown, record->worker.run);
    record->offers = 0;
    /* Even the shortest time limit lets the first run begin, so that it has a best so far. */
    return keep_working(&session->shown, 0) || (!turn && session->status == PZS_OK);
}

static void work(void *context, int member)
{
    struct session *session = context;
    struct generation *generation = &session->shown;
    const struct chooser *chooser = session->method->chooser;
    int workers = count_workers(session);
    if (member >= workers)
        return;
    struct worker_record record = {
        .worker = {.generation = generation, .threads = (generation->threads + member) / workers}};
    struct worker *worker = &record.worker;
    record.steps = ARENA_NEW(&worker->arena, int, generation->most_steps);
    while (!note_status(session, worker->arena.failed ? PZS_NO_MEMORY : worker->status) &&
           take_run(session, &record)) {
        chooser->run(worker);
        session->finished_runs += session->stopped_at == 0 || session->ignores_stop;
    }
    if (worker->chooser_scratch && chooser->dismiss)
        chooser->dismiss(worker);
    if (worker->construction_scratch && generation->construction->dismiss)
        generation->construction->dismiss(worker);
    arena_release(&worker->arena);
}

/* Each level gets an even share of the time that is left. */
static void finish_levels(void *context, int member)
{
    (void)member;
    struct session *session = context;
    int count = session->shortlist.entries.count, threads = session->shown.threads;
    double end = session->time_limit > 0 ? MAX(session->started + session->time_limit,
                                               clock_seconds() + LEAST_FINISHING_SECONDS)
                                         : HUGE_VAL;
    for (int next; session->status == PZS_OK && (next = (int)session->next_turn++) < count;) {
        int rounds = (count - next + threads - 1) / threads;
        double now = clock_seconds(),
               until = session->is_interrupted ? MIN(end, session->stopped_at + SECONDS_TO_FINISH)
                                               : end;
        note_status(session, finish_entry(session, session->shortlist.entries.at[next],
                                          until < HUGE_VAL ? now + (until - now) / rounds : 0));
    }
}

static pzs_status make_levels(struct session *session)
{
    struct thread_pool thread_pool;
    plan_work(session);
    set_stage(&session->shown, "%s", "");
    thread_pool_init(&thread_pool);
    while (thread_pool.size < count_workers(session) && thread_pool_grow(&thread_pool))
        continue;
    thread_pool_run(&thread_pool, work, session);
    shortlist_trim(&session->shortlist);
    session->has_new_levels = false; /* They must not be shown while they are written to. */
    session->next_turn = 0;
    session->deadline = 0;
    set_stage(&session->shown, "measuring the best");
    while (thread_pool.size < MIN(session->shown.threads, session->shortlist.entries.count) &&
           thread_pool_grow(&thread_pool))
        continue;
    thread_pool_run(&thread_pool, finish_levels, session);
    thread_pool_release(&thread_pool);
    if (session->objective.has_target && session->progress.best < 0)
        add_note(&session->shown, "No level is within the target; these are the nearest.");
    return session->status;
}

static pzs_status start_session(struct session *session, const pzs_game *game,
                                const pzs_generate_options *options)
{
    int threads = MIN(options->threads > 0 ? options->threads : count_cores(), MAX_THREADS);
    size_t memory = options->memory_limit ? options->memory_limit : default_memory_limit();
    session->shown = (struct generation){.game = game,
                                         .board = options->board,
                                         .options = options,
                                         .threads = threads,
                                         .memory_for_each = MAX(1, memory / (size_t)threads)};
    session->started = clock_seconds();
    session->least_kept_score = NO_SCORE;
    session->shortlist.top = options->top ? options->top : DEFAULT_TOP;
    session->progress.stage = session->stage;
    session->progress.work_name = "";
    set_time_limit(session, options->time_limit);
    pthread_mutex_init(&session->mutex, NULL);
    if (options->board || !game->levels.count)
        return PZS_OK;
    pzs_status status = pzs_board_new(game, 1, &session->first_level);
    session->shown.board = session->first_level;
    return status;
}

static pzs_status run_session(struct owned_results *owned)
{
    struct session *session = &owned->session;
    pzs_status status = open_parts(session);
    if (status == PZS_OK && !session->shown.makes_no_levels)
        status = make_levels(session);
    if (status == PZS_OK && session->method->chooser->conclude) {
        owned->shown = show_results(session);
        status = session->method->chooser->conclude(&session->shown, &owned->shown);
    }
    if (status == PZS_OK)
        owned->shown = show_results(session);
    close_parts(session);
    return session->notes.failed || session->shown.arena.failed ? PZS_NO_MEMORY : status;
}

void pzs_generated_free(pzs_generated *generated)
{
    if (!generated)
        return;
    struct session *session = &((struct owned_results *)generated)->session;
    shortlist_release(&session->shortlist);
    objective_release(&session->objective);
    text_release(&session->refusal);
    text_release(&session->notes);
    pzs_board_free(session->first_level);
    arena_release(&session->shown.arena);
    pthread_mutex_destroy(&session->mutex);
    memory_free(generated);
}

pzs_status pzs_generate(const pzs_game *game, const pzs_generate_options *options,
                        pzs_generated **out, char **why)
{
    *out = NULL;
    if (why)
        *why = NULL;
    struct owned_results *owned = memory_new(1, sizeof *owned);
    if (!owned)
        return PZS_NO_MEMORY;
    pzs_status status = start_session(&owned->session, game, options);
    if (status == PZS_OK)
        status = run_session(owned);
    if (status == PZS_BAD_ARGUMENT && why) {
        refuse(&owned->session.shown, "%s", pzs_status_text(status));
        status = (*why = text_take(&owned->session.refusal)) ? status : PZS_NO_MEMORY;
    }
    if (status == PZS_OK)
        *out = &owned->shown;
    else
        pzs_generated_free(&owned->shown);
    return status;
}
