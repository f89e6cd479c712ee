/* The chooser that breeds: routes for a toy car, or the outcomes of the game's program. */
#ifndef PZS_GENERATE_EVOLVE_EVOLVE_H
#define PZS_GENERATE_EVOLVE_EVOLVE_H

#include "generate/frame.h"

extern const struct chooser evolve_chooser;
extern const struct construction track_construction;

#endif
