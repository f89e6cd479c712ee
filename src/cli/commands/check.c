/* pzs check: compiles and reports. */
#include "cli/cli.h"
#include "pzs/swap.h"

struct check_options {
    const char *levels;
    int level;
    bool json, dump, dumps_source;
};

static void print_json(const char *name, const pzs_game *game, const pzs_diags *diags, int errors)
{
    struct text line = {0};
    json_open(&line, NULL, '{');
    json_string(&line, "file", name);
    json_int(&line, "errors", errors);
    json_int(&line, "warnings", pzs_diags_count(diags) - errors);
    json_bool(&line, "runs", game != NULL);
    json_int(&line, "levels", game ? pzs_game_level_count(game) : 0);
    json_open(&line, "diagnostics", '[');
    for (int i = 0; i < pzs_diags_count(diags); i++) {
        const pzs_diag *diag = pzs_diags_at(diags, i);
        json_open(&line, NULL, '{');
        json_string(&line, "severity", diag->is_error ? "error" : "warning");
        json_string(&line, "source", diag->source ? "levels" : "game");
        json_int(&line, "line", diag->line);
        json_int(&line, "column", diag->column);
        json_string(&line, "message", diag->message);
        json_close(&line, '}');
    }
    json_close(&line, ']');
    print_json_line(&line);
}

static void print_count(const char *before, int count, const char *noun)
{
    printf("%s%d %s%s", before, count, noun, count == 1 ? "" : "s");
}

static void print_summary(const char *name, const pzs_game *game, const pzs_diags *diags,
                          int errors)
{
    print_line_safely(stdout, name);
    print_count(": ", errors, "error");
    print_count(", ", pzs_diags_count(diags) - errors, "warning");
    if (game)
        print_count(errors ? "; it still runs, with " : ", ", pzs_game_level_count(game), "level");
    puts(game ? "" : "; it cannot be run");
}

static bool dump_bytecode(const pzs_game *game, const char *name, int level)
{
    char *text;
    if (!has_level(game, name, level))
        return false;
    pzs_game_disassemble(game, level, &text);
    print_lines_safely(stdout, or_exit(text));
    pzs_string_free(text);
    return true;
}

static int dump_source(const char *path)
{
    struct input_file page;
    char *source;
    if (!read_input(path, &page))
        return EXIT_TROUBLE;
    pzs_status status = pzs_page_source(page.text.bytes, page.text.length, &source);
    if (status == PZS_BAD_ARGUMENT)
        complain("%s is not a game exported as a web page, nor a record of MixedAim", page.name);
    else
        print_lines_safely(stdout, or_exit(source));
    pzs_string_free(source);
    text_release(&page.text);
    return status == PZS_OK ? EXIT_YES : EXIT_TROUBLE;
}

static int check_game(const char *path, const struct input_file *levels,
                      const struct check_options *options)
{
    struct input_file source;
    if (!read_game(path, &source))
        return EXIT_TROUBLE;
    struct game_files files = {.game = &source, .levels = levels};
    pzs_diags *diags;
    pzs_game *game = compile_files(files, &diags);
    int errors = 0;
    for (int i = 0; i < pzs_diags_count(diags); i++)
        errors += pzs_diags_at(diags, i)->is_error;
    /* After an error a rule may be dead only because another was misread. */
    if (game && !errors && pzs_game_warn_of_dead_rules(game, diags) != PZS_OK)
        or_exit(NULL);
    print_diags(files, diags, true);
    int status = errors ? EXIT_NO : EXIT_YES;
    const char *name = path || !levels ? source.name : levels->name;
    if (options->json)
        print_json(name, game, diags, errors);
    else if (!options->dump || !game)
        print_summary(name, game, diags, errors);
    else if (!dump_bytecode(game, name, options->level))
        status = EXIT_TROUBLE;
    pzs_game_free(game);
    pzs_diags_free(diags);
    text_release(&source.text);
    return status;
}

int command_check(int argc, char **argv)
{
    struct check_options options = {0};
    const struct flag flags[] = {
        {"dump-bytecode", NULL, FLAG_SWITCH, &options.dump, "print the compiled rules"},
        {"level", "N", FLAG_INT, &options.level, "print them as specialised for this level"},
        {"dump-source", NULL, FLAG_SWITCH, &options.dumps_source,
         "print the game that an exported page or a record holds"},
        {"levels", "FILE", FLAG_TEXT, &options.levels, "take the levels from this file"},
        {"json", NULL, FLAG_SWITCH, &options.json, "print a line of JSON for each game"},
    };
    const struct usage usage = {"check",
                                "GAME...",
                                "Compile games and report their errors and warnings.",
                                "pzs check examples/sokoban.pzs",
                                flags,
                                COUNT_OF(flags)};
    int count = parse_arguments(&usage, argc, argv), status = EXIT_YES;
    if (!count && !options.levels)
        return usage_error(&usage, "name a game to check");
    if (options.dump ? options.json : options.level > 0)
        return usage_error(&usage, "--dump-bytecode goes with --level, and not with --json");
    if (options.dumps_source)
        return count == 1 ? dump_source(argv[0])
                          : usage_error(&usage, "--dump-source goes with one page");
    struct input_file levels = {0};
    if (options.levels && !read_input(options.levels, &levels))
        return EXIT_TROUBLE;
    for (int i = 0; i < MAX(count, 1); i++)
        status = worse_exit(
            status, check_game(count ? argv[i] : NULL, options.levels ? &levels : NULL, &options));
    text_release(&levels.text);
    return status;
}
