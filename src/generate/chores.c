#include "generate/chores.h"

struct chores {
    chore *job;
    void *context;
    int count;
    atomic_int next;
    _Atomic pzs_status status;
};

void crew_start(struct crew *crew, int size)
{
    crew_init(crew);
    while (crew->size < size && crew_hire(crew))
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

pzs_status do_chores(struct crew *crew, int count, chore *job, void *context)
{
    struct chores chores = {.job = job, .context = context, .count = count};
    crew_run(crew, take_chores, &chores);
    return chores.status;
}
