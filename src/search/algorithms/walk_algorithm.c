#include "search/algorithms/walk_algorithm.h"

#include "search/core/heat.h"
#include "search/knowledge.h"

struct walker {
    struct knowledge knowledge;
    struct walks walks;
    struct walk_search search;
};

static enum progress start(void *context, const struct task *task)
{
    struct walker *walker = context;
    /* A start that meets the win conditions is won by any idle move, which is no push. */
    if (!task->proved_depth || task->space->limits->options->plain)
        return SEARCH_GAVE_UP;
    if (!knowledge_init(&walker->knowledge, task->space))
        return SEARCH_STOPPED;
    if (!find_walks(&walker->walks, &walker->knowledge.deadlocks))
        return SEARCH_GAVE_UP;
    return walk_search_init(&walker->search, task->space, &walker->walks) ? SEARCH_PAUSED
                                                                          : SEARCH_STOPPED;
}

static enum progress step(void *context)
{
    return walk_search_step(&((struct walker *)context)->search);
}

static bool trace(void *context, struct text *moves)
{
    return walk_search_trace(&((struct walker *)context)->search, moves);
}

static void explain(const void *context, struct text *reason)
{
    const struct walk_search *search = &((const struct walker *)context)->search;
    explain_exhausted(&search->fronts[search->side].store,
                      search->side == FORWARD
                          ? ", each a walk and a push on from one where no piece was stuck"
                          : ", going backward from the win by whole walks and pushes",
                      reason);
}

static void heat_up(const void *context, uint64_t *heat)
{
    const struct walk_search *search = &((const struct walker *)context)->search;
    if (search->space)
        add_walk_heat(search, heat);
}

static void release(void *context)
{
    struct walker *walker = context;
    if (walker->search.space)
        walk_search_release(&walker->search);
    knowledge_release(&walker->knowledge);
}

const struct algorithm walk_algorithm = {
    "walks", sizeof(struct walker), 0, start, step, trace, explain, heat_up, release};
