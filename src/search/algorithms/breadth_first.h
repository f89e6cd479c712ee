/* Breadth-first search, which can be paused and taken up again. */
#ifndef PZS_SEARCH_ALGORITHMS_BREADTH_FIRST_H
#define PZS_SEARCH_ALGORITHMS_BREADTH_FIRST_H

#include "search/algorithms/algorithm.h"

struct breadth {
    struct store store;
    struct space *space;
    const struct visitor *visitor; /* It may mark nodes dead. */
    node next, layer_end;
    int depth; /* Of the layer being expanded. */
    struct step win;
    node *round;
};

/* Release it even if that fails. */
bool breadth_init(struct breadth *search, struct space *space, const struct visitor *visitor);
void breadth_release(struct breadth *search);
/* Expands one round. */
enum progress breadth_step(struct breadth *search);

#endif
