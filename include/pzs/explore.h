/* libpzs: proposing changes to a game's rules, and ranking them by what they do to its levels. */
#ifndef PZS_EXPLORE_H
#define PZS_EXPLORE_H

#include "pzs.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pzs_proposal {
    const char *name;        /* For a file: lower-case letters, digits and hyphens. No two agree. */
    const char *description; /* One line, in the game's own names. */
    const char *changes;     /* The text of a variant file; see pzs/swap.h. */
    /* What became of the levels that were solved under the game's own rules. */
    int solvable, unsolvable, unknown;
    /* Of the solvable ones: those whose solution is really different, those where it has only new
     * moves for the old idea, and those that became trivial. The rest are as they were. */
    int different, adjusted, trivial;
    int level; /* The one that shows the difference best. */
    /* Its solutions before and after. Both have been replayed to a win. */
    const char *old_moves, *new_moves;
    bool old_moves_win; /* Under the new rules too. */
} pzs_proposal;

typedef struct pzs_exploration {
    int count;
    const pzs_proposal *const *best; /* Best first. */
    int levels, solved;              /* Levels tried, and solved under the game's own rules. */
    int candidates;                  /* The sum of `count` and the next three. */
    int alike;                       /* They play as the game or as a better proposal does. */
    int broken;                      /* They gave no level a new solution, and spoiled some. */
    int undecided;                   /* The limits left too little known of them. */
    bool is_cut_short;               /* By time or by the caller, so another run may differ. */
    double seconds;
} pzs_exploration;

typedef struct pzs_explore_progress {
    int solved, candidates; /* There are no candidates until the game's own levels are solved. */
    int round, rounds;      /* Each round searches further than the last. From 1. */
    int tried;              /* Candidates in this round. */
    double seconds;
} pzs_explore_progress;

typedef struct pzs_explore_options {
    const char
        *seed; /* For playing, and for choosing when there are too many ideas. NULL is "0". */
    const int *levels; /* NULL for all. */
    int level_count;
    double time_limit;     /* For the whole run, in seconds; 0 for none. */
    uint64_t max_states;   /* For each search; 0 for a number that suits the time limit. */
    uint64_t memory_limit; /* In bytes; 0 for half of the machine's. */
    int threads;           /* 0 for all cores. The results do not depend on it. */
    /* Both are called on the calling thread, the first about every 10 ms. Return false to stop. */
    bool (*on_progress)(void *context, const pzs_explore_progress *progress);
    void (*on_round)(void *context, const pzs_exploration *so_far); /* Valid during the call. */
    void *context;
} pzs_explore_options;

pzs_explore_options *pzs_explore_options_new(void); /* All zero. NULL when out of memory. */
void pzs_explore_options_free(pzs_explore_options *options);

/* `sources` are a game and perhaps a file of levels, as for pzs_compile_sources. Reaching a limit
 * is no failure. On PZS_OK the caller owns *out; on any other status *out is NULL. */
pzs_status pzs_explore(const pzs_source *sources, int count, const pzs_explore_options *options,
                       pzs_exploration **out);
void pzs_exploration_free(pzs_exploration *exploration);

#ifdef __cplusplus
}
#endif

#endif
