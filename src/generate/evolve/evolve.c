/* A run breeds one pair of populations. For the toy car the genomes are routes, and a level is
 * built at the end from the best of them. For a program the genomes are levels, offered as they are
 * bred. */
#include "generate/evolve/evolve.h"

#include "generate/evolve/track.h"
#include "generate/evolve/variants.h"

#include <limits.h>

enum {
    MAX_POPULATION = 100000,
    /* The paper's. */
    ROUTE_POPULATION = 500,
    ROUTE_GENERATIONS = 1000,
    /* Each of these is a level to solve. */
    VARIANT_POPULATION = 30,
    VARIANT_GENERATIONS = 30
};

struct policy {
    struct species species;
    int size, generations;
    const struct track_plan *track; /* NULL for a program. */
};

static pzs_status open_evolution(struct generation *generation)
{
    const pzs_generate_options *options = generation->options;
    struct policy *policy = ARENA_NEW(&generation->arena, struct policy, 1);
    if (!policy)
        return PZS_NO_MEMORY;
    if (generation->construction == &track_construction) {
        *policy =
            (struct policy){route_species, ROUTE_POPULATION, ROUTE_GENERATIONS, generation->plan};
        generation->default_runs = (uint64_t)(options->top ? options->top : DEFAULT_TOP);
    } else {
        *policy = (struct policy){variant_species(generation), VARIANT_POPULATION,
                                  options->runs ? VARIANT_GENERATIONS : INT_MAX, NULL};
    }
    policy->size = parameter_int(generation, "population", policy->size, 2, MAX_POPULATION);
    policy->generations = parameter_int(generation, "generations", policy->generations, 1, INT_MAX);
    generation->policy = policy;
    if (2 * policy->species.genome_size * (size_t)policy->size > generation->memory_for_each)
        return refuse(generation, "a population of %d does not fit in the memory limit",
                      policy->size);
    return PZS_OK;
}

static void evolve(struct worker *worker)
{
    const struct policy *policy = worker->generation->policy;
    struct population *population = population_of(worker, policy->species, policy->size);
    if (!population)
        return;
    /* A player who stays at one target must not get the same puzzle again. */
    if (policy->track)
        worker->dice.state ^= hash_mix((uint64_t)policy->track->profile.played.count);
    spawn_population(worker, population);
    for (int i = 0; i < policy->generations && worker->status == PZS_OK; i++) {
        breed_generation(worker, population);
        if (!keep_working(worker->generation, 1))
            break;
    }
    if (policy->track)
        offer_track(worker, population);
}

static pzs_status conclude(struct generation *generation, const pzs_generated *results)
{
    const struct track_plan *track = ((const struct policy *)generation->policy)->track;
    (void)results;
    if (!track)
        return PZS_OK;
    add_note(generation, "the target was length %d, loops %d", track->profile.target.length,
             track->profile.target.loops);
    return save_profile(generation, &track->profile);
}

static const pzs_parameter parameters[] = {
    {"population", "N", "evolve: feasible and infeasible together (default 500; for a program 30)",
     PZS_PARAMETER_TEXT},
    {"generations", "N",
     "evolve: in each run (default 1000; for a program 30, or with no runs, no end)",
     PZS_PARAMETER_TEXT},
    {0},
};

const struct chooser evolve_chooser = {
    .parameters = parameters,
    .work_name = "generations",
    .open = open_evolution,
    .run = evolve,
    .conclude = conclude,
};
