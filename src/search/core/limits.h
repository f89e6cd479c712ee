/* What one solve may spend, shared by all its searches and threads. */
#ifndef PZS_SEARCH_CORE_LIMITS_H
#define PZS_SEARCH_CORE_LIMITS_H

#include "base/region.h"
#include "base/text.h"
#include "pzs.h"

#include <stdatomic.h>

enum stop { NOT_STOPPED, STOP_TIME, STOP_STATES, STOP_MEMORY, STOP_CALLER };

enum purpose {
    FOR_SOLUTION,
    FOR_VERDICT,    /* Any solution will do, so none is shortened. */
    FOR_LEAST_COST, /* See cheapest.h. */
};

struct limits {
    enum purpose purpose;
    const pzs_solve_options *options;
    struct allowance memory;
    double started, next_report;
    uint64_t states, turns, stored;
    uint64_t work; /* Besides turns and states, in units of about a turn; see portfolio.c. */
    int lower_bound, threads;
    _Atomic enum stop stop;
};

void limits_init(struct limits *limits, const pzs_solve_options *options);
/* For the thread that called the solver: it also reports progress. */
bool limits_poll(void *limits);
bool limits_is_stopped(void *limits); /* For any thread. */
/* How many of `wanted` more states may be expanded. With none left, it stops. */
int limits_grant(struct limits *limits, int wanted);
/* The larger of the shares of time and of states that are used; 0 without such limits. */
double limits_used(const struct limits *limits);
/* Words the limit that was reached, if any. */
void describe_stop(const struct limits *limits, struct text *reason);

#endif
