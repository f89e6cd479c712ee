/* Sets up a generation: checks the options, tries the method's constructions in order until one
 * fits the game, and opens the chooser. A parameter that no part in use has is refused, so that a
 * misspelt one is never ignored. */
#include "generate/setup.h"

#include "generate/parameters.h"

#include <string.h>

enum { MAX_TOP = 1000000 };

/* A part's status, with what it left in the session. */
static pzs_status outcome(struct session *session, pzs_status status)
{
    if (session->shown.arena.failed || session->refusal.failed)
        return PZS_NO_MEMORY;
    return status == PZS_OK && is_refused(&session->shown) ? PZS_BAD_ARGUMENT : status;
}

static pzs_status refuse_with_list(struct generation *generation, struct text *message)
{
    generation->arena.failed |= message->failed;
    refuse(generation, "%s", message->bytes ? message->bytes : "");
    text_release(message);
    return PZS_BAD_ARGUMENT;
}

static pzs_status check_options(struct session *session)
{
    struct generation *generation = &session->shown;
    const pzs_generate_options *options = generation->options;
    if (!(session->method = find_method(options->method))) {
        struct text message = {0};
        text_put(&message, "--method needs one of ");
        for (int i = 0; method_at(i); i++)
            text_printf(&message, "%s%s", i ? ", " : "", method_at(i)->name);
        if (options->method)
            text_printf(&message, "; not '%s'", options->method);
        return refuse_with_list(generation, &message);
    }
    if (options->top < 0 || options->top > MAX_TOP)
        return refuse(generation, "--top needs a number from 1 to %d", MAX_TOP);
    if (options->threads < 0 || !(options->time_limit >= 0))
        return refuse(generation, "the threads and the time limit cannot be negative");
    if (options->shard_count ? options->shard < 1 || options->shard > options->shard_count
                             : options->shard != 0)
        return refuse(generation, "--shard needs K/N with K from 1 to N");
    if (options->board && options->board->game != generation->game)
        return refuse(generation, "the board is of another game");
    return PZS_OK;
}

static void close_construction(struct generation *generation)
{
    if (generation->plan && generation->construction->close)
        generation->construction->close(generation);
    generation->plan = NULL;
    generation->default_objective = NULL;
}

static pzs_status open_construction(struct session *session, const struct construction *candidate)
{
    struct generation *generation = &session->shown;
    generation->construction = candidate;
    generation->has_own_objective = candidate->score && session->objective.measure < 0;
    FOR_EACH (role, session->roles)
        role->was_asked_for = false;
    return outcome(session, candidate->open(generation));
}

static pzs_status choose_construction(struct session *session)
{
    struct generation *generation = &session->shown;
    const struct method *method = session->method;
    const char *wanted = parameter_text(generation, "construction", NULL);
    struct text misfits = {0};
    for (int i = 0; method->constructions[i]; i++) {
        const struct construction *candidate = method->constructions[i];
        if (wanted && strcmp(wanted, candidate->name) != 0)
            continue;
        pzs_status status = open_construction(session, candidate);
        if (status != PZS_BAD_ARGUMENT || !session->is_misfit) {
            text_release(&misfits);
            return status;
        }
        if (!misfits.length)
            text_printf(&misfits, "the game does not fit the method %s", method->name);
        text_printf(&misfits, "\n  %s: %s", candidate->name, session->refusal.bytes);
        text_release(&session->refusal);
        session->is_misfit = false;
        close_construction(generation);
    }
    if (!misfits.length) {
        text_printf(&misfits, "the method %s has no construction '%s'; it has ", method->name,
                    wanted);
        for (int i = 0; method->constructions[i]; i++)
            text_printf(&misfits, "%s%s", i ? ", " : "", method->constructions[i]->name);
    }
    return refuse_with_list(generation, &misfits);
}

static pzs_status refuse_stray(struct session *session, const char *name)
{
    struct generation *generation = &session->shown;
    const struct method *method = session->method;
    for (int i = 0; method->constructions[i]; i++)
        if (has_parameter(method->constructions[i]->parameters, name))
            return refuse(generation, "--%s goes with --construction %s, not with %s", name,
                          method->constructions[i]->name, generation->construction->name);
    return refuse(generation, "the method %s takes no --%s", method->name, name);
}

static pzs_status open_chooser(struct session *session)
{
    struct generation *generation = &session->shown;
    const struct method *method = session->method;
    const char *stray = find_stray_parameter(generation, method, generation->construction);
    if (stray)
        return refuse_stray(session, stray);
    if (generation->options->frozen && generation->construction != &program_construction)
        return refuse(generation, "--freeze needs a transformer program");
    refuse_unasked_roles(generation);
    settle_objective(session);
    session->progress.work_name = method->chooser->work_name;
    return !is_refused(generation) && method->chooser->open ? method->chooser->open(generation)
                                                            : PZS_OK;
}

static pzs_status read_common_parameters(struct session *session)
{
    read_roles(&session->shown);
    return read_objective(session);
}

pzs_status open_parts(struct session *session)
{
    static pzs_status (*const stages[])(struct session *) = {check_options, read_common_parameters,
                                                             choose_construction, open_chooser};
    pzs_status status = PZS_OK;
    for (int i = 0; i < COUNT_OF(stages) && status == PZS_OK; i++)
        status = outcome(session, stages[i](session));
    return status;
}

void close_parts(struct session *session)
{
    struct generation *generation = &session->shown;
    if (generation->policy && session->method->chooser->close)
        session->method->chooser->close(generation);
    close_construction(generation);
}
