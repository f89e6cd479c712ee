#include "search/knowledge.h"

enum { CACHE_LINE_WORDS = 8 };

bool knowledge_prepare(void *context, const struct store *store)
{
    struct knowledge *knowledge = context;
    /* The spare planes keep two workers' scratch off one cache line. */
    for (int i = knowledge->space->thread_pool.size - 1; i >= 0 && !knowledge->scratch[i]; i--)
        knowledge->scratch[i] = new_planes(
            &knowledge->arena,
            MAX((int)ESTIMATE_SCRATCH_PLANES, (int)DEADLOCK_SCRATCH_PLANES) + CACHE_LINE_WORDS,
            knowledge->space->program->words);
    return views_update(&knowledge->views, store->words);
}

static void prune_nodes(void *context, int worker, const struct store *store, node first, node end)
{
    for (node index = first; index < end; index++)
        prune_node(context, worker, store, index);
}

bool knowledge_init(struct knowledge *knowledge, struct space *space, bool prunes,
                    enum estimates estimates)
{
    *knowledge = (struct knowledge){.space = space};
    views_init(&knowledge->views, &knowledge->arena, &space->atoms);
    if (prunes)
        deadlocks_init(&knowledge->deadlocks, space, &knowledge->views);
    if (estimates != NO_ESTIMATES)
        estimator_init(&knowledge->estimator, &knowledge->views, estimates == RULE_ESTIMATES);
    if (knowledge->deadlocks.errands.count)
        knowledge->pruner = (struct visitor){knowledge_prepare, prune_nodes, knowledge};
    if (knowledge->arena.failed)
        space->status = PZS_NO_MEMORY;
    return !knowledge->arena.failed;
}

void knowledge_release(struct knowledge *knowledge)
{
    arena_release(&knowledge->arena);
}
