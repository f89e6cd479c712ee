/* The generators. Their own tables give the page its form. */
#include "pzs/generate.h"
#include "studio/games.h"
#include "studio/routes.h"
#include "studio/watch.h"

#include <string.h>

static bool is_file(const pzs_parameter *parameter)
{
    return parameter->kind == PZS_PARAMETER_FILE || parameter->kind == PZS_PARAMETER_KEPT_FILE;
}

void describe_methods(struct text *out)
{
    json_open(out, "methods", '[');
    for (int i = 0; pzs_method_name(i); i++) {
        json_open(out, NULL, '{');
        json_string(out, "name", pzs_method_name(i));
        json_string(out, "summary", pzs_method_summary(i));
        json_open(out, "parameters", '[');
        const pzs_parameter *parameter;
        for (int j = 0; (parameter = pzs_method_parameter(pzs_method_name(i), j)); j++) {
            json_open(out, NULL, '{');
            json_string(out, "name", parameter->name);
            json_string(out, "value", parameter->value_name);
            json_string(out, "help", parameter->help);
            json_bool(out, "is_file", is_file(parameter));
            json_close(out, '}');
        }
        json_close(out, ']');
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void note_levels(struct watch *watch, const pzs_generated *generated, bool are_measured)
{
    struct text *out = watch_open_levels(watch);
    FOR_EACH_IN (best, generated->best, 0, generated->count) {
        watch_open_level(watch, (*best)->board, (*best)->moves, (*best)->shortest);
        json_number(out, "score", (*best)->score);
        if (are_measured) {
            json_number(out, "difficulty", (double)(*best)->difficulty);
            json_bool(out, "is_harder", (*best)->is_harder);
        }
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void on_levels(void *context, const pzs_generated *so_far)
{
    note_levels(context, so_far, false);
}

static void put_tally(struct watch *watch, const pzs_generate_progress *progress)
{
    struct text *out = &watch->request->reply;
    json_open(out, "tally", '{');
    json_string(out, "stage", progress->stage);
    json_string(out, "unit", progress->work_name);
    json_number(out, "tried", (double)progress->work);
    json_number(out, "solvable", (double)progress->solvable);
    json_number(out, "unsolvable", (double)progress->unsolvable);
    json_number(out, "timed_out", (double)progress->unknown);
    json_number(out, "duplicate", (double)progress->duplicate);
    json_number(out, "seconds", progress->seconds);
    json_close(out, '}');
    watch_put_levels(watch);
}

static bool on_progress(void *context, const pzs_generate_progress *progress)
{
    struct watch *watch = context;
    if (watch_is_due(watch, progress->seconds)) {
        put_tally(watch, progress);
        request_send_line(watch->request);
    }
    return !watch->request->is_abandoned;
}

/* The studio writes no file but the game, so a network or a profile lasts for one search. */
static bool on_save(void *context, const char *parameter, const char *bytes, size_t length)
{
    (void)context, (void)parameter, (void)bytes, (void)length;
    return true;
}

static void set_parameters(struct request *request, pzs_generate_options *options, const char *list)
{
    FOR_EACH_ITEM (item, json_field(request->arguments, list)) {
        if (!item->string || item->type != cJSON_String) {
            request_fail(request, STATUS_BAD_REQUEST, "'%s' must be an object of strings.", list);
            return;
        }
        size_t length = strlen(item->valuestring);
        const char *value = strcmp(list, "files") == 0
                                ? bytes_from_hex(request, item->valuestring, &length)
                                : item->valuestring;
        request_check(request, pzs_generate_set(options, item->string, value, length));
    }
}

static bool read_options(struct request *request, pzs_generate_options *options)
{
    options->method = text_argument(request, "method");
    options->seed = has_argument(request, "seed") ? text_argument(request, "seed")
                                                  : request->studio->options.seed;
    options->threads = request->studio->options.threads;
    options->memory_limit = request->studio->search_memory;
    options->top = LEVELS_SHOWN;
    options->time_limit = seconds_argument(request);
    if (has_argument(request, "level"))
        options->board = level_board(request, level_argument(request));
    options->frozen = frozen_argument(request, options->board);
    set_parameters(request, options, "parameters");
    set_parameters(request, options, "files");
    return !request->failed;
}

static bool stop_at_once(void *context, const pzs_generate_progress *progress)
{
    (void)context, (void)progress;
    return false;
}

/* The help of a parameter that only some parts take starts with the name of one, and a colon. */
static bool applies(const pzs_parameter *parameter, const char *method, const char *construction)
{
    const char *help = parameter->help;
    return help[strcspn(help, ": ")] != ':' || strstr(help, method) == help ||
           strstr(help, construction);
}

/* A method fits the game if it can be started. Lists the parameters that then apply. */
static void describe_fit(struct request *request, const pzs_game *game, const char *method)
{
    pzs_generate_options *options = pzs_generate_options_new();
    pzs_generated *generated = NULL;
    pzs_status status = PZS_NO_MEMORY;
    if (options) {
        options->method = method;
        options->threads = options->top = 1;
        options->memory_limit = request->studio->search_memory;
        options->on_progress = stop_at_once;
        status = pzs_generate(game, options, &generated, NULL);
    }
    if (request_check(request, status == PZS_BAD_ARGUMENT ? PZS_OK : status) && generated) {
        const pzs_parameter *parameter;
        json_open(&request->reply, method, '[');
        for (int i = 0; (parameter = pzs_method_parameter(method, i)); i++)
            if (applies(parameter, method, generated->construction))
                json_string(&request->reply, NULL, parameter->name);
        json_close(&request->reply, ']');
    }
    pzs_generated_free(generated);
    pzs_generate_options_free(options);
}

static void describe_fits(struct request *request, const pzs_game *game)
{
    json_open(&request->reply, "fits", '{');
    for (int i = 0; pzs_method_name(i) && !request->failed; i++)
        describe_fit(request, game, pzs_method_name(i));
    if (!request->failed)
        json_close(&request->reply, '}');
}

void route_generate(struct request *request)
{
    const pzs_game *game = game_with_program(request);
    if (game && flag_argument(request, "fits")) {
        describe_fits(request, game);
        return;
    }
    struct watch watch = {.request = request};
    pzs_generate_options *options = pzs_generate_options_new();
    pzs_generated *generated = NULL;
    char *why = NULL;
    if (request_check(request, options ? PZS_OK : PZS_NO_MEMORY) && options &&
        read_options(request, options)) {
        options->on_levels = on_levels;
        options->on_progress = on_progress;
        options->on_save = on_save;
        options->context = &watch;
        pzs_status status = pzs_generate(game, options, &generated, &why);
        if (why)
            request_fail(request, STATUS_UNPROCESSABLE, "Cannot generate: %s.", why);
        request_check(request, status);
    }
    if (generated) {
        note_levels(&watch, generated, true);
        put_tally(&watch, generated->progress);
        json_string(&request->reply, "notes", generated->notes);
    }
    pzs_string_free(why);
    pzs_generated_free(generated);
    pzs_generate_options_free(options);
    text_release(&watch.levels);
}
