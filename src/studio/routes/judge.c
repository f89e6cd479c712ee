/* Verdicts and measures. The page decides what is worth asking next, and for how long. */
#include "pzs/analyze.h"
#include "studio/games.h"
#include "studio/routes.h"

enum question { ASK_VERDICT, ASK_SHORTEST, ASK_DIFFICULTY, ASK_PREDICTED };

static void solve(struct request *request, int level, double seconds, bool is_shortest)
{
    pzs_solve_options *options = pzs_solve_options_new();
    pzs_solution *solution = NULL;
    pzs_status status = PZS_NO_MEMORY;
    if (options) {
        options->shortest = is_shortest;
        options->time_limit = seconds;
        options->memory_limit = request->studio->search_memory;
        options->threads = 1;
        options->on_progress = request_is_wanted;
        options->context = request;
        status = pzs_solve(request->game, level, request->studio->options.seed, options, &solution);
    }
    if (request_check(request, status) && solution) {
        struct text *out = &request->reply;
        json_verdict(out, "verdict", solution->verdict);
        json_string(out, "moves", solution->moves);
        json_bool(out, "shortest", solution->shortest);
        json_number(out, "lower_bound", solution->lower_bound);
        json_string(out, "reason", solution->reason);
    }
    pzs_solution_free(solution);
    pzs_solve_options_free(options);
}

static void measure(struct request *request, int level, double seconds, pzs_measure wanted)
{
    pzs_analyze_options *options = pzs_analyze_options_new();
    pzs_analysis *analysis = NULL;
    pzs_board *board = NULL;
    pzs_status status = options ? pzs_board_new(request->game, level, &board) : PZS_NO_MEMORY;
    if (status == PZS_OK) {
        options->measures = PZS_MEASURE_BIT(wanted);
        options->seed = request->studio->options.seed;
        options->time_limit = seconds;
        options->memory_limit = request->studio->search_memory;
        options->threads = 1;
        options->on_progress = request_is_wanted;
        options->context = request;
        status = pzs_analyze(board, options, &analysis);
    }
    if (request_check(request, status) && analysis) {
        static const char *const names[] = {[PZS_NO_VALUE] = "none",
                                            [PZS_EXACT] = "exact",
                                            [PZS_AT_LEAST] = "at least",
                                            [PZS_AT_MOST] = "at most"};
        json_string(&request->reply, "certainty", names[analysis->values[wanted].certainty]);
        json_number(&request->reply, "number", analysis->values[wanted].number);
    }
    pzs_analysis_free(analysis);
    pzs_board_free(board);
    pzs_analyze_options_free(options);
}

void route_judge(struct request *request)
{
    const pzs_game *game = game_argument(request);
    int question = choice_argument(request, "ask", "verdict|shortest|difficulty|predicted"), level;
    double seconds = seconds_argument(request);
    FOR_EACH_ITEM (item, request->failed ? NULL : json_field(request->arguments, "levels")) {
        if (!json_read_int(item, 1, pzs_game_level_count(game), &level)) {
            request_fail(request, STATUS_BAD_REQUEST, "'levels' must list levels of the game.");
            return;
        }
        json_number(&request->reply, "level", level);
        if (question == ASK_VERDICT || question == ASK_SHORTEST)
            solve(request, level, seconds, question == ASK_SHORTEST);
        else
            measure(request, level, seconds,
                    question == ASK_DIFFICULTY ? PZS_MEASURE_DIFFICULTY : PZS_MEASURE_PREDICTED);
        if (request->failed || request->is_abandoned)
            return;
        request_send_line(request);
    }
}
