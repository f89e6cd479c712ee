/* Finding drives that need fewer tiles than the tray holds, by a depth-first search. */
#include "generate/evolve/course.h"

enum { MAX_TURNS_TRIED = 200000 };

struct hunt {
    const struct course *course;
    int spare[HEADING_COUNT]; /* In the tray. */
    int turns_tried;
    uint8_t passes[COURSE_CELLS];
    /* Sets of flags are bits. A stretch is a row or column of cells from wall to wall. */
    int flag_cells[MAX_ROUTE + 1];
    word flag_at[COURSE_CELLS], ahead[COURSE_CELLS][HEADING_COUNT];
    word loners; /* No two of these are on one stretch, so each needs a leg of its own. */
    struct drive drive;
};

static word flags_on_stretch(const struct hunt *hunt, int flag, int heading)
{
    const word *ahead = hunt->ahead[hunt->flag_cells[flag]];
    return ahead[heading] | ahead[(heading + 2) % HEADING_COUNT];
}

/* Gives a flag's row a loner, moving others along their rows to make room. Rows and columns are the
 * sides of a bipartite graph, and this is the search for an augmenting path. */
static bool find_loner(struct hunt *hunt, int flag, word *tried)
{
    word row = flags_on_stretch(hunt, flag, EAST);
    FOR_EACH_BIT (candidate, &row, 1) {
        word column = flags_on_stretch(hunt, candidate.index, NORTH), rival = hunt->loners & column;
        if (*tried & column)
            continue;
        *tried |= column;
        if (!rival || find_loner(hunt, lowest_bit(rival), tried)) {
            hunt->loners = (hunt->loners & ~rival) | bit_of(candidate.index);
            return true;
        }
    }
    return false;
}

/* Gives the set of them all. */
static word survey_flags(struct hunt *hunt)
{
    const uint8_t *ground = hunt->course->ground;
    int count = 0;
    word all = 0;
    for (int cell = 0; cell < COURSE_CELLS; cell++) {
        if (ground[cell] != GROUND_FLAG)
            continue;
        hunt->flag_cells[count] = cell;
        all |= hunt->flag_at[cell] = bit_of(count++);
        for (int heading = 0; heading < HEADING_COUNT; heading++)
            for (int at = cell; ground[at] != GROUND_WALL; at -= course_way(heading))
                hunt->ahead[at][heading] |= hunt->flag_at[cell];
    }
    for (int flag = 0; flag < count; flag++)
        if (!(hunt->loners & flags_on_stretch(hunt, flag, EAST)))
            find_loner(hunt, flag, &(word){0});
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
    word out_of_reach = flags & hunt->loners & ~hunt->ahead[from][heading];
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
