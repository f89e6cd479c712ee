/* Routes as genomes: how they are spawned, crossed, mutated and scored. */
#include "generate/evolve/route.h"

#include "generate/evolve/track.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_SPAWNED = 8 };
enum mutation { CHANGE_GENE, REMOVE_GENE, ADD_GENE, MUTATION_COUNT };

/* In quarters, clockwise. */
static int turn_before(const struct route *route, int tile)
{
    return (route->tiles[tile] - route->tiles[tile - 1]) & (HEADING_COUNT - 1);
}

int count_loops(const struct route *route)
{
    int loops = 0, streak = 0, last_turn = 0;
    for (int i = 1; i < route->length; i++) {
        int turn = turn_before(route, i);
        streak = (turn == last_turn ? streak : 0) + turn % 2;
        loops += streak == HEADING_COUNT;
        streak %= HEADING_COUNT;
        last_turn = turn;
    }
    return loops;
}

int count_violations(const struct route *route)
{
    int count = 0;
    for (int i = 1; i < route->length; i++)
        count += turn_before(route, i) % 2 == 0;
    return count;
}

static void assess(const struct worker *worker, const struct route *route, struct fitness *fitness)
{
    const struct track_plan *plan = worker->generation->plan;
    fitness->violations = count_violations(route);
    fitness->objectives[0] = -abs(route->length - plan->profile.target.length);
    fitness->objectives[1] =
        fitness->violations ? 0 : -abs(count_loops(route) - plan->profile.target.loops);
}

static uint8_t random_tile(struct random *dice)
{
    return (uint8_t)random_below(dice, HEADING_COUNT);
}

static void spawn(struct worker *worker, void *genome, struct fitness *fitness)
{
    struct route *route = genome;
    route->length = (uint8_t)(1 + random_below(&worker->dice, LONGEST_SPAWNED));
    for (int i = 0; i < route->length; i++)
        route->tiles[i] = random_tile(&worker->dice);
    assess(worker, route, fitness);
}

/* Each gene mutates with a chance of one in their number. */
static void mutate(struct route *route, struct random *dice)
{
    int length = route->length;
    for (int i = length - 1; i >= 0; i--) {
        if (random_below(dice, length))
            continue;
        uint8_t *gene = &route->tiles[i];
        size_t after = (size_t)(route->length - i - 1);
        int mutation = random_below(dice, MUTATION_COUNT);
        if (mutation == CHANGE_GENE) {
            *gene = (uint8_t)((*gene + 1 + random_below(dice, HEADING_COUNT - 1)) % HEADING_COUNT);
        } else if (mutation == REMOVE_GENE && route->length > 1) {
            memmove(gene, gene + 1, after);
            route->length--;
        } else if (mutation == ADD_GENE && route->length < MAX_ROUTE) {
            memmove(gene + 2, gene + 1, after);
            gene[1] = random_tile(dice);
            route->length++;
        }
    }
}

static void breed(struct worker *worker, const void *mother, const void *father, void *child,
                  struct fitness *fitness)
{
    const struct route *head = mother, *tail = father;
    struct route *route = child;
    int cut = random_below(&worker->dice, MIN(head->length, tail->length));
    *route = *tail;
    memcpy(route->tiles, head->tiles, (size_t)cut);
    mutate(route, &worker->dice);
    assess(worker, route, fitness);
}

const struct species route_species = {sizeof(struct route), spawn, breed};
