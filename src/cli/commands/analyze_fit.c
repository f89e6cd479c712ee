/* pzs analyze --fit: fits a model to playing times, and says how well it predicts. */
#include "base/bits.h"
#include "cli/answer.h"
#include "cli/commands/analyze.h"

#include <math.h>
#include <string.h>

struct fit {
    const struct survey *survey;
    struct arena arena;
    uint64_t measures;
    int count, plays;
    const struct measured_level **levels;
    const pzs_analysis **analyses;
    double *seconds, *held_out;
    double squared_error, absolute_error, squared_error_of_mean; /* Means. */
    char *model;
};

static uint64_t exact_measures(const struct measured_level *level)
{
    uint64_t set = 0;
    FOR_EACH_IN (measure, level->survey->measures, 0, level->survey->measure_count)
        if (level->analysis->values[*measure].certainty == PZS_EXACT)
            set |= PZS_MEASURE_BIT(*measure);
    return set;
}

static void put_names(uint64_t measures, struct text *out)
{
    FOR_EACH_BIT (measure, &measures, 1)
        text_printf(out, "%s%s", measure.index > lowest_bit(measures) ? ", " : "",
                    pzs_measure_name(measure.index));
    or_exit(out->failed ? NULL : out);
}

static void take_level(struct fit *fit, const struct measured_level *level, bool is_choice_fixed)
{
    const char *name = fit->survey->name;
    if (level->analysis->verdict != PZS_SOLVABLE) {
        complain("%s: level %d is left out: %s: %s", name, level->level,
                 verdict_name(level->analysis->verdict), level->analysis->reason);
        return;
    }
    uint64_t missing = fit->measures & ~exact_measures(level);
    struct text names = {0};
    put_names(missing, &names);
    if (missing && is_choice_fixed)
        complain("%s: level %d is left out, since it has no exact %s", name, level->level,
                 names.bytes);
    else if (missing)
        complain("%s: the model does without %s, of which level %d has no exact value", name,
                 names.bytes, level->level);
    text_release(&names);
    if (missing && is_choice_fixed)
        return;
    fit->measures &= ~missing;
    fit->plays += level->plays;
    fit->levels[fit->count] = level;
    fit->analyses[fit->count] = level->analysis;
    fit->seconds[fit->count++] = level->seconds;
}

static void find_errors(struct fit *fit)
{
    double total = 0;
    FOR_EACH_IN (seconds, fit->seconds, 0, fit->count)
        total += *seconds;
    for (int i = 0; i < fit->count; i++) {
        double error = fit->held_out[i] - fit->seconds[i],
               error_of_mean = (total - fit->seconds[i]) / (fit->count - 1) - fit->seconds[i];
        fit->squared_error += error * error / fit->count;
        fit->absolute_error += fabs(error) / fit->count;
        fit->squared_error_of_mean += error_of_mean * error_of_mean / fit->count;
    }
}

static void print_levels(const struct fit *fit)
{
    for (int i = 0; i < fit->count; i++)
        printf(fit->survey->format == FORMAT_CSV ? "%d,%d,%.3f,%.3f\n" : "%5d %6d %10.1f %10.1f\n",
               fit->levels[i]->level, fit->levels[i]->plays, fit->seconds[i], fit->held_out[i]);
}

static void print_json(const struct fit *fit)
{
    struct text line = {0};
    json_open(&line, NULL, '{');
    json_string(&line, "file", fit->survey->name);
    json_fixed(&line, "rmse", sqrt(fit->squared_error), 3);
    json_fixed(&line, "mae", fit->absolute_error, 3);
    json_fixed(&line, "mse", fit->squared_error, 3);
    json_fixed(&line, "baseline_rmse", sqrt(fit->squared_error_of_mean), 3);
    json_open(&line, "measures", '[');
    FOR_EACH_BIT (measure, &fit->measures, 1)
        json_string(&line, NULL, pzs_measure_name(measure.index));
    json_close(&line, ']');
    json_open(&line, "levels", '[');
    for (int i = 0; i < fit->count; i++) {
        json_open(&line, NULL, '{');
        json_int(&line, "level", fit->levels[i]->level);
        json_int(&line, "plays", fit->levels[i]->plays);
        json_fixed(&line, "seconds", fit->seconds[i], 3);
        json_fixed(&line, "held_out", fit->held_out[i], 3);
        json_close(&line, '}');
    }
    json_close(&line, ']');
    json_string(&line, "model", fit->model);
    print_json_line(&line);
}

static void print_errors(FILE *file, const struct fit *fit)
{
    fprintf(file,
            "Cross-validated error over %d levels and %d plays: %.1f s root mean square, %.1f s on "
            "average.\nGuessing the mean of the other levels: %.1f s root mean square%s.\n",
            fit->count, fit->plays, sqrt(fit->squared_error), fit->absolute_error,
            sqrt(fit->squared_error_of_mean),
            fit->squared_error < fit->squared_error_of_mean ? "" : ", so the model is no better");
}

static void print_fit(const struct fit *fit, bool is_saved)
{
    if (fit->survey->format == FORMAT_JSON) {
        print_json(fit);
    } else if (fit->survey->format == FORMAT_CSV) {
        puts("level,plays,seconds,held_out");
        print_levels(fit);
        fflush(stdout);
        print_errors(stderr, fit);
    } else {
        puts("level  plays    seconds   held out");
        print_levels(fit);
        printf("\n%s\n", fit->model);
        print_errors(stdout, fit);
        fputs(is_saved ? "" : "--output FILE saves the model, for --model.\n", stdout);
    }
}

static bool fit_levels(struct fit *fit, const char *output)
{
    if (fit->count < PZS_LEAST_LEVELS_TO_FIT) {
        complain("cannot fit a model: it takes %d solved levels with times, and there are %d",
                 PZS_LEAST_LEVELS_TO_FIT, fit->count);
        return false;
    }
    pzs_model *model;
    pzs_status status = pzs_model_fit(fit->analyses, fit->seconds, fit->count, fit->measures,
                                      fit->held_out, &model);
    if (status == PZS_OK)
        status = pzs_model_text(model, &fit->model);
    pzs_model_free(model);
    if (status != PZS_OK) {
        complain("cannot fit a model: %s", pzs_status_text(status));
        return false;
    }
    find_errors(fit);
    print_fit(fit, output);
    return !output || write_file(output, fit->model, strlen(fit->model));
}

bool fit_model(const struct survey *survey, bool is_choice_fixed, const char *output)
{
    struct fit fit = {survey, .measures = survey_measures(survey)};
    int most = survey->levels.count;
    fit.levels = or_exit(ARENA_NEW(&fit.arena, const struct measured_level *, most));
    fit.analyses = or_exit(ARENA_NEW(&fit.arena, const pzs_analysis *, most));
    fit.seconds = or_exit(ARENA_NEW(&fit.arena, double, most));
    fit.held_out = or_exit(ARENA_NEW(&fit.arena, double, most));
    FOR_EACH (level, survey->levels)
        if (level->analysis)
            take_level(&fit, level, is_choice_fixed);
    bool is_done = fit_levels(&fit, output);
    pzs_string_free(fit.model);
    arena_release(&fit.arena);
    return is_done;
}
