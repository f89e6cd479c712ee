#include "cli/suggestions.h"

#include "cli/cli.h"
#include "cli/interrupt.h"
#include "cli/solutions.h"

#include <inttypes.h>

#define SECONDS_BETWEEN_LINES 0.1

void print_tally(const pzs_tally *tally)
{
    fprintf(stderr,
            "%.0f levels/s: %" PRIu64 " solvable, %" PRIu64 " unsolvable, %" PRIu64
            " timed out, %" PRIu64 " duplicate",
            (double)tally->samples / MAX(tally->seconds, 1e-6), tally->solvable, tally->unsolvable,
            tally->timed_out, tally->duplicate);
    if (tally->rejected)
        fprintf(stderr, ", %" PRIu64 " rejected", tally->rejected);
}

void clear_live_line(struct live_line *line)
{
    if (line->is_shown)
        fputs("\r\033[K", stderr);
    line->is_shown = false;
}

bool show_live_line(void *context, const pzs_tally *tally)
{
    struct live_line *line = context;
    if (line->is_wanted && tally->seconds >= line->next_time + SECONDS_BETWEEN_LINES) {
        clear_live_line(line);
        fputs("\033[?7l", stderr); /* A line that wrapped could not be drawn over. */
        print_tally(tally);
        if (tally->best)
            fprintf(stderr, "; best %" PRIu64 "\033[?7h", tally->best);
        else
            fputs("; nothing yet\033[?7h", stderr);
        fflush(stderr);
        line->is_shown = true;
        line->next_time = tally->seconds;
    }
    return !was_interrupted();
}

void print_board(const pzs_board *board)
{
    char *text;
    pzs_board_text(board, &text);
    print_lines_safely(stdout, or_exit(text));
    pzs_string_free(text);
}

void json_board_field(struct text *out, const pzs_board *board)
{
    char *json;
    pzs_board_json(board, &json);
    json_raw(out, "board", or_exit(json));
    pzs_string_free(json);
}

void json_open_ranked(struct text *out, int rank, const pzs_board *board, const char *moves,
                      int length, bool shortest)
{
    json_open(out, NULL, '{');
    json_int(out, "rank", rank);
    json_board_field(out, board);
    json_string(out, "moves", moves);
    json_int(out, "length", length);
    json_bool(out, "shortest", shortest);
}

static bool plays_as_meant(const char *text, size_t length, const char *const *moves, int count,
                           const char *seed)
{
    pzs_game *game;
    bool is_good =
        pzs_compile(text, length, NULL, &game) == PZS_OK && pzs_game_level_count(game) == count;
    for (int i = 0; is_good && moves && i < count; i++)
        is_good = moves_to_win(game, i + 1, seed, moves[i]) >= 0;
    pzs_game_free(game);
    return is_good;
}

bool write_levels(const char *path, const pzs_game *game, const pzs_board *const *boards,
                  const char *const *moves, int count, const char *seed)
{
    char *text;
    size_t length;
    pzs_status status = pzs_game_write(game, boards, count, &text, &length);
    bool is_written = false;
    if (status != PZS_OK)
        complain(
            "cannot write %s: %s", path,
            status == PZS_BAD_ARGUMENT
                ? "the game's encoding has too few characters for the new glyphs; save it as UTF-8"
                : pzs_status_text(status));
    else if (!plays_as_meant(text, length, moves, count, seed))
        complain("cannot write %s: the levels would not load from it as they are", path);
    else
        is_written = write_game_file(path, text, length);
    pzs_string_free(text);
    return is_written;
}
