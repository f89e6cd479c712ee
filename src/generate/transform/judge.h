/* Measures one level: the cheapest searches first, and the others only while it still matters. */
#ifndef PZS_GENERATE_TRANSFORM_JUDGE_H
#define PZS_GENERATE_TRANSFORM_JUDGE_H

#include "search/solve.h"

enum fate { FATE_SOLVABLE, FATE_UNSOLVABLE, FATE_TIMED_OUT, FATE_REJECTED };

struct candidate {
    pzs_suggestion shown; /* It owns the board. */
    pzs_solution *solution;
    enum fate fate;
    bool is_measured; /* In full; else it was solvable but too poor to go on with. */
    uint64_t value;   /* Of the objective. */
    uint64_t effort;  /* The states that finding that took. */
};

struct judge {
    const pzs_transform_options *options;
    pzs_solve_options search; /* For memory, and for stopping. */
    double deadline;          /* On the clock; 0 for none. */
    struct arena arena;
    VEC(pzs_game *) without_required, without_forbidden;
};

/* Release it even if that fails. */
pzs_status judge_init(struct judge *judge, const pzs_game *game,
                      const pzs_transform_options *options);
void judge_release(struct judge *judge);

/* It takes over the board, even when it gives NULL. */
struct candidate *candidate_new(pzs_board *board);
void candidate_free(struct candidate *candidate);

/* Each search may expand `most_states`. A level whose value is below `floor` is not measured. */
pzs_status judge_candidate(const struct judge *judge, struct candidate *candidate,
                           uint64_t most_states, uint64_t floor);
/* Sets the fate by the rules that are required and forbidden. */
pzs_status judge_rules(const struct judge *judge, struct candidate *candidate,
                       uint64_t most_states);
/* Tries to give the candidate a solution that is proved shortest, and sets its fate. */
pzs_status find_shortest_solution(const struct judge *judge, struct candidate *candidate,
                                  uint64_t most_states);

#endif
