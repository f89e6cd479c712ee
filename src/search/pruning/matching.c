/* Project the level onto one piece: its motion tells which goals it could reach if it were alone,
 * and the others can only hinder it. The pieces share a layer, so in a win each goal has its own.
 * A state is therefore dead if a largest matching of pieces to such goals leaves out more pieces
 * than can be spared. A piece that can reach every goal takes whichever is left, so only the
 * confined ones need to be matched. */
#include "search/pruning/matching.h"

#include "model/matching.h"
#include "search/pruning/deadlock.h"
#include "search/pruning/static_proof.h"

struct reach {
    const struct watched_goal *watched;
    word *goals;    /* By cell: a bit for each goal that a piece there can reach. */
    word *confined; /* The cells from which that is not all of them. */
};

struct matcher {
    struct deadlocks deadlocks;
    VEC(struct reach) reaches;
};

/* False if the dead cells already tell all that a matching would. */
static bool find_reach(struct reach *reach, struct arena *arena, const struct program *program)
{
    const struct goal *goal = &reach->watched->goal;
    if (goal->spare < 0 || bits_count(goal->cells, program->words) > MAX_MATCHED_GOALS)
        return false;
    reach->goals = ARENA_NEW(arena, word, program->cells);
    reach->confined = ARENA_NEW(arena, word, program->words);
    word *one = ARENA_NEW(arena, word, program->words), all = 0, bit = 1;
    uint16_t *distances = ARENA_NEW(arena, uint16_t, program->cells);
    int *queue = ARENA_NEW(arena, int, program->cells);
    if (arena->failed)
        return false;
    FOR_EACH_BIT (cell, goal->cells, program->words) {
        bit_set(one, cell.index);
        measure_distances(program, &goal->motion, one, distances, queue);
        bit_clear(one, cell.index);
        for (int from = 0; from < program->cells; from++)
            reach->goals[from] |= distances[from] == FAR_AWAY ? 0 : bit;
        all |= bit;
        bit <<= 1;
    }
    bool tells_more = false;
    for (int cell = 0; cell < program->cells; cell++) {
        if (reach->goals[cell] != all)
            bit_set(reach->confined, cell);
        tells_more |=
            reach->goals[cell] != all && reach->goals[cell] && !bit_test(goal->cells, cell);
    }
    return tells_more;
}

static bool init(void *knowledge, const struct space *space, struct views *views)
{
    struct matcher *matcher = knowledge;
    deadlocks_init(&matcher->deadlocks, space, views);
    FOR_EACH (watched, matcher->deadlocks.goals) {
        struct reach reach = {.watched = watched};
        if (find_reach(&reach, views->arena, space->program))
            VEC_PUSH(views->arena, matcher->reaches, reach);
    }
    return matcher->reaches.count;
}

static bool lacks_matching(const struct reach *reach, word *pieces, int words)
{
    struct matching matching;
    int spare = reach->watched->goal.spare;
    matching_init(&matching);
    bits_and(pieces, reach->confined, words);
    FOR_EACH_BIT (cell, pieces, words)
        if (!match_piece(&matching, reach->goals[cell.index]) && --spare < 0)
            return true;
    return false;
}

static bool is_dead(const void *knowledge, const word *state, const word *parent, word *scratch,
                    struct text *reason)
{
    const struct matcher *matcher = knowledge;
    const struct views *views = matcher->deadlocks.views;
    FOR_EACH (reach, matcher->reaches) {
        const struct watched_goal *watched = reach->watched;
        if (parent && !view_differs(views, watched->view, state, parent))
            continue;
        view_read_part(views, watched->view->parts.at, state, scratch);
        if (!lacks_matching(reach, scratch, views->program->words))
            continue;
        if (reason) {
            text_put(reason, "from the start, not enough of ");
            put_object_names(views->program, moving_side(views->program, watched->condition),
                             reason);
            text_printf(reason,
                        " can each get to a place of its own for the win condition on line %d",
                        watched->condition->line);
        }
        return true;
    }
    return false;
}

const struct pruning matching_pruning = {
    .is_sound = true, .size = sizeof(struct matcher), .init = init, .is_dead = is_dead};
