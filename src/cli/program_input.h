/* Loading a game with its levels and its transformer program, which may be a preset. */
#ifndef PZS_CLI_PROGRAM_INPUT_H
#define PZS_CLI_PROGRAM_INPUT_H

#include "cli/load.h"

#define PROGRAM_PRESET_NAMES "move|walls|pairs|mix"
#define PRESET_NAMES PROGRAM_PRESET_NAMES "|auto"

/* Beside those of pzs_preset. `auto` is no program. */
enum { NO_PRESET = -1, PRESET_AUTO = PZS_PRESET_MIX + 1 };

struct program_input {
    const char *levels, *program; /* Paths, or NULL. */
    int level;                    /* 0 if none is needed. */
    int preset;

    struct input_file game_file, levels_file, program_file;
    pzs_game *game;
};

/* A NULL path is the built-in Sokoban. Complains if it fails. Release it either way. */
bool load_with_program(struct program_input *input, const char *path);
void program_input_release(struct program_input *input);

#endif
