/* The values of `transform`'s flags that depend on the game. Each takes NULL for a flag that was
 * not given, and complains if it fails. */
#ifndef PZS_CLI_COMMANDS_TRANSFORM_FLAGS_H
#define PZS_CLI_COMMANDS_TRANSFORM_FLAGS_H

#include "base/memory.h"
#include "pzs.h"

bool read_frozen_cells(struct arena *arena, const char *text, int width, int height,
                       const bool **out);
bool read_target(const char *text, uint64_t *low, uint64_t *high);
bool read_rule_lines(struct arena *arena, const pzs_game *game, const char *list, const int **rules,
                     int *count);

#endif
