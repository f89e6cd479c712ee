/* What the parts of pzs_explore share: explore.c runs the searches, and ranking.c reads them. */
#ifndef PZS_GENERATE_MECHANICS_EXPLORER_H
#define PZS_GENERATE_MECHANICS_EXPLORER_H

#include "generate/mechanics/ideas.h"
#include "generate/mechanics/plot.h"
#include "pzs/explore.h"
#include "pzs/forks.h"
#include "pzs/swap.h"

#include <stdatomic.h>

/* A level under the game's own rules. */
struct baseline {
    int level;
    pzs_trial *trial;
    struct plot plot;
    const name_vec *watched;
};

enum fate { /* Of a solved level under a candidate. */
            FATE_UNKNOWN,
            FATE_UNSOLVABLE,
            FATE_KEPT, /* The old solution wins, and none is known that is much shorter. */
            FATE_TRIVIAL,
            FATE_ADJUSTED,
            FATE_DIFFERENT,
            FATE_COUNT
};

struct outcome {
    enum fate fate;
    bool is_settled; /* A longer search would tell no more. */
    bool old_moves_win;
    double novelty;
    char *moves; /* Of a new solution, or NULL. The outcome owns them. */
};

struct candidate {
    struct idea idea;
    int order;                /* Among the ideas, which come likeliest first. */
    const char *file;         /* The whole variant file. */
    struct outcome *outcomes; /* By baseline. */
    int counts[FATE_COUNT];
    bool is_faulty; /* It does not compile, or it makes moves that never end. */
    int slow_searches;
};

struct explorer {
    struct arena arena;
    const pzs_source *sources;
    int source_count;
    pzs_explore_options options;
    pzs_game *game;
    int level_count;
    VEC(struct baseline) baselines; /* Once the rounds begin, only those that are solved. */
    name_vec pieces, pieces_and_players;
    VEC(struct candidate) candidates;

    double started, rounds_started;
    double deadline, search_seconds; /* Of the present stage, and of each search; 0 for none. */
    uint64_t budget;                 /* States for each search of this stage. */
    int threads, round;
    atomic_int tried;
    atomic_bool is_stopped, is_cut_short;
};

void count_fates(struct candidate *candidate, int baselines);
/* Sorts the candidates, best first. */
void rank_candidates(struct explorer *explorer);
/* The candidates must be ranked. NULL without memory. */
pzs_exploration *publish_exploration(const struct explorer *explorer);

#endif
