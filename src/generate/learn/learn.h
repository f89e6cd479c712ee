/* The chooser that takes the step which a trained network values most. */
#ifndef PZS_GENERATE_LEARN_LEARN_H
#define PZS_GENERATE_LEARN_LEARN_H

#include "generate/frame.h"

extern const struct chooser learn_chooser;
extern const struct construction *const learnable[]; /* Ends with NULL. */

#endif
