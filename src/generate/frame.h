/* The parts of a generator, and the services that they share.
 *
 * A construction says which steps build a level. A chooser decides which to take. The objective
 * scores the result. The shared code deals numbered runs to workers, one to a thread, and keeps the
 * best levels that they offer. What a run offers must depend only on the parameters and on its own
 * stream of random numbers (`dice`): that is why results repeat on any number of threads. */
#ifndef PZS_GENERATE_FRAME_H
#define PZS_GENERATE_FRAME_H

#include "base/hash.h"
#include "lang/board.h"
#include "pzs/generate.h"

#include <math.h>

#define NO_SCORE (-HUGE_VAL) /* Of a level that is not known to be solvable. */

enum { MAX_FACTS = 8, DEFAULT_TOP = 4, DEFAULT_SECONDS = 10 };

/* One call of pzs_generate. Parts may write to it only while they are being opened. */
struct generation {
    const pzs_game *game;
    const pzs_board *board; /* To start from, or to learn roles from. NULL if the game has none. */
    const pzs_generate_options *options;
    const struct construction *construction;
    struct arena arena;
    int threads;
    bool has_own_objective; /* The user named no measure, and the construction has `score`. */
    uint64_t max_states;    /* For each search of a level. */
    size_t memory_for_each; /* The bytes that each thread may use. */

    /* Set by the construction. */
    void *plan;
    size_t state_size; /* A state is plain bytes, and may be copied. */
    int most_steps;    /* That one state can offer. */
    int typical_steps; /* In a good level, roughly; or 0. A search spreads its simulations by it. */
    bool has_quick_score;          /* It takes microseconds. */
    const char *default_objective; /* A measure, if it has no `score`; NULL for difficulty. */

    /* Set by the chooser. */
    void *policy;
    uint64_t default_runs; /* If the user sets no limit; 0 for 10 seconds. */
    uint64_t least_runs;   /* Quick ones, made in full even if a stop came during `open`. */
    bool makes_no_levels;  /* `open` was the whole job. */
};

enum { LONGEST_LINE = 1 << 10 };

/* Steps in the order taken. Those that do not fit are dropped. */
struct line {
    int count;
    int steps[LONGEST_LINE];
};

static inline void add_step(struct line *line, int step)
{
    if (line->count < LONGEST_LINE)
        line->steps[line->count++] = step;
}

struct worker {
    struct generation *generation;
    uint64_t run;       /* From 0. */
    struct random dice; /* Seeded for the run. */
    int threads;        /* That the run may use: more than 1 when there are few runs. */
    struct arena arena; /* Lasts for all the worker's runs. */
    void *construction_scratch, *chooser_scratch; /* NULL at first. */
    pzs_status status;                            /* Set a failure here; it ends the generation. */
    struct line line; /* A `play_out` may add all its steps, so that a search can follow them. */
};

/* A level on offer. */
struct candidate {
    pzs_board *board;
    struct text moves; /* A solution, if one is known. Else, or if it fails, a solver looks. */
    int fact_count;
    pzs_fact facts[MAX_FACTS]; /* Names are constants, fit for JSON keys. */
};

struct construction {
    const char *name;
    const pzs_parameter *parameters; /* Ends with a NULL name. */
    const char *score_name;          /* Of its own objective, if it has `score`. */
    /* Reads parameters and roles. It may fail through `refuse` or `misfit`. */
    pzs_status (*open)(struct generation *generation);
    /* The steps. All three are NULL if only a chooser of its own can drive it. A step may use the
     * worker's dice only in `start`: the same steps from a state must give the same level. */
    void (*start)(struct worker *worker, void *state);
    /* Gives their number, which is 0 once the level is finished. */
    int (*list_steps)(struct worker *worker, const void *state, int *steps);
    void (*take_step)(struct worker *worker, void *state, int step);
    /* Leaves the board NULL if the steps came to nothing. */
    void (*draw)(struct worker *worker, const void *state, struct candidate *level);

    /* The rest may be NULL. */
    void (*play_out)(struct worker *worker, void *state); /* Random steps to the end, quickly. */
    double (*score)(struct worker *worker, const void *state); /* Or NO_SCORE. */
    void (*dismiss)(struct worker *worker);                    /* Frees its scratch. */
    void (*close)(struct generation *generation); /* Called if `plan` is set, even on failure. */
};

struct chooser {
    const pzs_parameter *parameters;
    const char *work_name;
    pzs_status (*open)(struct generation *generation); /* After the construction. May be NULL. */
    void (*run)(struct worker *worker);

    /* The rest may be NULL. */
    void (*dismiss)(struct worker *worker);
    /* After all runs, with the results, best first: the time to save a file. */
    pzs_status (*conclude)(struct generation *generation, const pzs_generated *results);
    void (*close)(struct generation *generation); /* Called if `policy` is set, even on failure. */
};

struct method {
    const char *name, *summary;
    const struct chooser *chooser;
    /* Ends with NULL. Unless the user names one, the first that fits the game is taken. */
    const struct construction *const *constructions;
};

const struct method *method_at(int index); /* NULL past the end. */

/* For `open`. The first refusal is kept, and fails the generation when `open` returns, so a part
 * may read all its parameters and then test `is_refused` once. Both give PZS_BAD_ARGUMENT. */

pzs_status refuse(struct generation *generation, const char *format, ...) PRINTF_LIKE(2, 3);
/* The game is not of the construction's kind. Say what it lacks, as "it has no wall". */
pzs_status misfit(struct generation *generation, const char *format, ...) PRINTF_LIKE(2, 3);
bool is_refused(const struct generation *generation);

/* NULL if it was not given. It ends with a zero byte. `length` may be NULL. */
const char *parameter_text(const struct generation *generation, const char *name, size_t *length);
/* These give `fallback` if it was not given, or is refused. */
int parameter_int(struct generation *generation, const char *name, int fallback, int low, int high);
double parameter_number(struct generation *generation, const char *name, double fallback,
                        double low, double high);
/* An index into `choices`, as "a|b|c". */
int parameter_choice(struct generation *generation, const char *name, const char *choices,
                     int fallback);
/* "WxH", or "N" for a square. *width and *height come with their defaults. */
void parameter_size(struct generation *generation, const char *name, int low, int high, int *width,
                    int *height);
/* The objects that `--roles wall=Rock,box=Crate+Shadow` gives a role; none if it does not. A role
 * that the user names and no part asks for is refused. */
int_vec named_role(struct generation *generation, const char *role);

/* Working. These are for any thread, and for `open` too. */

/* Adds to the work done, reports progress if that is due, and tells whether to go on. It reads the
 * clock, so call it about every millisecond. A run that is told to stop offers its best so far. */
bool keep_working(struct generation *generation, uint64_t work);
void set_stage(struct generation *generation, const char *format, ...) PRINTF_LIKE(2, 3);
void add_note(struct generation *generation, const char *format, ...) PRINTF_LIKE(2, 3);
/* Refuses if the caller could not store it. */
pzs_status save_parameter(struct generation *generation, const char *name, const char *bytes,
                          size_t length);
/* Run N has stream N. Count down from UINT64_MAX for other purposes. */
struct random dice_for_stream(const struct generation *generation, uint64_t stream);

/* Scoring and offering. */

/* A board's score by a measure of `analyze` (difficulty, unless the user names another), with any
 * target applied; or NO_SCORE. It is counted in the progress, and remembered. */
double score_board(struct worker *worker, const pzs_board *board);
/* The same for a run's last level, which is given a little time even after a stop. */
double score_last_board(struct worker *worker, const pzs_board *board);
/* The same, neither counted nor remembered. A chooser's `open` may use it. */
pzs_status measure_board(struct generation *generation, const pzs_board *board, double *score);
/* A finished state's score, by the construction's own objective or else by score_board. */
double score_state(struct worker *worker, const void *state);
/* Applies the user's target, if any, to a value of a part's own objective. */
double score_of_value(const struct generation *generation, double value);
/* Room for a state, from the worker's arena. NULL, with the status set, if there is none. */
void *new_state(struct worker *worker);
/* Takes random steps to the end. */
void play_out(struct worker *worker, void *state);

/* Whether a level with this score could still be among the results. It depends on timing, so use
 * it only to skip the work of an offer. */
bool is_worth_offering(struct worker *worker, double score);
/* Whether there will be fewer runs than levels to keep, so that a run should offer more than its
 * best. Only after a stop does it depend on timing. */
bool is_short_of_runs(struct worker *worker);
/* Takes over the level's board and moves. It is kept only if it is replayed to a win. */
void offer_level(struct worker *worker, struct candidate *level, double score);
void offer_state(struct worker *worker, const void *state, double score);
void add_fact(struct candidate *level, const char *name, double value);

/* The parts that are here. */

extern const struct chooser random_chooser, mcts_chooser, farthest_chooser;
extern const struct construction program_construction, carve_construction, rooms_construction;

/* For choosers that breed: one run of the game's program on `parent`, with the user's frozen cells
 * and symmetry. NULL if it cancelled. The construction must be program_construction. */
pzs_board *apply_program(struct worker *worker, const pzs_board *parent, struct random *dice);

#endif
