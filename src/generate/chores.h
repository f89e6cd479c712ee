/* Numbered chores, shared among the members of a crew. */
#ifndef PZS_GENERATE_CHORES_H
#define PZS_GENERATE_CHORES_H

#include "base/crew.h"
#include "pzs.h"

typedef pzs_status chore(void *context, int index, int member);

/* With as many of that many members as the system gives. The caller releases it. */
void crew_start(struct crew *crew, int size);
/* Does each chore once, unless one fails; then it gives that status. */
pzs_status do_chores(struct crew *crew, int count, chore *job, void *context);

#endif
