#include "cli/cli.h"
#include "pzs/forks.h"
#include "pzs/source.h"

#include <errno.h>
#include <string.h>

extern const unsigned char sokoban_text[]; /* examples/sokoban.pzs */

int chosen_dialect;

enum { SOURCE_KINDS = PZS_SOURCE_PROGRAM + 1 };

const char *input_name(const char *path)
{
    return !path ? "<sokoban>" : strcmp(path, "-") == 0 ? "<stdin>" : path;
}

/* So that the commands of the manual work in any folder. */
static FILE *open_file_or_example(const char *path)
{
    FILE *stream = fopen(path, "rb");
    if (stream || errno != ENOENT || strncmp(path, "examples/", strlen("examples/")) != 0)
        return stream;
    struct text installed = {0};
    text_printf(&installed, "%s/%s", DATA_FOLDER, path);
    stream = fopen(or_exit(installed.bytes), "rb");
    text_release(&installed);
    errno = ENOENT;
    return stream;
}

bool read_input(const char *path, struct input_file *file)
{
    return read_input_up_to(path, PZS_MAX_SOURCE_BYTES, file);
}

bool read_input_up_to(const char *path, size_t limit, struct input_file *file)
{
    *file = (struct input_file){.name = input_name(path)};
    FILE *stream = strcmp(path, "-") == 0 ? stdin : open_file_or_example(path);
    char buffer[1 << 14];
    for (size_t length = 1; stream && length && file->text.length <= limit;) {
        length = fread(buffer, 1, sizeof buffer, stream);
        text_add(&file->text, buffer, length);
        or_exit(file->text.failed ? NULL : file);
    }
    bool is_read = stream && !ferror(stream);
    if (!is_read) {
        complain("cannot read %s: %s", file->name, strerror(errno));
        text_release(&file->text);
    }
    if (stream && stream != stdin)
        fclose(stream);
    return is_read;
}

bool read_game(const char *path, struct input_file *file)
{
    if (path)
        return read_input(path, file);
    *file = (struct input_file){.name = input_name(path)};
    text_put(&file->text, (const char *)sokoban_text);
    return or_exit(file->text.bytes);
}

/* A Sokoban collection in the place of a game gives its levels to the built-in Sokoban. */
static struct game_files settle_roles(struct game_files files)
{
    static struct input_file sokoban = {.name = "<sokoban>"};
    if (files.levels || !files.game->text.length ||
        pzs_source_kind_of(files.game->text.bytes, files.game->text.length) != PZS_SOURCE_LEVELS)
        return files;
    sokoban.text.bytes = (char *)sokoban_text;
    sokoban.text.length = strlen(sokoban.text.bytes);
    files.levels = files.game;
    files.game = &sokoban;
    return files;
}

static int list_sources(struct game_files files, const struct input_file **inputs,
                        pzs_source *sources)
{
    const struct input_file *by_kind[] = {files.game, files.variant, files.levels, files.program};
    int count = 0;
    for (int kind = 0; kind < COUNT_OF(by_kind); kind++) {
        if (!by_kind[kind])
            continue;
        inputs[count] = by_kind[kind];
        sources[count++] = (pzs_source){(pzs_source_kind)kind, by_kind[kind]->text.bytes,
                                        by_kind[kind]->text.length};
    }
    return count;
}

pzs_game *compile_files(struct game_files files, pzs_diags **diags)
{
    const struct input_file *inputs[SOURCE_KINDS];
    pzs_source sources[SOURCE_KINDS];
    pzs_game *game;
    files = settle_roles(files);
    *diags = or_exit(pzs_diags_new());
    if (pzs_compile_dialect(sources, list_sources(files, inputs, sources),
                            (pzs_dialect)chosen_dialect, *diags, &game) == PZS_NO_MEMORY)
        or_exit(NULL);
    return game;
}

/* The width on screen of the next `count` characters. */
static int take_width(const char **text, int count)
{
    struct text taken = {0};
    const char *start = *text, *end = start + strlen(start);
    for (; count > 0 && *text < end; count--)
        utf8_next(text, end);
    text_add(&taken, start, (size_t)(*text - start));
    int width = display_width(or_exit(taken.bytes));
    text_release(&taken);
    return width;
}

static void print_diag(const char *name, const pzs_diag *diag)
{
    print_line_safely(stderr, name);
    fprintf(stderr, ":%d:%d: %s: ", diag->line, diag->column, diag->is_error ? "error" : "warning");
    print_line_safely(stderr, diag->message);
    fprintf(stderr, "\n%6d | ", diag->line);
    print_line_safely(stderr, diag->line_text);
    const char *text = diag->line_text;
    fprintf(stderr, "\n%6s | %*s^", "", take_width(&text, diag->column - diag->text_column), "");
    for (int width = take_width(&text, diag->length); width > 1; width--)
        fputc('~', stderr);
    fputc('\n', stderr);
}

void print_diags(struct game_files files, const pzs_diags *diags, bool with_warnings)
{
    const struct input_file *inputs[SOURCE_KINDS];
    pzs_source sources[SOURCE_KINDS];
    files = pzs_diags_count(diags) ? settle_roles(files) : files;
    list_sources(files, inputs, sources);
    for (int i = 0; i < pzs_diags_count(diags); i++) {
        const pzs_diag *diag = pzs_diags_at(diags, i);
        /* Nobody checks levels or a program apart, so their warnings would never be seen. */
        if (diag->is_error || with_warnings || inputs[diag->source] == files.levels ||
            inputs[diag->source] == files.program)
            print_diag(inputs[diag->source]->name, diag);
    }
}

pzs_game *compile_to_run(struct game_files files)
{
    pzs_diags *diags;
    files = files.program ? settle_roles(files) : files;
    pzs_game *game = compile_files(files, &diags);
    print_diags(files, diags, false);
    for (int i = 0; files.program && i < pzs_diags_count(diags); i++) {
        const pzs_diag *diag = pzs_diags_at(diags, i);
        if (diag->is_error && diag->source == 1 + !!files.variant + !!files.levels) {
            pzs_game_free(game); /* No old program depends on our bearing with errors. */
            game = NULL;
        }
    }
    pzs_diags_free(diags);
    if (!game)
        complain("cannot run %s: %s",
                 (files.program   ? files.program
                  : files.variant ? files.variant
                  : files.levels  ? files.levels
                                  : files.game)
                     ->name,
                 "the errors leave nothing to run");
    return game;
}

pzs_game *load_game(const char *path, const char *levels_path)
{
    struct input_file source = {0}, levels = {0};
    pzs_game *game = NULL;
    if (read_game(path, &source) && (!levels_path || read_input(levels_path, &levels)))
        game = compile_to_run(
            (struct game_files){.game = &source, .levels = levels_path ? &levels : NULL});
    text_release(&source.text);
    text_release(&levels.text);
    return game;
}

bool has_level(const pzs_game *game, const char *name, int level)
{
    int count = pzs_game_level_count(game);
    if (level > count)
        complain("%s has %d level%s, so there is no level %d", name, count, count == 1 ? "" : "s",
                 level);
    return level <= count;
}
