/* The owner starts a round by raising `round`, and it is over when `busy` falls to zero. The job
 * and its context are plain fields: they are written before `round` and read after it, and the
 * atomics order that. No wake-up is lost, since a thread counts itself in `sleepers` before its
 * last look at `round`, and the owner raises `round` before it looks at `sleepers`. */
#include "base/thread_pool.h"

#include <sched.h>

/* Rounds follow each other within microseconds, and waking from sleep takes far longer. */
enum { SPINS_BEFORE_YIELD = 200, SPINS_BEFORE_SLEEP = 5000 };

static void relax(int spins)
{
    if (spins > SPINS_BEFORE_YIELD)
        sched_yield();
#ifdef __x86_64__
    __builtin_ia32_pause();
#endif
}

void spin_lock(atomic_bool *lock)
{
    for (int spins = 0;
         atomic_load_explicit(lock, memory_order_relaxed) || atomic_exchange(lock, true);)
        relax(spins += spins <= SPINS_BEFORE_YIELD);
}

void spin_unlock(atomic_bool *lock)
{
    atomic_store_explicit(lock, false, memory_order_release);
}

static void await_round(struct thread_pool *thread_pool, unsigned seen)
{
    for (int spins = 0; spins < SPINS_BEFORE_SLEEP; spins++) {
        if (thread_pool->round != seen)
            return;
        relax(spins);
    }
    pthread_mutex_lock(&thread_pool->mutex);
    thread_pool->sleepers++;
    while (thread_pool->round == seen)
        pthread_cond_wait(&thread_pool->has_work, &thread_pool->mutex);
    thread_pool->sleepers--;
    pthread_mutex_unlock(&thread_pool->mutex);
}

static void *serve(void *argument)
{
    struct pool_thread *member = argument;
    struct thread_pool *thread_pool = member->thread_pool;
    for (;;) {
        await_round(thread_pool, member->seen++);
        if (!thread_pool->job)
            return NULL;
        thread_pool->job(thread_pool->context, member->index);
        thread_pool->busy--;
    }
}

static void start_round(struct thread_pool *thread_pool, thread_job *job, void *context)
{
    thread_pool->job = job;
    thread_pool->context = context;
    thread_pool->busy = thread_pool->size - 1;
    thread_pool->round++;
    if (thread_pool->sleepers) {
        pthread_mutex_lock(&thread_pool->mutex);
        pthread_cond_broadcast(&thread_pool->has_work);
        pthread_mutex_unlock(&thread_pool->mutex);
    }
}

void thread_pool_init(struct thread_pool *thread_pool)
{
    thread_pool->size = 1;
    thread_pool->round = 0;
    thread_pool->busy = thread_pool->sleepers = 0;
    pthread_mutex_init(&thread_pool->mutex, NULL);
    pthread_cond_init(&thread_pool->has_work, NULL);
}

bool thread_pool_grow(struct thread_pool *thread_pool)
{
    if (thread_pool->size == MAX_THREADS)
        return false;
    struct pool_thread *member = &thread_pool->members[thread_pool->size];
    *member = (struct pool_thread){
        .thread_pool = thread_pool, .index = thread_pool->size, .seen = thread_pool->round};
    bool is_started = pthread_create(&member->thread, NULL, serve, member) == 0;
    thread_pool->size += is_started;
    return is_started;
}

void thread_pool_run(struct thread_pool *thread_pool, thread_job *job, void *context)
{
    start_round(thread_pool, job, context);
    job(context, 0);
    for (int spins = 0; thread_pool->busy;)
        relax(spins += spins <= SPINS_BEFORE_YIELD);
}

void thread_pool_release(struct thread_pool *thread_pool)
{
    start_round(thread_pool, NULL, NULL);
    for (int i = 1; i < thread_pool->size; i++)
        pthread_join(thread_pool->members[i].thread, NULL);
    pthread_mutex_destroy(&thread_pool->mutex);
    pthread_cond_destroy(&thread_pool->has_work);
}
