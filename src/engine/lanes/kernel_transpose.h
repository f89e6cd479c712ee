/* Turns a word for each board into a vector for each bit, and back. */
#ifndef PZS_ENGINE_LANES_KERNEL_TRANSPOSE_H
#define PZS_ENGINE_LANES_KERNEL_TRANSPOSE_H

#include "engine/lanes/kernel_vectors.h"

enum { ROWS = 64 };

ALWAYS_INLINE void swap_blocks(lane_piece *low, lane_piece *high, int shift, word mask)
{
    lane_piece swapped = (*low >> shift ^ *high) & mask;
    *low ^= swapped << shift;
    *high ^= swapped;
}

/* Three rounds of a transposition on one piece of eight rows, which stay in registers meanwhile. */
ALWAYS_INLINE void transpose_eight(const lane_piece *from, lane_piece *to, ptrdiff_t apart,
                                   const word masks[3])
{
    lane_piece rows[8];
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++)
        rows[i] = from[i * apart * PIECES];
#pragma GCC unroll 3
    for (int round = 0; round < 3; round++)
#pragma GCC unroll 8
        for (int i = 0; i < 8; i++)
            if (!(i >> round & 1))
                swap_blocks(&rows[i], &rows[i | 1 << round], (int)apart << round, masks[round]);
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++)
        to[i * apart * PIECES] = rows[i];
}

/* Eight squares of 64 by 64 bits, side by side. */
static void transpose(const lanes *from, lanes *to)
{
    static const word fine[] = {0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f};
    static const word coarse[] = {0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff};
    for (int i = 0; i < ROWS; i += 8)
        for (int p = 0; p < PIECES; p++)
            transpose_eight(&from[i].at[p], &to[i].at[p], 1, fine);
    for (int i = 0; i < 8; i++)
        for (int p = 0; p < PIECES; p++)
            transpose_eight(&to[i].at[p], &to[i].at[p], 8, coarse);
}

/* Bit `from` of each word, moved to bit `to`: one entry of a transposition. */
ALWAYS_INLINE lanes move_bit(lanes vector, int from, int to)
{
#define MOVED_PIECE(i) ((vector.at[i] >> from & 1) << to)
    return PIECEWISE(MOVED_PIECE);
}

/* A whole transposition takes as long as about this many calls of move_bit. */
enum { BITS_WORTH_A_TRANSPOSITION = 256 };

#endif
