/* A sketch is drawn in three steps: an empty frame, terrain, and things.
 *
 * The frame is a new rectangle with the example's kinds of sides. If the example keeps something in
 * its frame that every level needs, such as a gate or a counter, that frame is used as it is.
 * Terrain is a Markov random field, drawn cell by cell: each cell copies one of the example's that
 * has the same neighbours on the sides drawn so far. That carries over straight walls, wires and
 * lattices. Things that the example has in plenty are drawn in that way too. The other things are
 * some of the example's, whole, each at a random place where it has the neighbours that it needs.
 */
#include "generate/style/sketch.h"

#include "generate/style/edits.h"

enum {
    /* Inside the frame. Random levels that are larger take long to search, and are mostly idle. */
    WIDEST = 13,
    TALLEST = 11,
    NARROWEST = 3,
    PROBES = 300, /* For a cell with the same neighbours: a few for each cell of a usual level. */
    MOST_PLACED_TERRAIN = 8, /* A tile that is rarer than this is placed, not drawn as terrain. */
    TRIES = 40,
    REPAIRS = 4,
};

struct artist {
    struct sketch *sketch;
    const struct conventions *example;
    struct conventions *own;
    struct random *dice;
    int left, top, width, height; /* Around the example's free cells. */
    int_vec free_cells;           /* The example's. */
    bool keeps_frame, is_shrunk;
    int *counts;
    int *terrain; /* By tile: what is left of it without the things that are placed. */
};

static const struct tile *example_tile(const struct artist *artist, int cell)
{
    return tile_in(&artist->example->set, &artist->example->level, cell);
}

static bool has_fixed_count(const struct artist *artist, const struct tile *tile,
                            bool of_decoration)
{
    const struct conventions *example = artist->example;
    FOR_EACH_BIT (object, tile->objects, example->set.words) {
        const struct object_conventions *own = &example->objects[object.index];
        if (own->least == own->most &&
            bit_test(example->decoration, object.index) == of_decoration &&
            !bit_test(example->set.tiles.at[example->floor].objects, object.index))
            return true;
    }
    return false;
}

/* A thing that must be as many as another, or that a win condition pairs, cannot come in any
 * number. */
static bool is_counted(const struct artist *artist, const struct tile *tile)
{
    const struct conventions *example = artist->example;
    FOR_EACH (pairing, example->roles.pairings)
        if (bit_test(tile->objects, pairing->subject->objects.at[0]) ||
            bit_test(tile->objects, pairing->place->objects.at[0]))
            return true;
    for (int object = 0; object < example->game->objects.count; object++) {
        int partner = example->objects[object].partner;
        if (bit_test(tile->objects, object) != bit_test(tile->objects, partner))
            return true;
    }
    return has_fixed_count(artist, tile, false);
}

static bool is_placed(const struct artist *artist, const struct tile *tile)
{
    return !is_ground(tile) &&
           (artist->example->set.tiles.at[tile->plain].uses <= MOST_PLACED_TERRAIN ||
            is_counted(artist, tile));
}

static bool list_terrain(struct artist *artist)
{
    const struct conventions *example = artist->example;
    const struct tile *tiles = example->set.tiles.at;
    artist->terrain = ARENA_NEW(&artist->sketch->arena, int, example->set.tiles.count);
    for (int tile = 0; artist->terrain && tile < example->set.tiles.count; tile++) {
        if (tiles[tile].kind == TILE_FOREIGN)
            continue;
        int under =
            is_placed(artist, &tiles[tile]) ? tile_beneath(example, tile) : tiles[tile].plain;
        artist->terrain[tile] = is_placed(artist, &tiles[under]) ? example->floor : under;
    }
    return artist->terrain;
}

static int terrain_under(const struct artist *artist, int cell)
{
    return artist->terrain[artist->example->level.tiles[cell]];
}

static void survey_example(struct artist *artist)
{
    const struct conventions *example = artist->example;
    const struct grid *level = &example->level;
    int right = 0, bottom = 0;
    artist->left = artist->top = INT32_MAX;
    /* Some games' walls are drawn in parts that fit only as the author set them. */
    artist->keeps_frame = !random_below(artist->dice, 4);
    for (int cell = 0; cell < grid_cells(level); cell++) {
        const struct tile *tile = example_tile(artist, cell);
        artist->keeps_frame |= has_fixed_count(artist, tile, true) ||
                               (example->fixed[cell] &&
                                (tile->kind == TILE_THING || has_fixed_count(artist, tile, false)));
        if (example->fixed[cell])
            continue;
        VEC_PUSH(&artist->sketch->arena, artist->free_cells, cell);
        artist->left = MIN(artist->left, cell / level->height);
        artist->top = MIN(artist->top, cell % level->height);
        right = MAX(right, cell / level->height);
        bottom = MAX(bottom, cell % level->height);
    }
    artist->width = right - artist->left + 1;
    artist->height = bottom - artist->top + 1;
    artist->is_shrunk = artist->free_cells.count > 3 * WIDEST * TALLEST;
    artist->keeps_frame &= !artist->is_shrunk;
}

/* What the example has just beyond its free cells on one side; NO_TILE where that is its edge. */
static int side_tile(const struct artist *artist, int direction)
{
    const struct grid *level = &artist->example->level;
    bool is_upright = direction == MOVE_LEFT || direction == MOVE_RIGHT;
    int corner =
            (artist->left + (direction == MOVE_RIGHT ? artist->width - 1 : 0)) * level->height +
            artist->top + (direction == MOVE_DOWN ? artist->height - 1 : 0),
        first = grid_neighbour(level, corner, direction);
    for (int i = 0; first >= 0 && i < (is_upright ? artist->height : artist->width); i++) {
        const struct tile *tile =
            example_tile(artist, first + i * (is_upright ? 1 : level->height));
        if (tile->is_solid && tile->kind != TILE_THING)
            return tile->plain;
    }
    return first < 0 ? NO_TILE : terrain_under(artist, first);
}

static bool make_room(struct artist *artist, int width, int height)
{
    struct arena *arena = &artist->sketch->arena;
    artist->own->level = (struct grid){width, height, ARENA_NEW(arena, int, width *height)};
    artist->own->fixed = ARENA_NEW(arena, bool, width *height);
    return !arena->failed;
}

static int vary_side(const struct artist *artist, int side, int most)
{
    int varied = MIN(side, most) + random_below(artist->dice, 3) - 1;
    return side < NARROWEST ? side : MAX(varied, (int)NARROWEST);
}

static bool draw_new_frame(struct artist *artist)
{
    int sides[DIRECTION_COUNT];
    for (int direction = 0; direction < DIRECTION_COUNT; direction++)
        sides[direction] = side_tile(artist, direction);
    int width = vary_side(artist, artist->width, WIDEST) + (sides[MOVE_LEFT] != NO_TILE) +
                (sides[MOVE_RIGHT] != NO_TILE);
    int height = vary_side(artist, artist->height, TALLEST) + (sides[MOVE_UP] != NO_TILE) +
                 (sides[MOVE_DOWN] != NO_TILE);
    if (!make_room(artist, width, height))
        return false;
    struct grid *frame = &artist->own->level;
    for (int cell = 0; cell < grid_cells(frame); cell++) {
        frame->tiles[cell] = artist->example->floor;
        for (int direction = DIRECTION_COUNT; direction--;) {
            if (sides[direction] == NO_TILE || grid_neighbour(frame, cell, direction) >= 0)
                continue;
            frame->tiles[cell] = sides[direction];
            artist->own->fixed[cell] = true;
        }
    }
    return true;
}

/* Decoration that only this level has, such as its number, is left out. */
static bool copy_frame(struct artist *artist)
{
    const struct conventions *example = artist->example;
    if (!make_room(artist, example->level.width, example->level.height))
        return false;
    for (int cell = 0; cell < grid_cells(&example->level); cell++) {
        const struct tile *tile = example_tile(artist, cell);
        bool is_kept =
            tile->plain != example->level.tiles[cell] && has_fixed_count(artist, tile, true);
        artist->own->fixed[cell] = example->fixed[cell] || is_kept;
        artist->own->level.tiles[cell] =
            is_kept || (example->fixed[cell] && tile->kind == TILE_FLOOR &&
                        is_on_rim(&example->level, cell))
                ? example->level.tiles[cell]
            : !example->fixed[cell] ? example->floor
            : tile->kind == TILE_FLOOR && tile->uses > MOST_PLACED_TERRAIN
                ? example->level.tiles[cell]
                : tile->plain;
    }
    return true;
}

/* Terrain comes in whatever amount it is drawn, and a part of a large level has only some of
 * its things. */
static bool loosen_counts(struct artist *artist)
{
    const struct conventions *example = artist->example;
    int objects = example->game->objects.count;
    struct object_conventions *own =
        arena_copy(&artist->sketch->arena, example->objects, (size_t)objects, sizeof *own);
    if (!(artist->own->objects = own))
        return false;
    FOR_EACH (thing, example->roles.things) {
        FOR_EACH (object, thing->objects) {
            bool is_free = own[*object].least != own[*object].most;
            if (is_free && (thing->role == ROLE_FIXTURE || artist->is_shrunk))
                own[*object].least = 0;
            if (is_free && thing->count > MOST_PLACED_TERRAIN && own[*object].most < INT32_MAX)
                own[*object].most = MAX(own[*object].most, 2 * thing->count);
        }
    }
    return true;
}

/* How many of the known neighbours of a new cell differ from those of one of the example's. Cells
 * are drawn column by column, so those are the ones to the left and above, and the frame. A
 * neighbour at a side counts for two at a corner. */
static int count_mismatches(const struct artist *artist, int cell, int source)
{
    const struct grid *grid = &artist->sketch->grid;
    int count = 0;
    for (int dx = -1; dx <= 1; dx++) {
        for (int dy = -1; dy <= 1; dy++) {
            int own = grid_offset(grid, cell, dx, dy),
                other = grid_offset(&artist->example->level, source, dx, dy);
            if (own >= cell && other >= 0 && !artist->own->fixed[own])
                continue;
            count += (own < 0 ? NO_TILE : artist->terrain[grid->tiles[own]]) ==
                             (other < 0 ? NO_TILE : terrain_under(artist, other))
                         ? 0
                     : dx && dy ? 1
                                : 2;
        }
    }
    return count;
}

static int draw_terrain(const struct artist *artist, int cell)
{
    int best = 0, least = INT32_MAX;
    for (int i = 0; i < MIN((int)PROBES, 4 * artist->free_cells.count) && least; i++) {
        int source = artist->free_cells.at[random_below(artist->dice, artist->free_cells.count)],
            count = count_mismatches(artist, cell, source);
        best = count < least ? source : best;
        least = MIN(least, count);
    }
    return terrain_under(artist, best);
}

/* Terrain that lacks a neighbour goes. A part of a kept frame gets its old neighbours back. */
static void repair_terrain(struct artist *artist)
{
    struct grid *grid = &artist->sketch->grid;
    for (int cell = 0; cell < grid_cells(grid); cell++) {
        if (has_right_neighbours(artist->own, grid, cell))
            continue;
        bool is_original =
            artist->keeps_frame && grid->tiles[cell] == example_tile(artist, cell)->plain;
        if (!is_original && !artist->own->fixed[cell])
            grid->tiles[cell] = artist->example->floor;
        for (int direction = 0; is_original && direction < DIRECTION_COUNT; direction++) {
            int next = grid_neighbour(grid, cell, direction);
            if (next >= 0 && !artist->own->fixed[next])
                grid->tiles[next] = terrain_under(artist, next);
        }
    }
}

/* A random level is seldom solvable when it is as tight as the author's, so in most sketches some
 * cells get a second chance to be floor. */
static void lay_terrain(struct artist *artist)
{
    struct grid *grid = &artist->sketch->grid;
    double openness = 1.5 * random_fraction(artist->dice) - 0.5;
    for (int cell = 0; cell < grid_cells(grid); cell++) {
        if (artist->own->fixed[cell])
            continue;
        int tile = draw_terrain(artist, cell);
        grid->tiles[cell] =
            tile != artist->example->floor && random_fraction(artist->dice) < openness
                ? draw_terrain(artist, cell)
                : tile;
    }
    for (int i = 0; i < REPAIRS; i++)
        repair_terrain(artist);
}

typedef VEC(struct shape) shape_vec;

static shape_vec list_things(struct artist *artist)
{
    const struct conventions *example = artist->example;
    struct arena *arena = &artist->sketch->arena;
    shape_vec shapes = {0};
    bool *is_listed = ARENA_NEW(arena, bool, grid_cells(&example->level));
    FOR_EACH (cell, artist->free_cells) {
        if (!is_listed || is_listed[*cell] || !is_placed(artist, example_tile(artist, *cell)) ||
            (artist->keeps_frame && artist->own->fixed[*cell]))
            continue;
        struct shape shape = shape_at(example, &example->level, *cell);
        shape = shape.count ? shape : (struct shape){1, {*cell}};
        FOR_EACH_IN (part, shape.cells, 0, shape.count)
            is_listed[*part] = true;
        VEC_PUSH(arena, shapes, shape);
    }
    return shapes;
}

/* Moves a random choice of the shapes to the front, and gives their number. Few things are likelier
 * to make a solvable level, and edits add more later. */
static int choose_things(struct artist *artist, shape_vec shapes)
{
    const struct conventions *example = artist->example;
    for (int tries = 0; tries < TRIES; tries++) {
        double share = random_fraction(artist->dice) *
                       MIN(1, (double)grid_cells(&artist->sketch->grid) / artist->free_cells.count);
        int chosen = 0;
        count_objects(artist->own, &artist->sketch->grid, artist->counts);
        FOR_EACH (shape, shapes) {
            if (random_fraction(artist->dice) > share &&
                !has_fixed_count(artist, example_tile(artist, shape->cells[0]), false))
                continue;
            FOR_EACH_IN (part, shape->cells, 0, shape->count)
                FOR_EACH_BIT (object, example_tile(artist, *part)->objects, example->set.words)
                    artist->counts[object.index]++;
            struct shape first = shapes.at[chosen];
            shapes.at[chosen++] = *shape;
            *shape = first;
        }
        bool fits = true;
        FOR_EACH (thing, example->roles.things) {
            const struct object_conventions *own = &artist->own->objects[thing->objects.at[0]];
            int count = artist->counts[thing->objects.at[0]];
            fits &= thing->role == ROLE_WALL ||
                    (count >= own->least && count == artist->counts[own->partner]);
        }
        if (fits)
            return chosen;
    }
    return shapes.count;
}

static bool place_thing(struct artist *artist, const struct shape *shape, struct grid *trial)
{
    struct grid *grid = &artist->sketch->grid;
    int under = terrain_under(artist, shape->cells[0]);
    for (int tries = 0; tries < 4 * TRIES; tries++) {
        int cell = random_below(artist->dice, grid_cells(grid));
        if (is_placed(artist, tile_in(&artist->own->set, grid, cell)) ||
            (tries < 2 * TRIES && grid->tiles[cell] != under))
            continue;
        copy_tiles(trial, grid);
        bool fits = stamp_shape(artist->own, &artist->example->level, shape, trial, cell);
        for (int other = 0; fits && other < grid_cells(grid); other++)
            fits = trial->tiles[other] == grid->tiles[other] ||
                   has_right_neighbours(artist->own, trial, other);
        if (fits)
            return copy_tiles(grid, trial);
    }
    return false;
}

bool draw_sketch(struct sketch *sketch, const struct conventions *example, struct random *dice)
{
    *sketch = (struct sketch){.conventions = *example};
    struct artist artist = {sketch, example, &sketch->conventions, dice,
                            .counts = ARENA_NEW(&sketch->arena, int, example->game->objects.count)};
    survey_example(&artist);
    if (!artist.free_cells.count || !list_terrain(&artist) ||
        !(artist.keeps_frame ? copy_frame : draw_new_frame)(&artist) || !loosen_counts(&artist))
        return false;
    sketch->grid = grid_copy(&sketch->arena, &sketch->conventions.level);
    struct grid trial = grid_copy(&sketch->arena, &sketch->conventions.level);
    shape_vec shapes = list_things(&artist);
    if (sketch->arena.failed)
        return false;
    lay_terrain(&artist);
    int count = choose_things(&artist, shapes);
    for (int i = 0; i < MIN(count, shapes.count); i++)
        if (!place_thing(&artist, &shapes.at[i], &trial))
            return false;
    return keeps_conventions(&sketch->conventions, &sketch->grid, artist.counts);
}
