/* Builds a level from a route, by laying its legs one after another and backtracking where a leg
 * does not fit. The car's drive along those legs is the level's solution, so it is solvable by
 * construction. short_cuts.c then makes sure that the drive needs all its tiles. */
#include "generate/evolve/course.h"

enum {
    SHORTEST_LEG = 2, /* There is a flag between its ends. */
    TRIES_PER_LEG = 4,
    MAX_LEGS_TRIED = 2000
};

/* The paper's two chances: how that of a turn grows with each cell, and that of an obstacle. */
#define TURN_INCREASE 0.25
#define OBSTACLE_CHANCE 0.7

struct builder {
    struct course *course;
    struct random *dice;
    bool is_roomy;
    int legs_tried;
    uint8_t passes[COURSE_CELLS]; /* How often the car is on each cell. */
    bool is_stop[COURSE_CELLS];   /* The start, a tile or the goal: no place for a flag. */
};

static bool is_inside(int cell)
{
    int x = cell % COURSE_SIDE, y = cell / COURSE_SIDE;
    return x > 0 && x < COURSE_SIDE - 1 && y > 0 && y < COURSE_SIDE - 1;
}

/* A leg ends on a cell that is new to the car, which would else meet its tile too soon. 0 if it
 * would leave the grid. */
static int draw_leg_length(struct builder *builder, int from, int way)
{
    int length = 1;
    for (double chance = 0;; length++, chance += TURN_INCREASE) {
        if (!is_inside(from + length * way))
            return 0;
        if (length >= SHORTEST_LEG && !builder->passes[from + length * way] &&
            random_fraction(builder->dice) < chance)
            return length;
    }
}

/* Legs may cross, but one that ran along another would make a tile needless. */
static bool is_clear(const struct builder *builder, int from, int way, int length)
{
    const uint8_t *passes = builder->passes;
    int aside = way == 1 || way == -1 ? COURSE_SIDE : 1;
    for (int cell = from + way; cell != from + length * way; cell += way) {
        if (builder->is_stop[cell] || (passes[cell] && passes[cell - way]))
            return false;
        if (builder->is_roomy && !passes[cell] && (passes[cell + aside] || passes[cell - aside]))
            return false;
    }
    return true;
}

static void count_passes(struct builder *builder, int from, int way, int length, int change)
{
    for (int i = 1; i <= length; i++)
        builder->passes[from + i * way] = (uint8_t)(builder->passes[from + i * way] + change);
    builder->is_stop[from + length * way] = change > 0;
}

static bool lay_legs(struct builder *builder, int leg, int from)
{
    struct drive *drive = &builder->course->drive;
    if (leg > drive->route.length) {
        builder->course->ground[from] = GROUND_GOAL;
        return true;
    }
    int way = course_way(leg_heading(builder->course, drive, leg));
    for (int i = 0; i < TRIES_PER_LEG && builder->legs_tried++ < MAX_LEGS_TRIED; i++) {
        int length = draw_leg_length(builder, from, way);
        if (!length || !is_clear(builder, from, way, length))
            continue;
        drive->legs[leg] = (uint8_t)length;
        count_passes(builder, from, way, length, 1);
        if (lay_legs(builder, leg + 1, from + length * way))
            return true;
        count_passes(builder, from, way, length, -1);
    }
    return false;
}

/* One on each leg, and not at a crossing if that can be helped. */
static void plant_flags(struct builder *builder)
{
    struct course *course = builder->course;
    int cell = course->start;
    for (int leg = 0; leg <= course->drive.route.length; leg++) {
        int way = course_way(leg_heading(course, &course->drive, leg));
        int length = course->drive.legs[leg], chosen = cell + way, seen = 0;
        for (int i = 1; i < length; i++)
            if (builder->passes[cell + i * way] == 1 && !random_below(builder->dice, ++seen))
                chosen = cell + i * way;
        course->ground[chosen] = GROUND_FLAG;
        cell += length * way;
    }
}

static void clear_ground(struct builder *builder)
{
    struct course *course = builder->course;
    course->left = course->top = COURSE_SIDE;
    for (int cell = 0; cell < COURSE_CELLS; cell++) {
        if (!builder->passes[cell])
            continue;
        course->left = MIN(course->left, cell % COURSE_SIDE);
        course->right = MAX(course->right, cell % COURSE_SIDE);
        course->top = MIN(course->top, cell / COURSE_SIDE);
        course->bottom = cell / COURSE_SIDE;
    }
    for (int y = course->top; y <= course->bottom; y++) {
        for (int cell = y * COURSE_SIDE + course->left; cell <= y * COURSE_SIDE + course->right;
             cell++)
            if (course->ground[cell] == GROUND_WALL &&
                (builder->passes[cell] || random_fraction(builder->dice) >= OBSTACLE_CHANCE))
                course->ground[cell] = GROUND_BARE;
    }
}

bool build_course(const struct route *route, bool is_roomy, struct random *dice,
                  struct course *course)
{
    struct builder builder = {.course = course, .dice = dice, .is_roomy = is_roomy};
    *course = (struct course){.start = COURSE_CELLS / 2 + COURSE_SIDE / 2, .drive.route = *route};
    course->heading = (route->tiles[0] + 1 + 2 * random_below(dice, 2)) % HEADING_COUNT;
    course->ground[course->start] = GROUND_START;
    builder.passes[course->start] = 1;
    builder.is_stop[course->start] = true;
    if (!lay_legs(&builder, 0, course->start))
        return false;
    plant_flags(&builder);
    clear_ground(&builder);
    return true;
}
