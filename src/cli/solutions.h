/* The file of `solve --save` and `solve --verify`. man/pzs.1 gives its format. */
#ifndef PZS_CLI_SOLUTIONS_H
#define PZS_CLI_SOLUTIONS_H

#include "base/memory.h"
#include "pzs.h"

struct saved_solution {
    int level, line;
    uint64_t fingerprint;
    bool shortest;
    const char *moves;
    bool is_claimed; /* By a level of the game. */
};

struct solution_file {
    struct arena arena;
    const char *seed;
    VEC(struct saved_solution) solutions;
};

/* Each complains if it fails. Release the arena either way. */
bool read_solutions(const char *path, struct solution_file *file);
bool write_solutions(const char *path, const struct solution_file *file, bool keeps_backup);

/* Pairs each level with the solution saved for the same drawing, or else for the same number, so
 * that levels may be added and reordered. `by_level` counts from 1. */
void match_solutions(struct solution_file *file, const pzs_game *game,
                     const struct saved_solution **by_level);
/* How many characters of the moves it takes to win, or -1. */
int moves_to_win(const pzs_game *game, int level, const char *seed, const char *moves);

#endif
