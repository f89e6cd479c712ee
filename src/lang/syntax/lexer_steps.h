/* The steps that the lexers of both dialects are made of. */
#ifndef PZS_LANG_SYNTAX_LEXER_STEPS_H
#define PZS_LANG_SYNTAX_LEXER_STEPS_H

#include "lang/syntax/lexer.h"
#include "lang/syntax/parser.h"
#include "lang/syntax/scan.h"

static inline const unsigned char *here(const struct lexer *lexer)
{
    return lexer->shape + lexer->at;
}

static inline struct span take(struct lexer *lexer, int length)
{
    lexer->at += length;
    lexer->at_line_start = false;
    return (struct span){lexer->at - length, lexer->at};
}

static inline struct span take_rest(struct lexer *lexer)
{
    return source_trim(lexer->report->source, take(lexer, lexer->line.end - lexer->at));
}

static inline int name_of(struct lexer *lexer, struct span at)
{
    return names_read(lexer->names, lexer->report->source, at);
}

static inline void emit_named(struct lexer *lexer, int kind, struct span at, int name)
{
    VEC_PUSH(lexer->report->arena, lexer->queue, (struct lexeme){kind, {at, name}});
}

static inline void emit(struct lexer *lexer, int kind, struct span at)
{
    emit_named(lexer, kind, at, KW_NONE);
}

static inline void emit_word(struct lexer *lexer, int kind, struct span at)
{
    emit_named(lexer, kind, at, name_of(lexer, at));
}

static inline void end_line(struct lexer *lexer, int kind)
{
    emit(lexer, kind, (struct span){lexer->line.end, lexer->line.end});
}

static inline int rule_token_kind(int name)
{
    static const int kinds[] = {T_OPEN, T_CLOSE, T_BAR};
    return name_between(name, KW_OPEN, KW_BAR) ? kinds[name - KW_OPEN] : T_WORD;
}

/* Goes to the end of a comment in round brackets, or of the line. */
void lexer_skip_comment(struct lexer *lexer);
void lexer_open_section(struct lexer *lexer, struct span at, enum section section);
/* Lexes the line that `lexer->line` names, as PuzzleScript Next does. */
void lex_fork_line(struct lexer *lexer);

#endif
