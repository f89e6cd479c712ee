#include "search/heuristics/traps.h"

enum {
    /* A piece that can go on nearly always does so within this many states that hold it. */
    STAYS_TO_TRAP = 64,
    PENALTY = 24, /* About twice what finishing with a piece gains. */
};

/* Each worker learns for itself, so it needs no lock. */
struct lesson {
    VEC(uint8_t) stays; /* By atom. */
    VEC(word) unleft;   /* The atoms of pieces that have not been seen to go. */
    bool *travels;      /* By varying object. */
};

struct traps {
    const struct views *views;
    int_vec slots; /* By atom: its varying object; -1 if it is no piece that play has put there. */
    struct lesson lessons[MAX_THREADS];
};

static void init(void *knowledge, struct space *space, struct views *views)
{
    (void)space;
    ((struct traps *)knowledge)->views = views;
}

static int slot_of(const struct views *views, int atom)
{
    const struct program *program = views->program;
    int slot = views->atoms->addresses.at[atom] / (program->words * 64);
    return slot >= program->varying.count || bit_test(views->flips, atom) ||
                   int_vec_has(&program->game->player.objects, program->varying.at[slot])
               ? -1
               : slot;
}

static bool prepare(void *knowledge, struct space *space, struct views *views)
{
    struct traps *traps = knowledge;
    struct arena *arena = views->arena;
    while (traps->slots.count < views->cells.count && !arena->failed)
        VEC_PUSH(arena, traps->slots, slot_of(views, traps->slots.count));
    FOR_EACH_IN (lesson, traps->lessons, 0, space->thread_pool.size) {
        if (!lesson->travels)
            lesson->travels = ARENA_NEW(arena, bool, space->program->varying.count + 1);
        while (lesson->unleft.count < views->words && !arena->failed)
            VEC_PUSH(arena, lesson->unleft, 0);
        while (lesson->stays.count < traps->slots.count && !arena->failed) {
            if (traps->slots.at[lesson->stays.count] >= 0)
                bit_set(lesson->unleft.at, lesson->stays.count);
            VEC_PUSH(arena, lesson->stays, 0);
        }
    }
    return !arena->failed;
}

static void evaluate(void *knowledge, int worker, struct evaluation *evaluation)
{
    struct traps *traps = knowledge;
    struct lesson *lesson = &traps->lessons[worker];
    for (int i = 0; i < traps->views->words; i++) {
        word *unleft = &lesson->unleft.at[i];
        word left = evaluation->before[i] & ~evaluation->facts[i] & *unleft;
        for (*unleft &= ~left; left; left &= left - 1)
            lesson->travels[traps->slots.at[i * 64 + lowest_bit(left)]] = true;
        for (word rest = evaluation->state[i] & *unleft; rest; rest &= rest - 1) {
            int atom = i * 64 + lowest_bit(rest);
            if (lesson->stays.at[atom] < STAYS_TO_TRAP)
                lesson->stays.at[atom] += bit_test(evaluation->before, atom);
            else if (lesson->travels[traps->slots.at[atom]] &&
                     bit_test(evaluation->concerned, traps->views->cells.at[atom]))
                evaluation->distance += PENALTY;
        }
    }
}

const struct heuristic trap_heuristic = {sizeof(struct traps), init, prepare, evaluate, NULL};
