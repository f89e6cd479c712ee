/* Finds drives that need fewer tiles than the tray holds, by a depth-first search over where to
 * turn.
 *
 * A leg of a drive lies within one stretch: a row or column of cells from wall to wall. Take a set
 * of flags of which no two share a stretch, that is, a matching in the bipartite graph of rows and
 * columns whose edges are flags. Each of those flags needs a leg of its own, so a branch with more
 * of them left than tiles cannot win. Nothing else that could win is pruned, so a search that ends
 * within its limit proves that no tile can be spared. */
#include "generate/evolve/course.h"

/* Up to 300 courses are searched for one level, so each search must be short. */
enum { MAX_TURNS_TRIED = 200000 };

_Static_assert(MAX_ROUTE + 1 <= 64, "each leg has a flag, and a set of flags is one word");

struct short_cut_search {
    const struct course *course;
    int spare[HEADING_COUNT]; /* In the tray. */
    int turns_tried;
    uint8_t passes[COURSE_CELLS];
    /* Sets of flags are bits. A stretch is a row or column of cells from wall to wall. */
    int flag_cells[MAX_ROUTE + 1];
    word flag_at[COURSE_CELLS], ahead[COURSE_CELLS][HEADING_COUNT];
    word matching; /* No two of these are on one stretch, so each needs a leg of its own. */
    struct drive drive;
};

static word flags_on_stretch(const struct short_cut_search *search, int flag, int heading)
{
    const word *ahead = search->ahead[search->flag_cells[flag]];
    return ahead[heading] | ahead[(heading + 2) % HEADING_COUNT];
}

/* Adds a flag of this flag's row to the matching, if there is an augmenting path. */
static bool augment_matching(struct short_cut_search *search, int flag, word *tried)
{
    word row = flags_on_stretch(search, flag, EAST);
    FOR_EACH_BIT (candidate, &row, 1) {
        word column = flags_on_stretch(search, candidate.index, NORTH),
             rival = search->matching & column;
        if (*tried & column)
            continue;
        *tried |= column;
        if (!rival || augment_matching(search, lowest_bit(rival), tried)) {
            search->matching = (search->matching & ~rival) | bit_of(candidate.index);
            return true;
        }
    }
    return false;
}

/* Gives the set of them all. */
static word survey_flags(struct short_cut_search *search)
{
    const uint8_t *ground = search->course->ground;
    int count = 0;
    word all = 0;
    for (int cell = 0; cell < COURSE_CELLS; cell++) {
        if (ground[cell] != GROUND_FLAG)
            continue;
        search->flag_cells[count] = cell;
        all |= search->flag_at[cell] = bit_of(count++);
        for (int heading = 0; heading < HEADING_COUNT; heading++)
            for (int at = cell; ground[at] != GROUND_WALL; at -= course_way(heading))
                search->ahead[at][heading] |= search->flag_at[cell];
    }
    for (int flag = 0; flag < count; flag++)
        if (!(search->matching & flags_on_stretch(search, flag, EAST)))
            augment_matching(search, flag, &(word){0});
    return all;
}

static bool drive_from(struct short_cut_search *search, int from, int heading, word flags,
                       int tiles_left);

static bool turn_at(struct short_cut_search *search, int cell, int heading, word flags,
                    int tiles_left)
{
    struct route *route = &search->drive.route;
    for (int quarters = 1; quarters < HEADING_COUNT; quarters += 2) {
        int tile = (heading + quarters) % HEADING_COUNT;
        if (!search->spare[tile] || search->course->ground[cell + course_way(tile)] == GROUND_WALL)
            continue;
        search->spare[tile]--;
        route->tiles[route->length++] = (uint8_t)tile;
        if (drive_from(search, cell, tile, flags, tiles_left - 1))
            return true;
        route->length--;
        search->spare[tile]++;
    }
    return false;
}

/* `flags` are those still to take. A tile may lie only on a bare cell that is new to the car. */
static bool drive_from(struct short_cut_search *search, int from, int heading, word flags,
                       int tiles_left)
{
    const uint8_t *ground = search->course->ground;
    word out_of_reach = flags & search->matching & ~search->ahead[from][heading];
    int way = course_way(heading), cell = from, length = 0;
    if (bits_count(&out_of_reach, 1) > tiles_left || search->turns_tried++ > MAX_TURNS_TRIED)
        return false;
    while (ground[cell + way] != GROUND_WALL) {
        cell += way;
        search->drive.legs[search->drive.route.length] = (uint8_t)++length;
        flags &= ~search->flag_at[cell];
        if (!flags && ground[cell] == GROUND_GOAL)
            return true;
        if (!search->passes[cell]++ && ground[cell] == GROUND_BARE && tiles_left &&
            turn_at(search, cell, heading, flags, tiles_left))
            return true;
    }
    for (; cell != from; cell -= way)
        search->passes[cell]--;
    return false;
}

/* If there is none, the course is minimal, unless the search gave up. */
static bool find_short_cut(struct course *course, struct drive *short_cut)
{
    const struct route *route = &course->drive.route;
    struct short_cut_search search = {.course = course};
    FOR_EACH_IN (tile, route->tiles, 0, route->length)
        search.spare[*tile]++;
    word flags = survey_flags(&search);
    bool is_found = drive_from(&search, course->start, course->heading, flags, route->length - 1);
    course->is_minimal = !is_found && search.turns_tried <= MAX_TURNS_TRIED;
    *short_cut = search.drive;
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
