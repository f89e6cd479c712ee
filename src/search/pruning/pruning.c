#include "search/pruning/pruning.h"

bool refute_level(part_set parts, const struct program *program, struct text *reason)
{
    FOR_EACH_SEARCH_PART (part, parts)
        if (part->pruning && part->pruning->is_sound && part->pruning->refutes_level &&
            part->pruning->refutes_level(program, reason))
            return true;
    return false;
}

bool pruner_prepare(void *context, const struct store *store)
{
    struct pruner *pruner = context;
    return add_worker_planes(&pruner->arena, pruner->space, PRUNING_SCRATCH_PLANES,
                             pruner->scratch) &&
           views_update(&pruner->views, store->words);
}

static void prune_nodes(void *context, int worker, const struct store *store, node first, node end)
{
    for (node index = first; index < end; index++)
        prune_node(context, worker, store, index);
}

bool pruner_init(struct pruner *pruner, struct space *space, part_set parts, bool must_be_sound)
{
    *pruner = (struct pruner){.space = space};
    views_init(&pruner->views, &pruner->arena, &space->atoms);
    FOR_EACH_SEARCH_PART (part, parts) {
        const struct pruning *pruning = part->pruning;
        if (!pruning || !pruning->is_dead || (must_be_sound && !pruning->is_sound))
            continue;
        if (game_has_fork_play(space->program->game))
            break; /* Every pruning reasons about turns as the original has them. */
        void *knowledge = arena_alloc(&pruner->arena, 1, pruning->size);
        if (knowledge && pruning->init(knowledge, space, &pruner->views)) {
            pruner->at[pruner->count].pruning = pruning;
            pruner->at[pruner->count++].knowledge = knowledge;
        }
    }
    if (pruner->count)
        pruner->visitor = (struct visitor){pruner_prepare, prune_nodes, pruner};
    if (pruner->arena.failed)
        space->status = PZS_NO_MEMORY;
    return !pruner->arena.failed;
}

void pruner_release(struct pruner *pruner)
{
    arena_release(&pruner->arena);
}

bool pruner_refutes_start(const struct pruner *pruner, const struct store *store,
                          struct text *reason)
{
    for (int i = 0; i < pruner->count; i++)
        if (pruner->at[i].pruning->is_dead(pruner->at[i].knowledge, store_state(store, 0), NULL,
                                           pruner->scratch[0], reason))
            return true;
    return false;
}
