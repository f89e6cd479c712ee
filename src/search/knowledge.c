#include "search/knowledge.h"

bool knowledge_prepare(struct knowledge *knowledge, const struct store *store)
{
    return add_worker_planes(&knowledge->arena, knowledge->space, DEADLOCK_SCRATCH_PLANES,
                             knowledge->scratch) &&
           views_update(&knowledge->views, store->words);
}

bool knowledge_init(struct knowledge *knowledge, struct space *space)
{
    *knowledge = (struct knowledge){.space = space};
    views_init(&knowledge->views, &knowledge->arena, &space->atoms);
    deadlocks_init(&knowledge->deadlocks, space, &knowledge->views);
    if (knowledge->arena.failed)
        space->status = PZS_NO_MEMORY;
    return !knowledge->arena.failed;
}

void knowledge_release(struct knowledge *knowledge)
{
    arena_release(&knowledge->arena);
}
