/* A statement as a row of words, for writing it again with a few of them changed. */
#ifndef PZS_GENERATE_MECHANICS_WORDING_H
#define PZS_GENERATE_MECHANICS_WORDING_H

#include "base/memory.h"
#include "base/text.h"

enum word_kind {
    WORD_PREFIX, /* Before a rule's first bracket, or any word of another statement. */
    WORD_MARK,   /* A bracket, a bar or the arrow. */
    WORD_MODIFIER,
    WORD_NAME,
    WORD_ELLIPSIS,
    WORD_COMMAND, /* A message is one word, with its text. */
};

struct written_word {
    const char *text; /* Set it to change the word, or to "" to drop it. */
    const char *key;  /* As first read, in lower case. */
    enum word_kind kind;
    bool is_right; /* Of the arrow. */
    int cell; /* Counted through all the parts of its side. A mark has the cell that it ends. */
};

typedef VEC(struct written_word) wording;

/* Empty if the arena fails. */
wording read_wording(struct arena *arena, const char *text);
const char *write_wording(struct arena *arena, const wording *words);

bool word_is(const struct written_word *token, const char *key); /* The word may be NULL. */
/* The modifier that stands before a name, or NULL. */
struct written_word *modifier_of(const wording *words, const struct written_word *name);
/* The same name in the same cell across the arrow, unless it has `no` there; or NULL. */
struct written_word *counterpart_of(const wording *words, const struct written_word *name);

/* Empty if the arena fails. */
const char *arena_format(struct arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
const char *arena_keep(struct arena *arena, struct text *text); /* It releases the text. */

#endif
