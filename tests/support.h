/* Small games from fragments, and running the program. */
#ifndef PZS_TESTS_SUPPORT_H
#define PZS_TESTS_SUPPORT_H

#include "base/memory.h"
#include "base/text.h"
#include "pzs.h"

#include <criterion/criterion.h>
#include <string.h>

#define EXAMPLE(name) SOURCE_DIR "/examples/" name
#define PUSH_RULE "[ > Player | Crate ] -> [ > Player | > Crate ]\n"

/* Layers: Background / Target / Player Wall Crate Gem / Mark. Glyphs: . # P * g o m, with @ + %
 * for a crate, player or gem on a target. Thing is Crate or Gem. In `level`, / ends a row. */
struct sketch {
    const char *prelude, *legend, *sounds, *rules, *wins, *level;
};

/* Strings that these give live until the test ends. */
const char *formatted(const char *format, ...) PRINTF_LIKE(1, 2);
const char *sketch_source(struct sketch sketch);
const char *read_text(const char *path);
const char *replaced(const char *text, const char *old, const char *with);
const char *from_roff(const char *example); /* Undoes its escapes. */
/* Rows joined by '/'. */
const char *board_of(const pzs_play *play);

pzs_game *compile_source(const char *source); /* It must have no error. */
pzs_play *play_moves(const pzs_game *game, const char *moves, unsigned flags);
pzs_solution *solve_with(const pzs_game *game, int level, pzs_solve_options options);
bool moves_win(const pzs_game *game, int level, const char *moves);

struct outcome_of_run {
    int status;
    const char *out, *err;
};

/* Runs a shell command in the test's own empty folder, with `pzs` on the path and the examples'
 * folder in $E. */
struct outcome_of_run shell(const char *command);
void write_bytes(const char *name, const char *bytes, size_t length); /* In that folder. */
void write_text(const char *name, const char *text);

/* Runs each block of `pzs` commands that a document shows; there must be at least `least`. */
void expect_commands_run(const char *document, const char *opening, const char *closing, int least);

#define EXPECT_HAS(text, part) cr_expect(strstr(text, part), "no '%s' in:\n%s", part, text)

#endif
