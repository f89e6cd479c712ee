/* Taylor's pushes, box lines and box changes. Rules can move things in any way, so the pieces are
 * found by comparing the boards before and after each move. */
#ifndef PZS_MODEL_PUSH_COUNT_H
#define PZS_MODEL_PUSH_COUNT_H

#include "engine/planes/machine.h"

struct displacement {
    int from, to; /* Cells. */
};

typedef VEC(struct displacement) displacement_vec;

struct push_count {
    uint64_t pushes, lines, changes;
    struct arena arena;
    const struct machine *machine;
    const struct program *sliced; /* What it ignores is decoration. */
    word *before;                 /* The object planes. */
    word *scratch;
    displacement_vec displacements, earlier; /* Of this move, and of the last that had any. */
};

/* The machine has started its level. Release the arena; it tells of any failure. */
void push_count_init(struct push_count *count, const struct machine *machine,
                     const struct program *sliced);
/* After each move of the machine. */
void push_count_move(struct push_count *count);

#endif
