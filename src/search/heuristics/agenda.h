/* The open nodes of a best-first search, in several orders that take turns (Röger and Helmert's
 * alternation, ICAPS 2010). A node is in the open list of each order, and the store's mark keeps
 * it from being expanded twice. */
#ifndef PZS_SEARCH_HEURISTICS_AGENDA_H
#define PZS_SEARCH_HEURISTICS_AGENDA_H

#include "search/algorithms/algorithm.h"
#include "search/core/open_list.h"
#include "search/heuristics/heuristic.h"

enum { MAX_ORDERS = 12 };

struct agenda {
    struct arena arena;
    struct space *space;
    struct views views;
    int order_count, heuristic_count, total_share;
    const struct order *orders[MAX_ORDERS];
    struct open_list open[MAX_ORDERS];
    struct {
        const struct heuristic *heuristic;
        void *knowledge;
    } heuristics[MAX_ORDERS * MAX_NEEDS];
    bool is_complete;     /* Every node that is opened will be chosen in the end. */
    struct region depths; /* By node. */
    struct region keys;   /* By node from `first_new`, and by order. */
    node first_new;
};

/* It must not be moved afterwards. Release it even if that fails. */
bool agenda_init(struct agenda *agenda, const struct task *task);
void agenda_release(struct agenda *agenda);
/* Catches up with the space's atoms and workers, and the store's room. */
bool agenda_prepare(struct agenda *agenda, const struct store *store);
/* Evaluates a new node. Threads may do so at once, each as its own worker. */
void agenda_rank(struct agenda *agenda, int worker, const struct store *store, node index);
/* Opens the nodes from `first` on, but for dead ones. Each must have been ranked. */
bool agenda_open(struct agenda *agenda, const struct store *store, node first);
/* Closes up to `size` nodes, lists them, and gives their number. */
int agenda_choose(struct agenda *agenda, const struct store *store, int size, node *chosen);

#endif
