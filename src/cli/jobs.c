#include "cli/jobs.h"

#include "base/clock.h"
#include "base/region.h"
#include "base/thread_pool.h"
#include "cli/cli.h"

#include <signal.h>
#include <unistd.h>

#define SECONDS_BEFORE_PROGRESS 0.5
#define SECONDS_BETWEEN_INTERRUPTS 0.1
#define SECONDS_BETWEEN_PROGRESS 0.2

static atomic_bool interrupted;

struct pool {
    struct job *jobs;
    int count;
    const struct search_flags *flags;
    void (*deliver)(struct job *job, void *context);
    void *context;
    uint64_t memory_share;
    bool shows_progress;
    pthread_mutex_t mutex; /* For the rest, and for printing. */
    int next, delivered, idle_cores;
    double next_progress;
    bool has_progress_line;
};

struct running_job {
    struct pool *pool;
    struct job *job;
    int cores;
    uint64_t fewest_states;
};

/* `timeout` and some shells send the signal twice at once, and that is one interruption. */
static void on_interrupt(int signal_number)
{
    static _Atomic double first;
    if (!interrupted) {
        first = clock_seconds();
        interrupted = true;
    } else if (clock_seconds() > first + SECONDS_BETWEEN_INTERRUPTS) {
        signal(signal_number, SIG_DFL);
        raise(signal_number);
    }
}

void catch_interrupt(void)
{
    sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt, .sa_flags = SA_RESTART},
              NULL);
}

bool was_interrupted(void)
{
    return interrupted || ferror(stdout);
}

static void clear_progress(struct pool *pool)
{
    if (pool->has_progress_line) {
        fputs("\r\033[K", stderr);
        fflush(stderr);
    }
    pool->has_progress_line = false;
}

static void show_progress(struct pool *pool, const struct job *job, const pzs_progress *progress)
{
    clear_progress(pool);
    fprintf(stderr, "level %d: %.1f s, %.1f million states, no solution within %d moves",
            job->level, progress->seconds, (double)progress->states / 1e6,
            MAX(progress->lower_bound - 1, 0));
    fflush(stderr);
    pool->has_progress_line = true;
    pool->next_progress = clock_seconds() + SECONDS_BETWEEN_PROGRESS;
}

static bool on_progress(void *context, pzs_progress *progress)
{
    struct running_job *running = context;
    struct pool *pool = running->pool;
    pthread_mutex_lock(&pool->mutex);
    if (pool->idle_cores && !running->job->follows) {
        pool->idle_cores--;
        progress->threads = ++running->cores;
    }
    if (pool->shows_progress && running->job == &pool->jobs[pool->delivered] &&
        clock_seconds() > pool->next_progress)
        show_progress(pool, running->job, progress);
    pthread_mutex_unlock(&pool->mutex);
    return !interrupted;
}

static void solve_job(struct running_job *running)
{
    const struct search_flags *flags = running->pool->flags;
    struct job *job = running->job;
    pzs_solve_options *options = or_exit(pzs_solve_options_new());
    options->algorithm = job->algorithm;
    options->shortest = job->shortest;
    options->kernel = (pzs_kernel)flags->kernel;
    options->plain = flags->plain;
    options->time_limit = flags->time_limit;
    options->max_states =
        job->follows && running->fewest_states ? running->fewest_states : flags->max_states;
    options->memory_limit = running->pool->memory_share;
    options->threads = job->follows ? 1 : running->cores;
    options->on_progress = on_progress;
    options->context = running;
    if (job->run)
        job->run(job, options);
    else
        job->status = pzs_solve(job->game, job->level, job->seed, options, &job->solution);
    pzs_solve_options_free(options);
}

static bool is_solved(const struct job *job)
{
    return job->solution && job->solution->verdict == PZS_SOLVABLE;
}

/* A job, and those that follow it. Greedy search is listed last and is mostly the quickest. */
static void solve_jobs(struct running_job *running, struct job *first, struct job *end)
{
    running->job = first;
    running->fewest_states = 0;
    if (!first->is_skipped)
        solve_job(running);
    for (running->job = end - 1; running->job > first && is_solved(first); running->job--) {
        solve_job(running);
        if (is_solved(running->job))
            running->fewest_states = running->job->solution->states;
    }
}

static void *work(void *context)
{
    struct running_job running = {.pool = context, .cores = 1};
    struct pool *pool = running.pool;
    pthread_mutex_lock(&pool->mutex);
    while (pool->next < pool->count) {
        struct job *first = &pool->jobs[pool->next++];
        while (pool->next < pool->count && pool->jobs[pool->next].follows)
            pool->next++;
        struct job *end = &pool->jobs[pool->next];
        if (pool->next == pool->count) {
            running.cores += pool->idle_cores;
            pool->idle_cores = 0;
        }
        pthread_mutex_unlock(&pool->mutex);
        solve_jobs(&running, first, end);
        pthread_mutex_lock(&pool->mutex);
        for (struct job *job = first; job < end; job++)
            job->is_done = true;
        for (; pool->delivered < pool->count && pool->jobs[pool->delivered].is_done;
             pool->delivered++) {
            clear_progress(pool);
            if (pool->deliver)
                pool->deliver(&pool->jobs[pool->delivered], pool->context);
            if (fflush(stdout) != 0)
                interrupted = true; /* Nobody will see the rest. */
        }
    }
    pool->idle_cores += running.cores;
    pthread_mutex_unlock(&pool->mutex);
    return NULL;
}

void run_jobs(struct job *jobs, int count, const struct search_flags *flags,
              void (*deliver)(struct job *job, void *context), void *context)
{
    int cores = MIN(flags->threads ? flags->threads : count_cores(), MAX_THREADS), searches = 0;
    FOR_EACH_IN (job, jobs, 0, count)
        searches += !job->is_skipped && !job->follows;
    int at_once = MAX(1, MIN(cores, searches)), started = 1;
    uint64_t memory = flags->memory_limit ? flags->memory_limit : default_memory_limit();
    struct pool pool = {jobs,
                        count,
                        flags,
                        deliver,
                        context,
                        MAX(1, memory / (uint64_t)at_once),
                        isatty(STDERR_FILENO),
                        PTHREAD_MUTEX_INITIALIZER,
                        .idle_cores = cores - at_once,
                        .next_progress = clock_seconds() + SECONDS_BEFORE_PROGRESS};
    catch_interrupt();
    pthread_t threads[MAX_THREADS];
    while (started < at_once && pthread_create(&threads[started], NULL, work, &pool) == 0)
        started++;
    work(&pool);
    for (int i = 1; i < started; i++)
        pthread_join(threads[i], NULL);
}
