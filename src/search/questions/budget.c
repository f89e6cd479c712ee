#include "search/questions/budget.h"

#include "base/clock.h"
#include "base/memory.h"
#include "search/solution.h"
#include "search/solve.h"

#define LEAST_SECONDS 1e-6 /* A limit of 0 would be none. */

void budget_init(struct budget *budget, const pzs_solve_options *options)
{
    limits_init(&budget->limits, options);
}

bool budget_allows(struct budget *budget, double share)
{
    return limits_grant(&budget->limits, 1) && limits_used(&budget->limits) < share;
}

static bool relay_progress(void *context, pzs_progress *progress)
{
    struct limits *limits = context;
    pzs_progress whole = {limits->states + progress->states, clock_seconds() - limits->started,
                          limits->lower_bound, limits->threads};
    if (!limits->stop && !limits->options->on_progress(limits->options->context, &whole))
        limits->stop = STOP_CALLER;
    progress->threads = limits->threads = MAX(limits->threads, whole.threads);
    return !limits->stop;
}

static pzs_solve_options options_for(struct limits *limits, struct portion portion)
{
    pzs_solve_options options = *limits->options;
    options.memory_limit = limits->memory.limit;
    options.threads = limits->threads;
    options.on_progress = options.on_progress ? relay_progress : NULL;
    options.context = limits;
    if (options.time_limit > 0)
        options.time_limit = MAX(LEAST_SECONDS, options.time_limit * portion.share -
                                                    (clock_seconds() - limits->started));
    if (options.max_states) {
        uint64_t most = options.max_states;
        most = portion.share < 1 ? (uint64_t)((double)most * portion.share) : most;
        options.max_states = most > limits->states ? most - limits->states : 1;
    }
    if (portion.states && (!options.max_states || portion.states < options.max_states))
        options.max_states = portion.states;
    return options;
}

pzs_status budget_solve(struct budget *budget, const pzs_play *play, struct portion portion,
                        pzs_solution **out)
{
    struct limits *limits = &budget->limits;
    pzs_solve_options options = options_for(limits, portion);
    pzs_status status = solve_position(play, &options, budget->is_whole_level, NULL, out);
    if (status != PZS_OK)
        return status;
    limits->states += (*out)->states;
    limits->turns += (*out)->turns;
    limits->stored = MAX(limits->stored, (*out)->stored);
    limits->memory.peak = MAX(limits->memory.peak, (*out)->bytes);
    limits_grant(limits, 1); /* Notes a limit that has been reached. */
    return PZS_OK;
}

pzs_status budget_conclude(const struct budget *budget, const pzs_solution *result,
                           pzs_solution **out)
{
    const struct limits *limits = &budget->limits;
    struct text reason = {0};
    pzs_solution fields = *result;
    fields.states = limits->states;
    fields.turns = limits->turns;
    fields.stored = limits->stored;
    fields.bytes = limits->memory.peak;
    fields.seconds = clock_seconds() - limits->started;
    if (limits->stop && result->verdict != PZS_UNSOLVABLE &&
        (result->verdict == PZS_UNKNOWN || *result->reason)) {
        describe_stop(limits, &reason);
        fields.reason = reason.bytes;
    }
    pzs_status status = reason.failed ? PZS_NO_MEMORY : solution_new(&fields, out);
    text_release(&reason);
    return status;
}
