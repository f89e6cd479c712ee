/* pzs play: the whole game in the terminal. */
#include "base/clock.h"
#include "cli/cli.h"

#include "cli/play/controls.h"
#include "cli/play/watch.h"

#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#define SECONDS_BETWEEN_CHORES 0.1
#define SECONDS_BETWEEN_SAVES 1.0

struct play_command {
    struct session session;
    struct display display;
    struct controls controls;
    struct watch watch;
    const char *record_path;
    int level;
    bool watches, forgets;
    double next_save;
};

/* Does some work whose complaints would spoil the screen, and makes a note of them instead. */
static bool quietly(struct play_command *command, bool (*work)(struct play_command *command))
{
    int ends[2], kept = dup(STDERR_FILENO);
    if (kept < 0 || pipe2(ends, O_NONBLOCK) != 0) {
        close(kept);
        return work(command);
    }
    dup2(ends[1], STDERR_FILENO);
    bool has_changed = work(command);
    fflush(stderr);
    dup2(kept, STDERR_FILENO);
    char said[BUFSIZ];
    ssize_t length = read(ends[0], said, sizeof said);
    if (length > 0)
        session_note(&command->session, "%.*s", (int)length, said);
    close(ends[0]);
    close(ends[1]);
    close(kept);
    return has_changed || length > 0;
}

static bool save(struct session *session)
{
    session_record(session);
    bool is_saved = progress_save(&session->progress);
    return record_save(&session->record) && is_saved;
}

static bool save_and_watch(struct play_command *command)
{
    struct session *session = &command->session;
    double now = clock_seconds();
    session_record(session);
    /* After a failure, the next try is at the end. */
    if (now >= command->next_save && (session->progress.is_unsaved || session->record.is_unsaved))
        command->next_save = save(session) ? now + SECONDS_BETWEEN_SAVES : INFINITY;
    return command->watches && watch_poll(&command->watch, session);
}

static bool open_progress(struct play_command *command)
{
    if (!command->forgets)
        progress_open(&command->session.progress, command->session.game, command->watch.game_path,
                      command->watch.levels_path);
    return true;
}

static void run_loop(struct play_command *command)
{
    struct session *session = &command->session;
    double next_chores = 0;
    for (bool has_changed = true; !command->controls.quits && !terminal_must_close();) {
        if (canvas_refit(&command->display.canvas) || has_changed)
            show_scene(&command->display, session, command->watch.error.bytes);
        double next = command->display.shows_keys ? INFINITY : session_next_time(session);
        controls_read(&command->controls, MIN(next, next_chores) - clock_seconds());
        has_changed = false;
        if (clock_seconds() >= next) {
            session_advance(session);
            has_changed = true;
        }
        has_changed |= controls_obey(&command->controls);
        if (clock_seconds() >= next_chores) {
            has_changed |= quietly(command, save_and_watch);
            next_chores = clock_seconds() + SECONDS_BETWEEN_CHORES;
        }
    }
}

static int play(struct play_command *command)
{
    struct session *session = &command->session;
    const struct watch *watch = &command->watch;
    if (!session->game ||
        !has_level(session->game,
                   input_name(watch->levels_path ? watch->levels_path : watch->game_path),
                   MAX(1, command->level)) ||
        !record_open(&session->record, command->record_path) || !terminal_open())
        return EXIT_TROUBLE;
    quietly(command, open_progress);
    session_show_title(session);
    if (command->level)
        session_start_level(session, command->level);
    run_loop(command);
    terminal_close();
    session_show_title(session);
    return save(session) ? EXIT_YES : EXIT_TROUBLE;
}

static bool is_standard_input(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

int command_play(int argc, char **argv)
{
    struct play_command command = {0};
    double time_limit = 10;
    uint64_t memory_limit = 1 << 30;
    int colours = COLOURS_AUTO, look = LOOK_AUTO;
    const struct flag flags[] = {
        {"level", "N", FLAG_INT, &command.level, "start at once in this level"},
        {"watch", NULL, FLAG_SWITCH, &command.watches,
         "reload the game when it is saved, and replay the moves"},
        {"record", "FILE", FLAG_UPDATES_FILE, &command.record_path,
         "write the moves of level N on line N, for 'pzs run'"},
        {"levels", "FILE", FLAG_INPUT, &command.watch.levels_path,
         "take the levels from this file"},
        {"seed", "S", FLAG_TEXT, &command.session.seed,
         "text that fixes the random numbers (default 0)"},
        {"no-progress", NULL, FLAG_SWITCH, &command.forgets, "neither read nor save progress"},
        {"colours", "auto|true|256|none", FLAG_CHOICE, &colours,
         "what the terminal can show (default auto)"},
        {"look", "auto|sprites|glyphs", FLAG_CHOICE, &look, "auto draws sprites where they fit"},
        {"time-limit", "SECONDS", FLAG_SECONDS, &time_limit, "for a hint (default 10)"},
        {"memory-limit", "SIZE", FLAG_SIZE, &memory_limit, "for a hint (default 1G)"},
    };
    const struct usage usage = {
        "play",
        "GAME",
        "Play a game in the terminal. H gives a hint, and ? lists the keys.",
        "pzs play examples/vault.pzs --watch",
        flags,
        COUNT_OF(flags)};
    int count = parse_arguments(&usage, argc, argv);
    if (count > 1 || (!count && !command.watch.levels_path))
        return usage_error(&usage, "name one game to play");
    command.watch.game_path = count ? argv[0] : NULL;
    if (command.watches && (is_standard_input(command.watch.game_path) ||
                            is_standard_input(command.watch.levels_path)))
        return usage_error(&usage, "--watch needs a file, not standard input");
    pzs_solve_options *search = or_exit(pzs_solve_options_new());
    search->time_limit = time_limit;
    search->memory_limit = memory_limit;
    command.display =
        (struct display){.canvas.forced_colours = (enum colours)colours, .look = (enum look)look};
    command.controls = (struct controls){
        .session = &command.session, .display = &command.display, .search = search};
    command.session.game = watch_load(&command.watch);
    int status = play(&command);
    session_release(&command.session);
    canvas_release(&command.display.canvas);
    text_release(&command.watch.error);
    pzs_solve_options_free(search);
    terminal_pass_on_signal();
    return status;
}
