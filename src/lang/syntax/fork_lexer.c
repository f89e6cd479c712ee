/* The lines of PuzzleScript Next, as tokens of the same grammar. Next has a parser of its own,
 * which differs from the reference's in most details of where a word or a comment ends, so the two
 * dialects share their steps but not their loops.
 *
 * A file's first comment sets its style. After `//`, a `;` separates the lines of an object and
 * `//` may start a line among the levels; after `(`, both are glyphs. */
#include "lang/syntax/lexer_steps.h"

#include <string.h>

enum { MOST_DIGIT_COLOURS = 10 }; /* With more, a row of a sprite may start with a letter. */

static bool is_at(const struct lexer *lexer, const char *text)
{
    return strncmp((const char *)here(lexer), text, strlen(text)) == 0;
}

/* For words whose case never matters. */
static int keyword_of(struct lexer *lexer, struct span at)
{
    return names_read_lower(lexer->names, lexer->report->source, at);
}

/* `words` has a blank before and after each. */
static bool is_among(const struct lexer *lexer, int name, const char *words)
{
    return has_word(words, lexer->names->all.at[name].text);
}

/* Moves to the next thing on this line that is not a blank or a comment, if there is one. */
static bool next_item(struct lexer *lexer)
{
    for (;;) {
        lexer->at += scan_blanks(here(lexer));
        if (lexer->at == lexer->line.end)
            return false;
        bool may_be_row =
            lexer->section == SECTION_LEVELS && lexer->comment_style == ROUND_COMMENTS;
        if (lexer->comment_depth || is_at(lexer, "(")) {
            lexer->comment_style = lexer->comment_style ? lexer->comment_style : ROUND_COMMENTS;
            lexer_skip_comment(lexer);
        } else if (is_at(lexer, "//") && !may_be_row) {
            lexer->comment_style = lexer->comment_style ? lexer->comment_style : LINE_COMMENTS;
            lexer->at = lexer->line.end;
        } else {
            return true;
        }
        lexer->ends_in_comment = true;
    }
}

/* As next_item, but it also stops after a separator. */
static bool next_in_statement(struct lexer *lexer)
{
    if (!next_item(lexer))
        return false;
    if (lexer->comment_style != LINE_COMMENTS || !is_at(lexer, ";"))
        return true;
    take(lexer, 1);
    return false;
}

static struct span take_up_to_comment(struct lexer *lexer)
{
    int length = 0;
    while (lexer->at + length < lexer->line.end && here(lexer)[length] != '(' &&
           (here(lexer)[length] != '/' || here(lexer)[length + 1] != '/'))
        length++;
    return source_trim(lexer->report->source, take(lexer, length));
}

static struct span take_word(struct lexer *lexer)
{
    return take(lexer, MAX(1, scan_up_to_blank(here(lexer))));
}

static struct span take_name_or_glyph(struct lexer *lexer)
{
    return take(lexer, MAX(1, scan_tagged_name(here(lexer))));
}

static void lex_prelude(struct lexer *lexer)
{
    static const char texts[] = " title author homepage custom_font text_controls"
                                " text_message_continue debug_switch export_options load_images"
                                " sitelock_hostname_whitelist sitelock_origin_whitelist"
                                " level_select_solve_symbol game_uri ";
    int length = scan_word(here(lexer));
    if (!length) {
        report_error(lexer->report, take_rest(lexer),
                     "expected an option such as 'title', or the OBJECTS heading");
        return;
    }
    struct span key = take(lexer, length);
    int name = keyword_of(lexer, key);
    emit_named(lexer, T_WORD, key, name);
    lexer->names->keeps_case |= is_among(lexer, name, " case_sensitive ");
    struct span value = is_among(lexer, name, texts) ? take_rest(lexer)
                        : next_item(lexer)           ? take_up_to_comment(lexer)
                                                     : (struct span){0, 0};
    if (value.end > value.start)
        emit_named(lexer, T_TEXT, value, keyword_of(lexer, value));
    end_line(lexer, T_END_OF_LINE);
    if (next_item(lexer))
        report_warning(lexer->report, take_rest(lexer),
                       "text after a comment is no part of the option's value");
}

/* TAGS and MAPPINGS: names, and the marks between them. */
static void lex_tag_line(struct lexer *lexer)
{
    do {
        int length = is_at(lexer, "=>") || is_at(lexer, "->") ? 2 : scan_fork_word(here(lexer));
        emit_word(lexer, T_WORD, take(lexer, MAX(length, 1)));
    } while (next_in_statement(lexer));
    end_line(lexer, T_END_OF_LINE);
}

static void lex_sprite_changes(struct lexer *lexer)
{
    do {
        int length = scan_sprite_command(here(lexer));
        if (is_at(lexer, "-") || is_at(lexer, "|")) {
            emit_word(lexer, T_CHANGE, take(lexer, 1));
            emit(lexer, T_TEXT, take(lexer, 0));
        } else if (length) {
            bool is_canvas = is_at(lexer, "canvas:");
            struct span key = take(lexer, length);
            emit_named(lexer, T_CHANGE, key, keyword_of(lexer, key));
            lexer->is_drawing |= is_canvas;
            if (!next_item(lexer) || (is_canvas && !strchr("0123456789", *here(lexer))))
                emit(lexer, T_TEXT, take(lexer, 0));
            else
                emit_word(lexer, T_TEXT, take(lexer, scan_sprite_argument(here(lexer))));
        } else {
            report_error(lexer->report, take_word(lexer),
                         "expected 'copy:', 'flip:', 'rot:', 'shift:', 'translate:', 'scale:' or "
                         "'canvas:'");
        }
    } while (next_in_statement(lexer));
}

static void lex_object_names(struct lexer *lexer)
{
    lexer->has_object = scan_tagged_name(here(lexer)) > 0;
    if (!lexer->has_object) {
        report_error(lexer->report, take_rest(lexer), "expected the name of an object");
        return;
    }
    lexer->object_state = WANT_COLOURS;
    lexer->colours = 0;
    lexer->is_drawing = false;
    emit_word(lexer, T_OBJECT, take_name_or_glyph(lexer));
    while (next_in_statement(lexer)) {
        if (scan_sprite_command(here(lexer))) {
            lex_sprite_changes(lexer);
            return;
        }
        emit_word(lexer, T_ALIAS, take_name_or_glyph(lexer));
    }
}

static void lex_colours(struct lexer *lexer)
{
    do {
        int length = scan_fork_colour(here(lexer));
        struct span at = length ? take(lexer, length) : take_word(lexer);
        emit_named(lexer, T_COLOUR, at, keyword_of(lexer, at));
        lexer->colours++;
    } while (next_in_statement(lexer));
}

static void lex_sprite(struct lexer *lexer)
{
    if (is_at(lexer, "text:")) {
        take(lexer, (int)strlen("text:"));
        emit(lexer, T_SPRITE_TEXT, take_rest(lexer));
        lexer->object_state = WANT_NAME;
    } else if (scan_sprite_command(here(lexer)) || lexer->object_state == WANT_CHANGES) {
        lexer->object_state = WANT_CHANGES;
        lex_sprite_changes(lexer);
    } else if (lexer->is_drawing) {
        emit(lexer, T_SPRITE_ROW, take_rest(lexer));
    } else {
        emit(lexer, T_SPRITE_ROW, take_word(lexer));
        if (next_item(lexer))
            take_rest(lexer); /* Next passes over it too. */
    }
}

/* Objects need no blank line between them where a line cannot be a part of the sprite. */
static bool starts_next_object(const struct lexer *lexer)
{
    if (!lexer->at_line_start || scan_sprite_command(here(lexer)))
        return false;
    if (lexer->object_state == WANT_CHANGES)
        return !is_at(lexer, "-") && !is_at(lexer, "|");
    return lexer->object_state == WANT_SPRITE && lexer->colours <= MOST_DIGIT_COLOURS &&
           !lexer->is_drawing && !strchr(".0123456789", *here(lexer));
}

static void lex_objects(struct lexer *lexer)
{
    if (lexer->object_state == WANT_NAME || starts_next_object(lexer)) {
        lexer->object_state = WANT_NAME;
        lex_object_names(lexer);
        return;
    }
    bool has_colours = lexer->object_state == WANT_COLOURS &&
                       (is_at(lexer, "#") || scan_word(here(lexer))) &&
                       !scan_sprite_command(here(lexer));
    lexer->object_state = lexer->object_state == WANT_COLOURS ? WANT_SPRITE : lexer->object_state;
    (has_colours ? lex_colours : lex_sprite)(lexer);
}

/* In a legend line and a win condition, every other word is a keyword. */
static void lex_alternating(struct lexer *lexer, bool is_keyword)
{
    for (; next_item(lexer); is_keyword = !is_keyword) {
        struct span at = take_name_or_glyph(lexer);
        emit_named(lexer, T_WORD, at, is_keyword ? keyword_of(lexer, at) : name_of(lexer, at));
    }
}

static void lex_legend(struct lexer *lexer)
{
    emit_word(lexer, T_WORD, take_name_or_glyph(lexer));
    if (next_item(lexer) && is_at(lexer, "=")) {
        emit(lexer, T_EQUALS, take(lexer, 1));
        lex_alternating(lexer, false);
    }
    take_rest(lexer);
    end_line(lexer, T_END_OF_LINE);
}

static void lex_win_condition(struct lexer *lexer)
{
    lex_alternating(lexer, true);
    end_line(lexer, T_END_OF_LINE);
}

static void lex_sound(struct lexer *lexer)
{
    emit_word(lexer, T_WORD, take_name_or_glyph(lexer));
    while (next_item(lexer)) {
        struct span at = take_word(lexer);
        emit_named(lexer, T_WORD, at, keyword_of(lexer, at));
    }
    end_line(lexer, T_END_OF_LINE);
}

static void lex_layer(struct lexer *lexer)
{
    do {
        int length = scan_layer_mark(here(lexer));
        if (length)
            emit_word(lexer, T_WORD, take(lexer, length));
        else if (is_at(lexer, ",") && !lexer->at_line_start)
            take(lexer, 1);
        else
            emit_word(lexer, T_WORD, take_name_or_glyph(lexer));
    } while (next_in_statement(lexer));
    end_line(lexer, T_END_OF_LINE);
}

static int rule_word_length(const struct lexer *lexer)
{
    int length = scan_rule_word(here(lexer));
    for (int i = 1; i + 1 < length; i++)
        if (here(lexer)[i] == '/' && here(lexer)[i + 1] == '/')
            return i;
    return length;
}

/* The argument of a command is one token, which holds the rest of the line. */
static void lex_rule(struct lexer *lexer)
{
    static const char texts[] = " message status log ";
    static const char values[] = " goto gosub" CHANGEABLE_OPTIONS;
    int first = lexer->queue.count, depth = 0, end = lexer->at;
    bool is_after_arrow = false;
    emit(lexer, T_RULE, (struct span){lexer->at, lexer->at});
    for (bool is_first = true;
         lexer->at < lexer->line.end && !is_at(lexer, "(") && !is_at(lexer, "//");
         is_first = false) {
        int length = is_first && is_at(lexer, "+") ? 1 : scan_rule_mark(here(lexer));
        struct span at = take(lexer, length ? length : rule_word_length(lexer));
        int name = name_of(lexer, at), keyword = keyword_of(lexer, at);
        bool is_command = is_after_arrow && depth <= 0;
        bool has_text = is_command && is_among(lexer, keyword, texts);
        depth += (name == KW_OPEN) - (name == KW_CLOSE);
        is_after_arrow |= name == KW_ARROW;
        if (has_text || (is_command && is_among(lexer, keyword, values)) ||
            (is_first && keyword == KW_SUBROUTINE)) {
            struct span argument = has_text ? take_rest(lexer) : take_up_to_comment(lexer);
            emit_named(lexer, T_WORD, at, keyword);
            emit_named(lexer, T_WORD, argument, has_text ? KW_NONE : keyword_of(lexer, argument));
            end = argument.end > argument.start ? argument.end : at.end;
            break;
        }
        emit_named(lexer, rule_token_kind(name), at, name);
        end = at.end;
        lexer->at += scan_blanks(here(lexer));
    }
    if (first < lexer->queue.count)
        lexer->queue.at[first].token.at.end = end;
    end_line(lexer, T_END_OF_LINE);
    if (next_item(lexer))
        report_warning(lexer->report, take_rest(lexer), "ignored: a comment ends its rule");
}

/* As in Next, a command needs no blank after it, and a row may have blanks between its cells. */
static void lex_level_line(struct lexer *lexer)
{
    int length = scan_level_command(here(lexer));
    if (!length) {
        length = lexer->comment_style == LINE_COMMENTS ? lexer->line.end - lexer->at
                                                       : scan_up_to_comment(here(lexer));
        emit(lexer, T_ROW, source_trim(lexer->report->source, take(lexer, length)));
        if (next_item(lexer))
            take_rest(lexer);
    } else if (is_at(lexer, "message")) {
        take(lexer, length);
        emit(lexer, T_MESSAGE, take_rest(lexer));
    } else {
        struct span key = take(lexer, length);
        int command = keyword_of(lexer, key);
        emit_named(lexer, T_COMMAND, key, command);
        lexer->at += scan_blanks(here(lexer));
        emit_word(lexer, T_WORD,
                  take(lexer, command == KW_LINK ? scan_tagged_name(here(lexer)) : 0));
        emit(lexer, T_TEXT, take_rest(lexer));
    }
}

/* A heading must be alone on its line, and may then come anywhere. */
static bool lex_heading(struct lexer *lexer)
{
    struct span at = {lexer->at, lexer->at + scan_word(here(lexer))};
    const unsigned char *rest = lexer->shape + at.end + scan_blanks(lexer->shape + at.end);
    if (is_at(lexer, "=")) {
        take(lexer, scan_equals_row(here(lexer)));
    } else if (scan_fork_heading(here(lexer)) && strchr("\n(/", *rest)) {
        lexer_open_section(lexer, take(lexer, at.end - at.start), keyword_of(lexer, at));
    } else if (scan_transform_heading(here(lexer)) && lexer_may_transform(lexer)) {
        lexer_open_section(lexer, take(lexer, at.end - at.start), SECTION_TRANSFORM);
    } else {
        return false;
    }
    if (next_item(lexer))
        report_error(lexer->report, take_rest(lexer), "only a comment may follow a heading");
    if (!lexer->comment_style && lexer->section != SECTION_PRELUDE)
        lexer->comment_style = ROUND_COMMENTS;
    return true;
}

void lex_fork_line(struct lexer *lexer)
{
    static void (*const lex_section[SECTION_COUNT])(struct lexer *) = {
        lex_prelude,       lex_objects,    lex_legend, lex_sound,    lex_layer,   lex_rule,
        lex_win_condition, lex_level_line, lex_rule,   lex_tag_line, lex_tag_line};
    if (!next_item(lexer) && !lexer->ends_in_comment) {
        lexer->object_state = WANT_NAME;
        if (lexer->section == SECTION_LEVELS)
            end_line(lexer, T_BLANK);
    }
    while (next_item(lexer)) {
        if (is_at(lexer, ")"))
            report_warning(lexer->report, take_rest(lexer), "this ')' closes no comment");
        else if (!lexer->at_line_start || !lex_heading(lexer))
            lex_section[lexer->section](lexer);
    }
}
