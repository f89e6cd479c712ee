/* A loop whose iterations are shared among the members of a thread pool. */
#ifndef PZS_BASE_PARALLEL_FOR_H
#define PZS_BASE_PARALLEL_FOR_H

#include "base/thread_pool.h"
#include "pzs.h"

typedef pzs_status loop_body(void *context, int index, int member);

/* With as many of that many members as the system gives. The caller releases it. */
void start_threads(struct thread_pool *thread_pool, int size);
/* Calls `body` once for each index, in no set order. After a failure it starts no more, and gives
 * that status. */
pzs_status parallel_for(struct thread_pool *thread_pool, int count, loop_body *body, void *context);

#endif
