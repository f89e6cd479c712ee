/* Fits a model by ridge regression. The scale and the penalty are chosen by leaving out one level
 * at a time. That choice is made anew in each fold, so a held-out level has no part in it. */
#include "analyze/predictor.h"

#include "base/bits.h"
#include "base/memory.h"

enum { FOLDS = 10, MOST_LEVELS_LEFT_OUT_SINGLY = 50, LEAST_EXPONENT = -6, MOST_EXPONENT = 6 };

#define LEAST_SPREAD 1e-9

typedef double vector[MEASURE_COUNT];

struct data {
    const pzs_analysis *const *analyses;
    const double *seconds;
    int count, folds;
    uint64_t measures;
    int columns[MEASURE_COUNT], width;
};

/* The levels outside one fold, on one scale, with each column centred and of unit spread. */
struct table {
    enum scale scale;
    int count, width;
    vector *rows;
    double *targets, *seconds;
    vector means, spreads;
    double target_mean;
    vector products[MEASURE_COUNT], moments;
};

static void standardise(struct table *table, int column)
{
    double mean = 0, squares = 0;
    for (int i = 0; i < table->count; i++)
        mean += table->rows[i][column] / table->count;
    for (int i = 0; i < table->count; i++)
        squares += (table->rows[i][column] - mean) * (table->rows[i][column] - mean);
    double spread = sqrt(squares / table->count);
    table->means[column] = mean;
    /* A column that does not vary gets no weight. */
    table->spreads[column] = spread > LEAST_SPREAD * (1 + mean) ? spread : INFINITY;
    for (int i = 0; i < table->count; i++)
        table->rows[i][column] = (table->rows[i][column] - mean) / table->spreads[column];
}

static void fill_table(struct table *table, const struct data *data, int fold, enum scale scale)
{
    *table = (struct table){
        scale, 0, data->width, table->rows, table->targets, table->seconds, .target_mean = 0};
    for (int level = 0; level < data->count; level++) {
        if (level % data->folds == fold)
            continue;
        for (int j = 0; j < data->width; j++)
            table->rows[table->count][j] =
                to_scale(scale, data->analyses[level]->values[data->columns[j]].number);
        table->seconds[table->count] = data->seconds[level];
        table->target_mean += table->targets[table->count++] =
            to_scale(scale, data->seconds[level]);
    }
    table->target_mean /= table->count;
    for (int j = 0; j < table->width; j++)
        standardise(table, j);
    for (int i = 0; i < table->count; i++) {
        for (int j = 0; j < table->width; j++) {
            table->moments[j] += table->rows[i][j] * (table->targets[i] - table->target_mean);
            for (int k = 0; k <= j; k++)
                table->products[j][k] += table->rows[i][j] * table->rows[i][k];
        }
    }
}

static double dot(const double *a, const double *b, int width)
{
    double sum = 0;
    for (int j = 0; j < width; j++)
        sum += a[j] * b[j];
    return sum;
}

/* Cholesky's factor of the products, with the penalty on their diagonal. */
static void factorise(const struct table *table, double penalty, vector *lower)
{
    for (int j = 0; j < table->width; j++) {
        for (int k = 0; k <= j; k++) {
            double rest = table->products[j][k] - dot(lower[j], lower[k], k);
            lower[j][k] = k < j ? rest / lower[k][k] : sqrt(rest + penalty);
        }
    }
}

static void solve_lower(vector *lower, const double *right, int width, double *out)
{
    for (int j = 0; j < width; j++)
        out[j] = (right[j] - dot(lower[j], out, j)) / lower[j][j];
}

/* Gives the squared error, in seconds, of predicting each level from all the others. A level's
 * leverage gives that without fitting again. */
static double fit_with(const struct table *table, double penalty, double *weights)
{
    vector lower[MEASURE_COUNT] = {{0}}, part = {0};
    factorise(table, penalty, lower);
    solve_lower(lower, table->moments, table->width, weights);
    for (int j = table->width - 1; j >= 0; j--) {
        for (int k = j + 1; k < table->width; k++)
            weights[j] -= lower[k][j] * weights[k];
        weights[j] /= lower[j][j];
    }
    double squares = 0;
    for (int i = 0; i < table->count; i++) {
        solve_lower(lower, table->rows[i], table->width, part);
        double leverage = 1.0 / table->count + dot(part, part, table->width),
               residual = table->targets[i] - table->target_mean -
                          dot(weights, table->rows[i], table->width),
               error =
                   table->seconds[i] -
                   seconds_from_scale(table->scale, table->targets[i] - residual / (1 - leverage));
        squares += error * error;
    }
    return squares;
}

/* A fold of -1 leaves nothing out. */
static pzs_model fit_without(const struct data *data, int fold, struct table *table)
{
    pzs_model model = {.measures = data->measures};
    double least_error = INFINITY;
    for (enum scale scale = 0; scale < SCALE_COUNT; scale++) {
        fill_table(table, data, fold, scale);
        for (int exponent = MOST_EXPONENT; exponent >= LEAST_EXPONENT; exponent--) {
            vector weights = {0};
            double error = fit_with(table, pow(10, exponent / 2.0), weights);
            if (!(error < least_error))
                continue;
            least_error = error;
            model.scale = scale;
            model.intercept = table->target_mean;
            for (int j = 0; j < data->width; j++) {
                model.weights[data->columns[j]] = weights[j] / table->spreads[j];
                model.intercept -= model.weights[data->columns[j]] * table->means[j];
            }
        }
    }
    return model;
}

static bool is_fit_to_fit(const struct data *data)
{
    const double most_seconds = 1e12;
    for (int level = 0; level < data->count; level++) {
        for (int j = 0; j < data->width; j++)
            if (data->analyses[level]->values[data->columns[j]].certainty != PZS_EXACT)
                return false;
        if (!(data->seconds[level] >= 0 && data->seconds[level] <= most_seconds))
            return false;
    }
    return data->count >= PZS_LEAST_LEVELS_TO_FIT && data->width > 0;
}

static void cross_validate(const struct data *data, struct table *table, double *held_out)
{
    for (int fold = 0; fold < data->folds; fold++) {
        pzs_model model = fit_without(data, fold, table);
        for (int level = fold; level < data->count; level += data->folds) {
            vector numbers;
            for (int measure = 0; measure < MEASURE_COUNT; measure++)
                numbers[measure] = data->analyses[level]->values[measure].number;
            held_out[level] = pzs_model_predict(&model, numbers);
        }
    }
}

pzs_status pzs_model_fit(const pzs_analysis *const *analyses, const double *seconds, int count,
                         uint64_t measures, double *held_out, pzs_model **out)
{
    *out = NULL;
    if (measures & (~ALL_MEASURES | PZS_MEASURE_BIT(PZS_MEASURE_PREDICTED)))
        return PZS_BAD_ARGUMENT;
    struct data data = {analyses, seconds, count,
                        count <= MOST_LEVELS_LEFT_OUT_SINGLY ? count : FOLDS, .measures = measures};
    FOR_EACH_BIT (measure, &measures, 1)
        data.columns[data.width++] = measure.index;
    if (!is_fit_to_fit(&data))
        return PZS_BAD_ARGUMENT;
    struct arena arena = {0};
    struct table table = {.rows = ARENA_NEW(&arena, vector, count),
                          .targets = ARENA_NEW(&arena, double, count),
                          .seconds = ARENA_NEW(&arena, double, count)};
    if (!arena.failed && (*out = memory_new(1, sizeof **out))) {
        cross_validate(&data, &table, held_out);
        **out = fit_without(&data, -1, &table);
    }
    arena_release(&arena);
    return *out ? PZS_OK : PZS_NO_MEMORY;
}
