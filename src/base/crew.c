#include "base/crew.h"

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

static void await_round(struct crew *crew, unsigned seen)
{
    for (int spins = 0; spins < SPINS_BEFORE_SLEEP; spins++) {
        if (crew->round != seen)
            return;
        relax(spins);
    }
    pthread_mutex_lock(&crew->mutex);
    crew->sleepers++;
    while (crew->round == seen)
        pthread_cond_wait(&crew->has_work, &crew->mutex);
    crew->sleepers--;
    pthread_mutex_unlock(&crew->mutex);
}

static void *serve(void *argument)
{
    struct crew_member *member = argument;
    struct crew *crew = member->crew;
    for (;;) {
        await_round(crew, member->seen++);
        if (!crew->job)
            return NULL;
        crew->job(crew->context, member->index);
        crew->busy--;
    }
}

static void start_round(struct crew *crew, crew_job *job, void *context)
{
    crew->job = job;
    crew->context = context;
    crew->busy = crew->size - 1;
    crew->round++;
    if (crew->sleepers) {
        pthread_mutex_lock(&crew->mutex);
        pthread_cond_broadcast(&crew->has_work);
        pthread_mutex_unlock(&crew->mutex);
    }
}

void crew_init(struct crew *crew)
{
    crew->size = 1;
    crew->round = 0;
    crew->busy = crew->sleepers = 0;
    pthread_mutex_init(&crew->mutex, NULL);
    pthread_cond_init(&crew->has_work, NULL);
}

bool crew_hire(struct crew *crew)
{
    if (crew->size == MAX_CREW)
        return false;
    struct crew_member *member = &crew->members[crew->size];
    *member = (struct crew_member){.crew = crew, .index = crew->size, .seen = crew->round};
    bool is_hired = pthread_create(&member->thread, NULL, serve, member) == 0;
    crew->size += is_hired;
    return is_hired;
}

void crew_run(struct crew *crew, crew_job *job, void *context)
{
    start_round(crew, job, context);
    job(context, 0);
    for (int spins = 0; crew->busy;)
        relax(spins += spins <= SPINS_BEFORE_YIELD);
}

void crew_release(struct crew *crew)
{
    start_round(crew, NULL, NULL);
    for (int i = 1; i < crew->size; i++)
        pthread_join(crew->members[i].thread, NULL);
    pthread_mutex_destroy(&crew->mutex);
    pthread_cond_destroy(&crew->has_work);
}

int count_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}
