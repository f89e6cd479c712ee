/* Refusals, progress and stopping. */
#include "generate/session.h"

#include "base/clock.h"
#include "generate/transform/mutator.h"

#include <stdio.h>

#define SECONDS_BETWEEN_REPORTS 0.01 /* Only a report learns that the caller wants a stop. */
#define SECONDS_BETWEEN_SHOWINGS 0.2 /* Each sorts the levels, and the caller may draw them. */
#define SECONDS_TO_SOLVE 3.0 /* After a stop, so that a short run still ends with a level. */

bool note_status(struct session *session, pzs_status status)
{
    pzs_status expected = PZS_OK;
    if (status != PZS_OK)
        atomic_compare_exchange_strong(&session->status, &expected, status);
    return session->status != PZS_OK;
}

static pzs_status record_refusal(struct session *session, bool is_misfit, const char *format,
                                 va_list arguments)
{
    pthread_mutex_lock(&session->mutex);
    if (!is_refused(&session->shown)) {
        text_vprintf(&session->refusal, format, arguments);
        session->is_misfit = is_misfit;
    }
    pthread_mutex_unlock(&session->mutex);
    return PZS_BAD_ARGUMENT;
}

pzs_status refuse(struct generation *generation, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    pzs_status status = record_refusal(session_of(generation), false, format, arguments);
    va_end(arguments);
    return status;
}

pzs_status misfit(struct generation *generation, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    pzs_status status = record_refusal(session_of(generation), true, format, arguments);
    va_end(arguments);
    return status;
}

bool is_refused(const struct generation *generation)
{
    const struct text *refusal = &session_of(generation)->refusal;
    return refusal->length || refusal->failed;
}

void set_stage(struct generation *generation, const char *format, ...)
{
    struct session *session = session_of(generation);
    va_list arguments;
    va_start(arguments, format);
    pthread_mutex_lock(&session->mutex);
    vsnprintf(session->stage, sizeof session->stage, format, arguments);
    pthread_mutex_unlock(&session->mutex);
    va_end(arguments);
}

void add_note(struct generation *generation, const char *format, ...)
{
    struct session *session = session_of(generation);
    va_list arguments;
    va_start(arguments, format);
    pthread_mutex_lock(&session->mutex);
    text_vprintf(&session->notes, format, arguments);
    text_put(&session->notes, "\n");
    pthread_mutex_unlock(&session->mutex);
    va_end(arguments);
}

pzs_status save_parameter(struct generation *generation, const char *name, const char *bytes,
                          size_t length)
{
    const pzs_generate_options *options = generation->options;
    pthread_mutex_lock(&session_of(generation)->mutex);
    bool is_saved = !options->on_save || options->on_save(options->context, name, bytes, length);
    pthread_mutex_unlock(&session_of(generation)->mutex);
    return is_saved ? PZS_OK : refuse(generation, "the %s could not be saved", name);
}

struct random dice_for_stream(const struct generation *generation, uint64_t stream)
{
    return dice_for_sample(&(pzs_transform_options){.seed = generation->options->seed}, stream);
}

static void update_progress(struct session *session)
{
    session->progress.work = session->work;
    session->progress.runs = session->finished_runs;
    session->progress.seconds = clock_seconds() - session->started;
}

pzs_generated show_results(struct session *session)
{
    const struct generation *generation = &session->shown;
    shortlist_trim(&session->shortlist);
    update_progress(session);
    return (pzs_generated){
        .count = session->shortlist.entries.count,
        .best = (const pzs_generated_level *const *)session->shortlist.entries.at,
        .progress = &session->progress,
        .construction = generation->construction->name,
        .objective = generation->has_own_objective ? generation->construction->score_name
                                                   : pzs_measure_name(session->objective.measure),
        .notes = session->notes.bytes ? session->notes.bytes : "",
        .was_stopped = session->stopped_at > 0,
        .wanted_levels = !generation->makes_no_levels};
}

static void report(struct session *session, double now)
{
    const pzs_generate_options *options = session->shown.options;
    session->next_report = now + SECONDS_BETWEEN_REPORTS;
    update_progress(session);
    if (options->on_progress && !options->on_progress(options->context, &session->progress))
        session->is_interrupted = true;
    if (options->on_levels && session->has_new_levels && now >= session->next_showing) {
        pzs_generated so_far = show_results(session);
        session->has_new_levels = false;
        session->next_showing = now + SECONDS_BETWEEN_SHOWINGS;
        options->on_levels(options->context, &so_far);
    }
}

bool keep_working(struct generation *generation, uint64_t work)
{
    struct session *session = session_of(generation);
    double now = clock_seconds();
    if (work)
        session->work += work;
    if (now >= session->next_report && pthread_mutex_trylock(&session->mutex) == 0) {
        report(session, now);
        pthread_mutex_unlock(&session->mutex);
    }
    if (session->stopped_at == 0 &&
        (session->is_interrupted || (session->deadline > 0 && now >= session->deadline)))
        session->stopped_at = now;
    return (session->stopped_at == 0 || session->ignores_stop) && session->status == PZS_OK;
}

bool on_solver_progress(void *session, pzs_progress *progress)
{
    (void)progress;
    return keep_working(session, 0);
}

bool may_solve_on(void *session, pzs_progress *progress)
{
    return on_solver_progress(session, progress) ||
           clock_seconds() < session_of(session)->stopped_at + SECONDS_TO_SOLVE;
}

bool may_finish_on(void *session, pzs_progress *progress)
{
    on_solver_progress(session, progress);
    return !session_of(session)->is_interrupted ||
           clock_seconds() < session_of(session)->stopped_at + SECONDS_TO_FINISH;
}
