/* The files that this run reads and writes. parse_arguments declares them from a command's operands
 * and its table of flags, so a bad output is refused before any work is done. */
#ifndef PZS_CLI_RUN_FILES_H
#define PZS_CLI_RUN_FILES_H

#include "cli/write.h"

enum output_kind {
    OUTPUT_GAME,
    OUTPUT_PICTURE,
    OUTPUT_REPORT,
    OUTPUT_GRAPH,
    OUTPUT_MODEL,
    OUTPUT_SOLUTIONS,
    OUTPUT_VARIANT,
    OUTPUT_PLAYER,
    OUTPUT_UPDATED /* The command reads it first, and judges what it holds. */
};

/* Paths are borrowed until the program ends. Declare every input before any output. */
void declare_input(const char *path);
/* Complains, and gives false, if the file could not be written, or if that would lose an input,
 * another output or a file of another kind. */
bool declare_output(const char *flag, const char *path, enum output_kind kind);

/* As write_file, but first keeps a backup of anything except an earlier result for this game. */
bool write_game_file(const char *path, const char *bytes, size_t length);

#endif
