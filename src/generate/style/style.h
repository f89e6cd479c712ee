#ifndef PZS_GENERATE_STYLE_STYLE_H
#define PZS_GENERATE_STYLE_STYLE_H

#include "generate/frame.h"

/* They work only with each other. */
extern const struct chooser style_chooser;
extern const struct construction style_construction;

#endif
