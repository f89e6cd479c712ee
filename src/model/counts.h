/* How the rules can change the number of some objects. */
#ifndef PZS_MODEL_COUNTS_H
#define PZS_MODEL_COUNTS_H

#include "engine/optimise/specialise.h"

/* It holds for the number of cells with one of the objects, in any turn that does not restart. */
struct count_trend {
    bool may_rise, may_fall;
    int step; /* Every change is a multiple of it; 0 if there is none. */
};

struct count_trend find_count_trend(const struct program *program, const int_vec *objects);

static inline bool is_conserved(const struct program *program, const int_vec *objects)
{
    return !find_count_trend(program, objects).step;
}

bool has_op(const struct op *ops, int count, enum opcode code, int operand);

#endif
