/* pzs run: plays moves headless. */
#include "base/json.h"
#include "cli/cli.h"
#include "cli/moves.h"

#include "pzs/forks.h"

#include <ctype.h>

struct run_options {
    const char *levels, *seed, *moves;
    int level;
    bool trace, json, explain, plain;
};

/* The rules lie in the order of their lines. */
static const char *rule_on_line(const pzs_game *game, int line)
{
    int low = 0, high = pzs_game_rule_count(game) - 1;
    while (low < high) {
        int middle = (low + high) / 2;
        if (pzs_game_rule_line(game, middle) < line)
            low = middle + 1;
        else
            high = middle;
    }
    return pzs_game_rule_text(game, low);
}

static const char *exit_name(const pzs_play *play)
{
    static const char *const names[] = {"", "goto", "link", "quit"};
    return names[pzs_play_exit(play, NULL)];
}

/* The first level on the way that a rule has taken; 0 if there is none. */
static int exit_level(const pzs_game *game, const pzs_play *play)
{
    int screen = -1, behind = -1;
    pzs_play_exit(play, &screen);
    /* Messages and `goto` can form a circle, which a second walk at half the pace finds. */
    for (int steps = 0; pzs_game_screen(game, screen).message; steps++) {
        behind = !steps ? screen : steps % 2 ? behind : pzs_game_screen(game, behind).next;
        if ((screen = pzs_game_screen(game, screen).next) == behind)
            return 0;
    }
    return pzs_game_screen(game, screen).level;
}

static void json_seeds(struct text *out, const char *key, const uint64_t *seeds, int count)
{
    json_open(out, key, '[');
    for (int i = 0; i < count; i++)
        json_uint(out, NULL, seeds[i]);
    json_close(out, ']');
}

static void json_firings(struct text *out, const pzs_game *game, const pzs_events *events)
{
    json_open(out, "fired", '[');
    FOR_EACH_IN (firing, events->firings, 0, events->firing_count) {
        json_open(out, NULL, '{');
        json_int(out, "again", firing->turn);
        json_int(out, "line", firing->line);
        json_string(out, "direction", firing->direction);
        json_int(out, "x", firing->x);
        json_int(out, "y", firing->y);
        json_string(out, "rule", rule_on_line(game, firing->line));
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void print_json(const pzs_game *game, const pzs_play *play, int turn, const char *move,
                       bool explains)
{
    const pzs_events *events = pzs_play_events(play);
    struct text out = {0};
    json_open(&out, NULL, '{');
    json_int(&out, "turn", turn);
    json_string(&out, "move", move);
    json_bool(&out, "won", pzs_play_won(play));
    json_seeds(&out, "sounds", events->sounds, events->sound_count);
    json_open(&out, "messages", '[');
    for (int i = 0; i < events->message_count; i++)
        json_string(&out, NULL, events->messages[i]);
    json_close(&out, ']');
    if (explains)
        json_firings(&out, game, events);
    char *board;
    pzs_play_json(play, &board);
    json_raw(&out, "board", or_exit(board));
    pzs_string_free(board);
    json_seeds(&out, "event_sounds", events->event_sounds, events->event_sound_count);
    if (pzs_play_exit(play, NULL)) {
        json_string(&out, "exit", exit_name(play));
        if (exit_level(game, play))
            json_int(&out, "exit_level", exit_level(game, play));
    }
    if (*pzs_play_status(play))
        json_string(&out, "status", pzs_play_status(play));
    print_json_line(&out);
}

static void print_firings(const pzs_game *game, const pzs_events *events)
{
    const pzs_firing *last = NULL;
    FOR_EACH_IN (firing, events->firings, 0, events->firing_count) {
        bool is_new_turn = firing->turn != (last ? last->turn : 0);
        bool is_new_rule = !last || is_new_turn || last->line != firing->line;
        if (is_new_rule || last->direction != firing->direction) {
            fputs(last ? "\n" : "", stdout);
            if (is_new_turn)
                printf("  again %d\n", firing->turn);
            if (is_new_rule) {
                fputs("  ", stdout);
                print_line_safely(stdout, rule_on_line(game, firing->line));
                putchar('\n');
            }
            printf("    rule on line %d%s%s at", firing->line, *firing->direction ? ", " : "",
                   firing->direction);
        }
        printf(" (%d,%d)", firing->x, firing->y);
        last = firing;
    }
    puts(last ? "" : "  no rule fired");
}

static void print_text(const pzs_game *game, const pzs_play *play, int turn, const char *move,
                       bool is_last, const struct run_options *options)
{
    const pzs_events *events = pzs_play_events(play);
    if (options->trace || options->explain)
        printf(turn ? "Move %d: %s\n" : "Start\n", turn, move);
    if (options->explain)
        print_firings(game, events);
    for (int i = 0; i < events->message_count; i++) {
        fputs("Message: ", stdout);
        print_line_safely(stdout, events->messages[i]);
        putchar('\n');
    }
    if (!is_last && !options->trace)
        return;
    char *board;
    pzs_play_text(play, &board);
    print_lines_safely(stdout, or_exit(board));
    pzs_string_free(board);
    if (pzs_play_exit(play, NULL) && exit_level(game, play))
        printf("Left by '%s' for level %d after %d move%s.\n", exit_name(play),
               exit_level(game, play), turn, turn == 1 ? "" : "s");
    else if (pzs_play_exit(play, NULL))
        printf("Left by '%s' after %d move%s.\n", exit_name(play), turn, turn == 1 ? "" : "s");
    else if (is_last)
        printf("%s after %d move%s.\n", pzs_play_won(play) ? "Won" : "Not won", turn,
               turn == 1 ? "" : "s");
    else
        putchar('\n');
}

static int play_moves(const pzs_game *game, const char *name, const struct run_options *options)
{
    pzs_play *play;
    unsigned flags =
        (options->explain ? PZS_PLAY_EXPLAIN : 0U) | (options->plain ? PZS_PLAY_PLAIN : 0U);
    pzs_status status = pzs_play_new(game, options->level, options->seed, flags, &play);
    const char *moves = options->moves;
    int turn = 0;
    char move[sizeof "[1234567,1234567]"] = "";
    while (status == PZS_OK && !ferror(stdout)) {
        bool is_last = !*moves || pzs_play_won(play) || pzs_play_exit(play, NULL);
        if (!options->json)
            print_text(game, play, turn, move, is_last, options);
        else if (is_last || options->trace || options->explain)
            print_json(game, play, turn, move, options->explain);
        if (is_last)
            break;
        turn++;
        size_t length = pzs_move_length(moves);
        for (size_t i = 0; i < length && status == PZS_OK; i++) {
            move[i] = (char)tolower(*moves++);
            status = pzs_play_move(play, move[i]);
        }
        move[length] = '\0';
    }
    if (status != PZS_OK)
        complain_of_move(game, name, options->level, turn, *move, status);
    pzs_play_free(play);
    return status == PZS_OK ? EXIT_YES : EXIT_TROUBLE;
}

int command_run(int argc, char **argv)
{
    struct run_options options = {.seed = "0", .moves = "", .level = 1};
    const struct flag flags[] = {
        {"level", "N", FLAG_INT, &options.level, "the level to play (default 1)"},
        {"moves", "M", FLAG_TEXT, &options.moves,
         "u d l r, x action, t tick, z undo, s restart, [X,Y] click; 3r is rrr"},
        {"seed", "S", FLAG_TEXT, &options.seed, "text that fixes the random numbers (default 0)"},
        {"levels", "FILE", FLAG_TEXT, &options.levels, "take the levels from this file"},
        {"trace", NULL, FLAG_SWITCH, &options.trace, "print the board after every move"},
        {"explain", NULL, FLAG_SWITCH, &options.explain, "list the rules that fire, and where"},
        {"plain", NULL, FLAG_SWITCH, &options.plain, "use no shortcut; the results are the same"},
        {"json", NULL, FLAG_SWITCH, &options.json, "print JSON lines"},
    };
    const struct usage usage = {"run",
                                "GAME",
                                "Play moves, up to the first win, and print the board.",
                                "pzs run examples/sokoban.pzs --level 2 --moves rrdl --explain",
                                flags,
                                COUNT_OF(flags)};
    int count = parse_arguments(&usage, argc, argv);
    if (count > 1 || (!count && !options.levels))
        return usage_error(&usage, "name one game to run");
    char *moves = read_moves(&usage, options.moves);
    if (!moves)
        return EXIT_TROUBLE;
    options.moves = moves;
    const char *path = count ? argv[0] : NULL,
               *name = input_name(options.levels ? options.levels : path);
    pzs_game *game = load_game(path, options.levels);
    int status = game && has_level(game, name, options.level) ? play_moves(game, name, &options)
                                                              : EXIT_TROUBLE;
    pzs_game_free(game);
    memory_free(moves);
    return status;
}
