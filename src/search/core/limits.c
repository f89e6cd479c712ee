#include "search/core/limits.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/thread_pool.h"

#define SECONDS_BETWEEN_REPORTS 0.01

void limits_init(struct limits *limits, const pzs_solve_options *options)
{
    double now = clock_seconds();
    *limits = (struct limits){.options = options,
                              .memory.limit = options->memory_limit ? options->memory_limit
                                                                    : default_memory_limit(),
                              .started = now,
                              .next_report = now,
                              .threads = options->threads ? options->threads : count_cores()};
}

bool limits_is_stopped(void *context)
{
    struct limits *limits = context;
    double allowed = limits->options->time_limit;
    if (!limits->stop && allowed > 0 && clock_seconds() - limits->started >= allowed)
        limits->stop = STOP_TIME;
    return limits->stop;
}

bool limits_poll(void *context)
{
    struct limits *limits = context;
    double now = limits->options->on_progress ? clock_seconds() : 0;
    if (now >= limits->next_report && limits->options->on_progress) {
        pzs_progress progress = {limits->states, now - limits->started, limits->lower_bound,
                                 limits->threads};
        if (!limits->options->on_progress(limits->options->context, &progress))
            limits->stop = STOP_CALLER;
        limits->threads = MAX(limits->threads, progress.threads);
        limits->next_report = now + SECONDS_BETWEEN_REPORTS;
    }
    return limits_is_stopped(limits);
}

int limits_grant(struct limits *limits, int wanted)
{
    uint64_t most = limits->options->max_states;
    if (limits_poll(limits))
        return 0;
    if (most && limits->states >= most)
        limits->stop = STOP_STATES;
    return most ? (int)MIN((uint64_t)wanted, most - MIN(most, limits->states)) : wanted;
}

double limits_used(const struct limits *limits)
{
    const pzs_solve_options *options = limits->options;
    double time =
        options->time_limit > 0 ? (clock_seconds() - limits->started) / options->time_limit : 0;
    double states = options->max_states ? (double)limits->states / (double)options->max_states : 0;
    return MAX(time, states);
}

void describe_stop(const struct limits *limits, struct text *reason)
{
    const pzs_solve_options *options = limits->options;
    if (limits->stop == STOP_TIME)
        text_printf(reason, "the time limit of %g s was reached", options->time_limit);
    else if (limits->stop == STOP_STATES)
        text_printf(reason, "the limit of %llu states was reached",
                    (unsigned long long)options->max_states);
    else if (limits->stop == STOP_MEMORY)
        text_printf(reason, "the memory limit of %.4g MiB was reached",
                    (double)limits->memory.limit / (1 << 20));
    else if (limits->stop == STOP_CALLER)
        text_put(reason, "the search was interrupted");
}
