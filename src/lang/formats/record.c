/* Each state in a record is a dump of the tool's structures, then three texts, then the frozen
 * cells as numbers. A text is a count and that many lines. Only the last state's texts are wanted,
 * and they can be found from the end without reading the dumps. */
#include "lang/formats/record.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

enum { TEXT_IN_EDITOR, TEXT_OF_GAME, TEXT_OF_PROGRAM, TEXT_COUNT, LONGEST_COUNT = 8 };

struct line {
    const char *start;
    int layer_headings; /* Before this line. They tell a game from a program. */
};

struct record {
    VEC(struct line) lines; /* And one for the end. */
    int last_with_words;
    int bounds[TEXT_COUNT + 1]; /* The line of each text's count, and that after the last text. */
};

bool opens_record(const char *opening)
{
    static const char heading[] = "version100000";
    return strncmp(opening, heading, strlen(heading)) == 0 && opening[strlen(heading)] &&
           strchr(DIGITS, opening[strlen(heading)]);
}

static bool is_heading(const char *line, const char *name)
{
    line += strspn(line, " \t");
    return strncasecmp(line, name, strlen(name)) == 0 && strchr(" \t\n(", line[strlen(name)]);
}

static void split_lines(struct record *record, struct arena *arena, const char *at)
{
    int layer_headings = 0;
    while (*at) {
        size_t length = strcspn(at, "\n");
        if (strspn(at, DIGITS) < length)
            record->last_with_words = record->lines.count;
        VEC_PUSH(arena, record->lines, (struct line){at, layer_headings});
        layer_headings += is_heading(at, "collisionlayers");
        at += length + (at[length] != '\0');
    }
    VEC_PUSH(arena, record->lines, (struct line){at, layer_headings});
}

static bool is_game(const struct record *record, int text)
{
    return record->lines.at[record->bounds[text + 1]].layer_headings >
           record->lines.at[record->bounds[text]].layer_headings;
}

static bool find_texts_at(struct record *record, int line)
{
    record->bounds[0] = line;
    for (int text = 0; text < TEXT_COUNT; text++) {
        const char *count = record->lines.at[line].start;
        size_t digits = strspn(count, DIGITS);
        if (!digits || digits > LONGEST_COUNT || count[digits] != '\n')
            return false;
        line += 1 + (int)strtol(count, NULL, 10);
        if (line >= record->lines.count)
            return false;
        record->bounds[text + 1] = line;
    }
    return line > record->last_with_words && is_game(record, TEXT_OF_GAME);
}

static void put_text(const struct record *record, int text, struct text *out)
{
    bool is_program = !is_game(record, text);
    for (int i = record->bounds[text] + 1; i < record->bounds[text + 1]; i++) {
        const char *line = record->lines.at[i].start;
        if (!is_program ||
            !(*line == '=' || is_heading(line, "transform") || is_heading(line, "generation")))
            text_add(out, line, (size_t)(record->lines.at[i + 1].start - line));
    }
}

bool extract_record(const char *text, struct text *out)
{
    struct arena arena = {0};
    struct record record = {0};
    split_lines(&record, &arena, text);
    out->failed |= arena.failed;
    bool is_found = false;
    for (int line = record.last_with_words; line > 0 && !is_found && !out->failed; line--)
        is_found = find_texts_at(&record, line);
    if (is_found) {
        /* The editor holds a newer copy of one of the other two. */
        bool edits_game = is_game(&record, TEXT_IN_EDITOR);
        put_text(&record, edits_game ? TEXT_IN_EDITOR : TEXT_OF_GAME, out);
        text_printf(out, "\n=========\nTRANSFORM\n=========\n");
        put_text(&record, edits_game ? TEXT_OF_PROGRAM : TEXT_IN_EDITOR, out);
    }
    arena_release(&arena);
    return is_found && !out->failed;
}
