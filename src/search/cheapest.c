/* Dijkstra's search for the solution of least cost.
 *
 * Every move costs at least one, so states leave the heap in order of their final cost. A win is
 * not stored as a state. The search ends when the cheapest open state could not beat the best win
 * even with a move of cost one. A state that is reached more cheaply is pushed again, and its stale
 * entry is skipped because the state is closed by then. */
#include "search/cheapest.h"

struct route {
    uint64_t cost;
    int input;
};

struct heap_entry {
    uint64_t cost;
    node index;
};

struct dijkstra {
    struct space *space;
    struct store store;
    struct region routes; /* By node: the cheapest way known, from its parent. */
    struct region heap;
    size_t heap_count;
    struct step win;
    uint64_t win_cost;
};

static bool push(struct dijkstra *search, struct heap_entry entry)
{
    if (!region_grow(&search->heap, &search->space->limits->memory,
                     (search->heap_count + 1) * sizeof entry))
        return false;
    struct heap_entry *heap = search->heap.at;
    size_t at = search->heap_count++;
    for (; at && heap[(at - 1) / 2].cost > entry.cost; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = entry;
    return true;
}

static struct heap_entry pop(struct dijkstra *search)
{
    struct heap_entry *heap = search->heap.at, top = heap[0], last = heap[--search->heap_count];
    size_t at = 0;
    for (size_t child = 1; child < search->heap_count; at = child, child = 2 * at + 1) {
        child += child + 1 < search->heap_count && heap[child + 1].cost < heap[child].cost;
        if (heap[child].cost >= last.cost)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return top;
}

static bool try_move(struct dijkstra *search, struct heap_entry from, int input)
{
    struct space *space = search->space;
    struct store *store = &search->store;
    struct worker *worker = space->workers[0];
    if (!worker_begin(space, worker))
        return space_collect(space);
    worker_put(worker, store_state(store, from.index), store->words, from.index, input);
    worker->machine.cost = 0;
    worker_run(space, worker, true);
    uint64_t cost = from.cost + 1 + worker->machine.cost;
    if (worker->win.from != NO_NODE && cost < search->win_cost) {
        search->win = worker->win;
        search->win_cost = cost;
    }
    worker->win.from = NO_NODE;
    if (!space_collect(space) || !space_reserve(space, store, 1) ||
        !batch_widen(&worker->batch, store->words) ||
        !region_grow(&search->routes, &space->limits->memory, store->room * sizeof(struct route)))
        return false;
    if (!worker->batch.hashes[0])
        return true;
    node count = store->count, index = store_add(store, worker->batch.to, BATCH_JOBS,
                                                 worker->batch.hashes[0], from.index);
    struct route *route = (struct route *)search->routes.at + index;
    if (index < count && route->cost <= cost)
        return true;
    *route = (struct route){cost, input};
    *store_link(store, index) = from.index;
    return push(search, (struct heap_entry){cost, index});
}

static void put_moves(const struct dijkstra *search, struct text *moves)
{
    text_add(moves, &INPUT_LETTERS[search->win.input], 1);
    for (node at = search->win.from; at; at = store_parent(&search->store, at))
        text_add(moves, &INPUT_LETTERS[((const struct route *)search->routes.at)[at].input], 1);
    for (size_t i = 0; i < moves->length / 2; i++) {
        char kept = moves->bytes[i];
        moves->bytes[i] = moves->bytes[moves->length - 1 - i];
        moves->bytes[moves->length - 1 - i] = kept;
    }
}

bool find_cheapest(struct space *space, struct text *moves)
{
    struct dijkstra search = {.space = space, .win_cost = UINT64_MAX};
    bool goes_on = space_plant(space, &search.store) && push(&search, (struct heap_entry){0, 0});
    while (goes_on && search.heap_count) {
        struct heap_entry next = pop(&search);
        if (next.cost + 1 >= search.win_cost)
            break;
        if (!store_close(&search.store, next.index))
            continue;
        goes_on = limits_grant(space->limits, 1);
        space->limits->states += goes_on;
        for (int i = 0; goes_on && i < space->input_count; i++)
            goes_on = try_move(&search, next, space->inputs[i]);
    }
    bool is_found = goes_on && search.win_cost < UINT64_MAX;
    if (is_found)
        put_moves(&search, moves);
    store_release(&search.store);
    region_release(&search.routes, &space->limits->memory);
    region_release(&search.heap, &space->limits->memory);
    return is_found && !moves->failed;
}
