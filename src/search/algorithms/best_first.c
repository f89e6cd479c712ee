#include "search/algorithms/best_first.h"

enum {
    MAX_ROUND = 1 << 14,
    /* A round takes this part of the states so far: small rounds follow the order more closely, and
     * large ones fill the lanes and the threads. */
    PAPER_ROUND_SHARE = 32,
    LONE_ROUND_SHARE = 2048,
    SHARED_ROUND_SHARE = 128,
    UNMET_WEIGHT = 4,
    NO_KEY = UINT16_MAX,
};

typedef uint16_t order_keys[ORDER_COUNT];

static uint16_t *depth_of(const struct best_first *search, node index)
{
    return (uint16_t *)search->depths.at + index;
}

static bool prepare(void *context, const struct store *store)
{
    struct best_first *search = context;
    struct allowance *memory = &search->space->limits->memory;
    for (int i = 0; search->algorithm == PZS_AUTO && i < search->space->thread_pool.size; i++)
        if (!novelty_prepare(&search->novelties[i], memory, store->words))
            return false;
    return knowledge_prepare(&search->knowledge, store) &&
           region_grow(&search->depths, memory, store->room * sizeof(uint16_t)) &&
           region_grow(&search->keys, memory,
                       (store->room - search->first_new + 1) * sizeof(order_keys));
}

static int log_scale(int count)
{
    if (count < 4)
        return count;
    int bits = 31 - __builtin_clz((unsigned)count);
    return 2 * bits + (count >> (bits - 1) & 1);
}

static void rank_for_portfolio(struct best_first *search, int worker, node index, int *keys)
{
    const struct knowledge *knowledge = &search->knowledge;
    const word *state = store_state(search->store, index),
               *parent = store_state(search->store, store_parent(search->store, index));
    struct estimate estimate =
        estimate_by_rules(&knowledge->estimator, state, knowledge->scratch[worker]);
    int distance = estimate.distance + UNMET_WEIGHT * estimate.unmet;
    struct newness newness =
        novelty_judge(&search->novelties[worker], &knowledge->views, distance, state, parent);
    keys[BY_DISTANCE] = 2 * distance + estimate.approach;
    keys[BY_NOVELTY] = newness.width == NOT_NOVEL
                           ? -1
                           : newness.width * (KEY_COUNT / 2) + MIN(distance, KEY_COUNT / 2 - 1);
    keys[BY_RARITY] = log_scale(newness.rarity) * 256 + MIN(distance, 255);
    keys[BY_WEIGHTED_SUM] = *depth_of(search, index) + distance + estimate.approach;
}

static void rank_nodes(void *context, int worker, const struct store *store, node first, node end)
{
    struct best_first *search = context;
    const struct knowledge *knowledge = &search->knowledge;
    for (node index = first; index < end; index++) {
        int depth = index ? MIN(*depth_of(search, store_parent(store, index)) + 1, UINT16_MAX) : 0,
            keys[ORDER_COUNT] = {0};
        *depth_of(search, index) = (uint16_t)depth;
        if (*store_link(store, index) & LINK_DEAD || prune_node(knowledge, worker, store, index))
            continue;
        if (search->algorithm == PZS_AUTO)
            rank_for_portfolio(search, worker, index, keys);
        else
            keys[0] = estimate_by_paper(&knowledge->estimator, store_state(store, index),
                                        knowledge->scratch[worker]) +
                      (search->algorithm == PZS_ASTAR ? 2 * depth : 0);
        for (int i = 0; i < search->queue_count; i++)
            ((order_keys *)search->keys.at)[index - search->first_new][i] =
                (uint16_t)(keys[i] < 0 ? NO_KEY : MIN(keys[i], MAX_KEY));
    }
}

static bool queue_new_nodes(struct best_first *search, node first_open)
{
    const order_keys *keys = (const order_keys *)search->keys.at;
    for (node index = first_open; index < search->store->count; index++) {
        for (int i = 0; i < search->queue_count && !(*store_link(search->store, index) & LINK_DEAD);
             i++) {
            int key = keys[index - search->first_new][i];
            if (key != NO_KEY && !queue_push(&search->queues[i], key, index)) {
                search->space->limits->stop = STOP_MEMORY;
                return false;
            }
        }
    }
    search->first_new = search->store->count;
    return true;
}

bool best_first_init(struct best_first *search, struct space *space, struct store *store,
                     node first_open, pzs_algorithm algorithm)
{
    bool is_portfolio = algorithm == PZS_AUTO;
    *search = (struct best_first){.store = store,
                                  .space = space,
                                  .algorithm = algorithm,
                                  .queue_count = is_portfolio ? ORDER_COUNT : 1,

                                  .expanded = first_open,
                                  .round = memory_resize(NULL, MAX_ROUND * sizeof(node))};
    for (int i = 0; i < ORDER_COUNT; i++)
        queue_init(&search->queues[i], &space->limits->memory);
    if (!search->round)
        space->status = PZS_NO_MEMORY;
    if (!search->round ||
        !knowledge_init(&search->knowledge, space, is_portfolio && !space->limits->options->plain,
                        is_portfolio ? RULE_ESTIMATES : PAPER_ESTIMATES))
        return false;
    if (!space_reserve(space, store, 0) || !prepare(search, store)) {
        space->limits->stop = STOP_MEMORY;
        return false;
    }
    rank_nodes(search, 0, store, 0, store->count);
    return queue_new_nodes(search, first_open);
}

void best_first_release(struct best_first *search)
{
    if (!search->space)
        return;
    struct allowance *memory = &search->space->limits->memory;
    for (int i = 0; i < ORDER_COUNT; i++)
        queue_release(&search->queues[i]);
    for (int i = 0; i < search->space->thread_pool.size; i++)
        novelty_release(&search->novelties[i], memory);
    region_release(&search->depths, memory);
    region_release(&search->keys, memory);
    knowledge_release(&search->knowledge);
    memory_free(search->round);
    search->space = NULL;
}

/* The last order holds every node, so it makes up for any that runs dry. */
static int choose_round(struct best_first *search, int size)
{
    static const int eighths_up_to[ORDER_COUNT] = {1, 4, 6, 8};
    int count = 0;
    for (int i = 0; i < search->queue_count; i++) {
        int until = search->queue_count == 1 ? size : size * eighths_up_to[i] / 8;
        for (node index; count < until && (index = queue_pop(&search->queues[i])) != NO_NODE;)
            count += store_close(search->store, search->round[count] = index);
    }
    return count;
}

static int round_size(const struct best_first *search)
{
    const struct space *space = search->space;
    uint64_t most = (uint64_t)MIN(MAX_ROUND, space_round_size(space, search->store));
    if (search->algorithm != PZS_AUTO)
        return (int)MIN(most, 1 + search->expanded / PAPER_ROUND_SHARE);
    uint64_t batch = (uint64_t)(BATCH_JOBS / space->input_count);
    uint64_t share =
        search->expanded / (space->limits->threads > 1 ? SHARED_ROUND_SHARE : LONE_ROUND_SHARE);
    return (int)MIN(most, MAX(share / batch, 1) * batch);
}

enum progress best_first_step(struct best_first *search)
{
    struct space *space = search->space;
    int size = limits_grant(space->limits, round_size(search)), count = choose_round(search, size);
    if (!count)
        return size ? SEARCH_EXHAUSTED : SEARCH_STOPPED;
    search->expanded += (uint64_t)count;
    bool may_go_on = space_expand(space, search->store, search->round, count,
                                  &(struct visitor){prepare, rank_nodes, search}, &search->win);
    if (search->win.from != NO_NODE)
        return SEARCH_WON;
    return may_go_on && queue_new_nodes(search, search->first_new) ? SEARCH_PAUSED : SEARCH_STOPPED;
}
