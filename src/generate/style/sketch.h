/* The first, random drawing of a new level, in the manner of one of the author's. */
#ifndef PZS_GENERATE_STYLE_SKETCH_H
#define PZS_GENERATE_STYLE_SKETCH_H

#include "base/hash.h"
#include "generate/style/conventions.h"

struct sketch {
    struct arena arena;
    /* The example's, with the empty frame of the new level as their level. They borrow from the
     * example, so they are not to be released. */
    struct conventions conventions;
    struct grid grid;
};

/* False if this try broke a convention, or the arena failed. Release that either way. */
bool draw_sketch(struct sketch *sketch, const struct conventions *example, struct random *dice);

#endif
