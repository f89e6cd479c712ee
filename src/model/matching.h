/* Giving each piece a goal of its own. */
#ifndef PZS_MODEL_MATCHING_H
#define PZS_MODEL_MATCHING_H

#include "base/bits.h"

enum { MAX_MATCHED_GOALS = 64 }; /* A set of goals is one word. */

/* A largest matching, which grows by a piece at a time. */
struct matching {
    word wanted[MAX_MATCHED_GOALS]; /* By goal: all the goals that its piece can reach. */
    word taken, tried;
};

static inline void matching_init(struct matching *matching)
{
    matching->taken = 0;
}

/* Adds a piece that can reach these goals. False if it cannot have one, however the others move. */
bool match_piece(struct matching *matching, word goals);

/* The least total cost of giving each row a column of its own. `costs` is by row, then column, and
 * rows <= columns <= MAX_MATCHED_GOALS. */
int least_assignment(const uint16_t *costs, int rows, int columns);

#endif
