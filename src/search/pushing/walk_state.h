/* How a search by whole walks packs a state: one bit for each cell that a piece can ever be in, and
 * in the top bits of the last word, the first cell that the player can walk to. */
#ifndef PZS_SEARCH_PUSHING_WALK_STATE_H
#define PZS_SEARCH_PUSHING_WALK_STATE_H

#include "search/pushing/walks.h"

enum { MAX_WALK_STATE_WORDS = MAX_WALK_WORDS + 1 };

struct walk_packing {
    word held[MAX_WALK_WORDS]; /* The cells that have a bit. */
    int *bits;                 /* By cell. */
    int *cells;                /* By bit. */
    int words, plane_words, player_shift;
};

/* False if the arena fails. */
bool walk_packing_init(struct walk_packing *packing, struct arena *arena,
                       const struct walks *walks);
/* Leaves the player's bits zero. */
void pack_pieces(const struct walk_packing *packing, const word *pieces, word *state);

/* Word `index` of a state, without the player. */
static inline word packed_pieces(const struct walk_packing *packing, const word *state, int index)
{
    return index == packing->words - 1 ? state[index] & (bit_of(packing->player_shift) - 1)
                                       : state[index];
}

static inline int packed_player(const struct walk_packing *packing, const word *state)
{
    return (int)(state[packing->words - 1] >> packing->player_shift);
}

static inline void move_packed_piece(const struct walk_packing *packing, word *state, int from,
                                     int to)
{
    bit_clear(state, packing->bits[from]);
    bit_set(state, packing->bits[to]);
}

static inline void unpack_pieces(const struct walk_packing *packing, const word *state,
                                 word *pieces)
{
    bits_zero(pieces, packing->plane_words);
    for (int i = 0; i < packing->words; i++)
        for (word rest = packed_pieces(packing, state, i); rest; rest &= rest - 1)
            bit_set(pieces, packing->cells[i * 64 + lowest_bit(rest)]);
}

#endif
