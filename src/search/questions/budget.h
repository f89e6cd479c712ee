/* The caller's limits, spent over several searches. */
#ifndef PZS_SEARCH_QUESTIONS_BUDGET_H
#define PZS_SEARCH_QUESTIONS_BUDGET_H

#include "search/core/limits.h"

struct budget {
    struct limits limits; /* Its counts are those of the searches that have ended. */
    bool is_whole_level;  /* As for solve_position. */
};

/* What one search may take. */
struct portion {
    uint64_t states; /* 0 for no limit of its own. */
    double share;    /* It ends when this much of the caller's time or states is used in all. */
};

#define WHOLE_BUDGET ((struct portion){0, 1})

/* It borrows the options. */
void budget_init(struct budget *budget, const pzs_solve_options *options);
/* Whether the caller wants more, and less than this share of the limits is used. */
bool budget_allows(struct budget *budget, double share);
/* One plain search from the play's position. */
pzs_status budget_solve(struct budget *budget, const pzs_play *play, struct portion portion,
                        pzs_solution **out);
/* A copy of the result with the counts of all the searches, and the caller's limit as its reason if
 * that ended them. */
pzs_status budget_conclude(const struct budget *budget, const pzs_solution *result,
                           pzs_solution **out);

#endif
