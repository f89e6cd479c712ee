/* Finding drives that need fewer tiles than the tray holds, by a depth-first search. */
#include "generate/evolve/course.h"

enum { MAX_TURNS_TRIED = 200000 };

struct hunt {
    const struct course *course;
    int spare[HEADING_COUNT]; /* In the tray. */
    int turns_tried;
    uint8_t passes[COURSE_CELLS];
    /* By cell and axis, the flags on the straight stretch through it. Flags are bits. */
    word flag_at[COURSE_CELLS], in_line[COURSE_CELLS][2];
    word loners; /* No two of these are on one stretch, so each needs a leg of its own. */
    struct drive drive;
};

static word survey_flags(struct hunt *hunt)
{
    const uint8_t *ground = hunt->course->ground;
    word all = 0;
    for (int cell = 0, count = 0; cell < COURSE_CELLS; cell++) {
        if (ground[cell] != GROUND_FLAG)
            continue;
        word flag = hunt->flag_at[cell] = bit_of(count++);
        if (!((hunt->in_line[cell][0] | hunt->in_line[cell][1]) & hunt->loners))
            hunt->loners |= flag;
        for (int heading = 0; heading < HEADING_COUNT; heading++)
            for (int at = cell; ground[at] != GROUND_WALL; at += course_way(heading))
                hunt->in_line[at][heading % 2] |= flag;
        all |= flag;
    }
    return all;
}

static bool drive_from(struct hunt *hunt, int from, int heading, word flags, int tiles_left);

static bool turn_at(struct hunt *hunt, int cell, int heading, word flags, int tiles_left)
{
    struct route *route = &hunt->drive.route;
    for (int quarters = 1; quarters < HEADING_COUNT; quarters += 2) {
        int tile = (heading + quarters) % HEADING_COUNT;
        if (!hunt->spare[tile] || hunt->course->ground[cell + course_way(tile)] == GROUND_WALL)
            continue;
        hunt->spare[tile]--;
        route->tiles[route->length++] = (uint8_t)tile;
        if (drive_from(hunt, cell, tile, flags, tiles_left - 1))
            return true;
        route->length--;
        hunt->spare[tile]++;
    }
    return false;
}

/* `flags` are those still to take. A tile may lie only on a bare cell that is new to the car. */
static bool drive_from(struct hunt *hunt, int from, int heading, word flags, int tiles_left)
{
    const uint8_t *ground = hunt->course->ground;
    word out_of_reach = flags & hunt->loners & ~hunt->in_line[from][heading % 2];
    int way = course_way(heading), cell = from, length = 0;
    if (bits_count(&out_of_reach, 1) > tiles_left || hunt->turns_tried++ > MAX_TURNS_TRIED)
        return false;
    while (ground[cell + way] != GROUND_WALL) {
        cell += way;
        hunt->drive.legs[hunt->drive.route.length] = (uint8_t)++length;
        flags &= ~hunt->flag_at[cell];
        if (!flags && ground[cell] == GROUND_GOAL)
            return true;
        if (!hunt->passes[cell]++ && ground[cell] == GROUND_BARE && tiles_left &&
            turn_at(hunt, cell, heading, flags, tiles_left))
            return true;
    }
    for (; cell != from; cell -= way)
        hunt->passes[cell]--;
    return false;
}

/* If there is none, the course is lean, unless the search gave up. */
static bool find_short_cut(struct course *course, struct drive *short_cut)
{
    const struct route *route = &course->drive.route;
    struct hunt hunt = {.course = course};
    FOR_EACH_IN (tile, route->tiles, 0, route->length)
        hunt.spare[*tile]++;
    word flags = survey_flags(&hunt);
    bool is_found = drive_from(&hunt, course->start, course->heading, flags, route->length - 1);
    course->is_lean = !is_found && hunt.turns_tried <= MAX_TURNS_TRIED;
    *short_cut = hunt.drive;
    return is_found;
}

/* Marks the cells of a drive, and gives one that was not yet marked, or -1. */
static int trace(const struct course *course, const struct drive *drive, bool *is_driven)
{
    int cell = course->start, new_cell = -1;
    is_driven[cell] = true;
    for (int leg = 0; leg <= drive->route.length; leg++) {
        for (int i = 0; i < drive->legs[leg]; i++) {
            cell += course_way(leg_heading(course, drive, leg));
            new_cell = is_driven[cell] ? new_cell : cell;
            is_driven[cell] = true;
        }
    }
    return new_cell;
}

void remove_superfluous_tiles(struct course *course)
{
    for (struct drive short_cut; find_short_cut(course, &short_cut);) {
        bool is_driven[COURSE_CELLS] = {0};
        trace(course, &course->drive, is_driven);
        int gap = trace(course, &short_cut, is_driven);
        if (gap >= 0)
            course->ground[gap] = GROUND_WALL;
        else
            course->drive = short_cut;
    }
}
