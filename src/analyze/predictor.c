/* A predictor of playing time, and its file. */
#include "analyze/predictor.h"

#include "base/bits.h"
#include "lang/syntax/report.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

enum { MODEL_VERSION = 1, MAX_MODEL_BYTES = 1 << 20 };

static const char *const scale_names[SCALE_COUNT] = {"log", "linear"};

/* docs/analyze.md gives the reasons for these. */
static const pzs_model default_model = {
    SCALE_LOG,
    PZS_MEASURE_BIT(PZS_MEASURE_SOLUTIONS) | PZS_MEASURE_BIT(PZS_MEASURE_SOLUTION_BRANCHES) |
        PZS_MEASURE_BIT(PZS_MEASURE_INDETERMINATE_BRANCHES),
    1.5,
    {[PZS_MEASURE_SOLUTIONS] = -0.25,
     [PZS_MEASURE_SOLUTION_BRANCHES] = 0.25,
     [PZS_MEASURE_INDETERMINATE_BRANCHES] = 0.25},
};

uint64_t pzs_model_measures(const pzs_model *model)
{
    return (model ? model : &default_model)->measures;
}

double pzs_model_predict(const pzs_model *model, const double *numbers)
{
    model = model ? model : &default_model;
    double sum = model->intercept;
    FOR_EACH_BIT (measure, &model->measures, 1)
        sum += model->weights[measure.index] * to_scale(model->scale, numbers[measure.index]);
    return seconds_from_scale(model->scale, sum);
}

void pzs_model_free(pzs_model *model)
{
    memory_free(model);
}

/* The program that uses the library may have chosen a decimal comma. */
static locale_t new_plain_locale(void)
{
    return newlocale(LC_ALL_MASK, "C", NULL);
}

pzs_status pzs_model_text(const pzs_model *model, char **out)
{
    *out = NULL;
    model = model ? model : &default_model;
    locale_t plain = new_plain_locale();
    if (!plain)
        return PZS_NO_MEMORY;
    locale_t old = uselocale(plain);
    struct text text = {0};
    text_printf(&text, "pzs-model %d\nscale %s\nintercept %.10g\n", MODEL_VERSION,
                scale_names[model->scale], model->intercept);
    FOR_EACH_BIT (measure, &model->measures, 1)
        text_printf(&text, "weight %s %.10g\n", pzs_measure_name(measure.index),
                    model->weights[measure.index]);
    text_put(&text, "end\n");
    uselocale(old);
    freelocale(plain);
    return (*out = text_take(&text)) ? PZS_OK : PZS_NO_MEMORY;
}

struct reader {
    struct arena arena;
    struct source source;
    struct report report;
    locale_t locale;
    struct span rest, word; /* Of the line. */
    pzs_model model;
    bool has_version, has_scale, has_intercept, has_end;
};

/* In lower case; empty at the end of the line. */
static const char *next_word(struct reader *reader)
{
    const unsigned char *shape = reader->source.shape.at;
    reader->rest = source_trim(&reader->source, reader->rest);
    reader->word = (struct span){reader->rest.start, reader->rest.start};
    while (reader->word.end < reader->rest.end && shape[reader->word.end] != ' ')
        reader->word.end++;
    reader->rest.start = reader->word.end;
    const char *copy = arena_string(&reader->arena, (const char *)shape + reader->word.start,
                                    (size_t)(reader->word.end - reader->word.start));
    return copy ? copy : "";
}

static void expect(struct reader *reader, bool holds, const char *otherwise)
{
    if (!holds && !reader->report.errors)
        report_error(&reader->report, reader->word, "%s", otherwise);
}

static double read_number(struct reader *reader)
{
    const char *text = next_word(reader);
    char *end;
    double number = strtod_l(text, &end, reader->locale);
    expect(reader, *text && !*end && isfinite(number), "expected a number, such as -0.25");
    return number;
}

static void read_weight(struct reader *reader)
{
    int measure = pzs_measure_find(next_word(reader));
    expect(reader, measure >= 0 && measure != PZS_MEASURE_PREDICTED,
           "there is no such measure to predict from");
    if (measure < 0)
        return;
    expect(reader, !(reader->model.measures & PZS_MEASURE_BIT(measure)),
           "this measure has a weight already");
    reader->model.measures |= PZS_MEASURE_BIT(measure);
    reader->model.weights[measure] = read_number(reader);
}

static void read_line(struct reader *reader)
{
    const char *key = next_word(reader);
    if (!*key || *key == '#')
        return;
    expect(reader, !reader->has_end, "nothing may follow 'end'");
    if (!reader->has_version) {
        expect(reader, strcmp(key, "pzs-model") == 0, "a model starts with 'pzs-model 1'");
        double version = read_number(reader);
        expect(reader, version <= MODEL_VERSION,
               "this model is from a newer pzs; this one reads version 1");
        expect(reader, version == MODEL_VERSION, "there is no such version");
        reader->has_version = true;
    } else if (strcmp(key, "scale") == 0 && !reader->has_scale) {
        const char *name = next_word(reader);
        reader->model.scale = strcmp(name, scale_names[SCALE_LOG]) == 0 ? SCALE_LOG : SCALE_LINEAR;
        expect(reader, strcmp(name, scale_names[reader->model.scale]) == 0,
               "the scale is 'log' or 'linear'");
        reader->has_scale = true;
    } else if (strcmp(key, "intercept") == 0 && !reader->has_intercept) {
        reader->model.intercept = read_number(reader);
        reader->has_intercept = true;
    } else if (strcmp(key, "weight") == 0) {
        read_weight(reader);
    } else {
        expect(reader, strcmp(key, "end") == 0,
               "expected 'scale' and 'intercept' once each, 'weight' or 'end'");
        expect(reader, reader->has_scale && reader->has_intercept,
               "a model needs a 'scale' and an 'intercept'");
        reader->has_end = true;
    }
    key = next_word(reader);
    expect(reader, !*key || *key == '#', "expected the end of the line");
}

static void read_lines(struct reader *reader, const char *text, size_t length)
{
    bool is_text =
        source_add(&reader->source, &reader->arena, text, length <= MAX_MODEL_BYTES ? length : 0);
    if (reader->arena.failed)
        return;
    expect(reader, length <= MAX_MODEL_BYTES, "a model may have at most 1 MiB");
    expect(reader, is_text, "this is not a text file");
    FOR_EACH (start, reader->source.line_starts) {
        if (reader->report.errors)
            return;
        reader->rest = source_whole_line(&reader->source, *start);
        read_line(reader);
    }
    expect(reader, reader->has_version, "a model starts with 'pzs-model 1'");
    expect(reader, reader->has_end, "the model is cut short: it has no line 'end'");
}

pzs_status pzs_model_read(const char *text, size_t length, pzs_diags *diags, pzs_model **out)
{
    *out = NULL;
    struct reader reader = {.locale = new_plain_locale()};
    if (!reader.locale)
        return PZS_NO_MEMORY;
    reader.report = (struct report){.source = &reader.source, .arena = &reader.arena};
    read_lines(&reader, text, length);
    pzs_status status = PZS_NO_MEMORY;
    if (!reader.arena.failed && reader.report.errors) {
        status = report_publish(&reader.report, diags) ? PZS_BAD_ARGUMENT : status;
    } else if (!reader.arena.failed && (*out = memory_new(1, sizeof **out))) {
        **out = reader.model;
        status = PZS_OK;
    }
    freelocale(reader.locale);
    source_release(&reader.source);
    arena_release(&reader.arena);
    return status;
}
