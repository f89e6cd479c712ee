/* Independent searches of a transformer's outcomes, and the best levels of them all. */
#ifndef PZS_CLI_COMMANDS_RUNS_H
#define PZS_CLI_COMMANDS_RUNS_H

#include "base/memory.h"
#include "cli/arguments.h"
#include "pzs.h"

struct ranked_level {
    const pzs_suggestion *level;
    const pzs_suggestions *search; /* That found it. */
    int run;                       /* From 1. */
    uint64_t score, key;
};

struct runs {
    int count, top;
    struct shard shard;
    struct arena arena;
    VEC(pzs_suggestions *) searches;
    VEC(struct ranked_level) best; /* In the order of `pzs merge`. */
    pzs_tally tally;
    bool is_exhausted;
};

/* Makes the shard's runs, one after another. Release them either way. */
pzs_status make_runs(struct runs *runs, const pzs_board *board, pzs_transform_options *options);
void runs_release(struct runs *runs);
void print_runs(const struct runs *runs, bool as_json, pzs_objective objective);

#endif
