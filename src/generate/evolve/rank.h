/* NSGA-II's order for two objectives: by Pareto front, then by crowding distance. */
#ifndef PZS_GENERATE_EVOLVE_RANK_H
#define PZS_GENERATE_EVOLVE_RANK_H

enum { OBJECTIVE_COUNT = 2 };

struct standing {
    double objectives[OBJECTIVE_COUNT]; /* Higher is better. */
    int individual;
    int front;       /* 0 if no other dominates it. */
    double crowding; /* 0 for all but one of a set of equals. */
};

/* Sets each front and crowding distance, and sorts them best first. `scratch` has room for as many.
 */
void rank_standings(struct standing *standings, int count, struct standing *scratch);

#endif
