#include "search/heuristics/agenda.h"

#include "search/heuristics/estimate.h"
#include "search/heuristics/orders.h"

#include <assert.h>

enum {
    NO_KEY = UINT16_MAX,
    LEAST_ERA = 8192, /* Nodes, so that clearing the tables for a new era takes no notable time. */
};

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

static void add_order(struct agenda *agenda, const struct order *order, int share)
{
    if (!share)
        return;
    assert(agenda->order_count < MAX_ORDERS);
    open_list_init(&agenda->open[agenda->order_count], &agenda->space->limits->memory);
    if (order->is_partial && agenda->pacemaker < 0)
        agenda->pacemaker = agenda->order_count;
    agenda->shares[agenda->order_count] = share;
    agenda->orders[agenda->order_count++] = order;
    agenda->is_complete |= !order->is_partial;
    for (int i = 0; i < MAX_NEEDS && order->needs[i]; i++)
        add_heuristic(agenda, order->needs[i]);
}

bool agenda_init(struct agenda *agenda, const struct task *task, bool has_macros)
{
    *agenda = (struct agenda){.space = task->space, .pacemaker = -1};
    views_init(&agenda->views, &agenda->arena, &task->space->atoms);
    if (task->asked != PZS_AUTO)
        add_order(agenda, task->asked == PZS_ASTAR ? &astar_order : &greedy_order, 1);
    FOR_EACH_SEARCH_PART (part, task->asked == PZS_AUTO ? task->parts : 0)
        if (part->order)
            add_order(agenda, part->order,
                      has_macros ? part->order->macro_share : part->order->share);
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
    for (int i = 0; i < agenda->space->thread_pool.size; i++)
        standings_release(&agenda->standings[i], agenda->space);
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
    for (int i = 0; i < agenda->order_count; i++)
        for (int worker = 0; agenda->orders[i]->group && worker < agenda->space->thread_pool.size;
             worker++)
            if (!standings_prepare(&agenda->standings[worker], agenda->space))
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

void agenda_rank(struct agenda *agenda, int worker, const struct store *store, node index,
                 const struct area *area)
{
    uint16_t *depths = agenda->depths.at, *keys = keys_of(agenda, index);
    node parent = store_parent(store, index);
    struct evaluation evaluation = {.state = area ? area->best : store_state(store, index),
                                    .facts = store_state(store, index),
                                    .area = area,
                                    .era = agenda->era,
                                    .before = store_state(store, parent),
                                    .depth = index ? MIN(depths[parent] + 1, UINT16_MAX) : 0};
    depths[index] = (uint16_t)evaluation.depth;
    for (int i = 0; i < agenda->heuristic_count; i++)
        agenda->heuristics[i].heuristic->evaluate(agenda->heuristics[i].knowledge, worker,
                                                  &evaluation);
    for (int i = 0; i < agenda->order_count; i++) {
        const struct order *order = agenda->orders[i];
        int key = order->key(&evaluation);
        if (order->group)
            key = count_then(take_standing(&agenda->standings[worker],
                                           hash_step((word)i, order->group(&evaluation)), key),
                             order->tie(&evaluation));
        keys[i] = (uint16_t)(key == NOT_RANKED ? NO_KEY : MIN(key, MAX_KEY));
    }
}

int agenda_distance(const struct agenda *agenda, const word *state)
{
    struct evaluation evaluation = {.state = state};
    for (int i = 0; i < agenda->heuristic_count; i++)
        if (agenda->heuristics[i].heuristic == &rule_estimate)
            rule_estimate.evaluate(agenda->heuristics[i].knowledge, 0, &evaluation);
    return evaluation.distance;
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

node agenda_next(struct agenda *agenda, const struct store *store)
{
    /* The others make up for an order that has run dry. */
    for (int tried = 0; tried <= agenda->order_count; tried++) {
        for (node index; agenda->taken < agenda->shares[agenda->turn] &&
                         (index = open_list_pop(&agenda->open[agenda->turn])) != NO_NODE;) {
            if (store_close(store, index)) {
                agenda->taken++;
                return index;
            }
        }
        /* Only the first partial order counts, so that one starved order cannot hurry the rest. */
        if (agenda->taken < agenda->shares[agenda->turn] && agenda->turn == agenda->pacemaker &&
            store->count - agenda->era_start > LEAST_ERA) {
            agenda->era++;
            agenda->era_start = store->count;
        }
        agenda->turn = agenda->turn + 1 < agenda->order_count ? agenda->turn + 1 : 0;
        agenda->taken = 0;
    }
    return NO_NODE;
}
