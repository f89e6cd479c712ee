/* The named parameters of a generation, as the frame sees them. frame.h has their readers. */
#ifndef PZS_GENERATE_PARAMETERS_H
#define PZS_GENERATE_PARAMETERS_H

#include "generate/frame.h"

const struct method *find_method(const char *name); /* Or NULL. */
bool has_parameter(const pzs_parameter *table, const char *name);
/* The first that was given and that neither the frame nor these parts take; or NULL. */
const char *find_stray_parameter(const struct generation *generation, const struct method *method,
                                 const struct construction *construction);
/* Reads the parameter `roles`, for named_role. */
void read_roles(struct generation *generation);
void refuse_unasked_roles(struct generation *generation);
/* Reads a number that may have a point, in any locale, and moves past it. */
bool read_number(const char **text, double *value);

#endif
