/* Files are compared by device and inode, so links and other spellings of a path are seen through.
 * A file's kind is told from what it holds, never from its name. */
#include "cli/run_files.h"

#include "cli/output.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A game's sections may follow any amount of comment, and an exported page's whole engine. */
enum { MOST_BYTES_INSPECTED = 16 << 20 };

struct output {
    const char *flag, *path;
};

static struct {
    struct arena arena;
    VEC(const char *) inputs;
    VEC(struct output) outputs;
} declared;

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool is_game(const char *text)
{
    return strcasestr(text, "collisionlayers");
}

static bool is_picture(const char *bytes)
{
    return starts_with(bytes, "\x89PNG") || starts_with(bytes, "GIF8");
}

static bool is_report(const char *text)
{
    return text[strspn(text, " \t\n")] == '<' && strstr(text, "<testsuite");
}

static bool is_graph(const char *text)
{
    return starts_with(text, "digraph") || strstr(text, "\ndigraph ");
}

static bool is_model(const char *text)
{
    return starts_with(text, "pzs-model") || strstr(text, "\npzs-model");
}

static bool is_solutions(const char *text)
{
    return strcasestr(text, "pzs-solutions");
}

static bool is_changes(const char *text)
{
    return starts_with(text, "CHANGES\n") || strstr(text, "\nCHANGES\n");
}

static bool is_player(const char *text)
{
    return strstr(text, "<script id=\"pzs-game\">var ");
}

static const struct {
    const char *noun;
    bool (*matches)(const char *contents);
    bool may_be_input; /* The run carries its contents over, or keeps a backup. */
} kinds[] = {
    [OUTPUT_GAME] = {"a game", is_game, true},
    [OUTPUT_PICTURE] = {"a PNG or GIF picture", is_picture, false},
    [OUTPUT_REPORT] = {"a JUnit report", is_report, false},
    [OUTPUT_GRAPH] = {"a Graphviz graph", is_graph, false},
    [OUTPUT_MODEL] = {"a model", is_model, false},
    [OUTPUT_SOLUTIONS] = {"a file of solutions", is_solutions, true},
    [OUTPUT_VARIANT] = {"a list of changes", is_changes, false},
    [OUTPUT_PLAYER] = {"a page that pzs exported", is_player, true},
    [OUTPUT_UPDATED] = {NULL, NULL, false},
};

/* Text is decoded, and other bytes stay as they are. Empty if the file cannot be read. */
static char *contents_of(const char *path)
{
    struct text raw = {0}, decoded = {0};
    char buffer[1 << 14];
    FILE *file = fopen(path, "rb");
    for (size_t length = 1; file && length && raw.length < MOST_BYTES_INSPECTED && !raw.failed;) {
        length = fread(buffer, 1, sizeof buffer, file);
        text_add(&raw, buffer, length);
    }
    if (file)
        fclose(file);
    bool is_text =
        raw.bytes && !is_picture(raw.bytes) && text_decode(&decoded, raw.bytes, raw.length);
    text_release(is_text ? &raw : &decoded);
    return or_exit(text_take(is_text ? &decoded : &raw));
}

static bool holds_kind(const char *path, enum output_kind kind)
{
    char *contents = contents_of(path);
    bool holds = !kinds[kind].matches || kinds[kind].matches(contents);
    memory_free(contents);
    return holds;
}

static bool is_same_file(const char *path, const char *other)
{
    struct stat a, b;
    return stat(path, &a) == 0 &&
           (is_standard_stream(other) ? fstat(STDIN_FILENO, &b) : stat(other, &b)) == 0 &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static bool is_input(const char *path)
{
    FOR_EACH (input, declared.inputs)
        if (is_same_file(path, *input))
            return true;
    return false;
}

/* Neither need exist yet. */
static bool is_same_output(const char *path, const char *other)
{
    if (is_standard_stream(path) || is_standard_stream(other))
        return strcmp(path, other) == 0;
    char *a = final_path(path), *b = final_path(other);
    bool is_same = would_replace(path) && (strcmp(a, b) == 0 || is_same_file(path, other));
    memory_free(a);
    memory_free(b);
    return is_same;
}

void declare_input(const char *path)
{
    VEC_PUSH(&declared.arena, declared.inputs, path);
    or_exit(declared.arena.failed ? NULL : &declared);
}

static bool may_replace(const char *flag, const char *path, enum output_kind kind)
{
    bool is_same_kind = holds_kind(path, kind);
    if (is_input(path) && !(is_same_kind && kinds[kind].may_be_input))
        complain("--%s would replace one of the inputs, so %s is left as it is", flag, path);
    else if (!is_same_kind && kind != OUTPUT_GAME)
        complain("--%s would replace a file that is not %s, so %s is left as it is", flag,
                 kinds[kind].noun, path);
    else
        return true;
    return false;
}

/* A name with no extension, such as /dev/stdout, claims no other format. */
static bool is_picture_name(const char *path)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    return !dot || dot == name || strcasecmp(dot, ".png") == 0 || strcasecmp(dot, ".gif") == 0;
}

static bool may_take_picture(const char *path)
{
    if (is_standard_stream(path) && isatty(STDOUT_FILENO))
        complain("a picture cannot go to a terminal; name a file");
    else if (!is_picture_name(path))
        complain("a picture is a PNG or a GIF, so it cannot be called %s", path);
    else
        return true;
    return false;
}

bool declare_output(const char *flag, const char *path, enum output_kind kind)
{
    FOR_EACH (other, declared.outputs) {
        if (is_same_output(path, other->path)) {
            complain("--%s and --%s would both write %s", other->flag, flag, path);
            return false;
        }
    }
    if (kind == OUTPUT_UPDATED && is_standard_stream(path)) {
        complain("--%s is read and written again, so it needs the name of a file", flag);
        return false;
    }
    if ((would_replace(path) && is_file_with_text(path) && !may_replace(flag, path, kind)) ||
        (kind == OUTPUT_PICTURE && !may_take_picture(path)) ||
        (kind != OUTPUT_UPDATED && !check_writable(path)))
        return false;
    VEC_PUSH(&declared.arena, declared.outputs, (struct output){flag, path});
    or_exit(declared.arena.failed ? NULL : &declared);
    if (is_standard_stream(path))
        reserve_standard_output();
    return true;
}

/* Results for one game are the same up to their legends, where each adds the glyphs it needs. */
static bool is_earlier_result(const char *path, const char *bytes, size_t length)
{
    struct text written = {0};
    char *old = contents_of(path);
    bool is_text = text_decode(&written, bytes, length) && !written.failed;
    const char *legend = is_text ? strcasestr(written.bytes, "\nlegend") : NULL;
    bool is_result = legend && strncmp(old, written.bytes, (size_t)(legend - written.bytes)) == 0;
    memory_free(old);
    text_release(&written);
    return is_result;
}

bool write_game_file(const char *path, const char *bytes, size_t length)
{
    bool needs_backup = would_replace(path) && is_file_with_text(path) &&
                        (is_input(path) || !is_earlier_result(path, bytes, length));
    return write_file_keeping(path, bytes, length, needs_backup);
}
