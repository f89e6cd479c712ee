/* Two populations side by side (NSFI-2POP). The feasible one is bred toward two objectives by
 * NSGA-II, and the infeasible one toward breaking fewer constraints. A child joins the one that it
 * belongs in, whatever its parents were. */
#ifndef PZS_GENERATE_EVOLVE_POPULATION_H
#define PZS_GENERATE_EVOLVE_POPULATION_H

#include "generate/evolve/rank.h"
#include "generate/frame.h"

struct fitness {
    int violations; /* 0 if it is feasible; only then do the objectives count. */
    double objectives[OBJECTIVE_COUNT];
};

/* What is being bred. A genome is plain bytes. */
struct species {
    size_t genome_size;
    void (*spawn)(struct worker *worker, void *genome, struct fitness *fitness);
    void (*breed)(struct worker *worker, const void *mother, const void *father, void *child,
                  struct fitness *fitness);
};

struct cohort {
    char *genomes;
    struct fitness *fitnesses;
};

struct population {
    struct species species;
    int size; /* Of both together. */
    struct cohort living, next;
    /* The feasible come first, best first. The others follow in no order. */
    struct standing *standings, *scratch;
    int feasible_count;
    double *wheel; /* For each of the infeasible, the sum of its weight and those before it. */
};

/* The worker's own, which is made on the first call. NULL, with its status set, if that fails. */
struct population *population_of(struct worker *worker, struct species species, int size);
void spawn_population(struct worker *worker, struct population *population);
/* The best tenth live on as they are, and children take the places of the rest. */
void breed_generation(struct worker *worker, struct population *population);
/* `place` is an index of the standings. */
const void *genome_at(const struct population *population, int place);

#endif
