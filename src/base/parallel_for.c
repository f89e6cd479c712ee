#include "base/parallel_for.h"

struct chores {
    chore *job;
    void *context;
    int count;
    atomic_int next;
    _Atomic pzs_status status;
};

void start_threads(struct thread_pool *thread_pool, int size)
{
    thread_pool_init(thread_pool);
    while (thread_pool->size < size && thread_pool_grow(thread_pool))
        continue;
}

static void take_chores(void *context, int member)
{
    struct chores *chores = context;
    for (int index; chores->status == PZS_OK && (index = chores->next++) < chores->count;) {
        pzs_status status = chores->job(chores->context, index, member);
        if (status != PZS_OK)
            chores->status = status;
    }
}

pzs_status do_chores(struct thread_pool *thread_pool, int count, chore *job, void *context)
{
    struct chores chores = {.job = job, .context = context, .count = count};
    thread_pool_run(thread_pool, take_chores, &chores);
    return chores.status;
}
