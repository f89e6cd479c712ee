#include "generate/evolve/population.h"

#include <string.h>

enum { ELITE_DIVISOR = 10 };

struct population *population_of(struct worker *worker, struct species species, int size)
{
    struct arena *arena = &worker->arena;
    if (worker->chooser_scratch)
        return worker->chooser_scratch;
    struct population population = {.species = species, .size = size};
    for (int i = 0; i < 2; i++) {
        struct cohort *cohort = i ? &population.next : &population.living;
        cohort->genomes = arena_alloc(arena, (size_t)size, species.genome_size);
        cohort->fitnesses = ARENA_NEW(arena, struct fitness, size);
    }
    population.standings = ARENA_NEW(arena, struct standing, size);
    population.scratch = ARENA_NEW(arena, struct standing, size);
    population.wheel = ARENA_NEW(arena, double, size);
    struct population *kept = arena_copy(arena, &population, 1, sizeof population);
    if (!arena->failed)
        return worker->chooser_scratch = kept;
    worker->status = PZS_NO_MEMORY;
    return NULL;
}

static void *genome_in(const struct population *population, struct cohort cohort, int individual)
{
    return cohort.genomes + (size_t)individual * population->species.genome_size;
}

const void *genome_at(const struct population *population, int place)
{
    return genome_in(population, population->living, population->standings[place].individual);
}

/* The next cohort becomes the living one, and is parted into the two populations. */
static void advance_generation(struct population *population)
{
    struct cohort old = population->living;
    int feasible = 0, infeasible = population->size;
    double weights = 0;
    population->living = population->next;
    population->next = old;
    /* Children come last in a cohort, and go first among equals, so that the elite can drift. */
    for (int i = population->size - 1; i >= 0; i--) {
        const struct fitness *fitness = &population->living.fitnesses[i];
        struct standing *standing =
            &population->standings[fitness->violations ? --infeasible : feasible++];
        standing->individual = i;
        memcpy(standing->objectives, fitness->objectives, sizeof standing->objectives);
    }
    population->feasible_count = feasible;
    rank_standings(population->standings, feasible, population->scratch);
    for (int place = feasible; place < population->size; place++) {
        int individual = population->standings[place].individual;
        weights += 1.0 / population->living.fitnesses[individual].violations;
        population->wheel[place] = weights;
    }
}

void spawn_population(struct worker *worker, struct population *population)
{
    for (int i = 0; i < population->size; i++)
        population->species.spawn(worker, genome_in(population, population->next, i),
                                  &population->next.fitnesses[i]);
    advance_generation(population);
}

/* The standings are in order, so of two places the lower wins. */
static int hold_tournament(const struct population *population, struct random *dice)
{
    int one = random_below(dice, population->feasible_count),
        other = random_below(dice, population->feasible_count);
    return MIN(one, other);
}

static int spin_wheel(const struct population *population, struct random *dice)
{
    int low = population->feasible_count;
    double mark = random_fraction(dice) * population->wheel[population->size - 1];
    for (int count = population->size - low; count > 1; count -= count / 2)
        low += population->wheel[low + count / 2 - 1] <= mark ? count / 2 : 0;
    return low;
}

void breed_generation(struct worker *worker, struct population *population)
{
    int size = population->size, feasible = population->feasible_count;
    int elite = MIN(feasible, MAX(1, size / ELITE_DIVISOR));
    /* Each side has children by its numbers, but the feasible have at least half of them. */
    int of_feasible = feasible == size ? size : !feasible ? 0 : MAX(feasible, (size + elite) / 2);
    struct cohort next = population->next;
    for (int i = 0; i < elite; i++) {
        memcpy(genome_in(population, next, i), genome_at(population, i),
               population->species.genome_size);
        next.fitnesses[i] = population->living.fitnesses[population->standings[i].individual];
    }
    for (int i = elite; i < size; i++) {
        const void *parents[2];
        for (int k = 0; k < 2; k++)
            parents[k] =
                genome_at(population, i < of_feasible ? hold_tournament(population, &worker->dice)
                                                      : spin_wheel(population, &worker->dice));
        population->species.breed(worker, parents[0], parents[1], genome_in(population, next, i),
                                  &next.fitnesses[i]);
    }
    advance_generation(population);
}
