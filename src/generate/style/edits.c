/* Each edit is a guess that knows only a little of the conventions. The whole set of them is tested
 * afterwards, and an edit that breaks one is thrown away, which costs far less than a search. */
#include "generate/style/edits.h"

enum {
    TRIES = 40,         /* For one edit, or for one cell of a kind. */
    MOST_EDITS = 5,     /* After each edit another follows, with even odds. */
    MOST_BALANCING = 4, /* Things added or removed to go with one. */
};

struct editor {
    const struct edit_request *request;
    const struct conventions *conventions;
    const struct tile_set *set;
    struct random *dice;
    struct grid grid, kept; /* The second is the last that kept the conventions. */
    int_vec free_cells, focus_cells;
    int_vec palette; /* The level's plain tiles. */
    int *counts;
    word *objects; /* Room for a set. */
};

static bool one_in(const struct editor *editor, int odds)
{
    return !random_below(editor->dice, odds);
}

static int pick(const struct editor *editor, const int_vec *list)
{
    return list->at[random_below(editor->dice, list->count)];
}

static const struct tile *tile_at(const struct editor *editor, int cell)
{
    return tile_in(editor->set, &editor->grid, cell);
}

static int pick_cell(const struct editor *editor)
{
    return pick(editor, editor->focus_cells.count && !one_in(editor, 4) ? &editor->focus_cells
                                                                        : &editor->free_cells);
}

/* A cell with a thing or with terrain, which has that object unless it is -1; or else -1. */
static int pick_thing(const struct editor *editor, const struct grid *grid, int object)
{
    int chosen = -1;
    double total = 0;
    for (int cell = 0; cell < grid_cells(grid); cell++) {
        const struct tile *tile = tile_in(editor->set, grid, cell);
        if (is_ground(tile) || (object >= 0 && !bit_test(tile->objects, object)) ||
            (grid == &editor->grid && editor->conventions->fixed[cell]))
            continue;
        /* Each kind of tile gets about the same attention, however many there are of it. */
        double weight = 1.0 / (2 + tile->uses);
        total += weight;
        chosen = random_fraction(editor->dice) * total < weight ? cell : chosen;
    }
    return chosen;
}

/* Whether the first tile has only some of the second's objects. */
static bool is_part_of(const struct tile_set *set, int part, int whole)
{
    word extra = 0;
    for (int w = 0; w < set->words; w++)
        extra |= set->tiles.at[part].objects[w] & ~set->tiles.at[whole].objects[w];
    return !extra && part != whole;
}

int tile_beneath(const struct conventions *conventions, int tile)
{
    const struct tile_set *set = &conventions->set;
    const struct tile *own = &set->tiles.at[tile];
    int best = conventions->floor, best_size = 0;
    for (int i = 0; own->kind == TILE_THING && i < set->tiles.count; i++) {
        const struct tile *other = &set->tiles.at[i];
        bool is_ground_or_terrain =
            other->kind != TILE_THING && other->kind != TILE_FOREIGN && other->plain == i;
        if (is_ground_or_terrain && is_part_of(set, i, tile) &&
            bits_count(other->objects, set->words) > best_size) {
            best = i;
            best_size = bits_count(other->objects, set->words);
        }
    }
    return best;
}

bool stamp_shape(const struct conventions *conventions, const struct grid *from,
                 const struct shape *shape, struct grid *to, int cell)
{
    int cells[LARGEST_THING];
    for (int i = 0; i < shape->count; i++) {
        cells[i] =
            grid_offset(to, cell, shape->cells[i] / from->height - shape->cells[0] / from->height,
                        shape->cells[i] % from->height - shape->cells[0] % from->height);
        if (cells[i] < 0 || conventions->fixed[cells[i]] ||
            (tile_in(&conventions->set, to, cells[i])->kind == TILE_THING &&
             !is_part_of(&conventions->set, to->tiles[cells[i]], from->tiles[shape->cells[i]])))
            return false;
    }
    for (int i = 0; i < shape->count; i++)
        to->tiles[cells[i]] = tile_in(&conventions->set, from, shape->cells[i])->plain;
    return shape->count;
}

static void erase_shape(struct editor *editor, const struct shape *shape)
{
    FOR_EACH_IN (cell, shape->cells, 0, shape->count)
        editor->grid.tiles[*cell] = tile_beneath(editor->conventions, editor->grid.tiles[*cell]);
}

/* Raises or removes a wall, or lets a neighbour's terrain spread. Now and then it goes on in a
 * line. */
static void paint_ground(struct editor *editor)
{
    const struct conventions *conventions = editor->conventions;
    int cell = pick_cell(editor), direction = random_below(editor->dice, DIRECTION_COUNT),
        next = grid_neighbour(&editor->grid, cell, direction),
        paint =
            editor->grid.tiles[cell] == conventions->floor ? conventions->wall : conventions->floor;
    if (one_in(editor, 3) && next >= 0 && editor->grid.tiles[next] != editor->grid.tiles[cell])
        paint = tile_at(editor, next)->plain;
    else if (paint == NO_TILE || one_in(editor, 4))
        paint = pick(editor, &editor->palette);
    if (editor->set->tiles.at[paint].kind == TILE_THING)
        return;
    direction = random_below(editor->dice, DIRECTION_COUNT);
    do {
        if (tile_at(editor, cell)->kind != TILE_THING)
            editor->grid.tiles[cell] = paint;
    } while (one_in(editor, 4) && (cell = grid_neighbour(&editor->grid, cell, direction)) >= 0);
}

/* The tile with a thing's objects put in or taken out; or NO_TILE if the author never drew that. */
static int tile_with(struct editor *editor, int cell, const struct thing *thing, bool is_there)
{
    bits_copy(editor->objects, tile_at(editor, cell)->objects, editor->set->words);
    FOR_EACH (object, thing->objects) {
        if (bit_test(editor->objects, *object) == is_there)
            return NO_TILE;
        (is_there ? bit_set : bit_clear)(editor->objects, *object);
    }
    return find_tile(editor->set, editor->objects);
}

/* Moves one of the things that share a cell, such as a crate on a target, and leaves the rest. */
static bool carry_one_thing(struct editor *editor, int from, int to)
{
    const struct roles *roles = &editor->conventions->roles;
    int first = random_below(editor->dice, roles->things.count);
    for (int i = 0; i < roles->things.count; i++) {
        const struct thing *thing = &roles->things.at[(first + i) % roles->things.count];
        int left = tile_with(editor, from, thing, false),
            entered = tile_with(editor, to, thing, true);
        if (left == NO_TILE || entered == NO_TILE)
            continue;
        editor->grid.tiles[from] = left;
        editor->grid.tiles[to] = entered;
        return true;
    }
    return false;
}

static void move_thing(struct editor *editor)
{
    struct grid *grid = &editor->grid;
    int from = pick_thing(editor, grid, -1);
    if (from < 0)
        return;
    int to = one_in(editor, 2) ? pick(editor, &editor->free_cells)
                               : grid_offset(grid, from, random_below(editor->dice, 5) - 2,
                                             random_below(editor->dice, 5) - 2);
    struct shape shape = shape_at(editor->conventions, grid, from);
    if (to < 0 || (shape.count <= 1 && !one_in(editor, 3) && carry_one_thing(editor, from, to)))
        return;
    if (shape.count <= 1) {
        int tile = grid->tiles[from];
        grid->tiles[from] = is_ground(tile_at(editor, to)) ? tile_beneath(editor->conventions, tile)
                                                           : grid->tiles[to];
        grid->tiles[to] = tile;
        return;
    }
    erase_shape(editor, &shape);
    if (!stamp_shape(editor->conventions, &editor->kept, &shape, grid, to))
        FOR_EACH_IN (cell, shape.cells, 0, shape.count)
            grid->tiles[*cell] = editor->kept.tiles[*cell];
}

static void add_or_remove(struct editor *editor, int object, bool adds)
{
    const struct grid *from = adds ? editor->request->source : &editor->grid;
    int cell = pick_thing(editor, from, object);
    struct shape shape = cell < 0 ? (struct shape){0} : shape_at(editor->conventions, from, cell);
    if (!adds)
        erase_shape(editor, &shape);
    for (int i = 0; adds && shape.count && i < TRIES; i++) {
        int to = pick_cell(editor);
        if (!tile_at(editor, to)->is_solid &&
            stamp_shape(editor->conventions, from, &shape, &editor->grid, to))
            return;
    }
}

/* Of two objects that must be as many, the one that has to follow the other; or -1. */
static int find_unbalanced(struct editor *editor, bool adds)
{
    count_objects(editor->conventions, &editor->grid, editor->counts);
    for (int object = 0; object < editor->conventions->game->objects.count; object++) {
        int partner = editor->conventions->objects[object].partner;
        if (editor->counts[object] != editor->counts[partner])
            return (editor->counts[object] < editor->counts[partner]) == adds ? object : partner;
    }
    return -1;
}

static void change_number(struct editor *editor, bool adds)
{
    const struct roles *roles = &editor->conventions->roles;
    if (roles->pairings.count && one_in(editor, 3)) {
        const struct pairing *pairing =
            &roles->pairings.at[random_below(editor->dice, roles->pairings.count)];
        add_or_remove(editor, pairing->subject->objects.at[0], adds);
        add_or_remove(editor, pairing->place->objects.at[0], adds);
    } else {
        add_or_remove(editor, -1, adds);
    }
    for (int i = 0, object; i < MOST_BALANCING && (object = find_unbalanced(editor, adds)) >= 0;
         i++)
        add_or_remove(editor, object, adds);
}

static void add_thing(struct editor *editor)
{
    change_number(editor, true);
}

static void remove_thing(struct editor *editor)
{
    change_number(editor, false);
}

/* Turns an arrow, say, or changes a colour. */
static void replace_thing(struct editor *editor)
{
    int cell = pick_thing(editor, &editor->grid, -1);
    if (cell >= 0)
        editor->grid.tiles[cell] = pick(editor, &editor->palette);
}

/* It takes back two cells at times, since a thing that was moved has changed two. */
static void take_back(struct editor *editor)
{
    const int *old = editor->conventions->level.tiles;
    for (int left = 1 + random_below(editor->dice, 2); left && editor->request->may_take_back;
         left--) {
        int chosen = -1, seen = 0;
        FOR_EACH (cell, editor->free_cells)
            if (editor->grid.tiles[*cell] != old[*cell] && one_in(editor, ++seen))
                chosen = *cell;
        if (chosen >= 0)
            editor->grid.tiles[chosen] = old[chosen];
    }
}

/* Ground and places change most, since those edits keep what a level is about. */
static const struct {
    void (*make)(struct editor *editor);
    int percent;
} edits[] = {{paint_ground, 35}, {move_thing, 35},   {add_thing, 12},
             {remove_thing, 5},  {replace_thing, 5}, {take_back, 8}};

/* A kind of edit gets several tries, or those that conventions often forbid would seldom be made.
 */
static bool make_edit(struct editor *editor)
{
    enum { TRIES_OF_ONE_KIND = 5 };
    for (int i = 0, kind = 0; i < TRIES; i++) {
        if (i % TRIES_OF_ONE_KIND == 0) {
            int roll = random_below(editor->dice, 100);
            for (kind = 0; (roll -= edits[kind].percent) >= 0;)
                kind++;
        }
        edits[kind].make(editor);
        if (keeps_conventions(editor->conventions, &editor->grid, editor->counts) &&
            copy_tiles(&editor->kept, &editor->grid))
            return true;
        copy_tiles(&editor->grid, &editor->kept);
    }
    return false;
}

static void list_choices(struct editor *editor, struct arena *arena)
{
    const word *focus = editor->request->focus;
    for (int cell = 0; cell < grid_cells(&editor->grid); cell++) {
        if (editor->conventions->fixed[cell])
            continue;
        bool is_in_focus = focus && bit_test(focus, cell);
        for (int direction = 0; focus && direction < DIRECTION_COUNT; direction++) {
            int next = grid_neighbour(&editor->grid, cell, direction);
            is_in_focus |= next >= 0 && bit_test(focus, next);
        }
        VEC_PUSH(arena, editor->free_cells, cell);
        if (is_in_focus)
            VEC_PUSH(arena, editor->focus_cells, cell);
    }
    for (int tile = 0; tile < editor->set->tiles.count; tile++)
        if (editor->set->tiles.at[tile].kind != TILE_FOREIGN &&
            editor->set->tiles.at[tile].plain == tile)
            VEC_PUSH(arena, editor->palette, tile);
}

pzs_status edit_level(const struct edit_request *request, struct random *dice, pzs_board **out)
{
    const struct conventions *conventions = request->conventions;
    struct arena arena = {0};
    struct editor editor = {request,
                            conventions,
                            &conventions->set,
                            dice,
                            .counts = ARENA_NEW(&arena, int, conventions->game->objects.count),
                            .objects = ARENA_NEW(&arena, word, conventions->set.words)};
    int made = 0;
    if (read_grid(&arena, editor.set, request->parent, &editor.grid)) {
        editor.kept = grid_copy(&arena, &editor.grid);
        list_choices(&editor, &arena);
    }
    while (!arena.failed && editor.free_cells.count && editor.palette.count && made < MOST_EDITS &&
           (!made || one_in(&editor, 2)) && make_edit(&editor))
        made++;
    *out = made ? grid_board(editor.set, &editor.kept) : NULL;
    pzs_status status = arena.failed || (made && !*out) ? PZS_NO_MEMORY : PZS_OK;
    arena_release(&arena);
    return status;
}
