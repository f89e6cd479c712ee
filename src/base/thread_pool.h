/* Threads that do short jobs together with the one that owns them. */
#ifndef PZS_BASE_THREAD_POOL_H
#define PZS_BASE_THREAD_POOL_H

#include "base/resources.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

enum { MAX_THREADS = 256 };

typedef void thread_job(void *context, int member);

struct pool_thread {
    struct thread_pool *thread_pool;
    pthread_t thread;
    int index;
    unsigned seen; /* The last round that it took part in. */
};

struct thread_pool {
    int size; /* With the owner, who is member 0. */
    struct pool_thread members[MAX_THREADS];
    pthread_mutex_t mutex;
    pthread_cond_t has_work;
    atomic_uint round;
    atomic_int busy, sleepers;
    thread_job *job; /* NULL ends the threads. */
    void *context;
};

void thread_pool_init(struct thread_pool *thread_pool);
/* Whether the system gave one more thread. */
bool thread_pool_grow(struct thread_pool *thread_pool);
/* Every member runs the job once. Returns when all have. */
void thread_pool_run(struct thread_pool *thread_pool, thread_job *job, void *context);
void thread_pool_release(struct thread_pool *thread_pool);

void spin_lock(atomic_bool *lock);
void spin_unlock(atomic_bool *lock);

#endif
