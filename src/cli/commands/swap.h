/* What the parts of `pzs swap` share. */
#ifndef PZS_CLI_COMMANDS_SWAP_H
#define PZS_CLI_COMMANDS_SWAP_H

#include "base/memory.h"
#include "cli/jobs.h"

/* The searches made for each level under each set of rules. The last three give its difficulty. */
enum { FOR_LENGTH, FOR_BFS, FOR_ASTAR, FOR_GREEDY, SEARCHES };

struct ruleset {
    const char *name;
    pzs_game *game;
    int rule_line; /* The rule that it lacks, or 0. */
    const char *rule_text;
};

enum change {
    CHANGE_NONE,
    CHANGE_DIFFERENT,
    CHANGE_TRIVIAL,
    CHANGE_UNSOLVABLE,
    CHANGE_SOLVABLE,
    CHANGE_UNKNOWN
};

/* One level under one set of rules. */
struct trial {
    const struct ruleset *ruleset;
    int level;
    const pzs_solution *result;
    uint64_t difficulty; /* 0 if it is not known. */
    enum { NOT_TRIED, STILL_WINS, NO_LONGER_WINS } original;
    enum change change;
};

struct comparison {
    struct search_flags flags;
    bool drops_rules;
    struct arena arena;
    VEC(struct ruleset) rulesets; /* The original comes first. */
    VEC(struct job) jobs;         /* By level, then set of rules, then search. */
    int name_width, status;
};

void print_trial_heading(const struct comparison *comparison);
void print_trial(const struct comparison *comparison, const struct trial *trial);

#endif
