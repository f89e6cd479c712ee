#include "support.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* Each test is a process of its own. */
static struct arena strings;
static char folder[] = "/tmp/pzs-test-XXXXXX";

static const char *keep(struct text *text)
{
    const char *kept = arena_string(&strings, text->bytes, text->length);
    text_release(text);
    return kept;
}

const char *formatted(const char *format, ...)
{
    struct text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    return keep(&text);
}

const char *replaced(const char *text, const char *old, const char *with)
{
    struct text out = {0};
    for (const char *found; (found = strstr(text, old)); text = found + strlen(old))
        text_printf(&out, "%.*s%s", (int)(found - text), text, with);
    text_put(&out, text);
    return keep(&out);
}

const char *from_roff(const char *example)
{
    return replaced(replaced(example, "\\-", "-"), "\\e", "\\");
}

static const char *or_empty(const char *text)
{
    return text ? text : "";
}

const char *sketch_source(struct sketch sketch)
{
    return formatted(
        "%s\nOBJECTS\nBackground\nblack\n\nTarget o\nblue\n\nWall\ngrey\n\nPlayer "
        "P\nred\n\nCrate\nbrown\n\n"
        "Gem g\ngreen\n\nMark m\nwhite\n\nLEGEND\n. = Background\n# = Wall\n* = Crate\n@ = Crate "
        "and Target\n"
        "+ = Player and Target\n%% = Gem and Target\nThing = Crate or Gem\n%s\nSOUNDS\n%s\n"
        "COLLISIONLAYERS\nBackground\nTarget\nPlayer, Wall, Crate, "
        "Gem\nMark\nRULES\n%s\nWINCONDITIONS\n%s\nLEVELS\n%s\n",
        or_empty(sketch.prelude), or_empty(sketch.legend), or_empty(sketch.sounds),
        or_empty(sketch.rules), or_empty(sketch.wins),
        replaced(sketch.level ? sketch.level : "P.", "/", "\n"));
}

const char *read_text(const char *path)
{
    struct text text = {0};
    char buffer[4096];
    FILE *file = fopen(path, "rb");
    cr_assert(file, "cannot read %s", path);
    for (size_t length; (length = fread(buffer, 1, sizeof buffer, file));)
        text_add(&text, buffer, length);
    fclose(file);
    return keep(&text);
}

const char *board_of(const pzs_play *play)
{
    char *text;
    cr_assert_eq(pzs_play_text(play, &text), PZS_OK);
    text[strlen(text) - 1] = '\0';
    const char *board = replaced(text, "\n", "/");
    pzs_string_free(text);
    return board;
}

pzs_game *compile_source(const char *source)
{
    pzs_diags *diags = pzs_diags_new();
    pzs_game *game;
    pzs_compile(source, strlen(source), diags, &game);
    for (int i = 0; i < pzs_diags_count(diags); i++) {
        const pzs_diag *diag = pzs_diags_at(diags, i);
        cr_assert(!diag->is_error, "%s: %s", diag->line_text, diag->message);
    }
    pzs_diags_free(diags);
    return game;
}

pzs_play *play_moves(const pzs_game *game, const char *moves, unsigned flags)
{
    pzs_play *play;
    cr_assert_eq(pzs_play_new(game, 1, NULL, flags, &play), PZS_OK);
    for (; *moves; moves++)
        cr_assert_eq(pzs_play_move(play, *moves), PZS_OK);
    return play;
}

pzs_solution *solve_with(const pzs_game *game, int level, pzs_solve_options options)
{
    pzs_solution *solution;
    options.threads = MAX(options.threads, 1);
    pzs_status status = pzs_solve(game, level, NULL, &options, &solution);
    cr_assert_eq(status, PZS_OK, "%s", pzs_status_text(status));
    return solution;
}

bool moves_win(const pzs_game *game, int level, const char *moves)
{
    pzs_play *play;
    cr_assert_eq(pzs_play_new(game, level, NULL, PZS_PLAY_PLAIN, &play), PZS_OK);
    while (*moves && pzs_play_move(play, *moves) == PZS_OK)
        moves++;
    bool wins = !*moves && pzs_play_won(play);
    pzs_play_free(play);
    return wins;
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place)
{
    (void)facts, (void)kind, (void)place;
    return remove(path);
}

static void remove_folder(void)
{
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void enter_folder(void)
{
    if (!strstr(folder, "XXXXXX"))
        return;
    cr_assert(mkdtemp(folder) && chdir(folder) == 0 && symlink(PZS_PROGRAM, "pzs") == 0);
    atexit(remove_folder);
    setenv("PATH", formatted("%s:%s", folder, getenv("PATH")), 1);
    setenv("E", SOURCE_DIR "/examples", 1);
}

struct outcome_of_run shell(const char *command)
{
    enter_folder();
    int status = system(formatted("{ %s\n} </dev/null >.out 2>.err", command));
    return (struct outcome_of_run){WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_text(".out"),
                                   read_text(".err")};
}

void write_bytes(const char *name, const char *bytes, size_t length)
{
    enter_folder();
    FILE *file = fopen(name, "wb");
    cr_assert(file && fwrite(bytes, 1, length, file) == length && fclose(file) == 0);
}

void write_text(const char *name, const char *text)
{
    write_bytes(name, text, strlen(text));
}

void expect_commands_run(const char *document, const char *opening, const char *closing, int least)
{
    int blocks = 0;
    shell("ln -sfn $E examples");
    for (const char *at = read_text(document); (at = strstr(at, opening)); blocks++) {
        const char *end = strstr(at + strlen(opening), closing);
        at = strstr(at, "pzs ");
        const char *commands = from_roff(formatted("%.*s", (int)(end - at), at));
        struct outcome_of_run run = shell(formatted("set -e\n%s", commands));
        cr_expect_eq(run.status, 0, "%s\n%s", commands, run.err);
        at = end;
    }
    cr_expect_geq(blocks, least);
}
