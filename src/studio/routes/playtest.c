/* Playing. A play lives here between moves; a trace, a GIF or a hint replays its moves afresh. */
#include "pzs/forks.h"
#include "pzs/player.h"
#include "pzs/render.h"
#include "pzs/steps.h"
#include "studio/games.h"
#include "studio/routes.h"

#include <string.h>

enum { MAX_FIRINGS_SHOWN = 500, MAX_TRACE_BYTES = 64 << 20 };

static void put_firings(struct text *out, const pzs_events *events)
{
    json_number(out, "firing_count", events->firing_count);
    json_open(out, "firings", '[');
    FOR_EACH_IN (firing, events->firings, 0, MIN(events->firing_count, MAX_FIRINGS_SHOWN)) {
        json_open(out, NULL, '{');
        json_number(out, "turn", firing->turn);
        json_number(out, "line", firing->line);
        json_string(out, "direction", firing->direction);
        json_number(out, "x", firing->x);
        json_number(out, "y", firing->y);
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void put_view(struct text *out, const pzs_play *play)
{
    pzs_view view = pzs_play_view(play);
    json_open(out, "view", '{');
    json_int(out, "x", view.x);
    json_int(out, "y", view.y);
    json_int(out, "width", view.width);
    json_int(out, "height", view.height);
    json_close(out, '}');
}

/* What only the rules of a fork's game can change. */
static void put_fork_state(struct text *out, const pzs_play *play)
{
    static const char *const exits[] = {
        [PZS_EXIT_GOTO] = "goto", [PZS_EXIT_LINK] = "link", [PZS_EXIT_QUIT] = "quit"};
    int screen = 0;
    json_string(out, "exit", exits[pzs_play_exit(play, &screen)]);
    json_int(out, "exit_screen", screen);
    json_string(out, "status", pzs_play_status(play));
    json_open(out, "options", '{');
    json_number(out, "again_interval", pzs_play_option(play, "again_interval"));
    json_number(out, "realtime_interval", pzs_play_option(play, "realtime_interval"));
    json_close(out, '}');
}

static int colour_at(const pzs_image *image, int pixel)
{
    const uint8_t *rgba = image->rgba + (ptrdiff_t)4 * pixel;
    return rgba[0] << 16 | rgba[1] << 8 | rgba[2];
}

/* A fork's sprites can be see-through and reach into other cells, which the page cannot draw from
 * tiles. So it gets the library's picture, as pairs of a length and a colour. */
static void put_picture(struct text *out, const pzs_game *game, const pzs_play *play)
{
    enum { MOST_PIXELS = 1 << 20, LEGIBLE_CELL = 15 }; /* For the letters of text sprites. */
    int width, height;
    pzs_game_sprite_size(game, &width, &height);
    pzs_view view = pzs_play_view(play);
    double dots = (double)view.width * width * view.height * height;
    int scale = MAX(1, LEGIBLE_CELL / height);
    while (scale && dots * scale * scale > MOST_PIXELS)
        scale--;
    pzs_image *image;
    if (!scale || pzs_draw_play(play, scale, 0, &image) != PZS_OK)
        return;
    json_open(out, "picture", '{');
    json_int(out, "width", image->width);
    json_int(out, "height", image->height);
    json_open(out, "runs", '[');
    for (int start = 0, end = 0; start < image->width * image->height; start = end) {
        while (end < image->width * image->height &&
               colour_at(image, end) == colour_at(image, start))
            end++;
        json_int(out, NULL, end - start);
        json_int(out, NULL, colour_at(image, start));
    }
    json_close(out, ']');
    json_close(out, '}');
    pzs_image_free(image);
}

/* A trace has too many frames for each to have a picture, and gives no `key`. */
static void put_frame(struct text *out, const char *key, const pzs_game *game, const pzs_play *play)
{
    const pzs_events *events = pzs_play_events(play);
    pzs_board *board;
    pzs_play_board(play, &board);
    json_open(out, key, '{');
    json_board(out, "board", board);
    pzs_board_free(board);
    put_view(out, play);
    if (pzs_game_dialect(game) == PZS_DIALECT_NEXT) {
        put_fork_state(out, play);
        if (key)
            put_picture(out, game, play);
    }
    json_bool(out, "won", pzs_play_won(play));
    json_bool(out, "busy", pzs_play_is_busy(play));
    json_open(out, "sounds", '[');
    FOR_EACH_IN (seed, events->sounds, 0, events->sound_count)
        json_number(out, NULL, (double)*seed);
    json_close(out, ']');
    json_open(out, "messages", '[');
    FOR_EACH_IN (message, events->messages, 0, events->message_count)
        json_string(out, NULL, *message);
    json_close(out, ']');
    put_firings(out, events);
    json_close(out, '}');
}

static const char *seed_argument(struct request *request)
{
    return has_argument(request, "seed") ? text_argument(request, "seed")
                                         : request->studio->options.seed;
}

static pzs_play *start_level(struct request *request, unsigned flags)
{
    const pzs_game *game = game_argument(request);
    int level = level_argument(request);
    pzs_play *play = NULL;
    if (!request->failed)
        request_check(request, pzs_play_new(game, level, seed_argument(request), flags, &play));
    return play;
}

/* Makes the first move of a string that is not empty, and gives the rest. */
static const char *make_move(struct request *request, pzs_play *play, const char *moves)
{
    const char *end = moves + MAX(1, pzs_move_length(moves));
    while (moves < end && request_check(request, pzs_play_move(play, *moves)))
        moves++;
    return end;
}

/* The position after "moves". NULL if the request has failed. */
static pzs_play *replay(struct request *request, unsigned flags)
{
    pzs_play *play = start_level(request, flags);
    const char *moves = text_argument(request, "moves");
    if (play && *moves)
        request_check(request, pzs_play_finish(play));
    while (*moves && !request->failed) {
        moves = make_move(request, play, moves);
        if (!request->failed)
            request_check(request, pzs_play_finish(play));
    }
    if (!request->failed)
        return play;
    pzs_play_free(play);
    return NULL;
}

static void reply_with_play(struct request *request, const struct playtest *playtest)
{
    json_number(&request->reply, "play", (double)playtest->id);
    json_string(&request->reply, "moves", pzs_play_moves(playtest->play));
    json_uint(&request->reply, "checkpoint", pzs_play_checkpoint(playtest->play));
    put_frame(&request->reply, "frame", playtest->game, playtest->play);
}

void route_play(struct request *request)
{
    struct studio *studio = request->studio;
    pzs_play *play = replay(request, PZS_PLAY_LIVE | PZS_PLAY_EXPLAIN);
    if (!play)
        return;
    pthread_mutex_lock(&studio->play_mutex);
    struct playtest *oldest = studio->plays;
    FOR_EACH_IN (other, studio->plays, 0, MAX_PLAYS)
        oldest = other->last_use < oldest->last_use ? other : oldest;
    end_playtest(oldest);
    studio->play_clock++;
    *oldest = (struct playtest){studio->play_clock, studio->play_clock, request->game, play};
    request->game = NULL;
    reply_with_play(request, oldest);
    pthread_mutex_unlock(&studio->play_mutex);
}

static void make_live_move(struct request *request, pzs_play *play)
{
    const char *move = has_argument(request, "move") ? text_argument(request, "move") : "again";
    if (strcmp(move, "again") == 0)
        request_check(request, pzs_play_step(play));
    else if (strcmp(move, "return") == 0)
        request_check(request, pzs_play_return(play));
    else if (!*move || !strchr("udlrxtzs[{<", *move) || pzs_move_length(move) != strlen(move))
        request_fail(request, STATUS_BAD_REQUEST,
                     "'move' must be one of again|u|d|l|r|x|t|z|s, return, or a mouse move.");
    /* A busy play would ignore the rest of a drag, and the button would stay down. */
    else if (*move != '<' || request_check(request, pzs_play_finish(play)))
        make_move(request, play, move);
}

void route_move(struct request *request)
{
    struct studio *studio = request->studio;
    int id = int_argument(request, "play", 1, INT32_MAX);
    pthread_mutex_lock(&studio->play_mutex);
    struct playtest *found = NULL;
    FOR_EACH_IN (playtest, studio->plays, 0, MAX_PLAYS)
        found = playtest->id == (uint64_t)id ? playtest : found;
    if (!found) {
        request_fail(request, STATUS_GONE, "That play has ended.");
    } else if (!request->failed) {
        found->last_use = ++studio->play_clock;
        make_live_move(request, found->play);
        if (!request->failed)
            reply_with_play(request, found);
    }
    pthread_mutex_unlock(&studio->play_mutex);
}

void route_trace(struct request *request)
{
    pzs_play *play = start_level(request, PZS_PLAY_EXPLAIN);
    const char *moves = text_argument(request, "moves");
    if (!request->failed)
        json_open(&request->reply, "frames", '[');
    while (!request->failed) {
        put_frame(&request->reply, NULL, request->game, play);
        if (request->reply.length > MAX_TRACE_BYTES)
            request_fail(request, STATUS_UNPROCESSABLE,
                         "The solution's frames pass the limit of %d MiB.", MAX_TRACE_BYTES >> 20);
        else if (*moves)
            moves = make_move(request, play, moves);
        else
            break;
    }
    if (!request->failed)
        json_close(&request->reply, ']');
    pzs_play_free(play);
}

/* About as large as a forum or a chat shows a picture. */
static int gif_scale(const pzs_play *play)
{
    enum { LONGER_SIDE = 640, LARGEST = 8 };
    pzs_image *unit;
    int side =
        pzs_draw_play(play, 1, 0, &unit) == PZS_OK ? MAX(unit->width, unit->height) : LONGER_SIDE;
    pzs_image_free(unit);
    return MAX(1, MIN(LARGEST, LONGER_SIDE / side));
}

void route_gif(struct request *request)
{
    static const double seconds_a_move = 0.2;
    pzs_play *play = replay(request, 0); /* This shows that the moves come to an end. */
    pzs_gif *gif = pzs_gif_new();
    char *bytes = NULL;
    size_t length;
    if (request_check(request, gif ? PZS_OK : PZS_NO_MEMORY) &&
        request_check(request, pzs_gif_add_moves(gif, request->game, level_argument(request),
                                                 seed_argument(request), pzs_play_moves(play),
                                                 gif_scale(play), 0, seconds_a_move)) &&
        request_check(request, pzs_gif_finish(gif, &bytes, &length)))
        json_bytes(&request->reply, "file", bytes, length);
    pzs_string_free(bytes);
    pzs_gif_free(gif);
    pzs_play_free(play);
}

static void put_step(struct text *out, const pzs_step *step)
{
    static const char *const kinds[] = {"input", "rule", "movement", "end"};
    json_open(out, NULL, '{');
    json_string(out, "kind", kinds[step->kind]);
    json_int(out, "turn", step->turn);
    json_int(out, "line", step->line);
    json_board(out, "board", step->board);
    put_firings(out, &(pzs_events){.firing_count = step->firing_count, .firings = step->firings});
    json_open(out, "movements", '[');
    FOR_EACH_IN (movement, step->movements, 0, step->movement_count) {
        json_open(out, NULL, '{');
        json_int(out, "x", movement->x);
        json_int(out, "y", movement->y);
        json_string(out, "direction", movement->direction);
        json_close(out, '}');
    }
    json_close(out, ']');
    json_close(out, '}');
}

void route_steps(struct request *request)
{
    enum { MOST_STEPS = 2000, MOST_CELLS = 1 << 21 }; /* In all boards, which is a few megabytes. */
    int move = choice_argument(request, "move", "u|d|l|r|x|t");
    pzs_play *play = replay(request, 0);
    pzs_steps *steps = NULL;
    if (play) {
        int most = MIN(MOST_STEPS, MOST_CELLS / (pzs_play_width(play) * pzs_play_height(play)));
        request_check(request, pzs_play_steps(play, "udlrxt"[move], most, &steps));
    }
    if (steps) {
        put_view(&request->reply, play);
        json_bool(&request->reply, "cut_short", steps->is_cut_short);
        json_open(&request->reply, "steps", '[');
        FOR_EACH_IN (step, steps->steps, 0, steps->count)
            put_step(&request->reply, *step);
        json_close(&request->reply, ']');
    }
    pzs_steps_free(steps);
    pzs_play_free(play);
}

/* NULL if the request has failed. */
static pzs_solve_options *search_options(struct request *request)
{
    double seconds = seconds_argument(request);
    pzs_solve_options *options = request->failed ? NULL : pzs_solve_options_new();
    if (!request_check(request, options ? PZS_OK : PZS_NO_MEMORY) || !options)
        return NULL;
    options->time_limit = seconds;
    options->memory_limit = request->studio->search_memory;
    options->threads = request->studio->options.threads;
    options->on_progress = request_is_wanted;
    options->context = request;
    return options;
}

void route_hint(struct request *request)
{
    pzs_play *play = replay(request, 0);
    pzs_solve_options *options = search_options(request);
    pzs_hint *hint = NULL;
    if (options)
        request_check(request, pzs_play_hint(play, options, &hint));
    if (hint) {
        json_verdict(&request->reply, "verdict", hint->verdict);
        json_string(&request->reply, "reason", hint->reason);
        json_string(&request->reply, "moves", hint->moves);
        json_number(&request->reply, "undos", hint->undos);
    }
    pzs_hint_free(hint);
    pzs_solve_options_free(options);
    pzs_play_free(play);
}

static void put_solution(struct text *out, const char *moves, int length, const char *difference)
{
    json_open(out, NULL, '{');
    json_string(out, "moves", moves);
    json_int(out, "length", length);
    json_string(out, "difference", difference);
    json_close(out, '}');
}

static void put_solutions(struct text *out, const pzs_solution *solution)
{
    json_verdict(out, "verdict", solution->verdict);
    json_string(out, "reason", solution->reason);
    json_bool(out, "checkpoint", solution->ends_at_checkpoint);
    json_bool(out, "no_other", solution->has_no_other);
    json_open(out, "solutions", '[');
    if (solution->verdict == PZS_SOLVABLE)
        put_solution(out, solution->moves, solution->length, "");
    FOR_EACH_IN (other, solution->alternatives, 0, solution->alternative_count)
        put_solution(out, (*other)->moves, (*other)->length, (*other)->difference);
    json_close(out, ']');
}

void route_solve(struct request *request)
{
    bool until_checkpoint = choice_argument(request, "until", "win|checkpoint");
    int solutions = has_argument(request, "solutions")
                        ? int_argument(request, "solutions", 1, PZS_MAX_SOLUTIONS)
                        : 1;
    pzs_play *play = replay(request, 0);
    pzs_solve_options *options = search_options(request);
    pzs_solution *solution = NULL;
    if (options) {
        options->until_checkpoint = until_checkpoint;
        options->solutions = solutions;
        request_check(request, pzs_play_solve(play, options, NULL, &solution));
    }
    if (solution)
        put_solutions(&request->reply, solution);
    pzs_solution_free(solution);
    pzs_solve_options_free(options);
    pzs_play_free(play);
}
