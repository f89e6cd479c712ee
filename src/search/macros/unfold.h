/* Turns macro moves back into moves, by finding the walk that each begins with. */
#ifndef PZS_SEARCH_MACROS_UNFOLD_H
#define PZS_SEARCH_MACROS_UNFOLD_H

#include "search/macros/trials.h"

struct macro_move {
    node world;
    uint16_t start, end; /* Of the walk. */
    uint8_t input;       /* Of the act; an index into the space's inputs. */
};

/* Appends the moves, with each walk as short as it can be. Unless it `predicts`, the engine makes
 * every move, and so the model learns of any mistake on the way. False if some walk is impossible,
 * or if the search must end. It empties the queue of trials. */
bool unfold(struct trials *trials, const struct macro_move *path, int length, bool predicts,
            struct text *moves);

#endif
