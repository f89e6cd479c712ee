/* What the parts of `pzs swap` share. */
#ifndef PZS_CLI_COMMANDS_SWAP_H
#define PZS_CLI_COMMANDS_SWAP_H

#include "base/memory.h"
#include "cli/jobs.h"
#include "cli/load.h"
#include "pzs/explore.h"
#include "pzs/swap.h"

struct ruleset {
    const char *name;
    pzs_game *game; /* NULL for the original less one rule. */
    int rule;       /* That rule. */
    int rule_line;  /* Of the one rule that it lacks, or 0. */
};

/* One level under one set of rules. */
struct cell {
    const struct ruleset *ruleset;
    const struct cell *original; /* Of the same level; it may be this one. */
    int level;
    unsigned flags;
    pzs_trial *trial; /* NULL after a failure. */
};

struct comparison {
    struct search_flags flags;
    bool drops_rules, wants_table;
    const char *variant_path, *output_path;
    struct arena arena;
    struct input_file game, levels;
    VEC(struct ruleset)
    rulesets; /* The original, then the variants, then those that lack a rule. */
    int_vec level_numbers;
    struct cell *cells; /* By level, then set of rules. */
    int name_width, status;
};

static inline const struct cell *cell_at(const struct comparison *comparison, int row, int ruleset)
{
    return &comparison->cells[row * comparison->rulesets.count + ruleset];
}

/* One row, or one line of JSON, for each cell. */
void print_table_heading(const struct comparison *comparison);
void print_cell(const struct comparison *comparison, const struct cell *cell);
void put_length(const pzs_solution *solution, char *out, size_t size); /* As "19" or "15-19". */
/* What changed, and then all cells in little space. None may have failed. */
void print_matrices(const struct comparison *comparison);

/* The variant that --replace, --without and --add describe, as the text of a variant file. It
 * complains, and gives false, if they name a line that holds nothing to change. */
bool changes_from_flags(const struct flag_uses *uses, const pzs_game *game, const char *game_name,
                        struct text *changes, struct ruleset *ruleset, struct arena *arena);

/* Carries out --explore on the loaded game, and gives the exit status. */
int explore_rules(const struct comparison *comparison, const char *folder, int top);
/* The two solutions of a proposal side by side. It complains if it fails. */
bool write_comparison_gif(const char *path, const pzs_game *game, const pzs_game *variant,
                          const pzs_proposal *proposal, const char *seed);

#endif
