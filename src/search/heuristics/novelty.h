/* How new a state is among those of its kind, for games whose win conditions give no direction.
 * A fact is an atom's being set, or clear. Tables are hashed, so the answers are only a guide. */
#ifndef PZS_SEARCH_HEURISTICS_NOVELTY_H
#define PZS_SEARCH_HEURISTICS_NOVELTY_H

#include "base/region.h"
#include "search/core/view.h"

enum { NOVEL_FACT, NOVEL_PAIR, NOT_NOVEL };

struct novelty {
    struct region counts; /* By kind and fact: how often a move has made it true. */
    struct region pairs;  /* By kind and fact: a row of the atoms that were set along with it. */
    int row_words, row_bits;
};

struct newness {
    int width;  /* NOVEL_FACT, NOVEL_PAIR or NOT_NOVEL. */
    int rarity; /* The lowest count among the facts that the move made true. */
};

/* Makes the tables fit states of this length, which forgets the pairs. */
bool novelty_prepare(struct novelty *novelty, struct allowance *memory, int words);
void novelty_release(struct novelty *novelty, struct allowance *memory);
/* Also records the state. */
struct newness novelty_judge(struct novelty *novelty, const struct views *views, int kind,
                             const word *state, const word *parent);

#endif
