/* Changed rules: whether old solutions still win, what each rule is for, and proposed variants. */
#include "pzs/swap.h"
#include "pzs/explore.h"
#include "pzs/player.h"
#include "studio/games.h"
#include "studio/routes.h"

#include <string.h>

#define SECONDS_BETWEEN_LINES 0.2

/* False, after failing the request, unless the item is a level of its game. */
static bool read_level(struct request *request, const cJSON *item, int *level)
{
    return json_read_int(item, 1, pzs_game_level_count(request->game), level) ||
           request_fail(request, STATUS_BAD_REQUEST, "That is not a level of the game.");
}

/* Adds "wins", and the "moves" up to the win. */
static void put_replay(struct request *request, int level, const char *moves)
{
    pzs_play *play;
    pzs_status status = pzs_play_new(request->game, level, request->studio->options.seed, 0, &play);
    while (status == PZS_OK && *moves && !pzs_play_won(play) && request_is_wanted(request, NULL))
        status = pzs_play_move(play, *moves++);
    bool wins = status == PZS_OK && pzs_play_won(play);
    if (request_check(request, status == PZS_NO_MEMORY ? status : PZS_OK)) {
        json_int(&request->reply, "level", level);
        json_bool(&request->reply, "wins", wins);
        json_string(&request->reply, "moves", wins ? pzs_play_moves(play) : "");
    }
    pzs_play_free(play);
}

void route_replay(struct request *request)
{
    int level;
    const cJSON *plays = game_argument(request) ? json_field(request->arguments, "plays") : NULL;
    FOR_EACH_ITEM (item, plays) {
        const cJSON *moves = json_field(item, "moves");
        if (!moves || moves->type != cJSON_String)
            request_fail(request, STATUS_BAD_REQUEST, "Each of 'plays' needs 'moves'.");
        if (!moves || request->failed || !read_level(request, json_field(item, "level"), &level))
            return;
        put_replay(request, level, moves->valuestring);
        if (request->failed || request->is_abandoned)
            return;
        request_send_line(request);
    }
}

static pzs_status put_roles(struct request *request, int level, const pzs_solve_options *options)
{
    pzs_trial *original, *without;
    pzs_status status = pzs_trial_original(request->game, level, request->studio->options.seed,
                                           options, 0, &original);
    json_int(&request->reply, "level", level);
    json_open(&request->reply, "roles", '[');
    for (int rule = 0; rule < pzs_game_rule_count(request->game) && status == PZS_OK &&
                       request_is_wanted(request, NULL);
         rule++) {
        status = pzs_trial_without_rule(original, rule, options, PZS_TRIAL_QUICK, &without);
        if (without)
            json_string(&request->reply, NULL, pzs_rule_role_name(without->role));
        pzs_trial_free(without);
    }
    json_close(&request->reply, ']');
    pzs_trial_free(original);
    return status;
}

void route_roles(struct request *request)
{
    game_argument(request);
    double seconds = seconds_argument(request);
    pzs_solve_options *options = pzs_solve_options_new();
    int level;
    if (!request_check(request, options ? PZS_OK : PZS_NO_MEMORY) || !options) {
        pzs_solve_options_free(options);
        return;
    }
    options->time_limit = seconds;
    options->memory_limit = request->studio->search_memory;
    options->threads = 1;
    options->on_progress = request_is_wanted;
    options->context = request;
    FOR_EACH_ITEM (item, json_field(request->arguments, "levels")) {
        if (!read_level(request, item, &level) ||
            !request_check(request, put_roles(request, level, options)) || request->is_abandoned)
            break;
        request_send_line(request);
    }
    pzs_solve_options_free(options);
}

void route_change(struct request *request)
{
    const pzs_game *game = game_argument(request);
    const char *changes = text_argument(request, "changes");
    pzs_diags *diags = pzs_diags_new();
    char *text = NULL;
    size_t length;
    pzs_status status = PZS_NO_MEMORY;
    if (game && diags)
        status = pzs_game_change(game, changes, strlen(changes), diags, &text, &length);
    for (int i = 0; status == PZS_UNPLAYABLE && i < pzs_diags_count(diags); i++)
        if (pzs_diags_at(diags, i)->is_error && pzs_diags_at(diags, i)->source)
            request_fail(request, STATUS_UNPROCESSABLE, "The change does not fit: %s.",
                         pzs_diags_at(diags, i)->message);
    if (request_check(request, status)) {
        json_string(&request->reply, "text", text);
        describe_text(request, text);
    }
    pzs_string_free(text);
    pzs_diags_free(diags);
}

struct exploring {
    struct request *request;
    double next_line;
};

static void put_exploration(struct text *out, const pzs_exploration *found)
{
    json_int(out, "solved", found->solved);
    json_int(out, "candidates", found->candidates);
    json_open(out, "proposals", '[');
    FOR_EACH_IN (best, found->best, 0, found->count) {
        json_open(out, NULL, '{');
        json_string(out, "name", (*best)->name);
        json_string(out, "description", (*best)->description);
        json_string(out, "changes", (*best)->changes);
        json_int(out, "solvable", (*best)->solvable);
        json_int(out, "different", (*best)->different);
        json_int(out, "level", (*best)->level);
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void on_round(void *context, const pzs_exploration *so_far)
{
    struct request *request = ((struct exploring *)context)->request;
    put_exploration(&request->reply, so_far);
    request_send_line(request);
}

static bool on_progress(void *context, const pzs_explore_progress *progress)
{
    struct exploring *exploring = context;
    struct request *request = exploring->request;
    if (progress->seconds >= exploring->next_line) {
        exploring->next_line = progress->seconds + SECONDS_BETWEEN_LINES;
        json_int(&request->reply, "round", progress->round);
        json_int(&request->reply, "rounds", progress->rounds);
        json_int(&request->reply, "tried", progress->tried);
        json_int(&request->reply, "candidates", progress->candidates);
        request_send_line(request);
    }
    return request_is_wanted(request, NULL);
}

void route_explore(struct request *request)
{
    const char *text = text_argument(request, "text");
    double seconds = seconds_argument(request);
    struct exploring exploring = {request, 0};
    pzs_explore_options *options = pzs_explore_options_new();
    pzs_exploration *found = NULL;
    if (request_check(request, options ? PZS_OK : PZS_NO_MEMORY) && options) {
        options->seed = request->studio->options.seed;
        options->time_limit = seconds;
        options->memory_limit = request->studio->search_memory;
        options->threads = request->studio->options.threads;
        options->on_progress = on_progress;
        options->on_round = on_round;
        options->context = &exploring;
        request_check(request, pzs_explore(&(pzs_source){PZS_SOURCE_GAME, text, strlen(text)}, 1,
                                           options, &found));
    }
    if (found)
        put_exploration(&request->reply, found);
    pzs_exploration_free(found);
    pzs_explore_options_free(options);
}
