/* Carrying out a segment's writes on the plane machine's board. Each tells whether it changed. */
#ifndef PZS_ENGINE_PLANES_WRITE_H
#define PZS_ENGINE_PLANES_WRITE_H

#include "engine/planes/machine.h"

/* At all of `starts` at once. That plane needs margins of zeros. */
bool write_everywhere(struct machine *machine, const struct segment *segment, int step,
                      const word *starts);
bool write_at(struct machine *machine, const struct group *group, const struct rule *rule,
              const struct segment *segment, int start);
double draw_number(struct machine *machine); /* From 0 to 1. */
/* One of `count` outcomes, by the next random number. */
double draw_below(struct machine *machine, double count);

#endif
