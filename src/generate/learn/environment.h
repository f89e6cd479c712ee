/* What a network must know of a construction, to learn to choose its steps. */
#ifndef PZS_GENERATE_LEARN_ENVIRONMENT_H
#define PZS_GENERATE_LEARN_ENVIRONMENT_H

#include "generate/frame.h"

enum { VIEW_CHANNELS = 3 };

/* The construction's steps count from 0 up to `most_steps`, and keep their meaning from state to
 * state. They use no scratch. */
struct environment {
    const struct construction *construction;
    int (*view_side)(const struct generation *generation);
    /* Draws a state on a blank image of that side, with VIEW_CHANNELS channels. */
    void (*view)(const struct generation *generation, const void *state, float *image);
    /* How near a state is to being solvable; a step is rewarded for raising it. May be NULL. */
    double (*potential)(const void *state);
    double discount;
    int default_episodes; /* Of training, for a network that is new. */
};

#endif
