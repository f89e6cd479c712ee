/* Numbered chores, shared among the members of a thread pool. */
#ifndef PZS_BASE_PARALLEL_FOR_H
#define PZS_BASE_PARALLEL_FOR_H

#include "base/thread_pool.h"
#include "pzs.h"

typedef pzs_status chore(void *context, int index, int member);

/* With as many of that many members as the system gives. The caller releases it. */
void start_threads(struct thread_pool *thread_pool, int size);
/* Does each chore once, unless one fails; then it gives that status. */
pzs_status do_chores(struct thread_pool *thread_pool, int count, chore *job, void *context);

#endif
