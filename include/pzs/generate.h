/* Making new levels. A method is a chooser of steps, working on a construction, toward an
 * objective. docs/generate.md describes them and their parameters. */
#ifndef PZS_GENERATE_H
#define PZS_GENERATE_H

#include "pzs.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum pzs_parameter_kind {
    PZS_PARAMETER_TEXT,
    PZS_PARAMETER_SWITCH,   /* Any value turns it on. */
    PZS_PARAMETER_FILE,     /* Its value is a file's contents. */
    PZS_PARAMETER_KEPT_FILE /* The same, empty if there is no file yet; `on_save` rewrites it. */
} pzs_parameter_kind;

typedef struct pzs_parameter {
    const char *name;
    const char *value_name; /* As "N", or choices as "a|b|c". NULL for a switch. */
    const char *help;
    pzs_parameter_kind kind;
} pzs_parameter;

/* These give constants, counting from 0, and NULL past the end. */
const char *pzs_method_name(int index);
const char *pzs_method_summary(int index);
/* What a method may take with one construction or another; with NULL, what any method may. */
const pzs_parameter *pzs_method_parameter(const char *method, int index);

typedef struct pzs_generate_progress {
    const char *stage;     /* What is going on, such as "training"; or empty. */
    const char *work_name; /* What `work` counts, such as "simulations". */
    uint64_t work;
    uint64_t runs, all_runs; /* Finished, and to be made by this shard; 0 for no end. */
    /* Of the levels that were measured. A duplicate is also counted as one of the others. */
    uint64_t solvable, unsolvable, unknown, duplicate;
    bool has_best;
    double best; /* Score. */
    double seconds;
} pzs_generate_progress;

typedef struct pzs_generated pzs_generated;

typedef struct pzs_generate_options {
    const char *method;
    const char *seed; /* For the generator, and for playing; NULL is "0". */
    /* A level of the game. The game's program starts from it, if it has one; else it shows which
     * objects play which role. NULL for the first level. */
    const pzs_board *board;
    const bool *frozen; /* For a program: by cell, row by row; or NULL. */
    int top;            /* How many levels to keep; 0 for 4. */
    /* The work is a number of independent runs: rooms, trees, samples or populations. Without a
     * time limit the results repeat, on any number of threads. With neither, the method's usual
     * number of runs is made, or it works for 10 seconds. */
    uint64_t runs;
    double time_limit;      /* In seconds; 0 for none. */
    int shard, shard_count; /* Make only every shard_count-th run, from run `shard`; 0 for all. */
    uint64_t memory_limit;  /* In bytes; 0 for half of the machine's. */
    int threads;            /* 0 for all cores. */
    /* Called about every 10 ms, on any one thread at a time. Return false to stop. */
    bool (*on_progress)(void *context, const pzs_generate_progress *progress);
    /* Called, as on_progress is, when the best levels have changed. They are valid during the call
     * only, and are not measured yet. */
    void (*on_levels)(void *context, const pzs_generated *so_far);
    /* Called to store new contents for a PZS_PARAMETER_KEPT_FILE. Return false if that failed. */
    bool (*on_save)(void *context, const char *parameter, const char *bytes, size_t length);
    void *context;
} pzs_generate_options;

pzs_generate_options *pzs_generate_options_new(void); /* All zero. NULL when out of memory. */
void pzs_generate_options_free(pzs_generate_options *options);
/* Copies the name and the value. pzs_generate checks them. */
pzs_status pzs_generate_set(pzs_generate_options *options, const char *name, const char *value,
                            size_t length);

typedef struct pzs_fact { /* It will not grow. */
    const char *name;
    double value;
} pzs_fact;

typedef struct pzs_generated_level {
    const pzs_board *board;
    const char *moves; /* They have been replayed to a win. */
    int length;
    bool shortest;       /* Proved. */
    uint64_t difficulty; /* The fewest states that bfs, astar or greedy expands. */
    bool is_harder;      /* A limit ended those searches, so `difficulty` is a lower bound. */
    double score;        /* Higher is better. */
    uint64_t key;        /* Equal for levels that are the same, also rotated or mirrored. */
    uint64_t run;        /* Which made it, from 1. */
    int fact_count;
    const pzs_fact *facts; /* What the method has to say of it. */
} pzs_generated_level;

struct pzs_generated {
    int count;
    /* One for each key: by score, highest first, then by key, then by run. */
    const pzs_generated_level *const *best;
    const pzs_generate_progress *progress;
    const char *construction, *objective;
    const char *notes;  /* Lines for the user; or empty. */
    bool was_stopped;   /* By the time limit or the caller. */
    bool wanted_levels; /* False if the job was another, such as training. */
};

/* Reaching the time limit, or being stopped, gives the best so far. On PZS_OK the caller owns
 * *out, which the game must outlive; on any other status *out is NULL. With PZS_BAD_ARGUMENT,
 * *why says which parameter is impossible, or why the game does not fit the method, and the caller
 * gives it to pzs_string_free; else it is NULL. `why` may be NULL. If a file is at fault, *why
 * starts with its parameter's name and a colon, as in "model:3: ...". */
pzs_status pzs_generate(const pzs_game *game, const pzs_generate_options *options,
                        pzs_generated **out, char **why);
void pzs_generated_free(pzs_generated *generated);

#ifdef __cplusplus
}
#endif

#endif
