/* Threads that do short jobs together with the one that owns them. */
#ifndef PZS_BASE_CREW_H
#define PZS_BASE_CREW_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

enum { MAX_CREW = 256 };

typedef void crew_job(void *context, int member);

struct crew_member {
    struct crew *crew;
    pthread_t thread;
    int index;
    unsigned seen; /* The last round that it took part in. */
};

struct crew {
    int size; /* With the owner, who is member 0. */
    struct crew_member members[MAX_CREW];
    pthread_mutex_t mutex;
    pthread_cond_t has_work;
    atomic_uint round;
    atomic_int busy, sleepers;
    crew_job *job; /* NULL ends the threads. */
    void *context;
};

void crew_init(struct crew *crew);
/* Whether the system gave one more thread. */
bool crew_hire(struct crew *crew);
/* Every member runs the job once. Returns when all have. */
void crew_run(struct crew *crew, crew_job *job, void *context);
void crew_release(struct crew *crew);

/* The processors that this process may use. */
int count_cores(void);

void spin_lock(atomic_bool *lock);
void spin_unlock(atomic_bool *lock);

#endif
