/* pzs transform: applies a transformer program, or searches its outcomes for good levels. */
#include "cli/cli.h"
#include "cli/commands/runs.h"
#include "cli/commands/transform_flags.h"
#include "cli/jobs.h"
#include "cli/level_sheet.h"
#include "cli/program_input.h"
#include "cli/shard.h"
#include "cli/suggestions.h"

#include <inttypes.h>

enum { USUAL_SECONDS = 10, USUAL_TOP = 4, MOST_CANCELS = 100000, NOT_GIVEN = -1 };

struct transform_command {
    const struct usage *usage;
    const char *output, *sheet, *freeze, *target, *required, *forbidden;
    int strategy, objective, symmetry, samples;
    bool show_program, json;
    pzs_transform_options *options;
    struct runs runs;
    struct arena arena;
    struct program_input input;
    pzs_board *board;
};

static bool set_options(struct transform_command *command)
{
    pzs_transform_options *options = command->options;
    pzs_board_new(command->input.game, command->input.level, &command->board);
    int width = pzs_board_width(or_exit(command->board)), height = pzs_board_height(command->board);
    bool is_auto = command->input.preset == PRESET_AUTO;
    options->variation = is_auto                              ? PZS_VARY_AUTO
                         : command->input.preset != NO_PRESET ? PZS_VARY_WITHIN_CONVENTIONS
                                                              : PZS_VARY_BY_PROGRAM;
    options->objective = command->objective != NOT_GIVEN ? (pzs_objective)command->objective
                         : is_auto                       ? PZS_CHALLENGE
                                                         : PZS_DIFFICULTY;
    options->symmetry = (pzs_symmetry)command->symmetry;
    /* A designer's own program may say just what may change, so it is run once unless asked. */
    options->strategy = command->strategy != NOT_GIVEN       ? (pzs_strategy)command->strategy
                        : command->input.preset != NO_PRESET ? PZS_EVOLVE
                                                             : PZS_SAMPLE;
    if (options->time_limit == 0 && !options->max_samples)
        options->time_limit = USUAL_SECONDS;
    if (options->symmetry == PZS_SYMMETRY_QUARTER && width != height) {
        complain("--symmetry quarter needs a square level, and this one is %d by %d", width,
                 height);
        return false;
    }
    return read_frozen_cells(&command->arena, command->freeze, width, height, &options->frozen) &&
           read_target(command->target, &options->target_low, &options->target_high) &&
           read_rule_lines(&command->arena, command->input.game, command->required,
                           &options->required_rules, &options->required_count) &&
           read_rule_lines(&command->arena, command->input.game, command->forbidden,
                           &options->forbidden_rules, &options->forbidden_count);
}

struct results {
    VEC(const pzs_board *) boards;
    VEC(const char *) moves, captions;
};

PRINTF_LIKE(5, 6)
static void add_result(struct arena *arena, struct results *results, const pzs_board *board,
                       const char *moves, const char *format, ...)
{
    struct text caption = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&caption, format, arguments);
    va_end(arguments);
    VEC_PUSH(arena, results->boards, board);
    if (moves)
        VEC_PUSH(arena, results->moves, moves);
    VEC_PUSH(arena, results->captions, arena_string(arena, or_exit(caption.bytes), caption.length));
    text_release(&caption);
    or_exit(arena->failed ? NULL : arena);
}

static bool write_results(const struct transform_command *command, const struct results *results)
{
    int count = results->boards.count;
    return (!command->output || !count ||
            write_levels(command->output, command->input.game, results->boards.at,
                         results->moves.at, count, command->options->seed)) &&
           (!command->sheet ||
            write_level_sheet(command->sheet, results->boards.at, results->captions.at, count,
                              command->options->seed));
}

/* Each sample has its own tries, so that shards need not know of each other's. */
static pzs_board *make_sample(const struct transform_command *command, int number)
{
    pzs_board *board = NULL;
    pzs_status status = PZS_OK;
    for (uint64_t tries = 0; !board && status == PZS_OK && tries < MOST_CANCELS; tries++)
        status =
            pzs_transform(command->board, command->options, tries << 32 | (uint64_t)number, &board);
    if (!board)
        complain("the program gives no outcome: %s", status == PZS_OK ? "it always cancels"
                                                     : status == PZS_MOVE_TOO_LONG
                                                         ? "it passes the limit on work"
                                                         : pzs_status_text(status));
    return board;
}

static int print_samples(struct transform_command *command)
{
    struct results results = {0};
    struct shard shard = command->runs.shard;
    bool is_good = true;
    for (int i = 0; i < command->samples && is_good && !ferror(stdout); i++) {
        if (!shard_has(shard, (uint64_t)i))
            continue;
        pzs_board *board = make_sample(command, i);
        if (!(is_good = board))
            break;
        if (command->json) {
            struct text line = {0};
            json_open(&line, NULL, '{');
            json_int(&line, "sample", i + 1);
            json_board_field(&line, board);
            json_shard_piece(&line, shard, (uint64_t)i, (uint64_t)command->samples, EXIT_YES);
            print_json_line(&line);
        } else {
            fputs(i ? "\n" : "", stdout);
            print_board(board);
        }
        if (command->output || command->sheet)
            add_result(&command->arena, &results, board, NULL, "Sample %d", i + 1);
        else
            pzs_board_free(board);
    }
    is_good = is_good && !ferror(stdout) && write_results(command, &results);
    FOR_EACH (board, results.boards)
        pzs_board_free((pzs_board *)*board);
    return is_good ? EXIT_YES : EXIT_TROUBLE;
}

static int search(struct transform_command *command)
{
    struct runs *runs = &command->runs;
    runs->count = runs->count ? runs->count : MAX(1, runs->shard.count);
    runs->top = command->options->top;
    catch_interrupt();
    pzs_status status = make_runs(runs, command->board, command->options);
    if (status != PZS_OK) {
        complain("cannot search: %s", status == PZS_MOVE_TOO_LONG
                                          ? "the program passes the limit on work"
                                          : pzs_status_text(status));
        return EXIT_TROUBLE;
    }
    print_runs(runs, command->json, command->options->objective);
    if (!runs->best.count) {
        complain("no solvable level%s was found",
                 command->target || command->required || command->forbidden
                     ? " that meets the demands"
                     : "");
        return EXIT_UNKNOWN;
    }
    struct results results = {0};
    FOR_EACH (ranked, runs->best) {
        const pzs_suggestion *level = ranked->level;
        bool by_challenge = command->options->objective == PZS_CHALLENGE;
        add_result(&command->arena, &results, level->board, level->moves,
                   "%d. %s%d moves\n%s %" PRIu64, results.boards.count + 1,
                   level->shortest ? "" : "at most ", level->length,
                   by_challenge ? "challenge" : "difficulty",
                   by_challenge ? level->challenge : level->difficulty);
    }
    return write_results(command, &results) ? EXIT_YES : EXIT_TROUBLE;
}

static int transform(struct transform_command *command, const char *path)
{
    if (!load_with_program(&command->input, path))
        return EXIT_TROUBLE;
    if (command->show_program) {
        print_lines_safely(stdout, command->input.program_file.text.bytes);
        return EXIT_YES;
    }
    bool has_program = pzs_game_has_program(command->input.game);
    if (command->input.program && !has_program)
        return usage_error(command->usage, "%s has no program without an error",
                           command->input.program_file.name);
    if (!has_program && (!command->options->simplify || command->samples))
        command->input.preset = PRESET_AUTO;
    if (!set_options(command))
        return EXIT_TROUBLE;
    return command->samples ? print_samples(command) : search(command);
}

int command_transform(int argc, char **argv)
{
    pzs_transform_options *options = or_exit(pzs_transform_options_new());
    options->top = USUAL_TOP;
    struct transform_command command = {.input = {.level = 1, .preset = NO_PRESET},
                                        .strategy = NOT_GIVEN,
                                        .objective = NOT_GIVEN,
                                        .options = options};
    const struct flag flags[] = {
        {"level", "N", FLAG_INT, &command.input.level, "the level to start from (default 1)"},
        {"levels", "FILE", FLAG_INPUT, &command.input.levels, "take the levels from this file"},
        {"preset", PRESET_NAMES, FLAG_CHOICE, &command.input.preset,
         "changes that keep the game's conventions (default auto, if there is no program)"},
        {"program", "FILE", FLAG_INPUT, &command.input.program,
         "a program of your own (default: the game's TRANSFORM section)"},
        {"show-program", NULL, FLAG_SWITCH, &command.show_program, "print the preset, for editing"},
        {"samples", "K", FLAG_INT, &command.samples, "print so many outcomes, unjudged"},
        {"freeze", "CELLS", FLAG_TEXT, &command.freeze, "keep these, as '0,0-3,2 5,4 border'"},
        {"symmetry", "none|mirror|flip|both|rotate|quarter", FLAG_CHOICE, &command.symmetry,
         "of all but the player"},
        {"strategy", "sample|evolve", FLAG_CHOICE, &command.strategy,
         "default evolve for a preset, else sample"},
        {"objective", "difficulty|length|cost|challenge", FLAG_CHOICE, &command.objective,
         "default challenge for auto, else difficulty"},
        {"target", "LOW-HIGH", FLAG_TEXT, &command.target,
         "a range for the objective, in place of the most"},
        {"require-rule", "LINE", FLAG_LEVELS, &command.required,
         "no solution exists without this rule"},
        {"forbid-rule", "LINE", FLAG_LEVELS, &command.forbidden,
         "a solution exists without this rule"},
        {"simplify", NULL, FLAG_SWITCH, &options->simplify, "remove what a level does not need"},
        {"top", "K", FLAG_INT, &options->top, "how many levels to keep (default 4)"},
        {"time-limit", "SECONDS", FLAG_SECONDS, &options->time_limit,
         "default 10, or none with --max-samples"},
        {"max-samples", "N", FLAG_COUNT, &options->max_samples,
         "search so many outcomes; the result repeats"},
        {"runs", "N", FLAG_INT, &command.runs.count,
         "independent searches, each with those limits (default 1, or one a shard)"},
        {"shard", "K/N", FLAG_SHARD, &command.runs.shard,
         "make only the Kth of every N runs or samples"},
        {"memory-limit", "SIZE", FLAG_SIZE, &options->memory_limit,
         "default half of the machine's"},
        {"threads", "N", FLAG_INT, &options->threads, "cores to use (default all)"},
        {"seed", "S", FLAG_TEXT, &options->seed, "text that fixes the random numbers (default 0)"},
        {"output", "FILE", FLAG_WRITES_GAME, &command.output,
         "write the game with the results as its levels"},
        {"sheet", "FILE", FLAG_WRITES_PICTURE, &command.sheet,
         "draw the results on a contact sheet, as PNG"},
        {"json", NULL, FLAG_SWITCH, &command.json, "print JSON lines"},
    };
    const struct usage usage = {"transform",
                                "GAME",
                                "Vary a level, and suggest the best solvable outcomes.",
                                "pzs transform examples/sokoban.pzs --level 2 --output harder.pzs",
                                flags,
                                COUNT_OF(flags)};
    command.usage = &usage;
    int count = parse_arguments(&usage, argc, argv), status;
    if (count > 1 || (!count && !command.input.levels))
        status = usage_error(&usage, "name one game");
    else if (command.input.preset != NO_PRESET ? command.input.program != NULL
                                               : command.show_program)
        status = usage_error(&usage, "--preset goes with --show-program, and not with --program");
    else if (command.show_program && command.input.preset == PRESET_AUTO)
        status = usage_error(&usage, "--preset auto has no program to show; try --preset mix");
    else
        status = transform(&command, count ? argv[0] : NULL);
    runs_release(&command.runs);
    pzs_board_free(command.board);
    program_input_release(&command.input);
    arena_release(&command.arena);
    pzs_transform_options_free(options);
    return status;
}
