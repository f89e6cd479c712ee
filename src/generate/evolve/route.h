/* The solution of a toy-car puzzle, apart from any level: the tiles in the order of their use. */
#ifndef PZS_GENERATE_EVOLVE_ROUTE_H
#define PZS_GENERATE_EVOLVE_ROUTE_H

#include "generate/evolve/population.h"

enum { MAX_TARGET_LENGTH = 40, MAX_ROUTE = 63 };

enum heading { NORTH, EAST, SOUTH, WEST, HEADING_COUNT }; /* Clockwise. */

struct route {
    uint8_t length, tiles[MAX_ROUTE];
};

struct route_target {
    int length, loops;
};

/* A loop is four turns the same way in a row, as in left, up, right, down, left. Two loops may
 * share a tile, but not a turn. */
int count_loops(const struct route *route);

static inline int most_loops(int length)
{
    return (length - 1) / HEADING_COUNT;
}

/* Tiles that repeat or reverse the one before. */
int count_violations(const struct route *route);

/* Breeds toward the target of the generation's track_plan. */
extern const struct species route_species;

#endif
