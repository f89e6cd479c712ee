/* Measures one level: the cheapest searches first, and the others only while it still matters. */
#ifndef PZS_GENERATE_TRANSFORM_JUDGE_H
#define PZS_GENERATE_TRANSFORM_JUDGE_H

#include "analyze/challenge.h"
#include "search/solve.h"

enum fate { FATE_SOLVABLE, FATE_UNSOLVABLE, FATE_TIMED_OUT, FATE_REJECTED };

/* A level that may become a suggestion. */
struct proposal {
    pzs_suggestion shown; /* It owns the board. */
    pzs_solution *solution;
    enum fate fate;
    int lower_bound;  /* On the length. */
    bool is_measured; /* By the objective; else it may be solvable, but too poor to go on with. */
    uint64_t value;   /* Of the objective. */
    uint64_t effort;  /* The states that finding that took. */
    struct challenge challenge; /* Known if that is the objective, and under `auto`. */
    word footprint[];           /* A plane that comes with it. */
};

struct judge {
    const pzs_transform_options *options;
    pzs_solve_options search; /* For memory, and for stopping. */
    double deadline;          /* On the clock; 0 for none. */
    const pzs_board *original;
    int original_length; /* Or a lower bound, if it was not solved. */
    bool needs_player_at_start, needs_player_at_end, needs_unwon_start;
    struct arena arena;
    VEC(pzs_game *) without_required, without_forbidden;
};

/* What it takes for a proposal to be worth measuring. */
struct demands {
    uint64_t most_states; /* For each search. */
    uint64_t floor;       /* For the objective. */
    int least_length;
    const char *stale_moves; /* These must not win; or NULL. */
};

/* The board must outlive it. Release it even if that fails. */
pzs_status judge_init(struct judge *judge, const pzs_board *original,
                      const pzs_transform_options *options);
void judge_release(struct judge *judge);
bool is_past_deadline(const struct judge *judge);

/* It takes over the board, even when it gives NULL. */
struct proposal *proposal_new(pzs_board *board);
void proposal_free(struct proposal *proposal);

/* Sets the fate, and the value if it meets the demands. A level that is won as it starts, or for
 * want of a player, is rejected. */
pzs_status judge_proposal(const struct judge *judge, struct proposal *proposal,
                          struct demands demands);
/* The same for the original, from which the judge learns how a level of this game may end. */
pzs_status judge_original(struct judge *judge, struct proposal *original, uint64_t most_states);
/* Gives a measured proposal the difficulty and the challenge that `analyze` would report. */
pzs_status measure_in_full(const struct judge *judge, struct proposal *proposal,
                           uint64_t most_states);
/* Tries to give the proposal a solution that is proved shortest, and sets its fate. */
pzs_status find_shortest_solution(const struct judge *judge, struct proposal *proposal,
                                  uint64_t most_states);

#endif
