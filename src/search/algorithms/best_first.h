/* Best-first search: the paper's A* and greedy, and the portfolio, in which several orders take
 * turns on one store. Every order reaches every state in the end. */
#ifndef PZS_SEARCH_ALGORITHMS_BEST_FIRST_H
#define PZS_SEARCH_ALGORITHMS_BEST_FIRST_H

#include "search/algorithms/breadth_first.h"
#include "search/core/open_list.h"
#include "search/heuristics/novelty.h"
#include "search/knowledge.h"

enum order { BY_DISTANCE, BY_NOVELTY, BY_RARITY, BY_WEIGHTED_SUM, ORDER_COUNT };

struct best_first {
    struct store *store;
    struct space *space;
    pzs_algorithm algorithm;
    struct knowledge knowledge;
    struct novelty novelties[MAX_THREADS];
    struct queue queues[ORDER_COUNT];
    int queue_count;
    struct region depths; /* By node. */
    struct region keys;   /* By node of this round, from `first_new`, and by order. */
    node first_new;
    uint64_t expanded;
    node *round;
    struct step win;
};

/* Carries on in the store, whose nodes from `first_open` on are not yet expanded. It must not be
 * moved afterwards. Release it even if that fails. */
bool best_first_init(struct best_first *search, struct space *space, struct store *store,
                     node first_open, pzs_algorithm algorithm);
void best_first_release(struct best_first *search);
enum progress best_first_step(struct best_first *search);

#endif
