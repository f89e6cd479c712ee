/* Gathers the states around a solution's path, then searches breadth-first within them. */
#include "search/algorithms/shorten.h"

#include <string.h>

enum { FIRST_NEIGHBOURS = 2048 };

static bool add_path(struct space *space, struct store *near, const struct text *moves)
{
    struct worker *worker = space->workers[0];
    node at = 0;
    for (size_t i = 0; i + 1 < moves->length && worker_begin(space, worker); i++) {
        worker_put(worker, store_state(near, at), near->words, at,
                   (int)(strchr(INPUT_LETTERS, moves->bytes[i]) - INPUT_LETTERS));
        worker_run(space, worker, true);
        if (!space_collect(space) || !space_reserve(space, near, 1) ||
            !batch_widen(&worker->batch, near->words))
            return false;
        if (worker->batch.hashes[0])
            at = store_add(near, worker->batch.to, BATCH_JOBS, worker->batch.hashes[0], at);
    }
    return space_collect(space);
}

static bool add_neighbours(struct space *space, struct store *near, node wanted)
{
    node round[BATCH_JOBS];
    struct step win;
    for (node next = 0; next < near->count && next < wanted;) {
        int count = limits_grant(space->limits, (int)MIN(BATCH_JOBS, near->count - next));
        for (int i = 0; i < count; i++)
            round[i] = next++;
        if (!count || !space_expand(space, near, round, count, NULL, &win))
            return false;
    }
    return true;
}

struct fence {
    struct space *space;
    struct store *near;
};

static bool widen_fence(void *context, const struct store *store)
{
    (void)store;
    struct fence *fence = context;
    return space_reserve(fence->space, fence->near, 0);
}

static void drop_outsiders(void *context, int worker, const struct store *store, node first,
                           node end)
{
    (void)worker;
    const struct fence *fence = context;
    for (node index = first; index < end; index++) {
        const word *state = store_state(store, index);
        if (store_find(fence->near, state, 1,
                       state_hash(state, store->loose_words, store->words, 1)) == NO_NODE)
            *store_link(store, index) |= LINK_DEAD;
    }
}

static bool search_near(struct space *space, struct text *moves, node neighbours)
{
    struct store near;
    struct breadth search = {0};
    struct text found = {0};
    struct fence fence = {space, &near};
    struct visitor visitor = {widen_fence, drop_outsiders, &fence};
    bool is_ready = space_plant(space, &near) && add_path(space, &near, moves) &&
                    add_neighbours(space, &near, near.count + neighbours) &&
                    breadth_init(&search, space, &visitor);
    enum progress progress = is_ready ? SEARCH_PAUSED : SEARCH_STOPPED;
    while (progress == SEARCH_PAUSED && (size_t)search.depth + 1 < moves->length)
        progress = breadth_step(&search);
    if (progress == SEARCH_WON && space_trace(space, &search.store, search.win, &found)) {
        text_release(moves);
        *moves = found;
    } else {
        text_release(&found);
    }
    breadth_release(&search);
    store_release(&near);
    return progress != SEARCH_STOPPED;
}

void shorten(struct space *space, struct text *moves, uint64_t turns, int enough)
{
    const struct limits *limits = space->limits;
    uint64_t end = limits->turns + turns, last_cost = 0;
    for (node neighbours = FIRST_NEIGHBOURS;
         moves->length > (size_t)enough && limits->turns + 2 * last_cost < end;) {
        size_t length = moves->length;
        uint64_t before = limits->turns;
        if (!search_near(space, moves, neighbours))
            return;
        last_cost = limits->turns - before;
        neighbours *= moves->length < length ? 1 : 4;
    }
}
