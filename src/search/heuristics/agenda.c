#include "search/heuristics/agenda.h"

#include "search/heuristics/orders.h"

#include <assert.h>

enum { NO_KEY = UINT16_MAX };

static void add_heuristic(struct agenda *agenda, const struct heuristic *heuristic)
{
    for (int i = 0; i < agenda->heuristic_count; i++)
        if (agenda->heuristics[i].heuristic == heuristic)
            return;
    void *knowledge = arena_alloc(&agenda->arena, 1, heuristic->size);
    if (!knowledge)
        return;
    agenda->heuristics[agenda->heuristic_count].heuristic = heuristic;
    agenda->heuristics[agenda->heuristic_count++].knowledge = knowledge;
    heuristic->init(knowledge, agenda->space, &agenda->views);
}

static void add_order(struct agenda *agenda, const struct order *order)
{
    assert(agenda->order_count < MAX_ORDERS);
    open_list_init(&agenda->open[agenda->order_count], &agenda->space->limits->memory);
    agenda->orders[agenda->order_count++] = order;
    agenda->total_share += order->share;
    agenda->is_complete |= !order->is_partial;
    for (int i = 0; i < MAX_NEEDS && order->needs[i]; i++)
        add_heuristic(agenda, order->needs[i]);
}

bool agenda_init(struct agenda *agenda, const struct task *task)
{
    *agenda = (struct agenda){.space = task->space};
    views_init(&agenda->views, &agenda->arena, &task->space->atoms);
    if (task->asked != PZS_AUTO)
        add_order(agenda, task->asked == PZS_ASTAR ? &astar_order : &greedy_order);
    FOR_EACH_SEARCH_PART (part, task->asked == PZS_AUTO ? task->parts : 0)
        if (part->order)
            add_order(agenda, part->order);
    if (agenda->arena.failed)
        task->space->status = PZS_NO_MEMORY;
    return !agenda->arena.failed;
}

void agenda_release(struct agenda *agenda)
{
    if (!agenda->space)
        return;
    struct allowance *memory = &agenda->space->limits->memory;
    for (int i = 0; i < agenda->order_count; i++)
        open_list_release(&agenda->open[i]);
    for (int i = 0; i < agenda->heuristic_count; i++)
        if (agenda->heuristics[i].heuristic->release)
            agenda->heuristics[i].heuristic->release(agenda->heuristics[i].knowledge,
                                                     agenda->space);
    region_release(&agenda->depths, memory);
    region_release(&agenda->keys, memory);
    arena_release(&agenda->arena);
    agenda->space = NULL;
}

bool agenda_prepare(struct agenda *agenda, const struct store *store)
{
    struct allowance *memory = &agenda->space->limits->memory;
    if (!views_update(&agenda->views, store->words))
        return false;
    for (int i = 0; i < agenda->heuristic_count; i++)
        if (!agenda->heuristics[i].heuristic->prepare(agenda->heuristics[i].knowledge,
                                                      agenda->space, &agenda->views))
            return false;
    return region_grow(&agenda->depths, memory, store->room * sizeof(uint16_t)) &&
           region_grow(&agenda->keys, memory,
                       (store->room - agenda->first_new + 1) * (size_t)agenda->order_count *
                           sizeof(uint16_t));
}

static uint16_t *keys_of(const struct agenda *agenda, node index)
{
    return (uint16_t *)agenda->keys.at +
           (size_t)(index - agenda->first_new) * (size_t)agenda->order_count;
}

void agenda_rank(struct agenda *agenda, int worker, const struct store *store, node index)
{
    uint16_t *depths = agenda->depths.at, *keys = keys_of(agenda, index);
    node parent = store_parent(store, index);
    struct evaluation evaluation = {.state = store_state(store, index),
                                    .parent = store_state(store, parent),
                                    .depth = index ? MIN(depths[parent] + 1, UINT16_MAX) : 0};
    depths[index] = (uint16_t)evaluation.depth;
    for (int i = 0; i < agenda->heuristic_count; i++)
        agenda->heuristics[i].heuristic->evaluate(agenda->heuristics[i].knowledge, worker,
                                                  &evaluation);
    for (int i = 0; i < agenda->order_count; i++) {
        int key = agenda->orders[i]->key(&evaluation);
        keys[i] = (uint16_t)(key == NOT_RANKED ? NO_KEY : MIN(key, MAX_KEY));
    }
}

bool agenda_open(struct agenda *agenda, const struct store *store, node first)
{
    for (node index = first; index < store->count; index++) {
        const uint16_t *keys = keys_of(agenda, index);
        for (int i = 0; i < agenda->order_count && !(*store_link(store, index) & LINK_DEAD); i++) {
            if (keys[i] != NO_KEY && !open_list_push(&agenda->open[i], keys[i], index)) {
                agenda->space->limits->stop = STOP_MEMORY;
                return false;
            }
        }
    }
    agenda->first_new = store->count;
    return true;
}

static int take(struct open_list *open, const struct store *store, int count, int until,
                node *chosen)
{
    for (node index; count < until && (index = open_list_pop(open)) != NO_NODE;)
        count += store_close(store, chosen[count] = index);
    return count;
}

int agenda_choose(struct agenda *agenda, const struct store *store, int size, node *chosen)
{
    int count = 0;
    for (int i = 0, shares = 0; i < agenda->order_count; i++) {
        shares += agenda->orders[i]->share;
        count = take(&agenda->open[i], store, count, size * shares / agenda->total_share, chosen);
    }
    /* The others make up for an order that has run dry. */
    for (int i = 0; i < agenda->order_count; i++)
        count = take(&agenda->open[i], store, count, size, chosen);
    return count;
}
