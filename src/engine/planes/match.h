/* Finding where a rule's parts match on the plane machine's board. */
#ifndef PZS_ENGINE_PLANES_MATCH_H
#define PZS_ENGINE_PLANES_MATCH_H

#include "engine/planes/machine.h"

/* Sets `out` to the cells at which the segment matches, and tells whether there are any. */
bool match_segment(const struct program *program, const word *planes, const struct segment *segment,
                   int step, word *out);
/* Appends the part's matches to the machine's, in the reference's order, up to `most`. */
void list_matches(struct machine *machine, const struct rule *rule, const struct part *part,
                  int most);
bool still_matches(const struct machine *machine, const struct part *part, int step,
                   const struct match *match);

/* Lists the cells of a plane in the order in which a rule of this direction scans them. */
bool order_cells(struct arena *arena, const struct program *program, const word *cells,
                 bool by_rows, int_vec *out);

static inline bool is_horizontal(enum movement direction)
{
    return direction == MOVE_LEFT || direction == MOVE_RIGHT;
}

#endif
