/* The parts of pzs analyze. */
#ifndef PZS_CLI_COMMANDS_ANALYZE_H
#define PZS_CLI_COMMANDS_ANALYZE_H

#include "cli/cli.h"
#include "cli/jobs.h"
#include "pzs/analyze.h"

enum { MOST_MEASURES = 64 };

enum format { FORMAT_TABLE, FORMAT_JSON, FORMAT_CSV };

struct measured_level {
    const struct survey *survey;
    int level;
    uint64_t piece;         /* Its place among the levels of all shards. */
    pzs_analysis *analysis; /* NULL if that failed. */
    int plays;              /* For --fit, with their mean. */
    double seconds;
};

/* The levels of one run, and what is asked of them. */
struct survey {
    struct arena arena;
    const char *name;
    pzs_game *game;
    enum format format;
    struct shard shard;
    uint64_t pieces;
    int measures[MOST_MEASURES], measure_count; /* In the order given. */
    pzs_model *model;
    const char *seed;
    bool plain;
    int drawn_states;
    VEC(struct measured_level) levels;
};

uint64_t survey_measures(const struct survey *survey); /* As a set. */
int level_exit_status(const struct measured_level *level);

/* Measures. A table that would be too wide comes in parts: the first a row at a time, and the rest
 * at the end. */
void print_measures_heading(const struct survey *survey);
void print_measures(const struct measured_level *level);
void print_measures_end(const struct survey *survey);

/* As "12", ">=12", "<=12" or "-"; or the number alone, with `missing` for none. */
const char *shown_value(char (*buffer)[32], pzs_value value);
void print_bare_value(pzs_value value, const char *missing);
/* The fields "file", "level", "line" and "verdict", with no brace or comma after them. */
void print_level_fields(const struct measured_level *level);
/* The same, and a value or null, in an open JSON object. */
void json_level_fields(struct text *out, const struct measured_level *level);
void json_value(struct text *out, const char *key, pzs_value value);
#define LEVEL_COLUMNS "file,level,line,verdict"
void print_csv_text(const char *text);

/* Sets the plays and seconds of the levels, and drops those that have none. Complains if it fails.
 */
bool read_times(const char *path, struct survey *survey);
/* Unless `is_choice_fixed`, it leaves out the measures that some level lacks. `output` may be NULL.
 * Complains if it fails. */
bool fit_model(const struct survey *survey, bool is_choice_fixed, const char *output);

struct order_flags {
    double spike_ratio, likeness_percent;
};

/* By the survey's first measure. */
void print_order(const struct survey *survey, struct order_flags flags);

/* Prints the model of each level, and gives the exit status. */
int explain_levels(const struct survey *survey);

#endif
