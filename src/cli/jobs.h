/* The scheduler: it solves many levels on all cores, gives each a quick try before it gives any a
 * long one, and hands over the results in order. */
#ifndef PZS_CLI_JOBS_H
#define PZS_CLI_JOBS_H

#include "cli/arguments.h"
#include "cli/interrupt.h"
#include "pzs.h"

/* The flags that every searching command takes. */
struct search_flags {
    const char *levels, *level_list, *seed;
    int algorithm, kernel, threads;
    double time_limit;
    uint64_t max_states, memory_limit;
    bool shortest, plain, json;
    const char *parts; /* These three are as in pzs_solve_options. */
    bool until_checkpoint;
    int solutions;
};

/* clang-format off */
#define SEARCH_FLAGS(flags, default_time) \
    SEARCH_FLAGS_SAYING(flags, "for each search (default " default_time ")", \
                        "states that each search may expand")
#define SEARCH_FLAGS_SAYING(flags, time_help, states_help) \
    {"level", "LIST", FLAG_LEVELS, &(flags).level_list, "only these levels, as 3 or 2-5,9"}, \
    {"levels", "FILE", FLAG_INPUT, &(flags).levels, "take the levels from this file"}, \
    {"seed", "S", FLAG_TEXT, &(flags).seed, "text that fixes the random numbers (default 0)"}, \
    {"time-limit", "SECONDS", FLAG_SECONDS, &(flags).time_limit, time_help}, \
    {"max-states", "N", FLAG_COUNT, &(flags).max_states, states_help}, \
    {"memory-limit", "SIZE", FLAG_SIZE, &(flags).memory_limit, \
     "for all searches together (default half of the machine's)"}, \
    {"threads", "N", FLAG_INT, &(flags).threads, "cores to use (default all)"}, \
    {"json", NULL, FLAG_SWITCH, &(flags).json, "print JSON lines"}
/* clang-format on */

enum job_state { JOB_UNTRIED, JOB_RUNNING, JOB_WAITING, JOB_DONE };

struct job {
    const pzs_game *game;
    const char *name;
    int level;
    const char *seed;
    const pzs_play *start; /* If set, the search starts there. */
    pzs_algorithm algorithm;
    bool shortest;
    bool is_skipped; /* It is handed over with no solution. */
    /* If set, it is called in place of the solver, with the limits that the solver would get. */
    void (*run)(struct job *job, const pzs_solve_options *options);
    /* Whether `run` may be stopped through on_progress, to let other levels have a try, and called
     * again later. It must then free what its earlier call left. */
    bool can_retry;
    void *context;
    pzs_status status;
    pzs_solution *solution; /* The caller frees it. */
    /* The rest is the scheduler's. */
    enum job_state state;
    int rounds;            /* That it has used up. */
    pzs_progress progress; /* Of its latest try. */
    struct job *next;      /* In the queue. */
};

/* `deliver` is called for one job at a time, and may be NULL. After Ctrl-C the searches end at
 * once, with what they know. */
void run_jobs(struct job *jobs, int count, const struct search_flags *flags,
              void (*deliver)(struct job *job, void *context), void *context);

#endif
