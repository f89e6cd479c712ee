/* The text being compiled. Several files may lie end to end in it, so that one number, the index
 * of a character, is a position in any of them. */
#ifndef PZS_LANG_SYNTAX_SOURCE_H
#define PZS_LANG_SYNTAX_SOURCE_H

#include "base/memory.h"
#include "base/text.h"

/* What stands in `shape` for characters beyond ASCII. */
enum { SHAPE_LETTER = 0x80, SHAPE_SYMBOL = 0x81 };

struct span {
    int start, end;
};

struct source {
    struct text text; /* Each file ends with a line feed. */
    /* One byte a character: ASCII in lower case, any blank as a space, else a SHAPE_ value. It
     * lets the lexer treat every script alike. */
    VEC(unsigned char) shape;
    int_vec offsets; /* Of each character in `text`, and of the end; empty if all is ASCII. */
    int_vec line_starts;
    VEC(struct span) files;
    bool has_open_end; /* The last file came without that line feed. */
};

/* Adds a file. False if it is not text, in which case it is added empty. */
bool source_add(struct source *source, struct arena *arena, const char *bytes, size_t length);
void source_release(struct source *source);

int source_file_at(const struct source *source, int position);
int source_line_at(const struct source *source, int position); /* Within its file, from 1. */
int source_line_start(const struct source *source, int file, int line);
struct span source_whole_line(const struct source *source, int position);
struct span source_trim(const struct source *source, struct span span);
const char *source_bytes(const struct source *source, int position);
char *source_copy(const struct source *source, struct arena *arena, struct span span);
void source_put_lower(const struct source *source, struct span span, struct text *out);

#endif
