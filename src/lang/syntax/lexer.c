/* The lexer's loop over lines, and the lines of the original dialect. Old games depend on many
 * accidents of the reference's parser, such as where it takes a comment to end, so each section is
 * read by the same steps as there. */
#include "lang/limits.h"
#include "lang/syntax/lexer_steps.h"

enum { SPRITE_SIZE = 5 };

static struct span take_up_to_comment(struct lexer *lexer)
{
    return source_trim(lexer->report->source, take(lexer, scan_up_to_comment(here(lexer))));
}

/* The reference forgets a legend or sound line that ends in a stray ')'. */
static void end_definition(struct lexer *lexer)
{
    end_line(lexer, lexer->ends_in_stray_bracket ? T_ABANDONED : T_END_OF_LINE);
}

void lexer_skip_comment(struct lexer *lexer)
{
    if (!lexer->comment_depth)
        lexer->comment_start = lexer->at;
    while (lexer->at < lexer->line.end) {
        unsigned char c = lexer->shape[lexer->at++];
        lexer->comment_depth += (c == '(') - (c == ')');
        if (!lexer->comment_depth)
            break;
        if (lexer->comment_depth > MAX_COMMENT_DEPTH && !lexer->report->fatal)
            report_fatal(lexer->report, (struct span){lexer->at - 1, lexer->at},
                         "comments nest deeper than the limit of %d", MAX_COMMENT_DEPTH);
    }
    lexer->ends_in_comment = lexer->at == lexer->line.end;
}

/* Moves to the next thing on this line that is not a blank or a comment, if there is one. */
static bool next_item(struct lexer *lexer)
{
    for (;;) {
        lexer->at += scan_blanks(here(lexer));
        if (lexer->at == lexer->line.end)
            return false;
        int length;
        if (lexer->comment_depth || *here(lexer) == '(') {
            lexer_skip_comment(lexer);
        } else if (*here(lexer) == ')') {
            report_warning(lexer->report, take(lexer, 1), "this ')' closes no comment");
            lexer->ends_in_stray_bracket = lexer->at == lexer->line.end;
        } else if (!lexer->at_line_start && lexer->section != SECTION_LEVELS &&
                   (length = scan_heading(here(lexer)))) {
            take(lexer, length); /* The reference swallows a section's name within a line. */
        } else {
            return true;
        }
    }
}

static void skip_line(struct lexer *lexer)
{
    while (next_item(lexer))
        take_up_to_comment(lexer);
}

static void lex_prelude(struct lexer *lexer)
{
    int length = scan_word(here(lexer));
    if (lexer->at_line_start && length) {
        emit_word(lexer, T_WORD, take(lexer, length));
        struct span value = take_up_to_comment(lexer);
        if (value.end > value.start)
            emit_word(lexer, T_TEXT, value);
        end_line(lexer, T_END_OF_LINE);
        if (next_item(lexer))
            report_warning(lexer->report, take_up_to_comment(lexer),
                           "text after a comment is no part of the option's value");
    } else if (!length) {
        report_error(lexer->report, take_up_to_comment(lexer),
                     "expected an option such as 'title', or the OBJECTS heading");
    }
    skip_line(lexer);
}

static void lex_object_name(struct lexer *lexer)
{
    bool is_first = lexer->at_line_start;
    int length = is_first ? scan_word(here(lexer)) : scan_up_to_blank(here(lexer));
    lexer->sprite_rows = 0;
    if (!length) {
        report_warning(lexer->report, take_up_to_comment(lexer),
                       "ignored: not an object's name, and a sprite has only five rows");
        return;
    }
    struct span at = take(lexer, length);
    int name = name_of(lexer, at);
    struct name *entry = &lexer->names->all.at[name];
    if (entry->heads_object) {
        report_error(lexer->report, at, "there is already an object called '%s'", entry->text);
        return;
    }
    entry->heads_object = is_first;
    lexer->has_object |= is_first;
    if (lexer->has_object)
        emit_named(lexer, is_first ? T_OBJECT : T_ALIAS, at, name);
    lexer->object_state = WANT_ALIASES;
}

static void lex_colour(struct lexer *lexer)
{
    int length = scan_colour(here(lexer));
    if (length) {
        emit_word(lexer, T_COLOUR, take(lexer, length));
    } else {
        length = scan_word(here(lexer));
        emit_word(lexer, T_BAD_COLOUR, length ? take(lexer, length) : take_up_to_comment(lexer));
    }
}

static void lex_pixel(struct lexer *lexer)
{
    unsigned char c = *here(lexer);
    if (c != '.' && (c < '0' || c > '9')) {
        if (!lexer->sprite_rows)
            lex_object_name(lexer);
        else
            report_error(lexer->report, take_up_to_comment(lexer),
                         "a sprite holds only digits and dots, in five rows of five");
        return;
    }
    if (lexer->at_line_start || !lexer->sprite_rows) {
        lexer->sprite_rows++;
        lexer->sprite_columns = 0;
    }
    if (lexer->sprite_columns++ >= SPRITE_SIZE) {
        report_warning(lexer->report, take_up_to_comment(lexer), "a sprite is five pixels wide");
        return;
    }
    int place = (lexer->sprite_rows - 1) * SPRITE_SIZE + lexer->sprite_columns - 1;
    emit_named(lexer, T_PIXEL, take(lexer, 1), place);
    if (place == SPRITE_SIZE * SPRITE_SIZE - 1)
        lexer->object_state = WANT_NAME;
}

static void lex_objects(struct lexer *lexer)
{
    if (lexer->at_line_start && lexer->object_state == WANT_COLOURS)
        lexer->object_state = WANT_SPRITE;
    if (lexer->at_line_start && lexer->object_state == WANT_ALIASES)
        lexer->object_state = lexer->has_object ? WANT_COLOURS : WANT_NAME;
    do {
        if (lexer->object_state == WANT_COLOURS)
            lex_colour(lexer);
        else if (lexer->object_state == WANT_SPRITE)
            lex_pixel(lexer);
        else
            lex_object_name(lexer);
    } while (next_item(lexer));
}

static void lex_legend(struct lexer *lexer)
{
    emit_word(lexer, T_WORD, take(lexer, scan_legend_name(here(lexer))));
    if (next_item(lexer) && *here(lexer) == '=') {
        emit(lexer, T_EQUALS, take(lexer, 1));
        while (next_item(lexer)) {
            int length = scan_word(here(lexer));
            if (length)
                emit_word(lexer, T_WORD, take(lexer, length));
            else
                report_error(lexer->report, take_up_to_comment(lexer),
                             "after '=' come names of letters and digits, joined by 'and' or 'or'");
        }
    }
    skip_line(lexer);
    end_definition(lexer);
}

static void lex_sound(struct lexer *lexer)
{
    do {
        int length = scan_word(here(lexer));
        if (length)
            emit_word(lexer, T_WORD, take(lexer, length));
        else
            emit(lexer, T_WORD, take(lexer, scan_up_to_blank(here(lexer))));
    } while (next_item(lexer));
    end_definition(lexer);
}

static void lex_layer(struct lexer *lexer)
{
    do {
        int length = scan_word(here(lexer));
        if (length)
            emit_word(lexer, T_WORD, take(lexer, length));
        else if (*here(lexer) == ',')
            take(lexer, 1);
        else
            report_error(lexer->report, take(lexer, 1),
                         "a layer lists names of letters and digits, with commas between them");
    } while (next_item(lexer));
    end_line(lexer, T_END_OF_LINE);
}

/* The reference reads a rule or win condition from the line's first stretch without a '(', even
 * if that is inside a comment. */
static struct span statement_span(const struct lexer *lexer)
{
    int start = lexer->line.start;
    while (lexer->shape[start] == '(')
        start++;
    return (struct span){start, start + scan_up_to_comment(lexer->shape + start)};
}

/* Follows the comments of a rule's line, and passes on the words that the rule did not take. */
static void lex_rule_leftovers(struct lexer *lexer, struct span rule)
{
    do {
        int length = *here(lexer) == '+' ? 1 : scan_rule_mark(here(lexer));
        if (length) {
            take(lexer, length);
            continue;
        }
        length = scan_loose_rule_word(here(lexer));
        bool is_in_rule = lexer->at < rule.end && length == scan_rule_word(here(lexer));
        bool is_message = length == scan_message(here(lexer));
        struct span at = take(lexer, length);
        if (is_message && !lexer->names->all.at[KW_MESSAGE].heads_object)
            take_rest(lexer);
        else if (!is_in_rule)
            emit_word(lexer, T_IGNORED, at);
    } while (next_item(lexer));
}

static void lex_rule(struct lexer *lexer)
{
    struct span rule = {0, 0};
    if (lexer->section == SECTION_TRANSFORM) /* There is no reference to follow here. */
        rule = source_trim(lexer->report->source,
                           (struct span){lexer->at, lexer->at + scan_up_to_comment(here(lexer))});
    else if (lexer->at_line_start)
        rule = source_trim(lexer->report->source, statement_span(lexer));
    emit(lexer, T_RULE, rule);
    for (int at = rule.start; at < rule.end; at += scan_blanks(lexer->shape + at)) {
        const unsigned char *text = lexer->shape + at;
        int length = at == rule.start && *text == '+' ? 1 : scan_rule_mark(text);
        struct span span = {at, at + (length ? length : scan_rule_word(text))};
        int name = name_of(lexer, span);
        emit_named(lexer, rule_token_kind(name), span, name);
        at = span.end;
    }
    lex_rule_leftovers(lexer, rule);
    end_line(lexer, T_END_OF_LINE);
}

static void lex_win_condition(struct lexer *lexer)
{
    struct span condition = lexer->at_line_start ? statement_span(lexer) : (struct span){0, 0};
    for (int at = condition.start; (at += scan_blanks(lexer->shape + at)) < condition.end;) {
        struct span span = {at, at};
        while (span.end < condition.end && lexer->shape[span.end] != ' ')
            span.end++;
        emit_word(lexer, T_WORD, span);
        at = span.end;
    }
    do {
        struct span at = take(lexer, scan_up_to_blank(here(lexer)));
        if (at.start >= condition.end)
            emit_word(lexer, T_IGNORED, at);
    } while (next_item(lexer));
    end_line(lexer, T_END_OF_LINE);
}

static void lex_level_line(struct lexer *lexer)
{
    int length = scan_message(here(lexer));
    if (!lexer->at_line_start) {
        skip_line(lexer);
    } else if (length) {
        struct span keyword = take(lexer, length);
        if (scan_word(here(lexer)))
            report_warning(lexer->report, keyword, "put a space after 'message'");
        emit(lexer, T_MESSAGE, take_rest(lexer));
    } else {
        emit(lexer, T_ROW, take_up_to_comment(lexer));
        while (next_item(lexer))
            emit(lexer, T_IGNORED, take_up_to_comment(lexer));
    }
}

static int heading_length(const struct lexer *lexer)
{
    int length = lexer->section == SECTION_LEVELS ? 0 : scan_heading(here(lexer));
    return length || !lexer_may_transform(lexer) ? length : scan_transform_heading(here(lexer));
}

void lexer_open_section(struct lexer *lexer, struct span at, enum section section)
{
    static const int kinds[SECTION_COUNT] = {0,           T_OBJECTS, T_LEGEND,  T_SOUNDS,
                                             T_LAYERS,    T_RULES,   T_WINS,    T_LEVELS,
                                             T_TRANSFORM, T_TAGS,    T_MAPPINGS};
    lexer->section = section;
    lexer->object_state = WANT_NAME;
    lexer->has_object = false;
    emit_named(lexer, kinds[section], at, (int)section);
}

/* Takes a section's name or a row of '=', if the line has one. */
static bool lex_heading(struct lexer *lexer)
{
    bool in_levels = lexer->section == SECTION_LEVELS;
    int length = scan_equals_row(here(lexer));
    if (length && (!in_levels || scan_only_equals(here(lexer)))) {
        take(lexer, length);
    } else if ((length = heading_length(lexer))) {
        bool is_transform = scan_transform_heading(here(lexer));
        struct span at = take(lexer, length);
        lexer_open_section(lexer, at,
                           is_transform ? SECTION_TRANSFORM : (enum section)name_of(lexer, at));
    } else {
        return false;
    }
    if (next_item(lexer))
        report_error(lexer->report, take_rest(lexer), "only a comment may follow a heading");
    return true;
}

static void lex_line(struct lexer *lexer)
{
    static void (*const lex_section[SECTION_COUNT])(struct lexer *) = {
        lex_prelude, lex_objects,       lex_legend,     lex_sound, lex_layer,
        lex_rule,    lex_win_condition, lex_level_line, lex_rule};
    lexer->line = (struct span){lexer->at, lexer->at};
    while (lexer->shape[lexer->line.end] != '\n')
        lexer->line.end++;
    lexer->at_line_start = true;
    lexer->ends_in_comment = lexer->comment_depth > 0;
    lexer->ends_in_stray_bracket = false;
    if (lexer->names->is_fork) {
        lex_fork_line(lexer);
    } else if (next_item(lexer)) {
        if (!lexer->at_line_start || !lex_heading(lexer))
            lex_section[lexer->section](lexer);
    } else if (lexer->at_line_start && !lexer->ends_in_comment) {
        lexer->object_state = WANT_NAME;
        if (lexer->section == SECTION_LEVELS)
            end_line(lexer, T_BLANK);
    }
    lexer->at = lexer->line.end + 1;
    if (lexer->at == lexer->file_end && lexer->comment_depth)
        report_warning(lexer->report, (struct span){lexer->comment_start, lexer->comment_start},
                       "this comment is never closed, so it hides the rest of the file");
}

void lexer_init(struct lexer *lexer, struct report *report, struct names *names, int file,
                enum section first)
{
    struct span whole = report->source->files.at[file];
    *lexer = (struct lexer){.report = report,
                            .names = names,
                            .shape = report->source->shape.at,
                            .at = whole.start,
                            .file_end = whole.end,
                            .section = first};
    FOR_EACH (name, names->all)
        name->heads_object = false;
    lexer->is_program = first == SECTION_TRANSFORM;
    if (first != SECTION_PRELUDE)
        emit_named(lexer, lexer->is_program ? T_TRANSFORM : T_LEVELS,
                   (struct span){whole.start, whole.start}, (int)first);
}

int lexer_next(struct lexer *lexer, struct token *token)
{
    while (lexer->taken == lexer->queue.count && lexer->at < lexer->file_end) {
        lexer->taken = lexer->queue.count = 0;
        lex_line(lexer);
    }
    if (lexer->taken == lexer->queue.count || lexer->report->arena->failed)
        return 0;
    *token = lexer->queue.at[lexer->taken].token;
    return lexer->queue.at[lexer->taken++].kind;
}
