/* The pieces never change in number, and their motion includes every move that they can really
 * make. So a piece on a dead cell never reaches a goal. A set of pieces is frozen if each move of
 * each needs a cell that one of the set is in: the first of them to move would need such a move, so
 * none ever does. The goal is lost when more pieces are dead, or frozen off the goal's cells, than
 * it can spare. */
#include "model/goals.h"

static bool can_change(const struct program *program, const struct selector *selector)
{
    FOR_EACH (object, selector->objects)
        if (is_varying(program, *object))
            return true;
    return false;
}

const struct selector *moving_side(const struct program *program,
                                   const struct win_condition *condition)
{
    bool subject_moves = can_change(program, &condition->subject);
    if (!condition->has_place || subject_moves == can_change(program, &condition->place))
        return NULL;
    return subject_moves ? &condition->subject : &condition->place;
}

int find_goal_cells(const struct program *program, const struct win_condition *condition,
                    int piece_count, word *cells)
{
    bool subject_moves = can_change(program, &condition->subject);
    select_cells(program, program->start, subject_moves ? &condition->place : &condition->subject,
                 cells);
    for (int i = 0; condition->quantifier == WIN_NO && i < program->words; i++)
        cells[i] ^= program->everywhere[i];
    return condition->quantifier == WIN_SOME                    ? 1
           : condition->quantifier == WIN_ALL && !subject_moves ? bits_count(cells, program->words)
                                                                : piece_count;
}

bool prove_goal(struct goal *goal, struct arena *arena, const struct program *program,
                const struct win_condition *condition)
{
    const struct selector *pieces = moving_side(program, condition);
    if (!pieces || pieces->needs_all)
        return false;
    find_motion(arena, program, &pieces->objects, &goal->motion);
    if (!goal->motion.is_complete)
        return false;
    goal->cells = ARENA_NEW(arena, word, program->words);
    goal->dead_cells = ARENA_NEW(arena, word, program->words);
    uint16_t *distances = ARENA_NEW(arena, uint16_t, program->cells);
    int *queue = ARENA_NEW(arena, int, program->cells);
    if (arena->failed)
        return false;
    select_cells(program, program->start, pieces, goal->cells);
    int count = bits_count(goal->cells, program->words),
        needed = find_goal_cells(program, condition, count, goal->cells);
    goal->spare = needed > bits_count(goal->cells, program->words) ? -1 : count - needed;
    measure_distances(program, &goal->motion, goal->cells, distances, queue);
    for (int cell = 0; cell < program->cells; cell++)
        if (distances[cell] == FAR_AWAY)
            bit_set(goal->dead_cells, cell);
    return true;
}

/* Takes from `frozen` each piece that could move if only the frozen ones stood in its way. */
static bool thaw(const struct program *program, const struct motion *motion, word *frozen)
{
    word thawed = 0;
    for (int i = 0; i < program->words; i++) {
        word free = 0;
        if (!frozen[i])
            continue;
        FOR_EACH (move, motion->moves) {
            word blocked = bits_from(frozen, i * 64 + move->distance);
            for (int n = 0; n < move->blocker_count; n++)
                blocked |= bits_from(frozen, i * 64 + move->blockers[n]);
            free |= move->from[i] & ~blocked;
        }
        thawed |= frozen[i] & free;
        frozen[i] &= ~free;
    }
    return thawed != 0;
}

bool is_goal_lost(const struct program *program, const struct goal *goal, word *scratch)
{
    int words = program->words, lost = 0;
    word *pieces = scratch, *frozen = scratch + words;
    if (!goal->spare && bits_meet(pieces, goal->dead_cells, words))
        return true;
    bits_copy(frozen, pieces, words);
    while (thaw(program, &goal->motion, frozen))
        continue;
    for (int i = 0; i < words; i++)
        for (word rest = (pieces[i] & goal->dead_cells[i]) | (frozen[i] & ~goal->cells[i]); rest;
             rest &= rest - 1)
            lost++;
    return lost > goal->spare;
}
