/* Saves edited text in the form of the file that it came from.
 *
 * A line that the old file had is copied from its bytes, so it keeps its own line end and spelling.
 * Only new lines are encoded. The result is decoded again and compared with the text, so a
 * character that the encoding lacks is reported and never changed in silence. */
#include "base/recode.h"

#include "base/hash.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

struct old_line {
    const char *text, *bytes; /* Decoded, and as saved; both with their line ends. */
    size_t length, byte_count;
};

struct line_key {
    uint64_t hash;
    int line;
};

struct old_file {
    struct arena arena;
    struct text decoded;
    VEC(struct old_line) lines;
    VEC(struct line_key) keys; /* Sorted by hash. */
};

static size_t line_length(const char *text)
{
    size_t length = strcspn(text, "\n");
    return length + (text[length] == '\n');
}

static int compare_keys(const void *a, const void *b)
{
    const struct line_key *x = a, *y = b;
    return (x->hash > y->hash) - (x->hash < y->hash);
}

static void index_lines(struct old_file *file, struct recoder recoder)
{
    int position = 0;
    for (const char *at = file->decoded.bytes; at && *at && !file->arena.failed;) {
        struct old_line line = {at, recoder.at, line_length(at), 0};
        for (const char *end = at + line.length; at < end; position++)
            utf8_next(&at, end);
        recoder_advance(&recoder, position, NULL);
        line.byte_count = (size_t)(recoder.at - line.bytes);
        VEC_PUSH(&file->arena, file->keys,
                 (struct line_key){hash_bytes(line.text, line.length), file->lines.count});
        VEC_PUSH(&file->arena, file->lines, line);
    }
    if (file->keys.count)
        qsort(file->keys.at, (size_t)file->keys.count, sizeof *file->keys.at, compare_keys);
}

static bool line_is(const struct old_file *file, int line, const char *text, size_t length)
{
    return line < file->lines.count && file->lines.at[line].length == length &&
           memcmp(file->lines.at[line].text, text, length) == 0;
}

/* One of the next few lines if possible, since equal lines may differ in their line ends. */
static int find_line(const struct old_file *file, int expected, const char *text, size_t length)
{
    enum { NEAR = 16 };
    for (int line = expected; line < expected + NEAR; line++)
        if (line_is(file, line, text, length))
            return line;
    struct line_key wanted = {hash_bytes(text, length), 0};
    const struct line_key *key =
        file->keys.count
            ? bsearch(&wanted, file->keys.at, (size_t)file->keys.count, sizeof wanted, compare_keys)
            : NULL;
    return key && line_is(file, key->line, text, length) ? key->line : -1;
}

static bool reads_back(struct text *out, size_t start, const char *utf8)
{
    struct text again = {0};
    bool is_same = !out->failed && text_decode(&again, out->bytes + start, out->length - start) &&
                   !again.failed && strcmp(again.bytes, utf8) == 0;
    out->failed |= again.failed;
    text_release(&again);
    return is_same;
}

bool text_recode(struct text *out, const char *old, size_t old_length, const char *utf8)
{
    struct old_file file = {0};
    struct recoder recoder;
    size_t start = out->length;
    old = old ? old : "";
    text_add(out, "", 0);
    recoder_init(&recoder, old, old_length, out);
    if (text_decode(&file.decoded, old, old_length) && !file.decoded.failed)
        index_lines(&file, recoder);
    int expected = 0;
    for (const char *at = utf8; *at && !file.arena.failed; at += line_length(at)) {
        int line = find_line(&file, expected, at, line_length(at));
        const char *fresh = line < 0 ? arena_string(&file.arena, at, line_length(at)) : NULL;
        if (fresh)
            recoder_insert(&recoder, fresh, out);
        if (line >= 0) {
            text_add(out, file.lines.at[line].bytes, file.lines.at[line].byte_count);
            expected = line + 1;
        }
    }
    out->failed |= file.arena.failed || file.decoded.failed;
    text_release(&file.decoded);
    arena_release(&file.arena);
    return reads_back(out, start, utf8);
}
