/* A level of the toy-car puzzle, and the builder that makes one from its solution. */
#ifndef PZS_GENERATE_EVOLVE_COURSE_H
#define PZS_GENERATE_EVOLVE_COURSE_H

#include "generate/evolve/route.h"

enum { COURSE_SIDE = 64, COURSE_CELLS = COURSE_SIDE * COURSE_SIDE };

enum ground { GROUND_WALL, GROUND_BARE, GROUND_FLAG, GROUND_GOAL, GROUND_START };

/* How the car is to go: it leaves the start, and obeys each tile of the route in turn. */
struct drive {
    struct route route;
    uint8_t legs[MAX_ROUTE + 1]; /* The cells that it goes before each tile, and after the last. */
};

/* Cells count row by row. All is wall outside the bounds. */
struct course {
    uint8_t ground[COURSE_CELLS];
    int left, top, right, bottom;
    int start, heading;
    struct drive drive; /* The tray holds just its tiles. */
    bool is_minimal;    /* It is proved that no tile can be spared. */
};

static inline int course_way(int heading)
{
    return (const int[HEADING_COUNT]){-COURSE_SIDE, 1, COURSE_SIDE, -1}[heading];
}

static inline int leg_heading(const struct course *course, const struct drive *drive, int leg)
{
    return leg ? drive->route.tiles[leg - 1] : course->heading;
}

/* The route must have no violations. In a roomy course no legs run side by side, so there are few
 * short cuts. False if the dice led nowhere; try again. */
bool build_course(const struct route *route, bool is_roomy, struct random *dice,
                  struct course *course);
/* Walls off short cuts where that spoils nothing. If one is left it becomes the course's drive, and
 * the tiles that it does not need are gone. */
void remove_superfluous_tiles(struct course *course);

#endif
