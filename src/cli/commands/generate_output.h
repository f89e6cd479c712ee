/* Showing and saving what `generate` makes. */
#ifndef PZS_CLI_COMMANDS_GENERATE_OUTPUT_H
#define PZS_CLI_COMMANDS_GENERATE_OUTPUT_H

#include "cli/arguments.h"
#include "cli/suggestions.h"
#include "pzs/generate.h"

struct generate_output {
    const char *game_path, *sheet_path; /* Or NULL. */
    bool json;
    struct shard shard;
    int top;
};

void show_generate_progress(struct live_line *line, const pzs_generate_progress *progress);
void print_generated(const struct generate_output *output, const pzs_generated *results);
/* Complains if it fails. */
bool save_generated(const struct generate_output *output, const pzs_game *game,
                    const pzs_generated *results, const char *seed);

#endif
