#include "analyze/dead_ends.h"

enum plane {
    UNMET,
    PLAYER,
    FIRST,
    SECOND,
    SCRATCH,
    DEADLOCK_SCRATCH,
    PLANES = DEADLOCK_SCRATCH + GOAL_SCRATCH_PLANES
};

bool dead_end_tests_init(struct dead_end_tests *tests, const struct graph *graph)
{
    const struct program *program = graph->space->program;
    *tests = (struct dead_end_tests){.graph = graph};
    views_init(&tests->views, &tests->arena, &graph->space->atoms);
    deadlocks_init(&tests->deadlocks, graph->space, &tests->views);
    tests->player = views_add(&tests->views, &program->game->player);
    FOR_EACH (condition, program->game->wins) {
        if (condition->quantifier == WIN_SOME)
            continue;
        struct cell_condition wanted = {condition, views_add(&tests->views, &condition->subject),
                                        NULL};
        if (condition->has_place)
            wanted.place = views_add(&tests->views, &condition->place);
        VEC_PUSH(&tests->arena, tests->conditions, wanted);
    }
    tests->planes = new_planes(&tests->arena, PLANES, program->words);
    return !tests->arena.failed && views_update(&tests->views, graph->store.words);
}

void dead_end_tests_release(struct dead_end_tests *tests)
{
    arena_release(&tests->arena);
}

static word *plane(const struct dead_end_tests *tests, enum plane which)
{
    return plane_at(tests->planes, tests->graph->space->program->words, (int)which);
}

static word *read_cells(const struct dead_end_tests *tests, const struct view *view, node index,
                        enum plane into)
{
    view_read(&tests->views, view, store_state(&tests->graph->store, index), plane(tests, into),
              plane(tests, SCRATCH));
    return plane(tests, into);
}

/* Fills UNMET and PLAYER. The player's own cells are left out of the first. */
static word *read_unmet(const struct dead_end_tests *tests, node index)
{
    const struct program *program = tests->graph->space->program;
    word *cells = plane(tests, UNMET);
    bits_zero(cells, program->words);
    FOR_EACH (wanted, tests->conditions) {
        word *subject = read_cells(tests, wanted->subject, index, FIRST);
        const word *place =
            wanted->place ? read_cells(tests, wanted->place, index, SECOND) : program->everywhere;
        (wanted->condition->quantifier == WIN_ALL ? bits_remove : bits_and)(subject, place,
                                                                            program->words);
        bits_or(cells, subject, program->words);
    }
    bits_remove(cells, read_cells(tests, tests->player, index, PLAYER), program->words);
    return cells;
}

bool is_deadlocked(const struct dead_end_tests *tests, node index)
{
    return find_deadlock(&tests->deadlocks, store_state(&tests->graph->store, index), NULL,
                         plane(tests, DEADLOCK_SCRATCH));
}

bool has_lost_player(const struct dead_end_tests *tests, node index)
{
    int words = tests->graph->space->program->words;
    return !bits_any(read_cells(tests, tests->player, index, PLAYER), words) &&
           bits_any(read_cells(tests, tests->player, 0, PLAYER), words);
}

bool is_covering_game(const struct dead_end_tests *tests)
{
    const struct graph *graph = tests->graph;
    int words = graph->space->program->words;
    for (node from = 0; from < graph->expanded; from++) {
        const word *unmet = read_unmet(tests, from);
        FOR_EACH_IN (edge, graph_edges(graph, from), 0, graph->inputs)
            if (*edge < graph->store.count &&
                !bits_meet(read_cells(tests, tests->player, *edge, FIRST), unmet, words))
                return false;
    }
    return true;
}

bool are_unmet_cells_split(const struct dead_end_tests *tests, node index)
{
    const struct program *program = tests->graph->space->program;
    const word *unmet = read_unmet(tests, index);
    word *area = plane(tests, FIRST);
    int first = bits_first(unmet, program->words);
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
            added |= beside & unmet[i] & ~area[i];
            area[i] |= beside & unmet[i];
        }
    }
    return !bits_equal(area, unmet, program->words);
}
