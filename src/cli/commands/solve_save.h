/* `solve --save`: adds a run's solutions to those that a file has, and spoils none of them. */
#ifndef PZS_CLI_COMMANDS_SOLVE_SAVE_H
#define PZS_CLI_COMMANDS_SOLVE_SAVE_H

#include "cli/answer.h"

struct save_file {
    const char *path;
    const pzs_game *game;
    struct solution_file old;           /* Its arena holds the rest. */
    const struct saved_solution **kept; /* By level, from 1. */
};

/* Reads what the file has. A file has one seed, so if it keeps solutions of levels that are not in
 * `level_list`, a NULL *seed becomes the file's, and a seed that would break them is refused. Both
 * complain if they fail. Release the arena either way. */
bool open_save_file(struct save_file *save, const char *level_list, const char **seed);
/* The answers are in the order of their levels. */
bool save_answers(struct save_file *save, const struct answer *answers, int count,
                  const char *seed);

#endif
