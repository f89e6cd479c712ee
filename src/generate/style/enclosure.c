/* Finds the cells of a level that no suggestion may change: its enclosing wall, and all beyond it.
 *
 * The play area is what can be reached from some player, piece or goal without crossing a solid
 * tile. The outside is the open ground apart from it that reaches the grid's edge. The enclosing
 * wall is every solid tile that touches the outside or the edge, even at a corner. */
#include "generate/style/conventions.h"

enum zone { ZONE_NONE, ZONE_PLAY, ZONE_OUTSIDE };

/* The play area may grow this far into a thick wall. What lies deeper is often a picture. */
enum { DEEPEST_CUT = 2 };

/* A level narrower than this has no room to spare for a margin of bare floor. */
enum { LEAST_SIDE_WITH_MARGIN = 6 };

static const struct tile *tile_at(const struct conventions *conventions, int cell)
{
    return tile_in(&conventions->set, &conventions->level, cell);
}

static void flood(const struct conventions *conventions, uint8_t *zones, int *queue, enum zone zone)
{
    const struct grid *grid = &conventions->level;
    int count = 0;
    for (int cell = 0; cell < grid_cells(grid); cell++) {
        const struct tile *tile = tile_at(conventions, cell);
        if (!zones[cell] && (zone == ZONE_PLAY ? tile->kind == TILE_THING &&
                                                     !(tile->is_solid && is_on_rim(grid, cell))
                                               : !tile->is_solid && is_on_rim(grid, cell)))
            zones[queue[count++] = cell] = (uint8_t)zone;
    }
    for (int done = 0; done < count; done++) {
        for (int direction = 0; direction < DIRECTION_COUNT; direction++) {
            int next = grid_neighbour(grid, queue[done], direction);
            if (next >= 0 && !zones[next] && !tile_at(conventions, next)->is_solid)
                zones[queue[count++] = next] = (uint8_t)zone;
        }
    }
}

static bool is_near(const struct grid *grid, const uint8_t *zones, int cell, enum zone zone,
                    int reach)
{
    for (int dx = -reach; dx <= reach; dx++) {
        for (int dy = -reach; dy <= reach; dy++) {
            int other = grid_offset(grid, cell, dx, dy);
            if (other >= 0 && zones[other] == zone)
                return true;
        }
    }
    return false;
}

/* A wall with a gate lets the play area leak out. It still encloses the level if it makes up three
 * quarters of the rectangle around all solid tiles. */
static void fix_gated_wall(struct conventions *conventions)
{
    const struct grid *grid = &conventions->level;
    int left = grid->width, right = -1, top = grid->height, bottom = -1, solid = 0;
    for (int cell = 0; cell < grid_cells(grid); cell++) {
        if (!tile_at(conventions, cell)->is_solid)
            continue;
        left = MIN(left, cell / grid->height);
        right = MAX(right, cell / grid->height);
        top = MIN(top, cell % grid->height);
        bottom = MAX(bottom, cell % grid->height);
    }
    if (right - left < 3 || bottom - top < 3)
        return;
    for (int pass = 0; pass < 2; pass++) {
        for (int cell = 0; cell < grid_cells(grid); cell++) {
            int x = cell / grid->height, y = cell % grid->height;
            if (x > left && x < right && y > top && y < bottom)
                continue;
            solid += tile_at(conventions, cell)->is_solid;
            conventions->fixed[cell] |= pass;
        }
        if (4 * solid < 3 * 2 * (right - left + bottom - top))
            return;
    }
}

static bool has_margin(const struct conventions *conventions)
{
    const struct grid *grid = &conventions->level;
    for (int cell = 0; cell < grid_cells(grid); cell++)
        if (is_on_rim(grid, cell) && grid->tiles[cell] != grid->tiles[0])
            return false;
    return bits_count(tile_at(conventions, 0)->objects, conventions->set.words) > 1 ||
           MIN(grid->width, grid->height) >= LEAST_SIDE_WITH_MARGIN;
}

void find_fixed_cells(struct conventions *conventions)
{
    const struct grid *grid = &conventions->level;
    int cells = grid_cells(grid), *queue = ARENA_NEW(&conventions->arena, int, cells);
    uint8_t *zones = ARENA_NEW(&conventions->arena, uint8_t, cells);
    conventions->fixed = ARENA_NEW(&conventions->arena, bool, cells);
    if (conventions->arena.failed)
        return;
    flood(conventions, zones, queue, ZONE_PLAY);
    flood(conventions, zones, queue, ZONE_OUTSIDE);
    bool keeps_rim = has_margin(conventions);
    for (int cell = 0; cell < cells; cell++) {
        bool is_solid = tile_at(conventions, cell)->is_solid;
        conventions->fixed[cell] = (is_on_rim(grid, cell) && (is_solid || keeps_rim)) ||
                                   (zones[cell] != ZONE_PLAY &&
                                    (!is_solid || is_near(grid, zones, cell, ZONE_OUTSIDE, 1) ||
                                     !is_near(grid, zones, cell, ZONE_PLAY, DEEPEST_CUT)));
    }
    fix_gated_wall(conventions);
}
