/* Learning conventions, and testing a grid against them.
 *
 * A convention is something that holds in every level that the author drew, the given one included,
 * so the given level always keeps them. The danger is to take an accident for a convention. For
 * neighbours, that is judged by description length: a convention is accepted if stating it takes
 * fewer nats than it saves, against neighbours that are drawn at random from the same levels. */
#include "generate/style/conventions.h"

#include <math.h>

enum {
    MOST_CELLS_STUDIED = 1 << 17, /* Several hundred levels show all there is to see. */
    /* Two levels that agree on a piece's number make a convention, but walls and decoration are so
     * many that it is only taken from more. */
    LEVELS_TO_FIX_A_THING = 2,
    LEVELS_TO_FIX_GROUND = 4,
    LEAST_GROWTH = 2, /* A thing's number may grow by a half, or by this. More is clutter. */
};

/* The cost of saying that there is a convention at all: about one in twelve accidents passes. */
#define NATS_FOR_A_CONVENTION 2.5

static bool study_levels(struct conventions *conventions, const pzs_board *board)
{
    const pzs_game *game = board->game;
    struct arena *arena = &conventions->arena;
    if (!learn_grid(arena, &conventions->set, board, &conventions->level))
        return false;
    VEC_PUSH(arena, conventions->levels, conventions->level);
    for (int i = 0, cells = 0; i < game->levels.count && cells < MOST_CELLS_STUDIED; i++) {
        pzs_board *other = board_of_level(game, &game->levels.at[i]);
        struct grid grid;
        bool is_given =
            other && other->width == board->width && other->height == board->height &&
            bits_equal(other->planes, board->planes, game->objects.count * board_words(board));
        bool is_read = other && learn_grid(arena, &conventions->set, other, &grid);
        pzs_board_free(other);
        if (!is_read)
            return false;
        cells += grid_cells(&grid);
        if (!is_given)
            VEC_PUSH(arena, conventions->levels, grid);
    }
    return !arena->failed;
}

static const struct thing *thing_of(const struct roles *roles, int object)
{
    FOR_EACH (thing, roles->things)
        if (int_vec_has(&thing->objects, object))
            return thing;
    return NULL;
}

static bool shares_players_layer(const pzs_game *game, int object)
{
    FOR_EACH (player, game->player.objects)
        if (plane_layer(game, *player) == plane_layer(game, object))
            return true;
    return false;
}

static void classify_tile(const struct conventions *conventions, struct tile *tile)
{
    const struct roles *roles = &conventions->roles;
    tile->kind = TILE_FLOOR;
    FOR_EACH_BIT (object, tile->objects, conventions->set.words) {
        const struct thing *thing = thing_of(roles, object.index);
        if (!conventions->objects[object.index].count) {
            tile->kind = TILE_FOREIGN;
            return;
        }
        if (!thing)
            continue;
        enum tile_kind kind = thing->role == ROLE_WALL      ? TILE_WALL
                              : thing->role == ROLE_FIXTURE ? TILE_TERRAIN
                                                            : TILE_THING;
        tile->kind = MAX(tile->kind, kind);
        tile->is_solid |=
            kind == TILE_WALL ||
            (kind == TILE_TERRAIN && shares_players_layer(conventions->game, object.index));
    }
    /* Where the floor is an object that rules test for, a cell without it is a gap. */
    FOR_EACH (object, roles->ground)
        if (tile->kind == TILE_FLOOR && !bit_test(conventions->decoration, *object) &&
            !bit_test(tile->objects, *object))
            tile->kind = TILE_TERRAIN;
}

static bool differ_in(const struct conventions *conventions, const struct tile *a,
                      const struct tile *b, bool in_decoration)
{
    for (int i = 0; i < conventions->set.words; i++)
        if ((a->objects[i] ^ b->objects[i]) &
            (in_decoration ? conventions->decoration[i] : ~conventions->decoration[i]))
            return true;
    return false;
}

static void classify_tiles(struct conventions *conventions, word *floor)
{
    struct tile *tiles = conventions->set.tiles.at;
    int count = conventions->set.tiles.count;
    for (int cell = 0; cell < grid_cells(&conventions->level); cell++)
        tiles[conventions->level.tiles[cell]].uses++;
    FOR_EACH (object, conventions->roles.ground)
        bit_set(floor, *object);
    conventions->floor = find_tile(&conventions->set, floor);
    conventions->wall = NO_TILE;
    for (int i = 0; i < count; i++) {
        classify_tile(conventions, &tiles[i]);
        for (int j = 0; tiles[i].kind != TILE_FOREIGN && j < count; j++)
            if (tiles[i].plain != conventions->floor &&
                (j == conventions->floor || tiles[j].uses > tiles[tiles[i].plain].uses) &&
                !differ_in(conventions, &tiles[i], &tiles[j], false))
                tiles[i].plain = j;
        if (tiles[i].kind == TILE_WALL &&
            (conventions->wall == NO_TILE || tiles[i].uses > tiles[conventions->wall].uses))
            conventions->wall = i;
    }
    /* A level that is full of pieces shows no floor, so its commonest tile stands in. */
    for (int i = 0; find_tile(&conventions->set, floor) == NO_TILE && i < count; i++)
        if (!i || tiles[i].uses > tiles[conventions->floor].uses)
            conventions->floor = i;
}

void count_objects(const struct conventions *conventions, const struct grid *grid, int *counts)
{
    for (int object = 0; object < conventions->game->objects.count; object++)
        counts[object] = 0;
    for (int cell = 0; cell < grid_cells(grid); cell++)
        FOR_EACH_BIT (object, tile_in(&conventions->set, grid, cell)->objects,
                      conventions->set.words)
            counts[object.index]++;
}

static bool is_counted_thing(const struct conventions *conventions, int object)
{
    const struct thing *thing = thing_of(&conventions->roles, object);
    return thing && thing->role != ROLE_WALL;
}

/* `census` has a row for each level, with the number of each object. */
static void learn_range(struct conventions *conventions, const int *census, int object)
{
    struct object_conventions *own = &conventions->objects[object];
    int objects = conventions->game->objects.count, levels = 0, least = own->count,
        most = own->count;
    for (int level = 0; level < conventions->levels.count; level++) {
        int count = census[level * objects + object];
        levels += count > 0;
        least = count ? MIN(least, count) : least;
        most = MAX(most, count);
    }
    bool is_thing = is_counted_thing(conventions, object);
    own->least = own->most = own->count;
    if (int_vec_has(&conventions->game->player.objects, object) || (is_thing && most == 1) ||
        (least == most && levels >= (is_thing ? LEVELS_TO_FIX_A_THING : LEVELS_TO_FIX_GROUND)))
        return;
    int grown = own->count + MAX(own->count / 2, (int)LEAST_GROWTH);
    own->least = !is_thing ? 0 : levels > 1 ? least : (own->count + 1) / 2;
    own->most = !is_thing ? INT32_MAX : levels > 1 ? MIN(most, grown) : grown;
}

static bool is_paired_by_win(const struct roles *roles, int a, int b)
{
    FOR_EACH (pairing, roles->pairings)
        if ((pairing->subject == thing_of(roles, a) && pairing->place == thing_of(roles, b)) ||
            (pairing->subject == thing_of(roles, b) && pairing->place == thing_of(roles, a)))
            return true;
    return false;
}

static void learn_partner(struct conventions *conventions, const int *census, int object)
{
    int objects = conventions->game->objects.count;
    for (int other = 0; other < object && is_counted_thing(conventions, object); other++) {
        int agreeing = 0, disagreeing = !is_counted_thing(conventions, other);
        for (int level = 0; level < conventions->levels.count && !disagreeing; level++) {
            int own = census[level * objects + object], others = census[level * objects + other];
            agreeing += own && own == others;
            disagreeing += own && others && own != others;
        }
        if (!disagreeing && (agreeing >= LEVELS_TO_FIX_A_THING ||
                             is_paired_by_win(&conventions->roles, object, other))) {
            conventions->objects[object].partner = other;
            return;
        }
    }
}

static bool touches_its_like(const struct conventions *conventions, const struct grid *grid,
                             int cell, int object)
{
    for (int direction = 0; direction < DIRECTION_COUNT; direction++) {
        int next = grid_neighbour(grid, cell, direction);
        if (next >= 0 && bit_test(tile_in(&conventions->set, grid, next)->objects, object))
            return true;
    }
    return false;
}

/* What the levels that have an object show of it. Tiles count from 1, after the grid's edge. */
struct evidence {
    int *uses, cells; /* By tile, and in all. */
    int count, clustered;
};

static void weigh_bond(const struct conventions *conventions, const struct evidence *evidence,
                       struct bond *bond)
{
    int tiles = conventions->set.tiles.count, kinds = 1, members = 0, uses = 0;
    bool has_floor = false;
    bond->is_joint = !bit_test(bond->neighbours, 0);
    for (int tile = 0; tile < tiles; tile++)
        kinds += evidence->uses[tile + 1] > 0;
    FOR_EACH_BIT (member, bond->neighbours, words_for(tiles + 1)) {
        members++;
        uses += evidence->uses[member.index];
        has_floor |= member.index && conventions->set.tiles.at[member.index - 1].kind == TILE_FLOOR;
        bond->is_joint &= member.index && !is_ground(&conventions->set.tiles.at[member.index - 1]);
    }
    double saved = evidence->count * log((double)evidence->cells / uses);
    if (has_floor || saved <= members * log(kinds) + NATS_FOR_A_CONVENTION)
        *bond = (struct bond){0};
}

static void learn_neighbours(struct conventions *conventions, const int *census, int object)
{
    struct object_conventions *own = &conventions->objects[object];
    const struct tile_set *set = &conventions->set;
    struct evidence evidence = {.uses = ARENA_NEW(&conventions->arena, int, set->tiles.count + 1)};
    FOR_EACH_IN (bond, own->bonds, 0, DIRECTION_COUNT)
        bond->neighbours = ARENA_NEW(&conventions->arena, word, words_for(set->tiles.count + 1));
    if (conventions->arena.failed)
        return;
    FOR_EACH (grid, conventions->levels) {
        if (!census[(grid - conventions->levels.at) * conventions->game->objects.count + object])
            continue;
        evidence.cells += grid_cells(grid) + grid->width;
        evidence.uses[0] += grid->width;
        for (int cell = 0; cell < grid_cells(grid); cell++) {
            evidence.uses[grid->tiles[cell] + 1]++;
            if (!bit_test(tile_in(set, grid, cell)->objects, object))
                continue;
            evidence.count++;
            evidence.clustered += touches_its_like(conventions, grid, cell, object);
            for (int direction = 0; direction < DIRECTION_COUNT; direction++) {
                int next = grid_neighbour(grid, cell, direction);
                bit_set(own->bonds[direction].neighbours, next < 0 ? 0 : grid->tiles[next] + 1);
            }
        }
    }
    FOR_EACH_IN (bond, own->bonds, 0, DIRECTION_COUNT)
        weigh_bond(conventions, &evidence, bond);
    /* Two that touch are one piece of evidence, hence the half. */
    double by_chance = 1 - pow(1 - (double)evidence.count / evidence.cells, DIRECTION_COUNT);
    own->is_clustered = evidence.clustered == evidence.count &&
                        -log(by_chance) * evidence.count / 2 > 2 * NATS_FOR_A_CONVENTION;
    own->is_solitary =
        !evidence.clustered && -log(1 - by_chance) * evidence.count / 2 > 2 * NATS_FOR_A_CONVENTION;
}

bool learn_conventions(struct conventions *conventions, const pzs_board *board)
{
    const pzs_game *game = board->game;
    int objects = game->objects.count;
    struct arena *arena = &conventions->arena;
    *conventions =
        (struct conventions){.game = game, .set = {.game = game, .words = words_for(objects)}};
    if (!find_roles(board, &conventions->roles) || !study_levels(conventions, board))
        return false;
    int *census = ARENA_NEW(arena, int, conventions->levels.count *objects);
    word *floor = ARENA_NEW(arena, word, conventions->set.words);
    conventions->objects = ARENA_NEW(arena, struct object_conventions, objects);
    conventions->decoration = conventions->roles.decoration;
    if (arena->failed)
        return false;
    FOR_EACH (grid, conventions->levels)
        count_objects(conventions, grid, census + (grid - conventions->levels.at) * objects);
    for (int object = 0; object < objects; object++)
        conventions->objects[object] =
            (struct object_conventions){.count = census[object], .partner = object};
    classify_tiles(conventions, floor);
    for (int object = 0; object < objects; object++) {
        if (!census[object])
            continue;
        learn_range(conventions, census, object);
        learn_partner(conventions, census, object);
        if (!bit_test(conventions->decoration, object) && object != game->background)
            learn_neighbours(conventions, census, object);
    }
    find_fixed_cells(conventions);
    return !arena->failed;
}

void conventions_release(struct conventions *conventions)
{
    arena_release(&conventions->roles.arena);
    arena_release(&conventions->arena);
}

bool has_right_neighbours(const struct conventions *conventions, const struct grid *grid, int cell)
{
    FOR_EACH_BIT (object, tile_in(&conventions->set, grid, cell)->objects, conventions->set.words) {
        const struct object_conventions *own = &conventions->objects[object.index];
        for (int direction = 0; direction < DIRECTION_COUNT; direction++) {
            if (!own->bonds[direction].neighbours)
                continue;
            int next = grid_neighbour(grid, cell, direction);
            if (!bit_test(own->bonds[direction].neighbours, next < 0 ? 0 : grid->tiles[next] + 1))
                return false;
        }
        if ((own->is_clustered || own->is_solitary) &&
            touches_its_like(conventions, grid, cell, object.index) != own->is_clustered)
            return false;
    }
    return true;
}

/* The usual look of a tile comes and goes with it. Any other decoration stays where it is. */
static bool may_replace(const struct conventions *conventions, int old, int new)
{
    const struct tile *tiles = conventions->set.tiles.at;
    return tiles[new].kind != TILE_FOREIGN &&
           ((tiles[old].plain == old && tiles[new].plain == new) ||
            !differ_in(conventions, &tiles[old], &tiles[new], true));
}

bool keeps_conventions(const struct conventions *conventions, const struct grid *grid, int *counts)
{
    const int *old = conventions->level.tiles;
    for (int cell = 0; cell < grid_cells(grid); cell++)
        if (grid->tiles[cell] != old[cell] &&
            (conventions->fixed[cell] || !may_replace(conventions, old[cell], grid->tiles[cell])))
            return false;
    count_objects(conventions, grid, counts);
    for (int object = 0; object < conventions->game->objects.count; object++) {
        const struct object_conventions *own = &conventions->objects[object];
        if (counts[object] < own->least || counts[object] > own->most ||
            counts[object] != counts[own->partner])
            return false;
    }
    for (int cell = 0; cell < grid_cells(grid); cell++)
        if (!has_right_neighbours(conventions, grid, cell))
            return false;
    return true;
}

pzs_status board_keeps_conventions(const struct conventions *conventions, const pzs_board *board,
                                   bool *keeps)
{
    struct arena arena = {0};
    struct grid grid;
    int *counts = ARENA_NEW(&arena, int, conventions->game->objects.count);
    *keeps = counts && read_grid(&arena, &conventions->set, board, &grid) &&
             keeps_conventions(conventions, &grid, counts);
    pzs_status status = arena.failed ? PZS_NO_MEMORY : PZS_OK;
    arena_release(&arena);
    return status;
}

static bool is_joined(const struct conventions *conventions, const struct grid *grid, int cell,
                      int next, int direction)
{
    const struct tile *other = tile_in(&conventions->set, grid, next);
    FOR_EACH_BIT (object, tile_in(&conventions->set, grid, cell)->objects, conventions->set.words) {
        const struct object_conventions *own = &conventions->objects[object.index];
        if (own->bonds[direction].is_joint ||
            (own->is_clustered && thing_of(&conventions->roles, object.index) &&
             other->kind == TILE_THING && bit_test(other->objects, object.index) &&
             thing_of(&conventions->roles, object.index)->role == ROLE_PIECE))
            return true;
    }
    return false;
}

struct shape shape_at(const struct conventions *conventions, const struct grid *grid, int cell)
{
    static const int opposite[] = {[MOVE_UP] = MOVE_DOWN,
                                   [MOVE_DOWN] = MOVE_UP,
                                   [MOVE_LEFT] = MOVE_RIGHT,
                                   [MOVE_RIGHT] = MOVE_LEFT};
    struct shape shape = {1, {cell}};
    for (int done = 0; done < shape.count; done++) {
        for (int direction = 0; direction < DIRECTION_COUNT; direction++) {
            int at = shape.cells[done], next = grid_neighbour(grid, at, direction);
            if (next < 0 || int_vec_has(&(int_vec){shape.cells, shape.count, 0}, next) ||
                (!is_joined(conventions, grid, at, next, direction) &&
                 !is_joined(conventions, grid, next, at, opposite[direction])))
                continue;
            if (shape.count == LARGEST_THING)
                return (struct shape){0};
            shape.cells[shape.count++] = next;
        }
    }
    return shape;
}
