/* pzs generate: makes new levels. The methods' flags come from the library's tables. */
#include "cli/cli.h"
#include "cli/commands/generate_output.h"
#include "cli/commands/transform_flags.h"
#include "cli/jobs.h"
#include "cli/program_input.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define PRESET_DEPTH "50"

enum { USUAL_TOP = 4 };

struct given_parameter {
    const pzs_parameter *parameter;
    const char *text;
    bool is_on;
};

struct generate_command {
    struct program_input input;
    struct generate_output output;
    const char *freeze;
    VEC(struct given_parameter) parameters;
    pzs_generate_options *options;
    pzs_board *board;
    struct live_line line;
    struct arena arena;
};

static struct given_parameter *find_given(struct generate_command *command, const char *name)
{
    FOR_EACH (given, command->parameters)
        if (strcmp(given->parameter->name, name) == 0)
            return given;
    return NULL;
}

static bool on_progress(void *context, const pzs_generate_progress *progress)
{
    show_generate_progress(&((struct generate_command *)context)->line, progress);
    return !was_interrupted();
}

static bool on_save(void *context, const char *name, const char *bytes, size_t length)
{
    struct generate_command *command = context;
    const struct given_parameter *given = find_given(command, name);
    clear_live_line(&command->line);
    return !given || !given->text || write_file(given->text, bytes, length);
}

static void set(struct generate_command *command, const char *name, const char *value,
                size_t length)
{
    or_exit(pzs_generate_set(command->options, name, value, length) == PZS_OK ? command : NULL);
}

static bool set_parameter(struct generate_command *command, const struct given_parameter *given)
{
    pzs_parameter_kind kind = given->parameter->kind;
    const char *name = given->parameter->name, *text = given->is_on ? "" : given->text;
    if (!text)
        return true;
    if (kind == PZS_PARAMETER_TEXT || kind == PZS_PARAMETER_SWITCH) {
        set(command, name, text, strlen(text));
        return true;
    }
    struct input_file file = {0};
    bool is_new = kind == PZS_PARAMETER_KEPT_FILE && access(text, F_OK) != 0 && errno == ENOENT,
         is_read = is_new || read_input(text, &file);
    if (is_read)
        set(command, name, file.text.bytes, file.text.length);
    text_release(&file.text);
    return is_read;
}

static bool method_takes(const char *method, const char *name)
{
    for (int i = 0; pzs_method_parameter(method, i); i++)
        if (strcmp(pzs_method_parameter(method, i)->name, name) == 0)
            return true;
    return false;
}

/* A program that the user names is the construction that they mean. A preset is a small change, so
 * it may be made many times. */
static void prefer_program(struct generate_command *command)
{
    bool has_preset = command->input.preset != NO_PRESET;
    if (has_preset || command->input.program)
        set(command, "construction", "program", strlen("program"));
    if (has_preset)
        set(command, "conventions", "keep", strlen("keep"));
    if (has_preset && method_takes(command->options->method, "depth"))
        set(command, "depth", PRESET_DEPTH, strlen(PRESET_DEPTH));
}

static bool set_options(struct generate_command *command)
{
    pzs_generate_options *options = command->options;
    options->top = command->output.top;
    options->shard = command->output.shard.number;
    options->shard_count = command->output.shard.count;
    options->on_progress = on_progress;
    options->on_save = on_save;
    options->context = command;
    prefer_program(command);
    FOR_EACH (given, command->parameters)
        if (!set_parameter(command, given))
            return false;
    if (!command->input.level)
        return true;
    pzs_board_new(command->input.game, command->input.level, &command->board);
    options->board = or_exit(command->board);
    return !command->freeze ||
           read_frozen_cells(&command->arena, command->freeze, pzs_board_width(command->board),
                             pzs_board_height(command->board), &options->frozen);
}

static int conclude(struct generate_command *command, const pzs_generated *results)
{
    print_generated(&command->output, results);
    if (results->count)
        return save_generated(&command->output, command->input.game, results,
                              command->options->seed)
                   ? EXIT_YES
                   : EXIT_TROUBLE;
    /* Another shard may have the levels. */
    if (!results->wanted_levels || (command->output.shard.count > 1 && !results->was_stopped))
        return EXIT_YES;
    complain("no solvable level was found%s", results->was_stopped ? " in the time" : "");
    return EXIT_UNKNOWN;
}

/* The library knows a file only by its parameter's name, and the user by its path. */
static void explain_refusal(const struct generate_command *command, const char *why)
{
    fputs("pzs: ", stderr);
    FOR_EACH (given, command->parameters) {
        size_t length = strlen(given->parameter->name);
        if (given->text && given->parameter->kind != PZS_PARAMETER_TEXT &&
            strncmp(why, given->parameter->name, length) == 0 && why[length] == ':') {
            print_line_safely(stderr, given->text);
            why += length;
            break;
        }
    }
    print_lines_safely(stderr, why);
    fputc('\n', stderr);
}

static int generate(struct generate_command *command, const char *path)
{
    struct program_input *input = &command->input;
    if (!input->level && (input->preset != NO_PRESET || command->freeze))
        input->level = 1;
    if (!load_with_program(input, path) || !set_options(command))
        return EXIT_TROUBLE;
    if (input->program && !pzs_game_has_program(input->game)) {
        complain("%s has no program without an error", input->program_file.name);
        return EXIT_TROUBLE;
    }
    pzs_generated *results;
    char *why;
    command->line.is_wanted = isatty(STDERR_FILENO);
    catch_interrupt();
    pzs_status status = pzs_generate(input->game, command->options, &results, &why);
    clear_live_line(&command->line);
    if (why)
        explain_refusal(command, why);
    else if (status != PZS_OK)
        complain("cannot generate: %s", pzs_status_text(status));
    int exit_status = results ? conclude(command, results) : EXIT_TROUBLE;
    pzs_string_free(why);
    pzs_generated_free(results);
    return exit_status;
}

static const char *method_names(struct arena *arena)
{
    struct text names = {0};
    for (int i = 0; pzs_method_name(i); i++)
        text_printf(&names, "%s%s", i ? "|" : "", pzs_method_name(i));
    const char *kept = or_exit(arena_string(arena, or_exit(names.bytes), names.length));
    text_release(&names);
    return kept;
}

/* The command's own flags, then one for each parameter of the methods. */
static void list_flags(struct generate_command *command, const struct flag *own, int count,
                       struct usage *usage)
{
    static const enum flag_kind kinds[] = {[PZS_PARAMETER_TEXT] = FLAG_TEXT,
                                           [PZS_PARAMETER_SWITCH] = FLAG_SWITCH,
                                           [PZS_PARAMETER_FILE] = FLAG_INPUT,
                                           [PZS_PARAMETER_KEPT_FILE] = FLAG_UPDATES_FILE};
    VEC(struct flag) flags = {0};
    FOR_EACH_IN (flag, own, 0, count)
        VEC_PUSH(&command->arena, flags, *flag);
    for (int i = 0; pzs_method_parameter(NULL, i); i++)
        VEC_PUSH(&command->arena, command->parameters,
                 (struct given_parameter){.parameter = pzs_method_parameter(NULL, i)});
    FOR_EACH (given, command->parameters) {
        const pzs_parameter *parameter = given->parameter;
        bool is_switch = parameter->kind == PZS_PARAMETER_SWITCH;
        VEC_PUSH(&command->arena, flags,
                 (struct flag){parameter->name, parameter->value_name, kinds[parameter->kind],
                               is_switch ? (void *)&given->is_on : (void *)&given->text,
                               parameter->help});
    }
    or_exit(command->arena.failed ? NULL : command);
    usage->flags = flags.at;
    usage->flag_count = flags.count;
}

int command_generate(int argc, char **argv)
{
    pzs_generate_options *options = or_exit(pzs_generate_options_new());
    struct generate_command command = {
        .input.preset = NO_PRESET, .output.top = USUAL_TOP, .options = options};
    struct program_input *input = &command.input;
    struct generate_output *output = &command.output;
    const struct flag flags[] = {
        {"method", method_names(&command.arena), FLAG_TEXT, &options->method,
         "how to make them (default style)"},
        {"top", "K", FLAG_INT, &output->top, "how many levels to keep (default 4)"},
        {"runs", "N", FLAG_COUNT, &options->runs,
         "rooms, trees, samples or populations; the result repeats"},
        {"time-limit", "SECONDS", FLAG_SECONDS, &options->time_limit,
         "default 10, or none if the runs are counted"},
        {"seed", "S", FLAG_TEXT, &options->seed, "text that fixes the random numbers (default 0)"},
        {"threads", "N", FLAG_INT, &options->threads, "cores to use (default all)"},
        {"memory-limit", "SIZE", FLAG_SIZE, &options->memory_limit,
         "default half of the machine's"},
        {"shard", "K/N", FLAG_SHARD, &output->shard, "make only that share of the runs"},
        {"output", "FILE", FLAG_WRITES_GAME, &output->game_path,
         "write the game with the results as its levels"},
        {"sheet", "FILE.png", FLAG_WRITES_PICTURE, &output->sheet_path,
         "draw the results on one sheet"},
        {"json", NULL, FLAG_SWITCH, &output->json, "print JSON lines"},
        {"level", "N", FLAG_INT, &input->level,
         "the level that a program starts from (default 1), or that style imitates (default any)"},
        {"levels", "FILE", FLAG_INPUT, &input->levels, "take the levels from this file"},
        {"preset", PROGRAM_PRESET_NAMES, FLAG_CHOICE, &input->preset,
         "a program derived from the game"},
        {"program", "FILE", FLAG_INPUT, &input->program,
         "a program of your own (default: the game's TRANSFORM section)"},
        {"freeze", "CELLS", FLAG_TEXT, &command.freeze,
         "a program keeps these, as '0,0-3,2 5,4 border'"},
    };
    struct usage usage = {
        .command = "generate",
        .operands = "GAME",
        .summary = "Make new levels, each of them replayed to a win.",
        .example = "pzs generate examples/sokoban.pzs --method farthest --output new.pzs"};
    list_flags(&command, flags, COUNT_OF(flags), &usage);
    int count = parse_arguments(&usage, argc, argv), status;
    if (!options->method && input->preset == NO_PRESET && !input->program)
        options->method = "style";
    if (count > 1 || (!count && !input->levels))
        status = usage_error(&usage, "name one game");
    else if (!options->method)
        status = usage_error(&usage, "give --method mcts, random or evolve to run that program");
    else if (input->preset != NO_PRESET && input->program)
        status = usage_error(&usage, "give --preset or --program, not both");
    else
        status = generate(&command, count ? argv[0] : NULL);
    pzs_board_free(command.board);
    program_input_release(input);
    arena_release(&command.arena);
    pzs_generate_options_free(options);
    return status;
}
