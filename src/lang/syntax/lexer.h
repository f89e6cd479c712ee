/* Splits a file into the parser's tokens. What a character means depends on the section and on
 * the line so far, so the lexer works a line at a time. */
#ifndef PZS_LANG_SYNTAX_LEXER_H
#define PZS_LANG_SYNTAX_LEXER_H

#include "lang/syntax/tree.h"

struct lexeme {
    int kind; /* A token kind of parser.y. */
    struct token token;
};

struct lexer {
    struct report *report;
    struct names *names;
    const unsigned char *shape;
    int at, file_end;
    struct span line;
    enum section section;
    bool is_program; /* A transformer program in a file of its own. */
    int comment_depth, comment_start;
    bool at_line_start; /* Only blanks and comments so far. */
    bool ends_in_comment, ends_in_stray_bracket;
    enum { WANT_NAME, WANT_ALIASES, WANT_COLOURS, WANT_SPRITE, WANT_CHANGES } object_state;
    bool has_object;
    int sprite_rows, sprite_columns;
    enum { NO_COMMENT_YET, ROUND_COMMENTS, LINE_COMMENTS } comment_style; /* A fork's. */
    int colours;                                                          /* Of a fork's object. */
    bool is_drawing; /* That object is a canvas. */
    VEC(struct lexeme) queue;
    int taken;
};

/* Before a game's rules, a line that says 'transform' is about an object. */
static inline bool lexer_may_transform(const struct lexer *lexer)
{
    return lexer->is_program ||
           (lexer->section >= SECTION_RULES && lexer->section <= SECTION_TRANSFORM);
}

void lexer_init(struct lexer *lexer, struct report *report, struct names *names, int file,
                enum section first);
/* The next token's kind, which is 0 at the end. */
int lexer_next(struct lexer *lexer, struct token *token);

#endif
