/* The parts of pzs merge. */
#ifndef PZS_CLI_COMMANDS_MERGE_H
#define PZS_CLI_COMMANDS_MERGE_H

#include "cli/cli.h"

struct shard_line {
    const char *file;
    int line;
    const char *text; /* Up to the shard's own field, so with no closing brace. */
    struct shard shard;
    /* Either a piece of the whole, from 1, */
    int piece, pieces, status;
    /* or a level that competes for a rank. */
    int top, rank;
    double score, run;
    const char *key;
};

struct shard_lines {
    struct arena arena;
    VEC(struct shard_line) all;
    int empty_files;
};

/* Each complains if it fails. */
bool read_shard_lines(const char *path, struct shard_lines *lines);
/* Writes the game with the lines' boards as its levels. */
bool write_merged_levels(const char *path, const char *game_path, const char *seed,
                         const struct shard_line *lines, int count);

#endif
