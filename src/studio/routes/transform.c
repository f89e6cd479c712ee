/* Presets, and the search for suggestions. */
#include "studio/games.h"
#include "studio/routes.h"
#include "studio/watch.h"

void route_preset(struct request *request)
{
    const pzs_game *game = game_argument(request);
    int level = level_argument(request),
        preset = choice_argument(request, "preset", "move|walls|pairs|mix");
    if (request->failed)
        return;
    char *program;
    pzs_status status = pzs_preset_program(game, level, (pzs_preset)preset, &program);
    if (request_check(request, status == PZS_BAD_ARGUMENT ? PZS_OK : status))
        json_string(&request->reply, "program", program ? program : "");
    pzs_string_free(program);
}

static void note_suggestions(void *context, const pzs_suggestions *suggestions)
{
    const struct watch *watch = context;
    struct text *out = watch_open_levels(context);
    FOR_EACH_IN (best, suggestions->best, 0, suggestions->count) {
        watch_open_level(context, (*best)->board, (*best)->moves, (*best)->shortest);
        json_number(out, "difficulty", (double)(*best)->difficulty);
        if (watch->shows_challenge)
            json_number(out, "challenge", (double)(*best)->challenge);
        json_number(out, "cost", (double)(*best)->cost);
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void put_tally(struct watch *watch, const pzs_tally *tally)
{
    struct text *out = &watch->request->reply;
    json_open(out, "tally", '{');
    json_number(out, "tried", (double)tally->samples);
    json_number(out, "solvable", (double)tally->solvable);
    json_number(out, "unsolvable", (double)tally->unsolvable);
    json_number(out, "timed_out", (double)tally->timed_out);
    json_number(out, "duplicate", (double)tally->duplicate);
    json_number(out, "rejected", (double)tally->rejected);
    json_number(out, "seconds", tally->seconds);
    json_close(out, '}');
    watch_put_levels(watch);
}

static bool on_progress(void *context, const pzs_tally *tally)
{
    struct watch *watch = context;
    if (watch_is_due(watch, tally->seconds)) {
        put_tally(watch, tally);
        request_send_line(watch->request);
    }
    return !watch->request->is_abandoned;
}

static const int *rules_argument(struct request *request, const char *name, int *count)
{
    int_vec rules = {0};
    int rule = 0;
    FOR_EACH_ITEM (item, json_field(request->arguments, name)) {
        if (!json_read_int(item, 0, pzs_game_rule_count(request->game) - 1, &rule))
            request_fail(request, STATUS_BAD_REQUEST, "'%s' must list rules of the game.", name);
        VEC_PUSH(&request->arena, rules, rule);
    }
    *count = rules.count;
    return rules.at;
}

static bool read_options(struct request *request, const pzs_board *board,
                         pzs_transform_options *options)
{
    options->seed = request->studio->options.seed;
    options->threads = request->studio->options.threads;
    options->memory_limit = request->studio->search_memory;
    options->top = LEVELS_SHOWN;
    options->time_limit = seconds_argument(request);
    options->frozen = frozen_argument(request, board);
    options->simplify = flag_argument(request, "simplify");
    options->symmetry =
        (pzs_symmetry)choice_argument(request, "symmetry", "none|mirror|flip|both|rotate|quarter");
    options->strategy = (pzs_strategy)choice_argument(request, "strategy", "sample|evolve");
    options->objective =
        (pzs_objective)choice_argument(request, "objective", "difficulty|length|cost|challenge");
    if (has_argument(request, "variation"))
        options->variation =
            (pzs_variation)choice_argument(request, "variation", "program|conventions|auto");
    options->required_rules = rules_argument(request, "required", &options->required_count);
    options->forbidden_rules = rules_argument(request, "forbidden", &options->forbidden_count);
    if (has_argument(request, "round"))
        options->first_sample = (uint64_t)int_argument(request, "round", 0, INT32_MAX) << 32;
    if (has_argument(request, "high")) {
        int low = int_argument(request, "low", 0, INT32_MAX);
        options->target_low = (uint64_t)low;
        options->target_high = (uint64_t)int_argument(request, "high", MAX(low, 1), INT32_MAX);
    }
    if (options->symmetry == PZS_SYMMETRY_QUARTER &&
        pzs_board_width(board) != pzs_board_height(board))
        request_fail(request, STATUS_UNPROCESSABLE, "A quarter turn needs a square level.");
    if (!options->simplify && options->variation != PZS_VARY_AUTO &&
        !pzs_game_has_program(request->game))
        request_fail(request, STATUS_UNPROCESSABLE,
                     "There is no program. Choose a preset, or write one.");
    return request_check(request, PZS_OK);
}

/* A level is simplified as it stands only in a game that has no program. */
static const pzs_board *without_program(struct request *request, const pzs_board *board)
{
    pzs_source source = {PZS_SOURCE_GAME, NULL, 0};
    char *text;
    if (request_check(request, pzs_game_write(request->game, &board, 1, &text, &source.length))) {
        source.text = text;
        compile_strictly(request, &source, 1, "");
    }
    pzs_string_free(text);
    return level_board(request, 1);
}

void route_transform(struct request *request)
{
    const pzs_game *game = game_with_program(request);
    const pzs_board *board = level_board(request, level_argument(request));
    if (board && flag_argument(request, "alone") && pzs_game_has_program(game))
        board = without_program(request, board);
    struct watch watch = {.request = request};
    pzs_transform_options *options = pzs_transform_options_new();
    pzs_suggestions *found = NULL;
    if (request_check(request, options ? PZS_OK : PZS_NO_MEMORY) && options &&
        read_options(request, board, options)) {
        watch.shows_challenge = options->objective == PZS_CHALLENGE;
        options->on_suggestions = note_suggestions;
        options->on_progress = on_progress;
        options->context = &watch;
        request_check(request, pzs_suggest(board, options, &found));
    }
    if (found) {
        note_suggestions(&watch, found);
        put_tally(&watch, found->tally);
        json_bool(&request->reply, "exhausted", found->is_exhausted);
    }
    pzs_suggestions_free(found);
    pzs_transform_options_free(options);
    text_release(&watch.levels);
}
