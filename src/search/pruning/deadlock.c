#include "search/pruning/deadlock.h"

#include "search/pruning/static_proof.h"

static bool describe_errand(struct errand *errand, const struct views *views)
{
    const struct program *program = views->program;
    const struct win_condition *condition = errand->condition;
    bool subject_moves = is_constant_selector(program, &condition->place);
    if (!condition->has_place ||
        subject_moves == is_constant_selector(program, &condition->subject))
        return false;
    errand->pieces = subject_moves ? &condition->subject : &condition->place;
    errand->goals = ARENA_NEW(views->arena, word, program->words);
    errand->dead_cells = ARENA_NEW(views->arena, word, program->words);
    find_motion(views->arena, program, &errand->pieces->objects, &errand->motion);
    if (views->arena->failed || errand->pieces->needs_all || !errand->motion.is_complete)
        return false;
    origin_cells(views->atoms, errand->pieces, errand->goals);
    int pieces = bits_count(errand->goals, program->words);
    origin_cells(views->atoms, subject_moves ? &condition->place : &condition->subject,
                 errand->goals);
    for (int i = 0; condition->quantifier == WIN_NO && i < program->words; i++)
        errand->goals[i] ^= program->everywhere[i];
    int goals = bits_count(errand->goals, program->words);
    int needed = condition->quantifier == WIN_SOME                    ? 1
                 : condition->quantifier == WIN_ALL && !subject_moves ? goals
                                                                      : pieces;
    errand->spare = needed > goals ? -1 : pieces - needed;
    return true;
}

void deadlocks_init(struct deadlocks *deadlocks, const struct space *space, struct views *views)
{
    const struct program *program = space->program;
    *deadlocks = (struct deadlocks){.views = views};
    bool restarts_anew = program->command_bits & COMMAND_BIT(RESTART) &&
                         (!space->has_one_restart || space->restart != RESTART_NOWHERE_NEW);
    if (restarts_anew || program->command_bits & COMMAND_BIT(WIN))
        return;
    FOR_EACH (condition, program->game->wins) {
        struct errand errand = {.condition = condition};
        if (!describe_errand(&errand, views))
            continue;
        uint16_t *distances = ARENA_NEW(views->arena, uint16_t, program->cells);
        int *queue = ARENA_NEW(views->arena, int, program->cells);
        errand.view = views_add(views, errand.pieces);
        if (views->arena->failed)
            return;
        measure_distances(program, &errand.motion, errand.goals, distances, queue);
        for (int cell = 0; cell < program->cells; cell++)
            if (distances[cell] == FAR_AWAY)
                bit_set(errand.dead_cells, cell);
        VEC_PUSH(views->arena, deadlocks->errands, errand);
    }
}

/* Takes from `frozen` each piece that could leap if only the frozen ones stood in its way. */
static bool thaw(const struct program *program, const struct motion *motion, word *frozen)
{
    word thawed = 0;
    for (int i = 0; i < program->words; i++) {
        word free = 0;
        if (!frozen[i])
            continue;
        FOR_EACH (leap, motion->leaps) {
            word blocked = bits_from(frozen, i * 64 + leap->distance);
            for (int n = 0; n < leap->blocker_count; n++)
                blocked |= bits_from(frozen, i * 64 + leap->blockers[n]);
            free |= leap->from[i] & ~blocked;
        }
        thawed |= frozen[i] & free;
        frozen[i] &= ~free;
    }
    return thawed != 0;
}

bool errand_is_lost(const struct program *program, const struct errand *errand, word *scratch)
{
    int words = program->words, lost = 0;
    word *pieces = scratch, *frozen = scratch + words;
    if (!errand->spare && bits_meet(pieces, errand->dead_cells, words))
        return true;
    bits_copy(frozen, pieces, words);
    while (thaw(program, &errand->motion, frozen))
        continue;
    for (int i = 0; i < words; i++)
        for (word rest = (pieces[i] & errand->dead_cells[i]) | (frozen[i] & ~errand->goals[i]);
             rest; rest &= rest - 1)
            lost++;
    return lost > errand->spare;
}

const struct errand *find_deadlock(const struct deadlocks *deadlocks, const word *state,
                                   const word *parent, word *scratch)
{
    const struct views *views = deadlocks->views;
    FOR_EACH (errand, deadlocks->errands) {
        if (parent && !view_differs(views, errand->view, state, parent))
            continue;
        view_read_part(views, errand->view->parts.at, state, scratch);
        if (errand_is_lost(views->program, errand, scratch))
            return errand;
    }
    return NULL;
}

static bool init(void *knowledge, const struct space *space, struct views *views)
{
    deadlocks_init(knowledge, space, views);
    return ((const struct deadlocks *)knowledge)->errands.count;
}

static bool is_dead(const void *knowledge, const word *state, const word *parent, word *scratch,
                    struct text *reason)
{
    const struct deadlocks *deadlocks = knowledge;
    const struct errand *errand = find_deadlock(deadlocks, state, parent, scratch);
    if (errand && reason)
        describe_deadlock(deadlocks->views->program, errand, reason);
    return errand;
}

const struct pruning deadlock_pruning = {
    .is_sound = true, .size = sizeof(struct deadlocks), .init = init, .is_dead = is_dead};
