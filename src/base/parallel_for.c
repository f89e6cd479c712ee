#include "base/parallel_for.h"

struct loop {
    loop_body *body;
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

static void run_iterations(void *context, int member)
{
    struct loop *loop = context;
    for (int index; loop->status == PZS_OK && (index = loop->next++) < loop->count;) {
        pzs_status status = loop->body(loop->context, index, member);
        if (status != PZS_OK)
            loop->status = status;
    }
}

pzs_status parallel_for(struct thread_pool *thread_pool, int count, loop_body *body, void *context)
{
    struct loop loop = {.body = body, .context = context, .count = count};
    thread_pool_run(thread_pool, run_iterations, &loop);
    return loop.status;
}
