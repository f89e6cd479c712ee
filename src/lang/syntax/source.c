#include "lang/syntax/source.h"

#include <utf8proc.h>

enum { CAPITAL_I_WITH_DOT = 0x130, COMBINING_DOT = 0x307 };

static unsigned char shape_of(uint32_t character)
{
    if (character < 0x80) {
        if (character == '\t' || character == '\v' || character == '\f')
            return ' ';
        return (unsigned char)(character >= 'A' && character <= 'Z' ? character + 32 : character);
    }
    const char *category = utf8proc_category_string((int32_t)character);
    if (category[0] == 'Z' || character == 0xfeff)
        return ' ';
    return category[0] == 'L' || category[0] == 'N' ? SHAPE_LETTER : SHAPE_SYMBOL;
}

static void index_characters(struct source *source, struct arena *arena)
{
    const char *start = source->text.bytes, *end = start + source->text.length;
    source->offsets.count = 0;
    if (!VEC_RESERVE(arena, source->offsets, source->shape.count + 1))
        return;
    for (const char *at = start; at < end; utf8_next(&at, end))
        source->offsets.at[source->offsets.count++] = (int)(at - start);
    source->offsets.at[source->offsets.count++] = (int)source->text.length;
}

bool source_add(struct source *source, struct arena *arena, const char *bytes, size_t length)
{
    size_t first_byte = source->text.length;
    bool is_text = text_decode(&source->text, bytes, length);
    if (!is_text)
        source->text.length = first_byte;
    source->has_open_end =
        source->text.length == first_byte || source->text.bytes[source->text.length - 1] != '\n';
    if (source->has_open_end)
        text_put(&source->text, "\n");
    arena->failed |= source->text.failed;
    if (arena->failed || !VEC_RESERVE(arena, source->shape, source->text.length + 1))
        return is_text;

    int first = source->shape.count, count = first;
    const char *end = source->text.bytes + source->text.length;
    unsigned char shape = '\n';
    for (const char *at = source->text.bytes + first_byte; at < end;) {
        if (shape == '\n')
            VEC_PUSH(arena, source->line_starts, count);
        shape = shape_of((signed char)*at >= 0 ? (uint32_t)*at++ : utf8_next(&at, end));
        source->shape.at[count++] = shape;
    }
    source->shape.count = count;
    VEC_PUSH(arena, source->files, (struct span){first, count});
    if ((size_t)count != source->text.length)
        index_characters(source, arena);
    return is_text;
}

void source_release(struct source *source)
{
    text_release(&source->text);
}

int source_file_at(const struct source *source, int position)
{
    int file = source->files.count - 1;
    while (file > 0 && position < source->files.at[file].start)
        file--;
    return file;
}

static int line_index(const struct source *source, int position)
{
    int low = 0, high = source->line_starts.count;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        *(source->line_starts.at[middle] <= position ? &low : &high) = middle;
    }
    return low;
}

int source_line_at(const struct source *source, int position)
{
    int file_start = source->files.at[source_file_at(source, position)].start;
    return line_index(source, position) - (file_start ? line_index(source, file_start) : 0) + 1;
}

int source_line_start(const struct source *source, int file, int line)
{
    return source->line_starts.at[line_index(source, source->files.at[file].start) + line - 1];
}

struct span source_whole_line(const struct source *source, int position)
{
    int line = line_index(source, position);
    bool is_last = line + 1 == source->line_starts.count;
    int next = is_last ? source->shape.count : source->line_starts.at[line + 1];
    return (struct span){source->line_starts.at[line], next - 1};
}

struct span source_trim(const struct source *source, struct span span)
{
    while (span.start < span.end && source->shape.at[span.start] == ' ')
        span.start++;
    while (span.start < span.end && source->shape.at[span.end - 1] == ' ')
        span.end--;
    return span;
}

const char *source_bytes(const struct source *source, int position)
{
    return source->text.bytes + (source->offsets.count ? source->offsets.at[position] : position);
}

char *source_copy(const struct source *source, struct arena *arena, struct span span)
{
    const char *start = source_bytes(source, span.start);
    return arena_string(arena, start, (size_t)(source_bytes(source, span.end) - start));
}

void source_put_lower(const struct source *source, struct span span, struct text *out)
{
    const char *at = source_bytes(source, span.start), *end = source_bytes(source, span.end);
    if (end - at == span.end - span.start) {
        text_add(out, (const char *)source->shape.at + span.start, (size_t)(end - at));
        return;
    }
    while (at < end) {
        uint32_t character = utf8_next(&at, end);
        text_put_character(out, (uint32_t)utf8proc_tolower((int32_t)character));
        /* The one letter whose lower case in JavaScript is two characters, so that it is not 'i'.
         */
        if (character == CAPITAL_I_WITH_DOT)
            text_put_character(out, COMBINING_DOT);
    }
}
