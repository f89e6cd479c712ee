#include "search/macros/walk_model.h"

enum {
    MAX_CASES = 8, /* Of one edge: trying more takes about as long as the engine does. */
    /* A few mistakes come from rare cases that are no conjunction; many, from a short reach. */
    MISTAKES_TO_WIDEN = 4,
    PUSH_REACH = 2,       /* A blocked push depends on the piece and on what is behind it. */
    PLACES_PER_CELL = 16, /* More means that the avatar is really a puzzle of its own. */
    MAX_DIFFERENCES = 32,
};

static const struct box no_cells = {INT16_MAX, INT16_MAX, -1, -1};

static struct box join(struct box a, struct box b)
{
    return (struct box){(int16_t)MIN(a.left, b.left), (int16_t)MIN(a.top, b.top),
                        (int16_t)MAX(a.right, b.right), (int16_t)MAX(a.bottom, b.bottom)};
}

/* It leaves an empty box empty. */
static struct box stretch(struct box box, int input, int ahead, int around)
{
    if (box.left > box.right)
        return box;
    return (struct box){(int16_t)(box.left - around - (input == MOVE_LEFT ? ahead : 0)),
                        (int16_t)(box.top - around - (input == MOVE_UP ? ahead : 0)),
                        (int16_t)(box.right + around + (input == MOVE_RIGHT ? ahead : 0)),
                        (int16_t)(box.bottom + around + (input == MOVE_DOWN ? ahead : 0))};
}

static bool is_in_reach(struct box box, struct box cell, enum reach reach)
{
    bool in_columns = (cell.right >= box.left) & (cell.left <= box.right),
         in_rows = (cell.bottom >= box.top) & (cell.top <= box.bottom);
    return (cell.left <= cell.right) & (in_columns + in_rows + (int)reach >= REACH_ALL);
}

bool walk_model_init(struct walk_model *model, struct space *space, const word *objects)
{
    *model = (struct walk_model){
        .space = space,
        .objects = objects,
        .input_count = space->input_count,
        .case_count = 1,
        .most_places = (node)MIN(MAX_PLACES, PLACES_PER_CELL * space->program->cells)};
    store_init(&model->places, &space->limits->memory);
    return walk_model_prepare(model, 1);
}

void walk_model_release(struct walk_model *model)
{
    if (!model->space)
        return;
    store_release(&model->places);
    region_release(&model->cases, &model->space->limits->memory);
    region_release(&model->patterns, &model->space->limits->memory);
    arena_release(&model->arena);
}

static void add_atom(struct walk_model *model, int atom)
{
    const struct program *program = model->space->program;
    const struct atoms *atoms = &model->space->atoms;
    int address = atoms->addresses.at[atom], object = address / (program->words * 64),
        cell = address % (program->words * 64);
    int16_t x = (int16_t)(cell / program->height), y = (int16_t)(cell % program->height);
    /* A move that draws a random number changes the world, so no walk depends on the count. */
    bool counts_draws = program->has_chance && atom < 64;
    VEC_PUSH(&model->arena, model->atom_cells, counts_draws ? no_cells : (struct box){x, y, x, y});
    if (object < program->varying.count && bit_test(model->objects, object))
        bit_set(model->avatar, atom);
    if (bit_test(atoms->origin, address))
        bit_set(model->flips, atom);
}

static void widen(struct walk_model *model, int words)
{
    word *avatar = ARENA_NEW(&model->arena, word, 3 * words);
    if (!avatar)
        return;
    bits_copy(avatar, model->avatar, model->words);
    bits_copy(avatar + words, model->flips, model->words);
    model->avatar = avatar;
    model->flips = avatar + words;
    model->scratch = model->flips + words;
    widen_rows(model->patterns.at, 2 * (size_t)model->case_count, model->words, words);
    model->words = words;
}

bool walk_model_prepare(struct walk_model *model, int more)
{
    struct space *space = model->space;
    size_t cases = (size_t)model->case_count + (size_t)more;
    int places = (int)model->places.count + more;
    if (!space_reserve(space, &model->places, (size_t)more))
        return false;
    if (!region_grow(&model->cases, &space->limits->memory, cases * sizeof(struct walk_case)) ||
        !region_grow(&model->patterns, &space->limits->memory,
                     cases * 2 * (size_t)space->words * sizeof(word))) {
        space->limits->stop = STOP_MEMORY;
        return false;
    }
    if (space->words > model->words)
        widen(model, space->words);
    while (!model->arena.failed && model->atom_count < space->atoms.addresses.count)
        add_atom(model, model->atom_count++);
    if (model->arena.failed || !VEC_RESERVE(&model->arena, model->place_cells, places) ||
        !VEC_RESERVE(&model->arena, model->edges, places * model->input_count))
        space->status = PZS_NO_MEMORY;
    return space->status == PZS_OK;
}

int place_of(struct walk_model *model, const word *state)
{
    for (int i = 0; i < model->words; i++)
        model->scratch[i] = state[i] & model->avatar[i];
    node place = store_add(&model->places, model->scratch, 1,
                           state_hash(model->scratch, 0, model->words, 1), 0);
    if (place < (node)model->place_cells.count)
        return place < model->most_places ? (int)place : NO_PLACE;
    struct box cells = no_cells;
    for (int i = 0; i < model->words; i++)
        model->scratch[i] = (state[i] ^ model->flips[i]) & model->avatar[i];
    FOR_EACH_BIT (atom, model->scratch, model->words)
        cells = join(cells, model->atom_cells.at[atom.index]);
    /* The start is met before its own atoms may be, and then nothing says where it is. */
    if (!place && cells.left > cells.right)
        cells = (struct box){0, 0, INT16_MAX / 2, INT16_MAX / 2};
    model->place_cells.at[model->place_cells.count++] = cells;
    for (int i = 0; i < model->input_count; i++)
        model->edges.at[model->edges.count++] = (struct edge){.lead = (uint16_t)place};
    return place < model->most_places ? (int)place : NO_PLACE;
}

void learn_new_atoms(const struct walk_model *model, uint32_t index)
{
    struct walk_case *known = case_at(model, index);
    word *cares = pattern_at(model, index) + model->words;
    for (int atom = known->known_atoms; atom < model->atom_count; atom++)
        cares[atom >> 6] |= (word)is_in_reach(known->near, model->atom_cells.at[atom], model->reach)
                            << (atom & 63);
    known->known_atoms = model->atom_count;
}

enum likeness { UNLIKE, SWAPPED, ALIKE };

/* Whether a case may be widened to take in a world. They must agree in the cells of the move
 * itself. If a cell holds one thing in place of another, as when the avatar stands on either of two
 * kinds of crate, then the wider case would also take in the cell with neither. */
static enum likeness compare(const struct walk_model *model, uint32_t index, const word *world,
                             struct box core)
{
    const word *pattern = pattern_at(model, index);
    int atoms[MAX_DIFFERENCES], count = 0;
    bool is_swapped = false;
    for (int i = 0; i < model->words; i++) {
        for (word rest = (world[i] ^ pattern[i]) & pattern[model->words + i]; rest;
             rest &= rest - 1) {
            int atom = i * 64 + lowest_bit(rest);
            struct box cell = model->atom_cells.at[atom];
            if (is_in_reach(core, cell, REACH_NEAR))
                return UNLIKE;
            bool is_there = bit_test(world, atom) != bit_test(model->flips, atom);
            for (int n = 0; n < count; n++)
                is_swapped |=
                    is_in_reach(cell, model->atom_cells.at[atoms[n]], REACH_NEAR) &&
                    is_there == (bit_test(world, atoms[n]) == bit_test(model->flips, atoms[n]));
            if (count < MAX_DIFFERENCES)
                atoms[count++] = atom;
        }
    }
    return is_swapped ? SWAPPED : ALIKE;
}

static void add_case(struct walk_model *model, struct edge *edge, const word *world, int from,
                     int to, struct box near)
{
    uint32_t index = model->case_count++, *last = &edge->first_case;
    while (*last && (to == from || case_at(model, *last)->to != from))
        last = &case_at(model, *last)->next;
    *case_at(model, index) = (struct walk_case){.next = *last, .to = (uint16_t)to, .near = near};
    *last = index;
    bits_copy(pattern_at(model, index), world, model->words);
    bits_zero(pattern_at(model, index) + model->words, model->words);
}

static void learn_walk(struct walk_model *model, int from, int input, const word *world, int to)
{
    struct edge *edge = edge_at(model, from, input);
    int direction = model->space->inputs[input], count = 0;
    struct box start = model->place_cells.at[from], path = join(start, model->place_cells.at[to]);
    bool stays = path.right - path.left == start.right - start.left &&
                 path.bottom - path.top == start.bottom - start.top;
    struct box core = stays ? stretch(path, direction, PUSH_REACH, 0) : path;
    /* An avatar in several parts may span the board, and then has no cells of its own. */
    if (start.right - start.left + start.bottom - start.top > PUSH_REACH)
        core = no_cells;
    uint32_t best = 0;
    enum likeness likeness = UNLIKE;
    for (uint32_t at = edge->first_case; at; at = case_at(model, at)->next, count++) {
        if (case_at(model, at)->to != to)
            continue;
        enum likeness its = compare(model, at, world, core);
        best = its >= likeness ? at : best;
        likeness = MAX(likeness, its);
    }
    if (likeness == ALIKE || (likeness == SWAPPED && count >= MAX_CASES / 2) ||
        (best && count == MAX_CASES && to != from)) {
        word *pattern = pattern_at(model, best);
        for (int i = 0; i < model->words; i++)
            pattern[model->words + i] &= ~(world[i] ^ pattern[i]);
    } else if (count < MAX_CASES) {
        if (to != from)
            edge->lead = edge->lead == from || edge->lead == to ? (uint16_t)to : NO_PLACE;
        add_case(model, edge, world, from, to, stretch(path, direction, stays ? PUSH_REACH : 0, 1));
    }
}

void learn_move(struct walk_model *model, int from, int input, const word *world, int to)
{
    struct edge *edge = edge_at(model, from, input);
    const struct walk_case *predicted = predict_walk(model, from, input, world);
    if (predicted && predicted->to != to) {
        *edge = (struct edge){.lead = (uint16_t)from, .is_erratic = true};
        model->mistakes++;
    } else if (!predicted && to != NO_PLACE && !edge->is_erratic) {
        learn_walk(model, from, input, world, to);
    }
}

bool walk_model_widens(struct walk_model *model)
{
    if (model->mistakes < MISTAKES_TO_WIDEN || model->reach == REACH_ALL)
        return false;
    model->reach++;
    model->mistakes = 0;
    model->case_count = 1;
    for (int i = 0; i < model->edges.count; i++)
        model->edges.at[i] = (struct edge){.lead = (uint16_t)(i / model->input_count)};
    return true;
}
