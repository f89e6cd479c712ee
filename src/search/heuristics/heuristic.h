/* How best-first search chooses. Heuristics look at a state and fill in its evaluation, and each
 * order makes a key of that. Neither can make a verdict wrong, since they only say what is tried
 * first. A new order is a `struct order`, with any heuristic it needs, and a row in parts.c. */
#ifndef PZS_SEARCH_HEURISTICS_HEURISTIC_H
#define PZS_SEARCH_HEURISTICS_HEURISTIC_H

#include "search/core/scratch.h"
#include "search/core/view.h"

/* Of a node that stands for all the states that its avatar can walk to. */
struct area {
    const word *best;   /* The one that seems nearest to the win. */
    const word *avatar; /* Its atoms. */
    int size;
};

/* Novelty is judged among like states, and there are two ideas of likeness. */
enum partition { BY_DISTANCE, BY_CENSUS, PARTITION_COUNT };

struct evaluation {
    const word *state;          /* One that play can reach. */
    const word *facts, *before; /* The stored states of the node and of its parent. */
    const struct area *area;    /* Or NULL. */
    int depth;
    int era; /* How often the search has run out of novel states. */

    int unmet;             /* Pieces, or conditions, that are not yet as they must be. */
    int distance;          /* What it would take to mend them. */
    int approach;          /* From the player to the nearest of them. */
    int spread;            /* How scattered they are. */
    const word *concerned; /* Their cells, and those of their goals. */

    word census; /* A hash of how many objects there are of each kind. */
    int change;  /* By how much those numbers differ from the start's. */

    int width[PARTITION_COUNT]; /* NOVEL_FACT, NOVEL_PAIR or NOT_NOVEL. */
    int rarity;                 /* The lowest count among the facts that the move made true. */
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

enum { MAX_NEEDS = 5, NOT_RANKED = -1 };

struct order {
    const struct heuristic *needs[MAX_NEEDS]; /* Each may use what those before it found. */
    int share, macro_share; /* Of the expansions, in a search over single and over macro moves. */
    bool is_partial;        /* Some states are NOT_RANKED. */
    int (*key)(const struct evaluation *evaluation); /* The lowest goes first. */
    /* If these are set, the key is only a score within a group, as standings.h describes. */
    word (*group)(const struct evaluation *evaluation);
    int (*tie)(const struct evaluation *evaluation); /* Between like standings. */
};

/* Two steps for each doubling. */
static inline int log_scale(int count)
{
    if (count < 4)
        return count;
    int bits = 31 - __builtin_clz((unsigned)count);
    return 2 * bits + (count >> (bits - 1) & 1);
}

/* A key that goes by the size of a count, and then by a small number. */
static inline int count_then(int count, int tie)
{
    return log_scale(count) * 256 + MIN(tie, 255);
}

#endif
