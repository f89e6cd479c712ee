/* A game's statements as its author wrote them, with their places, for changing one at a time. */
#ifndef PZS_LANG_FORMATS_OUTLINE_H
#define PZS_LANG_FORMATS_OUTLINE_H

#include "lang/syntax/tree.h"

/* An option, a line of the legend, a layer, a rule, a loop mark or a win condition. */
struct statement {
    enum section section;
    int line;
    size_t start, end; /* In the outline's text. */
    const char *text;
    const char *key; /* See statement_key. */
};

struct outline {
    struct arena arena;
    const char *text;                 /* The file as UTF-8, with a line feed after each line. */
    VEC(struct statement) statements; /* In the file's order. */
    /* The end of the line after which a section's first statement would go; 0 without a heading. */
    size_t heading_ends[SECTION_COUNT];
};

/* False without memory; release the outline's arena either way. */
bool outline_read(struct outline *outline, const char *bytes, size_t length, bool is_fork);
const struct statement *outline_at_line(const struct outline *outline, int line); /* Or NULL. */
/* Words by which a CHANGES file names the statement: its text, after "#2" if it has a twin. */
void outline_quote(const struct outline *outline, const struct statement *statement,
                   struct text *out);

/* What is left of a statement without letter case, spacing, commas, a leading '+' and a comment.
 * Two statements with one key say the same. Empty if the arena fails. */
const char *statement_key(struct arena *arena, const char *text);

#endif
