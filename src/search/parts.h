/* The parts of the `auto` search: algorithms, the orders of best-first search, prunings, and the
 * steps before and after. They can be picked by name, so that each one's worth can be measured. */
#ifndef PZS_SEARCH_PARTS_H
#define PZS_SEARCH_PARTS_H

#include "base/bits.h"

/* At most one of the three tables is set. A step of strategy.c has none. */
struct search_part {
    const char *name, *summary;
    const struct algorithm *algorithm;
    const struct order *order;
    const struct pruning *pruning;
};

typedef word part_set; /* By row. */

enum { MAX_PARTS = 32 };

/* `list` is as pzs_solve_options has it. False if it holds an unknown name. */
bool parse_parts(const char *list, part_set *parts);
bool has_part(part_set parts, const char *name);
const struct search_part *search_part(int row);

#define FOR_EACH_SEARCH_PART(part, parts)                                                 \
    for (part_set part##_rest = (parts); part##_rest; part##_rest &= part##_rest - 1)     \
        for (const struct search_part *part = search_part(lowest_bit(part##_rest)); part; \
             (part) = NULL)

#endif
