/* The scheduler for levels. Jobs wait in one queue, and each core takes the next. So that a hard
 * level cannot hold up the rest, a search that outlasts its round gives way to a job that has had
 * fewer rounds, and goes to the back of the queue. It starts afresh on its next turn, since keeping
 * the states of every waiting search would break the memory limit. A search that nobody waits for
 * runs on undisturbed.
 *
 * A search is not told of its round, but is stopped from outside. So its last try is the very
 * search that it would have made alone, and rounds change no result. */
#include "cli/jobs.h"

#include "base/clock.h"
#include "base/resources.h"
#include "base/thread_pool.h"
#include "cli/cli.h"
#include "cli/jobs_view.h"

#include <math.h>

/* Four fifths of the levels of published games are decided within the first round. */
#define FIRST_ROUND_SECONDS 0.25
/* All earlier rounds together then cost a third of the latest. */
#define ROUND_GROWTH 4
/* Under a time limit, only rounds this much shorter are used. They add at most 3% to it. */
#define LIMIT_PER_ROUND 45

struct scheduler {
    struct job *jobs;
    int count;
    const struct search_flags *flags;
    void (*deliver)(struct job *job, void *context);
    void *context;
    uint64_t memory_share;
    pthread_mutex_t mutex; /* For the rest, for the jobs' own fields, and for printing. */
    struct job *front, *back;
    int waiting, yielding; /* Jobs in the queue, and running jobs that are giving way to those. */
    int delivered, idle_cores;
    struct jobs_view view;
};

struct worker {
    struct scheduler *scheduler;
    int cores;
    struct job *job;
    double started;
    bool is_yielding;
};

static void enqueue(struct scheduler *scheduler, struct job *job)
{
    job->next = NULL;
    *(scheduler->waiting++ ? &scheduler->back->next : &scheduler->front) = job;
    scheduler->back = job;
}

static struct job *dequeue(struct scheduler *scheduler)
{
    struct job *job = scheduler->front;
    scheduler->front = job->next;
    scheduler->waiting--;
    return job;
}

static bool has_outlasted_round(const struct worker *worker)
{
    const struct job *job = worker->job;
    double round = FIRST_ROUND_SECONDS * pow(ROUND_GROWTH, job->rounds),
           limit = worker->scheduler->flags->time_limit;
    return (!job->run || job->can_retry) && (limit <= 0 || round * LIMIT_PER_ROUND <= limit) &&
           clock_seconds() - worker->started > round;
}

static bool on_progress(void *context, pzs_progress *progress)
{
    struct worker *worker = context;
    struct scheduler *scheduler = worker->scheduler;
    struct job *job = worker->job;
    pthread_mutex_lock(&scheduler->mutex);
    if (scheduler->idle_cores) {
        scheduler->idle_cores--;
        progress->threads = ++worker->cores;
    }
    int lower_bound = MAX(job->progress.lower_bound, progress->lower_bound);
    job->progress = *progress;
    job->progress.lower_bound = lower_bound;
    if (!worker->is_yielding && has_outlasted_round(worker)) {
        job->rounds++;
        worker->is_yielding =
            scheduler->waiting > scheduler->yielding && scheduler->front->rounds < job->rounds;
        scheduler->yielding += worker->is_yielding;
    }
    jobs_view_draw(&scheduler->view, scheduler->jobs + scheduler->delivered,
                   scheduler->count - scheduler->delivered);
    bool goes_on = !worker->is_yielding && !was_interrupted();
    pthread_mutex_unlock(&scheduler->mutex);
    return goes_on;
}

static bool is_solved(const pzs_solution *solution)
{
    return solution && solution->verdict == PZS_SOLVABLE;
}

/* An interrupted try may not have come as far as the one before it. */
static bool knows_more(const pzs_solution *earlier, const pzs_solution *later)
{
    if (!earlier || !later || later->verdict == PZS_UNSOLVABLE || !was_interrupted())
        return earlier && !later;
    if (is_solved(earlier) != is_solved(later))
        return is_solved(earlier);
    if (earlier->alternative_count != later->alternative_count)
        return earlier->alternative_count > later->alternative_count;
    return earlier->length != later->length ? earlier->length < later->length
                                            : !later->shortest && earlier->states > later->states;
}

static void search(struct worker *worker, const pzs_solve_options *options)
{
    struct job *job = worker->job;
    pzs_solution *solution;
    job->status = job->start ? pzs_play_solve(job->start, options, NULL, &solution)
                             : pzs_solve(job->game, job->level, job->seed, options, &solution);
    pthread_mutex_lock(&worker->scheduler->mutex);
    if (knows_more(job->solution, solution)) {
        pzs_solution_free(solution);
    } else {
        pzs_solution_free(job->solution);
        job->solution = solution;
    }
    pthread_mutex_unlock(&worker->scheduler->mutex);
}

static void try_job(struct worker *worker, struct job *job)
{
    const struct search_flags *flags = worker->scheduler->flags;
    pzs_solve_options *options = or_exit(pzs_solve_options_new());
    options->algorithm = job->algorithm;
    options->shortest = job->shortest;
    options->kernel = (pzs_kernel)flags->kernel;
    options->plain = flags->plain;
    options->parts = flags->parts;
    options->until_checkpoint = flags->until_checkpoint;
    options->solutions = flags->solutions;
    options->time_limit = flags->time_limit;
    options->max_states = flags->max_states;
    options->memory_limit = worker->scheduler->memory_share;
    options->threads = worker->cores;
    options->on_progress = on_progress;
    options->context = worker;
    worker->job = job;
    worker->started = clock_seconds();
    if (job->run)
        job->run(job, options);
    else
        search(worker, options);
    pzs_solve_options_free(options);
}

/* A search may have come to its answer just as it was told to give way. */
static bool needs_another_try(const struct worker *worker, const struct job *job)
{
    const pzs_solution *solution = job->run ? NULL : job->solution;
    bool is_answered =
        solution && (solution->verdict == PZS_UNSOLVABLE ||
                     (is_solved(solution) && (solution->shortest || !job->shortest) &&
                      worker->scheduler->flags->solutions <= 1));
    return worker->is_yielding && job->status == PZS_OK && !is_answered;
}

static void deliver_done_jobs(struct scheduler *scheduler)
{
    while (scheduler->delivered < scheduler->count &&
           scheduler->jobs[scheduler->delivered].state == JOB_DONE) {
        struct job *job = &scheduler->jobs[scheduler->delivered++];
        jobs_view_clear(&scheduler->view);
        if (scheduler->deliver)
            scheduler->deliver(job, scheduler->context);
        if (fflush(stdout) != 0)
            interrupt(); /* Nobody will see the rest. */
    }
}

/* It is called with the mutex held, and lets go of it while it searches. */
static void take_turn(struct worker *worker)
{
    struct scheduler *scheduler = worker->scheduler;
    struct job *job = dequeue(scheduler);
    bool is_tried = !job->is_skipped && !(job->state == JOB_WAITING && was_interrupted());
    if (!scheduler->waiting) {
        worker->cores += scheduler->idle_cores;
        scheduler->idle_cores = 0;
    }
    job->state = JOB_RUNNING;
    pthread_mutex_unlock(&scheduler->mutex);
    if (is_tried)
        try_job(worker, job);
    pthread_mutex_lock(&scheduler->mutex);
    bool is_open = needs_another_try(worker, job);
    scheduler->yielding -= worker->is_yielding;
    worker->is_yielding = false;
    if (is_open) {
        job->state = JOB_WAITING;
        enqueue(scheduler, job);
        return;
    }
    job->state = JOB_DONE;
    deliver_done_jobs(scheduler);
}

static void *work(void *context)
{
    struct worker worker = {.scheduler = context, .cores = 1};
    struct scheduler *scheduler = context;
    pthread_mutex_lock(&scheduler->mutex);
    while (scheduler->waiting)
        take_turn(&worker);
    scheduler->idle_cores += worker.cores;
    pthread_mutex_unlock(&scheduler->mutex);
    return NULL;
}

void run_jobs(struct job *jobs, int count, const struct search_flags *flags,
              void (*deliver)(struct job *job, void *context), void *context)
{
    struct scheduler scheduler = {jobs,
                                  count,
                                  flags,
                                  deliver,
                                  context,
                                  .mutex = PTHREAD_MUTEX_INITIALIZER,
                                  .view = jobs_view_new()};
    int cores = MIN(flags->threads ? flags->threads : count_cores(), MAX_THREADS), searches = 0;
    FOR_EACH_IN (job, jobs, 0, count) {
        searches += !job->is_skipped;
        enqueue(&scheduler, job);
    }
    int at_once = MAX(1, MIN(cores, searches)), started = 1;
    uint64_t memory = flags->memory_limit ? flags->memory_limit : default_memory_limit();
    scheduler.memory_share = MAX(1, memory / (uint64_t)at_once);
    scheduler.idle_cores = cores - at_once;
    catch_interrupt();
    pthread_t threads[MAX_THREADS];
    while (started < at_once && pthread_create(&threads[started], NULL, work, &scheduler) == 0)
        started++;
    work(&scheduler);
    for (int i = 1; i < started; i++)
        pthread_join(threads[i], NULL);
}
