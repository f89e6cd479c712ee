/* The open nodes of a best-first search, in several orders that take turns (Röger and Helmert's
 * alternation, ICAPS 2010). A node is in the open list of each order, and the store's mark keeps
 * it from being expanded twice. */
#ifndef PZS_SEARCH_HEURISTICS_AGENDA_H
#define PZS_SEARCH_HEURISTICS_AGENDA_H

#include "search/algorithms/algorithm.h"
#include "search/core/open_list.h"
#include "search/heuristics/heuristic.h"
#include "search/heuristics/standings.h"

enum { MAX_ORDERS = 10 };

struct agenda {
    struct arena arena;
    struct space *space;
    struct views views;
    int order_count, heuristic_count;
    const struct order *orders[MAX_ORDERS];
    int shares[MAX_ORDERS], turn, taken; /* Whose turn it is, and how much of it has gone. */
    struct standings standings[MAX_THREADS];
    struct open_list open[MAX_ORDERS];
    struct {
        const struct heuristic *heuristic;
        void *knowledge;
    } heuristics[MAX_ORDERS * MAX_NEEDS];
    bool is_complete;     /* Every node that is opened will be chosen in the end. */
    struct region depths; /* By node. */
    struct region keys;   /* By node from `first_new`, and by order. */
    node first_new;
    int era, pacemaker; /* An era ends when that order runs dry. */
    node era_start;
};

/* It must not be moved afterwards. Release it even if that fails. */
bool agenda_init(struct agenda *agenda, const struct task *task, bool has_macros);
void agenda_release(struct agenda *agenda);
/* Catches up with the space's atoms and workers, and the store's room. */
bool agenda_prepare(struct agenda *agenda, const struct store *store);
/* Evaluates a new node. Threads may do so at once, each as its own worker. `area` may be NULL. */
void agenda_rank(struct agenda *agenda, int worker, const struct store *store, node index,
                 const struct area *area);
/* The estimate alone. Nothing is recorded. */
int agenda_distance(const struct agenda *agenda, const word *state);
/* Opens the nodes from `first` on, but for dead ones. Each must have been ranked. */
bool agenda_open(struct agenda *agenda, const struct store *store, node first);
/* Closes a node and gives it; NO_NODE if none is open. */
node agenda_next(struct agenda *agenda, const struct store *store);

#endif
