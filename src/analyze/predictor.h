/* A linear model that predicts the seconds a level takes to play, from its measures. */
#ifndef PZS_ANALYZE_PREDICTOR_H
#define PZS_ANALYZE_PREDICTOR_H

#include "analyze/measures.h"

#include <math.h>

/* The scale applies to the measures and to the seconds alike. */
enum scale { SCALE_LOG, SCALE_LINEAR, SCALE_COUNT };

struct pzs_model {
    enum scale scale;
    uint64_t measures;
    double intercept, weights[MEASURE_COUNT];
};

static inline double to_scale(enum scale scale, double number)
{
    return scale == SCALE_LOG ? log1p(number) : number;
}

/* Far from the levels that a model was fitted to, its sum can be anything. */
static inline double seconds_from_scale(enum scale scale, double sum)
{
    const double most_seconds = 1e15;
    return fmin(fmax(scale == SCALE_LOG ? expm1(sum) : sum, 0), most_seconds);
}

#endif
