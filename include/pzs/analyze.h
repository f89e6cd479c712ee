/* libpzs: measure levels and their state graphs, and predict how long players will take.
 * docs/analyze.md defines each measure. Any number of threads may call these at once. */
#ifndef PZS_ANALYZE_H
#define PZS_ANALYZE_H

#include "pzs.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Measures */

typedef enum pzs_measure {
    PZS_MEASURE_DIFFICULTY, /* As in pzs_suggestion. */
    PZS_MEASURE_EFFORT,
    PZS_MEASURE_LENGTH,
    PZS_MEASURE_PUSHES,
    PZS_MEASURE_BOX_LINES,
    PZS_MEASURE_BOX_CHANGES,
    PZS_MEASURE_RULES,
    PZS_MEASURE_SIZE,
    PZS_MEASURE_STATES,
    PZS_MEASURE_BRANCHES,
    PZS_MEASURE_SOLUTIONS,
    PZS_MEASURE_FAILS,
    PZS_MEASURE_SOLUTION_STATES,
    PZS_MEASURE_SOLUTION_BRANCHES,
    PZS_MEASURE_DEAD_STATES,
    PZS_MEASURE_NON_DEAD_STATES,
    PZS_MEASURE_INDETERMINATE_STATES,
    PZS_MEASURE_INDETERMINATE_BRANCHES,
    PZS_MEASURE_TRAPS,
    PZS_MEASURE_PREDICTED, /* Seconds, by a model. */
    PZS_MEASURE_CHALLENGE
} pzs_measure;

#define PZS_MEASURE_BIT(measure) ((uint64_t)1 << (measure)) /* For sets of measures. */

int pzs_measure_count(void); /* Later releases may add more, up to 64. */
/* As "box_lines", and a line that says what it is. NULL if there is no such measure. */
const char *pzs_measure_name(int measure);
const char *pzs_measure_description(int measure);
/* In any letter case, with '-' or ' ' for '_'. -1 if there is none. */
int pzs_measure_find(const char *name);

/* Analysing */

typedef struct pzs_model pzs_model; /* Immutable, so threads may share one. */

typedef struct pzs_analyze_options {
    /* A set of measures; 0 for all. Only the searches that they need are run. */
    uint64_t measures;
    const pzs_model *model; /* For PZS_MEASURE_PREDICTED; NULL for the default weights. */
    const char *seed;       /* NULL is "0". */
    uint64_t max_states;    /* For each search, and for the graph; 0 for none. */
    double time_limit;      /* In seconds, for all together; 0 for none. */
    uint64_t memory_limit;  /* In bytes; 0 for half of the machine's, which is slow to ask for. */
    int threads;            /* For the graph; 0 for all cores. They change no result. */
    bool plain;             /* Count states as different even where only decoration differs. */
    int drawn_states;       /* If above 0, draw the graph, up to so many states. */
    const char *title;      /* Of the drawing; or NULL. */
    /* As in pzs_solve_options. */
    bool (*on_progress)(void *context, pzs_progress *progress);
    void *context;
} pzs_analyze_options;

pzs_analyze_options *pzs_analyze_options_new(void); /* All zero. NULL when out of memory. */
void pzs_analyze_options_free(pzs_analyze_options *options);

typedef enum pzs_certainty {
    PZS_NO_VALUE, /* It was not asked for, needs a solution, or was cut short. The number is 0. */
    PZS_EXACT,
    PZS_AT_LEAST,
    PZS_AT_MOST
} pzs_certainty;

typedef struct pzs_value {
    pzs_certainty certainty;
    double number;
} pzs_value;

typedef enum pzs_extent { PZS_GRAPH_NONE, PZS_GRAPH_PARTIAL, PZS_GRAPH_COMPLETE } pzs_extent;

typedef struct pzs_analysis {
    pzs_verdict verdict;
    const char *moves; /* They have been replayed to a win. Empty unless solvable. */
    int length;
    bool shortest;           /* Proved. */
    const char *reason;      /* As in pzs_solution. */
    const pzs_value *values; /* By measure. */
    const int *rules;        /* Those that the moves fire, as for pzs_game_rule_line. */
    int rule_count;          /* 0 unless PZS_MEASURE_RULES was asked for. */
    pzs_extent graph;
    const char *graph_reason; /* Why it is partial; or empty. */
    const char *drawing;      /* The graph in Graphviz's language; or empty. */
    int drawn_states;
    bool is_drawing_cut; /* The graph has more. */
    double seconds;
} pzs_analysis;

/* Decides and measures any board. `options` may be NULL. Reaching a limit is not a failure, and
 * unless it is one of time or memory the results repeat exactly. On PZS_OK the caller owns *out; on
 * any other status *out is NULL. */
pzs_status pzs_analyze(const pzs_board *board, const pzs_analyze_options *options,
                       pzs_analysis **out);
void pzs_analysis_free(pzs_analysis *analysis);

/* Models */

/* Reads a model's file, in any encoding that a game may have. With PZS_BAD_ARGUMENT, diags gains
 * the cause; it may be NULL. On PZS_OK the caller owns *out; on any other status *out is NULL. */
pzs_status pzs_model_read(const char *text, size_t length, pzs_diags *diags, pzs_model **out);
/* In these three, NULL stands for the default weights. The caller gives *out to pzs_string_free. */
pzs_status pzs_model_text(const pzs_model *model, char **out);
uint64_t pzs_model_measures(const pzs_model *model); /* The set that it predicts from. */
double pzs_model_predict(const pzs_model *model, const double *numbers /* By measure. */);
void pzs_model_free(pzs_model *model);

enum { PZS_LEAST_LEVELS_TO_FIT = 5 };

/* Fits a ridge regression from a set of measures to the seconds that `count` levels took. Each
 * analysis must have an exact value for each of them. Sets held_out[i] to what a model fitted
 * without level i predicts for it. On PZS_OK the caller owns *out; else *out is NULL. */
pzs_status pzs_model_fit(const pzs_analysis *const *analyses, const double *seconds, int count,
                         uint64_t measures, double *held_out, pzs_model **out);

/* Likeness */

/* The same for boards of one game that are rotations or mirror images of each other. */
uint64_t pzs_board_canonical_hash(const pzs_board *board);

typedef struct pzs_likeness { /* This one is yours to declare; it will not grow. */
    int board;                /* An earlier one, or -1. */
    int cells;                /* That differ, leaving out a border of bare floor or of one tile. */
    bool is_rotated, is_mirrored;
} pzs_likeness;

typedef struct pzs_album pzs_album; /* Boards of one game. One thread uses it at a time. */

/* Two boards are alike if at most two cells differ, or at most `share` of the cells that hold
 * anything but the commonest tile; with a share of 0, if none does. NULL when out of memory. */
pzs_album *pzs_album_new(double share);
/* Finds the board most like this one, then adds it. Boards count from 0, and are not kept. Past the
 * latest 128 it goes by an index, which finds duplicates but may miss a distant likeness. */
pzs_status pzs_album_add(pzs_album *album, const pzs_board *board, pzs_likeness *nearest);
void pzs_album_free(pzs_album *album);

#ifdef __cplusplus
}
#endif

#endif
