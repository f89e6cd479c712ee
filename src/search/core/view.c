/* A packed state has one bit, or atom, for each object and cell that has been seen to change, and
 * that bit says whether it differs from the origin. So a view of some objects is the cells that no
 * atom speaks for, plus the cells of their atoms that are set once `flips` has undone the origin.
 * Atoms are only ever appended, so a view catches up by learning the new ones. */
#include "search/core/view.h"

const word *origin_plane(const struct atoms *atoms, int object)
{
    const struct program *program = atoms->program;
    for (int slot = 0; is_varying(program, object); slot++)
        if (program->varying.at[slot] == object)
            return plane_at(atoms->origin, program->words, slot);
    return start_plane(program, object);
}

void origin_cells(const struct atoms *atoms, const struct selector *selector, word *cells)
{
    const struct program *program = atoms->program;
    for (int i = 0; i < program->words; i++)
        cells[i] = selector->needs_all ? program->everywhere[i] : 0;
    FOR_EACH (object, selector->objects)
        (selector->needs_all ? bits_and : bits_or)(cells, origin_plane(atoms, *object),
                                                   program->words);
}

bool is_constant_selector(const struct program *program, const struct selector *selector)
{
    FOR_EACH (object, selector->objects)
        if (is_varying(program, *object))
            return false;
    return true;
}

void views_init(struct views *views, struct arena *arena, const struct atoms *atoms)
{
    *views = (struct views){.arena = arena, .atoms = atoms, .program = atoms->program};
}

static void add_part(struct views *views, struct view *view, int_vec objects)
{
    struct view_part part = {.objects = ARENA_NEW(views->arena, word, views->program->set_words),
                             .rest = ARENA_NEW(views->arena, word, views->program->words)};
    if (views->arena->failed)
        return;
    FOR_EACH (object, objects)
        bit_set(part.objects, *object);
    origin_cells(views->atoms, &(struct selector){objects, false}, part.rest);
    VEC_PUSH(views->arena, view->parts, part);
}

struct view *views_add(struct views *views, const struct selector *selector)
{
    struct view *view = ARENA_NEW(views->arena, struct view, 1);
    if (!view)
        return NULL;
    view->is_constant = is_constant_selector(views->program, selector);
    if (!selector->needs_all || !selector->objects.count)
        add_part(views, view, selector->objects);
    else
        FOR_EACH (object, selector->objects)
            add_part(views, view, (int_vec){.at = object, .count = 1});
    VEC_PUSH(views->arena, views->all, view);
    return views->arena->failed ? NULL : view;
}

static void widen(struct views *views, word **bits, int words)
{
    word *wider = ARENA_NEW(views->arena, word, words);
    if (wider)
        bits_copy(wider, *bits, views->words);
    *bits = wider;
}

/* The cell stays in `rest` if another of the objects is there for good. */
static void hand_over_cell(const struct views *views, struct view_part *part, int cell)
{
    const struct program *program = views->program;
    bit_clear(part->rest, cell);
    int slot = 0;
    FOR_EACH_BIT (object, part->objects, program->set_words) {
        while (slot < program->varying.count && program->varying.at[slot] < object.index)
            slot++;
        bool varies = is_varying(program, object.index);
        const word *plane = varies ? plane_at(views->atoms->origin, program->words, slot)
                                   : start_plane(program, object.index);
        if (bit_test(plane, cell) &&
            !(varies && views->atoms->numbers[slot * program->words * 64 + cell]))
            bit_set(part->rest, cell);
    }
}

static void learn_atom(struct views *views, int atom)
{
    const struct program *program = views->program;
    int address = views->atoms->addresses.at[atom];
    int slot = address / (program->words * 64), cell = address % (program->words * 64);
    bool is_in_origin = bit_test(views->atoms->origin, address);
    VEC_PUSH(views->arena, views->cells, cell);
    if (is_in_origin)
        bit_set(views->flips, atom);
    FOR_EACH (view, views->all) {
        FOR_EACH (part, (*view)->parts) {
            if (slot >= program->varying.count ||
                !bit_test(part->objects, program->varying.at[slot]))
                continue;
            bit_set(part->mask, atom);
            bit_set((*view)->mask, atom);
            if (is_in_origin)
                hand_over_cell(views, part, cell);
        }
    }
}

bool views_update(struct views *views, int words)
{
    if (words > views->words) {
        widen(views, &views->flips, words);
        FOR_EACH (view, views->all) {
            widen(views, &(*view)->mask, words);
            FOR_EACH (part, (*view)->parts)
                widen(views, &part->mask, words);
        }
        views->words = words;
    }
    while (views->cells.count < views->atoms->addresses.count && !views->arena->failed)
        learn_atom(views, views->cells.count);
    return !views->arena->failed;
}
