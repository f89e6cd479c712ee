/* Where a state stands among the earlier ones of its group. An order that takes the best standing
 * first gives every group an equal share of the search, and is greedy within each. With depths for
 * groups that is a beam search whose width keeps growing; with features of the board it is the
 * cycling of FESS (Shoham and Schaeffer, CoG 2020) and of type-based exploration. */
#ifndef PZS_SEARCH_HEURISTICS_STANDINGS_H
#define PZS_SEARCH_HEURISTICS_STANDINGS_H

#include "search/core/grow.h"

/* A zeroed table is empty. It is hashed, so groups may share a row. */
struct standings {
    struct region rows;
};

bool standings_prepare(struct standings *standings, struct space *space);
void standings_release(struct standings *standings, struct space *space);
/* Records a state, and gives the number of earlier ones in its group with no higher score. */
int take_standing(struct standings *standings, word group, int score);

#endif
