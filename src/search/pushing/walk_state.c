#include "search/pushing/walk_state.h"

/* A piece is only ever where one can get to from the start. If none can be spared, the search also
 * keeps each where it can still reach a goal. */
static void find_held_cells(const struct walks *walks, word *held)
{
    const struct goal *forward = &walks->sides[FORWARD].goal;
    int words = walks->program->words;
    bits_copy(held, walks->floor, words);
    bits_remove(held, walks->sides[BACKWARD].goal.dead_cells, words);
    if (!forward->spare)
        bits_remove(held, forward->dead_cells, words);
    bits_or(held, walks->pieces, words);
    if (walks->has_one_end)
        bits_or(held, forward->cells, words);
}

bool walk_packing_init(struct walk_packing *packing, struct arena *arena, const struct walks *walks)
{
    const struct program *program = walks->program;
    *packing = (struct walk_packing){.bits = ARENA_NEW(arena, int, program->cells),
                                     .cells = ARENA_NEW(arena, int, program->cells),
                                     .plane_words = program->words,
                                     .player_shift = 32 + __builtin_clz((unsigned)program->cells)};
    if (arena->failed)
        return false;
    find_held_cells(walks, packing->held);
    int count = 0;
    FOR_EACH_BIT (cell, packing->held, program->words) {
        packing->cells[count] = cell.index;
        packing->bits[cell.index] = count++;
    }
    packing->words = words_for(count + 64 - packing->player_shift);
    return true;
}

void pack_pieces(const struct walk_packing *packing, const word *pieces, word *state)
{
    bits_zero(state, packing->words);
    FOR_EACH_BIT (cell, pieces, packing->plane_words)
        bit_set(state, packing->bits[cell.index]);
}
