/* Levels as a species, for any game. A child is what the game's program makes of its mother. There
 * is no crossover, which would make levels that the program does not allow. */
#ifndef PZS_GENERATE_EVOLVE_VARIANTS_H
#define PZS_GENERATE_EVOLVE_VARIANTS_H

#include "generate/evolve/population.h"

/* It offers each solvable level as it is born. */
struct species variant_species(const struct generation *generation);

#endif
