/* Reading and compiling files, with their diagnostics printed. */
#ifndef PZS_CLI_LOAD_H
#define PZS_CLI_LOAD_H

#include "base/text.h"
#include "pzs.h"

/* Every command takes --dialect. It is a pzs_dialect. */
extern int chosen_dialect;

struct input_file {
    const char *name; /* For messages. */
    struct text text;
};

/* "-" is standard input. Complains if it fails. Reads no more than it takes to pass the limit. */
bool read_input(const char *path, struct input_file *file);
bool read_input_up_to(const char *path, size_t limit, struct input_file *file);
/* NULL stands for the built-in Sokoban. */
bool read_game(const char *path, struct input_file *file);

struct game_files {
    const struct input_file *game, *variant, *levels, *program; /* All but the game may be NULL. */
};

/* The caller frees *diags. NULL if there is nothing to run. */
pzs_game *compile_files(struct game_files files, pzs_diags **diags);
void print_diags(struct game_files files, const pzs_diags *diags, bool with_warnings);
/* Prints the errors, and complains if they leave nothing to run. */
pzs_game *compile_to_run(struct game_files files);
/* The same from paths; `levels_path` may be NULL. */
pzs_game *load_game(const char *path, const char *levels_path);

const char *input_name(const char *path);
/* Complains unless the game has this level. */
bool has_level(const pzs_game *game, const char *name, int level);

#endif
