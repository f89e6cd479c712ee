/* pzs studio: serves the browser workbench until it is interrupted. */
#include "studio/studio.h"

#include "cli/cli.h"
#include "cli/player_page.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef WITH_STUDIO

/* The page keeps unsaved work under this name, so two games must not share one. The file itself
 * need not exist. NULL after a complaint. */
static char *full_path(const char *path)
{
    const char *slash = strrchr(path, '/');
    struct text folder = {0}, full = {0};
    text_printf(&folder, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    char *real = realpath(or_exit(folder.bytes), NULL);
    if (real)
        text_printf(&full, "%s/%s", real[1] ? real : "", slash ? slash + 1 : path);
    else
        complain("cannot edit %s: %s", path, strerror(errno));
    text_release(&folder);
    free(real);
    return real ? or_exit(text_take(&full)) : NULL;
}

static int serve(const struct studio_options *options)
{
    /* Blocked here, they are blocked in every thread, and only sigwait sees them. */
    sigset_t endings;
    sigemptyset(&endings);
    sigaddset(&endings, SIGINT);
    sigaddset(&endings, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &endings, NULL);
    signal(SIGPIPE, SIG_IGN);

    struct text why = {0};
    struct server *server = studio_start(options, &why);
    if (!server) {
        complain("%s", (const char *)or_exit(why.bytes));
        text_release(&why);
        return EXIT_TROUBLE;
    }
    puts(studio_address(server));
    if (fflush(stdout) == 0) {
        if (options->path && access(options->path, F_OK) != 0)
            complain("%s is new; saving will create it", options->path);
        if (isatty(STDERR_FILENO))
            fputs("Open that address in a browser. Ctrl-C stops the studio.\n", stderr);
        sigwait(&endings, &(int){0});
    }
    studio_stop(server);
    return EXIT_YES;
}

int command_studio(int argc, char **argv)
{
    struct studio_options options = {
        .port = STUDIO_PORT_NOT_GIVEN, .write_file = write_file, .read_player = read_player_page};
    const struct flag flags[] = {
        {"port", "N", FLAG_NATURAL, &options.port,
         "on 127.0.0.1; 0 for any (default 7417, or the next that is free)"},
        {"threads", "N", FLAG_INT, &options.threads, "cores for a search (default all)"},
        {"seed", "S", FLAG_TEXT, &options.seed, "text that fixes the random numbers (default 0)"},
    };
    const struct usage usage = {
        "studio",
        "[GAME]",
        "Design levels in a browser, with the solver at hand. It prints the address to open.",
        "pzs studio game.pzs",
        flags,
        COUNT_OF(flags)};
    int count = parse_arguments(&usage, argc, argv);
    if (count > 1 || (count && strcmp(argv[0], "-") == 0))
        return usage_error(&usage, "name one file, or none");
    if (options.port > UINT16_MAX)
        return usage_error(&usage, "--port needs a number up to %d", UINT16_MAX);
    char *path = count ? full_path(argv[0]) : NULL;
    options.path = path;
    int status = path || !count ? serve(&options) : EXIT_TROUBLE;
    memory_free(path);
    return status;
}

#else

int command_studio(int argc, char **argv)
{
    (void)argc, (void)argv;
    complain("this pzs was configured with --disable-studio");
    return EXIT_TROUBLE;
}

#endif
