#include "cli/cli.h"
#include "cli/interrupt.h"

#include <signal.h>
#include <string.h>

static const struct {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *summary;
} commands[] = {
    {"check", command_check, "compile games and report their errors"},
    {"run", command_run, "play moves and print the board"},
    {"solve", command_solve, "decide whether levels can be won"},
    {"swap", command_swap, "compare levels under changed rules"},
    {"transform", command_transform, "vary a level, and suggest harder ones"},
    {"analyze", command_analyze, "measure levels and their state graphs"},
    {"generate", command_generate, "make new levels"},
    {"play", command_play, "play a game in the terminal"},
    {"render", command_render, "draw levels and solutions as pictures"},
    {"export", command_export, "write a web page that plays a game"},
    {"studio", command_studio, "design levels in a browser"},
    {"merge", command_merge, "join the results of shards"},
};

static void print_usage(FILE *file)
{
    fputs("Usage: pzs COMMAND [ARGUMENT...]\nRun and solve PuzzleScript games.\n\n", file);
    for (int i = 0; i < COUNT_OF(commands); i++)
        fprintf(file, "  %-11s%s\n", commands[i].name, commands[i].summary);
    fputs("\n'pzs COMMAND --help' tells more, and 'pzs --version' gives the version.\n"
          "Example games are installed in " DATA_FOLDER "/examples.\n",
          file);
}

static int dispatch(int argc, char **argv)
{
    const char *name = argv[1], *nearest = NULL;
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_usage(stdout);
        return EXIT_YES;
    }
    if (strcmp(name, "--version") == 0) {
        printf("pzs %s\n", pzs_version());
        return EXIT_YES;
    }
    for (int i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(name, commands[i].name) == 0)
            return commands[i].run(argc - 2, argv + 2);
        if (edit_distance(name, commands[i].name) <= 2)
            nearest = commands[i].name;
    }
    if (nearest)
        complain("there is no command '%s'; did you mean '%s'?", name, nearest);
    else
        complain("there is no command '%s' (see 'pzs --help')", name);
    return EXIT_TROUBLE;
}

int main(int argc, char **argv)
{
    static char error_buffer[BUFSIZ];
    setvbuf(stderr, error_buffer, _IOLBF, sizeof error_buffer);
    /* So that a file too large, or a closed pipe, is an error like any other. */
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_TROUBLE;
    }
    int status = dispatch(argc, argv);
    /* Whatever runs the shards takes 0, 1 and 3 as answers, and would never finish this one. */
    if (is_sharded_run() && was_interrupted()) {
        complain("this shard was interrupted; run it again");
        status = EXIT_TROUBLE;
    }
    return finish_output(status);
}
