/* The table of measures: their names, and the work that each comes from. */
#ifndef PZS_ANALYZE_MEASURES_H
#define PZS_ANALYZE_MEASURES_H

#include "pzs/analyze.h"

enum { MEASURE_COUNT = PZS_MEASURE_CHALLENGE + 1 };

#define ALL_MEASURES (PZS_MEASURE_BIT(MEASURE_COUNT) - 1)

/* The work that a measure comes from. */
enum origin {
    FROM_BOARD,
    FROM_TRIALS,
    FROM_SOLUTION,
    FROM_REPLAY,
    FROM_GRAPH,
    FROM_MAIN_LINE,
    FROM_PREDICTOR
};

uint64_t measures_from(enum origin origin); /* A set. */

#endif
