#include "generate/style/tiles.h"

#include "base/hash.h"

static int *find_slot(const struct tile_set *set, const word *objects)
{
    uint64_t hash = 0, mask = (uint64_t)set->slots.count - 1;
    for (int i = 0; i < set->words; i++)
        hash = hash_mix(hash ^ objects[i]);
    for (;; hash++) {
        int *slot = &set->slots.at[hash & mask];
        if (!*slot || bits_equal(set->tiles.at[*slot - 1].objects, objects, set->words))
            return slot;
    }
}

int find_tile(const struct tile_set *set, const word *objects)
{
    return set->slots.count ? *find_slot(set, objects) - 1 : NO_TILE;
}

static bool add_tile(struct arena *arena, struct tile_set *set, const word *objects)
{
    if (2 * set->tiles.count >= set->slots.count) {
        int room = MAX(64, 2 * set->slots.count), *slots = ARENA_NEW(arena, int, room);
        if (!slots)
            return false;
        set->slots = (int_vec){slots, room, room};
        for (int tile = 0; tile < set->tiles.count; tile++)
            *find_slot(set, set->tiles.at[tile].objects) = tile + 1;
    }
    const word *kept = arena_copy(arena, objects, (size_t)set->words, sizeof(word));
    VEC_PUSH(arena, set->tiles, (struct tile){kept, .plain = set->tiles.count});
    if (!arena->failed)
        *find_slot(set, objects) = set->tiles.count;
    return !arena->failed;
}

/* Makes the grid's room, and gives each cell's set of objects. */
static word *start_grid(struct arena *arena, const struct tile_set *set, const pzs_board *board,
                        struct grid *grid)
{
    int cells = board->width * board->height;
    *grid = (struct grid){board->width, board->height, ARENA_NEW(arena, int, cells)};
    word *sets = ARENA_NEW(arena, word, (size_t)cells * (size_t)set->words);
    if (!sets || !grid->tiles)
        return NULL;
    for (int object = 0; object < board->game->objects.count; object++)
        FOR_EACH_BIT (cell, board_plane(board, object), board_words(board))
            bit_set(sets + (size_t)cell.index * (size_t)set->words, object);
    return sets;
}

bool learn_grid(struct arena *arena, struct tile_set *set, const pzs_board *board,
                struct grid *grid)
{
    const word *objects = start_grid(arena, set, board, grid);
    for (int cell = 0; objects && cell < grid_cells(grid); cell++, objects += set->words) {
        if (find_tile(set, objects) == NO_TILE && !add_tile(arena, set, objects))
            return false;
        grid->tiles[cell] = find_tile(set, objects);
    }
    return objects;
}

bool read_grid(struct arena *arena, const struct tile_set *set, const pzs_board *board,
               struct grid *grid)
{
    const word *objects = start_grid(arena, set, board, grid);
    for (int cell = 0; objects && cell < grid_cells(grid); cell++, objects += set->words)
        if ((grid->tiles[cell] = find_tile(set, objects)) == NO_TILE)
            return false;
    return objects;
}

struct grid grid_copy(struct arena *arena, const struct grid *grid)
{
    return (struct grid){grid->width, grid->height,
                         arena_copy(arena, grid->tiles, (size_t)grid_cells(grid), sizeof(int))};
}

bool copy_tiles(struct grid *to, const struct grid *from)
{
    bool differs = false;
    for (int cell = 0; cell < grid_cells(from); cell++) {
        differs |= to->tiles[cell] != from->tiles[cell];
        to->tiles[cell] = from->tiles[cell];
    }
    return differs;
}

pzs_board *grid_board(const struct tile_set *set, const struct grid *grid)
{
    pzs_board *board = board_new(set->game, grid->width, grid->height, NULL);
    for (int cell = 0; board && cell < grid_cells(grid); cell++)
        FOR_EACH_BIT (object, tile_in(set, grid, cell)->objects, set->words)
            bit_set(board_plane(board, object.index), cell);
    return board;
}
