#include "search/signs.h"

enum plane { CHORES, PLAYER, FIRST, SECOND, SCRATCH, PLANES };

bool signs_init(struct signs *signs, const struct graph *graph)
{
    const struct program *program = graph->space->program;
    struct knowledge *knowledge = &signs->knowledge;
    *signs = (struct signs){.graph = graph};
    if (!knowledge_init(knowledge, graph->space))
        return false;
    signs->player = views_add(&knowledge->views, &program->game->player);
    FOR_EACH (condition, program->game->wins) {
        if (condition->quantifier == WIN_SOME)
            continue;
        struct chore chore = {condition, views_add(&knowledge->views, &condition->subject), NULL};
        if (condition->has_place)
            chore.place = views_add(&knowledge->views, &condition->place);
        VEC_PUSH(&knowledge->arena, signs->chores, chore);
    }
    signs->planes = new_planes(&knowledge->arena, PLANES, program->words);
    return !knowledge->arena.failed && knowledge_prepare(knowledge, &graph->store);
}

void signs_release(struct signs *signs)
{
    knowledge_release(&signs->knowledge);
}

static word *plane(const struct signs *signs, enum plane which)
{
    return plane_at(signs->planes, signs->graph->space->program->words, (int)which);
}

static word *read_cells(const struct signs *signs, const struct view *view, node index,
                        enum plane into)
{
    view_read(&signs->knowledge.views, view, store_state(&signs->graph->store, index),
              plane(signs, into), plane(signs, SCRATCH));
    return plane(signs, into);
}

/* Fills CHORES and PLAYER. The player's own cells are left out of the first. */
static word *read_chores(const struct signs *signs, node index)
{
    const struct program *program = signs->graph->space->program;
    word *cells = plane(signs, CHORES);
    bits_zero(cells, program->words);
    FOR_EACH (chore, signs->chores) {
        word *subject = read_cells(signs, chore->subject, index, FIRST);
        const word *place =
            chore->place ? read_cells(signs, chore->place, index, SECOND) : program->everywhere;
        (chore->condition->quantifier == WIN_ALL ? bits_remove : bits_and)(subject, place,
                                                                           program->words);
        bits_or(cells, subject, program->words);
    }
    bits_remove(cells, read_cells(signs, signs->player, index, PLAYER), program->words);
    return cells;
}

bool is_deadlocked(const struct signs *signs, node index)
{
    return find_deadlock(&signs->knowledge.deadlocks, store_state(&signs->graph->store, index),
                         NULL, signs->knowledge.scratch[0]);
}

bool has_lost_player(const struct signs *signs, node index)
{
    int words = signs->graph->space->program->words;
    return !bits_any(read_cells(signs, signs->player, index, PLAYER), words) &&
           bits_any(read_cells(signs, signs->player, 0, PLAYER), words);
}

bool is_covering_game(const struct signs *signs)
{
    const struct graph *graph = signs->graph;
    int words = graph->space->program->words;
    for (node from = 0; from < graph->expanded; from++) {
        const word *chores = read_chores(signs, from);
        FOR_EACH_IN (edge, graph_edges(graph, from), 0, graph->inputs)
            if (*edge < graph->store.count &&
                !bits_meet(read_cells(signs, signs->player, *edge, FIRST), chores, words))
                return false;
    }
    return true;
}

bool has_split_chores(const struct signs *signs, node index)
{
    const struct program *program = signs->graph->space->program;
    const word *chores = read_chores(signs, index);
    word *area = plane(signs, FIRST);
    int first = bits_first(chores, program->words);
    if (first < 0)
        return false;
    bits_zero(area, program->words);
    bit_set(area, first);
    for (word added = 1; added;) {
        added = 0;
        for (int i = 0; i < program->words; i++) {
            word beside = 0;
            for (int way = 0; way < DIRECTION_COUNT; way++)
                beside |=
                    bits_from(area, i * 64 + program->step[way]) & program->has_neighbour[way][i];
            added |= beside & chores[i] & ~area[i];
            area[i] |= beside & chores[i];
        }
    }
    return !bits_equal(area, chores, program->words);
}
