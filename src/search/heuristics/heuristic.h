/* How best-first search chooses. Heuristics look at a state and fill in its evaluation, and each
 * order makes a key of that. Neither can make a verdict wrong, since they only say what is tried
 * first. A new order is a `struct order`, with any heuristic that it needs, and a row in parts.c.
 */
#ifndef PZS_SEARCH_HEURISTICS_HEURISTIC_H
#define PZS_SEARCH_HEURISTICS_HEURISTIC_H

#include "search/core/scratch.h"
#include "search/core/view.h"

struct evaluation {
    const word *state, *parent;
    int depth;
    int unmet;    /* Pieces, or conditions, that are not yet as they must be. */
    int distance; /* What it would take to mend them. */
    int approach; /* From the player to the nearest of them. */
    int width;    /* NOVEL_FACT, NOVEL_PAIR or NOT_NOVEL. */
    int rarity;   /* The lowest count among the facts that the move made true. */
};

struct heuristic {
    size_t size; /* Of its knowledge, which starts zeroed. */
    /* It adds its views here, and takes small memory from their arena. */
    void (*init)(void *knowledge, struct space *space, struct views *views);
    /* Whenever there are new atoms or workers. */
    bool (*prepare)(void *knowledge, struct space *space, struct views *views);
    /* Threads call it at once, each as its own worker. */
    void (*evaluate)(void *knowledge, int worker, struct evaluation *evaluation);
    void (*release)(void *knowledge, struct space *space); /* May be NULL. */
};

enum { MAX_NEEDS = 3, NOT_RANKED = -1 };

struct order {
    const struct heuristic *needs[MAX_NEEDS];        /* Each may use what those before it found. */
    int share;                                       /* Of each round of expansion. */
    bool is_partial;                                 /* Some states are NOT_RANKED. */
    int (*key)(const struct evaluation *evaluation); /* The lowest goes first. */
};

#endif
