/* Judges the words of a rule, and pairs the cells of its two sides. */
#include "lang/rules/rule.h"

#include <string.h>

struct written_cell {
    struct term_range terms;
    bool ends_part;
};

struct rule_reader {
    struct compiler *compiler;
    struct report *report;
    struct source_rule *rule;
    VEC(struct written_cell) cells[SIDES];
    int parts[SIDES];
    enum side side;
    int cell_start, part_start; /* In the terms, and in this side's cells. */
    int depth;                  /* Of brackets. */
    int comment_end;            /* Of a comment before the rule. */
    struct token modifier;      /* Waiting for its name. */
    bool in_part, has_empty_part, is_finished, is_dropped;
};

static bool is_modifier(const struct compiler *compiler, int name)
{
    return name_between(name, KW_UP, KW_NO) ||
           (is_click(name) && compiler->game->options.mouse_clicks);
}

/* A fork's tag may stand for objects, once a prefix has given it a value. */
static bool is_name(const struct compiler *compiler, int name)
{
    return compiler->symbols[name].is_declared || compiler->names.all.at[name].tag;
}

static bool is_command(int name)
{
    return name_between(name, KW_SFX0, KW_CHECKPOINT);
}

static bool is_known_word(const struct compiler *compiler, int name)
{
    return is_name(compiler, name) || is_modifier(compiler, name) || is_command(name) ||
           name == KW_LATE || name == KW_RIGID || name_between(name, KW_ELLIPSIS, KW_ENDLOOP);
}

/* False once a message begins, since the rest of the line is its text. */
static bool check_spelling(struct compiler *compiler, struct token token)
{
    if (token.name && !is_known_word(compiler, token.name))
        report_unknown_name(compiler, token, KW_UP, KW_RIGID);
    return token.name != KW_MESSAGE || compiler->symbols[KW_MESSAGE].is_declared;
}

#define MISPLACED_COMMENT "a comment can share a line only with a whole rule, after it"

/* The reference takes the words of a comment before a rule for the rule's own. This gives the
 * position at which such a comment ends, or 0. */
static int opening_comment_end(const struct compiler *compiler, const struct rule_node *node)
{
    int end = 0;
    for (int i = 0; i < node->items.count && !node->items.at[i].cells.count; i++) {
        struct token token = node->items.at[i].token;
        if (!compiler->symbols[token.name].is_declared &&
            strchr(name_text(compiler, token.name), ')'))
            end = token.at.end;
    }
    return end;
}

static void check_all_spelling(struct compiler *compiler, const struct rule_node *node)
{
    int comment_end = opening_comment_end(compiler, node);
    if (comment_end)
        report_error(&compiler->report, (struct span){node->at.start, comment_end},
                     MISPLACED_COMMENT);
    FOR_EACH (item, node->items) {
        if (item->token.at.start >= comment_end && !check_spelling(compiler, item->token))
            return;
        FOR_EACH (cell, item->cells)
            FOR_EACH (token, cell->words)
                if (!check_spelling(compiler, *token))
                    return;
    }
    FOR_EACH (token, node->ignored)
        check_spelling(compiler, *token);
}

static void add_directions(struct rule_reader *reader, enum movement first, enum movement last)
{
    for (int direction = (int)first; direction <= (int)last; direction++)
        VEC_PUSH(reader->compiler->arena, reader->rule->directions, direction);
}

static void read_plus(struct rule_reader *reader, struct token token, bool is_first,
                      const struct source_rule *previous)
{
    if (!previous) {
        report_error(reader->report, token.at, "'+' needs a rule before it to join");
        return;
    }
    if (!is_first)
        report_error(reader->report, token.at, "'+' comes once, at the start of the line");
    reader->rule->group = previous->group;
}

static void read_prefix(struct rule_reader *reader, struct token token, bool has_plus)
{
    struct source_rule *rule = reader->rule;
    int name = token.name;
    if (name_between(name, KW_UP, KW_RIGHT)) {
        add_directions(reader, (enum movement)(name - KW_UP), (enum movement)(name - KW_UP));
    } else if (name_between(name, KW_HORIZONTAL, KW_MOVING)) {
        add_directions(reader, name == KW_HORIZONTAL ? MOVE_LEFT : MOVE_UP,
                       name == KW_VERTICAL ? MOVE_DOWN : MOVE_RIGHT);
        if (name == KW_MOVING)
            report_error(reader->report, token.at, "'moving' belongs before a name in a cell");
    } else if (name == KW_LATE) {
        rule->is_late = true;
    } else if (name == KW_RIGID) {
        rule->common.is_rigid = true;
    } else if (name == KW_RANDOM) {
        rule->is_random = true;
        if (has_plus)
            report_error(reader->report, token.at, "only a group's first rule can make it random");
    } else if (token.at.start >= reader->comment_end) {
        /* To the reference, a word that is no keyword is wrong in itself, and also misplaced. */
        if (reader->compiler->symbols[name].is_declared || !is_known_word(reader->compiler, name))
            report_echo(reader->report, token.at, "start of a rule");
        if (is_known_word(reader->compiler, name))
            report_error(reader->report, token.at,
                         "'%s' cannot come before the first '['; only absolute directions, 'late', "
                         "'rigid' and 'random' can",
                         name_text(reader->compiler, name));
    }
}

static void add_term(struct rule_reader *reader, int modifier, int name)
{
    VEC_PUSH(reader->compiler->arena, reader->rule->pattern.terms, (struct term){modifier, name});
    reader->modifier.name = KW_NONE;
}

static void read_name(struct rule_reader *reader, struct token token)
{
    const struct pattern *pattern = &reader->rule->pattern;
    const char *text = name_text(reader->compiler, token.name);
    for (int i = reader->cell_start; i < pattern->terms.count; i++) {
        if (pattern->terms.at[i].name != token.name || reader->compiler->game->is_fork)
            continue;
        if (pattern->terms.at[i].modifier == KW_NO && reader->modifier.name == KW_NO) {
            report_warning(reader->report, token.at, "this cell already says 'no %s'", text);
            continue;
        }
        report_error(reader->report, token.at, "'%s' is named twice in one cell", text);
        if (reader->compiler->symbols[token.name].property)
            report_echo(reader->report, (struct span){0, 0}, "property named twice");
    }
    add_term(reader, reader->modifier.name, token.name);
}

static void read_modifier(struct rule_reader *reader, struct token token)
{
    if (reader->modifier.name)
        report_error(reader->report, token.at, "a name takes only one movement or 'no'");
    else if (!reader->in_part)
        report_warning(reader->report, token.at, "ignored: directions go at the start of a rule");
    else if (reader->rule->is_late && !name_between(token.name, KW_RANDOMDIR, KW_NO))
        report_error(reader->report, token.at, "a late rule cannot speak of movement");
    else
        reader->modifier = token;
}

static void read_command(struct rule_reader *reader, struct token token)
{
    struct compiler *compiler = reader->compiler;
    struct rule *rule = &reader->rule->common;
    int command = token.name - KW_SFX0;
    if (reader->side == LEFT)
        report_error(reader->report, token.at, "commands go at the end of a rule");
    else if (reader->in_part)
        report_warning(reader->report, token.at, "commands go after the last ']'");
    if (command < SFX_COUNT && !compiler->game->has_sfx[command])
        report_warning(reader->report, token.at, "SOUNDS does not define 'sfx%d'", command);
    if (command == COMMAND_MESSAGE) {
        struct span rest = {token.at.end, source_whole_line(&compiler->source, token.at.start).end};
        rule->message = source_copy(&compiler->source, &compiler->game->arena,
                                    source_trim(&compiler->source, rest));
        reader->is_finished = true;
    }
    add_command(rule, command);
}

static void open_part(struct rule_reader *reader, struct token token)
{
    if (++reader->depth > 1)
        report_warning(reader->report, token.at, "the '[' before this one is not closed");
    if (reader->modifier.name || reader->rule->pattern.terms.count > reader->cell_start)
        report_error(reader->report, token.at, "a cell cannot hold a '['");
    reader->rule->pattern.terms.count = reader->cell_start;
    reader->modifier.name = KW_NONE;
    reader->in_part = true;
}

static void close_cell(struct rule_reader *reader)
{
    int end = reader->rule->pattern.terms.count;
    if (reader->modifier.name) {
        report_error(reader->report, reader->modifier.at, "'%s' needs a name after it",
                     name_text(reader->compiler, reader->modifier.name));
        return;
    }
    VEC_PUSH(reader->compiler->arena, reader->cells[reader->side],
             (struct written_cell){.terms = {reader->cell_start, end - reader->cell_start}});
    reader->cell_start = end;
}

static void close_part(struct rule_reader *reader, struct token token)
{
    if (--reader->depth < 0) {
        report_warning(reader->report, token.at, "this ']' closes nothing, so the rule is ignored");
        reader->is_finished = reader->is_dropped = true;
        return;
    }
    close_cell(reader);
    if (reader->cells[reader->side].count > reader->part_start)
        VEC_LAST(reader->cells[reader->side]).ends_part = true;
    else
        reader->has_empty_part = true;
    reader->parts[reader->side]++;
    reader->part_start = reader->cells[reader->side].count;
    reader->in_part = false;
}

static void read_arrow(struct rule_reader *reader, struct token token)
{
    if (reader->in_part) {
        report_warning(reader->report, token.at, "ignored: '->' inside brackets");
    } else if (reader->side == RIGHT) {
        report_error(reader->report, token.at, "a rule has only one '->'");
        reader->is_finished = reader->is_dropped = true;
    } else {
        reader->side = RIGHT;
        reader->part_start = 0;
    }
}

static void read_token(struct rule_reader *reader, struct token token)
{
    int name = token.name;
    bool names_object = is_name(reader->compiler, name);
    if (reader->is_finished || !name)
        return;
    if (!is_known_word(reader->compiler, name))
        report_echo(reader->report, token.at, name_text(reader->compiler, name));
    else if (name == KW_OPEN)
        open_part(reader, token);
    else if (is_modifier(reader->compiler, name))
        read_modifier(reader, token);
    else if (name == KW_CLOSE)
        close_part(reader, token);
    else if (name == KW_ARROW)
        read_arrow(reader, token);
    else if (!reader->in_part && (names_object || name == KW_BAR || name == KW_ELLIPSIS))
        report_warning(reader->report, token.at, "ignored: '%s' outside brackets",
                       name_text(reader->compiler, name));
    else if (name == KW_BAR)
        close_cell(reader);
    else if (names_object)
        read_name(reader, token);
    else if (name == KW_ELLIPSIS && !reader->modifier.name)
        add_term(reader, KW_ELLIPSIS, KW_ELLIPSIS);
    else if (is_command(name))
        read_command(reader, token);
    else
        report_error(reader->report, token.at, "'%s' does not belong here",
                     name_text(reader->compiler, name));
}

static void read_items(struct rule_reader *reader, const struct rule_node *node,
                       const struct source_rule *previous)
{
    bool in_prefix = true, has_plus = false;
    FOR_EACH (item, node->items) {
        in_prefix &= !item->cells.count;
        if (in_prefix && item->token.name == KW_PLUS) {
            read_plus(reader, item->token, item == node->items.at, previous);
            has_plus = previous;
        } else if (in_prefix) {
            read_prefix(reader, item->token, has_plus);
        } else {
            read_token(reader, item->token);
        }
        FOR_EACH (cell, item->cells) {
            FOR_EACH (token, cell->words)
                read_token(reader, *token);
            read_token(reader, cell->end);
        }
    }
}

/* In a transformer, parts left out after the arrow are emptied, as in `[ A ] [ B ] -> [ ]`. */
static void pad_right_side(struct rule_reader *reader)
{
    if (!reader->parts[RIGHT] || reader->parts[RIGHT] >= reader->parts[LEFT] || reader->in_part)
        return;
    for (int i = reader->cells[RIGHT].count; i < reader->cells[LEFT].count; i++)
        VEC_PUSH(reader->compiler->arena, reader->cells[RIGHT],
                 (struct written_cell){.ends_part = reader->cells[LEFT].at[i].ends_part});
    reader->parts[RIGHT] = reader->parts[LEFT];
    reader->part_start = reader->cells[RIGHT].count;
}

static bool pair_sides(struct rule_reader *reader)
{
    struct source_rule *rule = reader->rule;
    struct pattern *pattern = &rule->pattern;
    pattern->has_right_side = reader->parts[RIGHT] > 0;
    if (reader->parts[LEFT] != reader->parts[RIGHT] &&
        (pattern->has_right_side || (!rule->common.command_count && !rule->logs))) {
        (reader->compiler->in_transformer || reader->compiler->game->is_fork ? report_error
                                                                             : report_warning)(
            reader->report, rule->at,
            "ignored: the rule has %d bracketed parts before '->' and %d after it",
            reader->parts[LEFT], reader->parts[RIGHT]);
        return false;
    }
    if (!reader->parts[LEFT])
        report_error(reader->report, rule->at, "this rule has no pattern in brackets");
    reader->cells[reader->side].count = reader->part_start; /* An unclosed part does not count. */
    bool is_even = reader->cells[LEFT].count == reader->cells[RIGHT].count;
    for (int i = 0; i < reader->cells[LEFT].count; i++) {
        const struct written_cell *left = &reader->cells[LEFT].at[i];
        struct pattern_cell cell = {{left->terms}, left->ends_part};
        if (pattern->has_right_side && is_even) {
            cell.side[RIGHT] = reader->cells[RIGHT].at[i].terms;
            is_even = reader->cells[RIGHT].at[i].ends_part == left->ends_part;
        }
        VEC_PUSH(reader->compiler->arena, pattern->cells, cell);
    }
    if (pattern->has_right_side && !is_even)
        report_fatal(reader->report, rule->at,
                     "each bracketed part needs as many cells after '->' as before it");
    if (reader->has_empty_part || (pattern->cells.count && !VEC_LAST(pattern->cells).ends_part))
        pattern->cells.count = 0;
    return true;
}

/* A rule that looks the same in every direction runs in only one. */
static void settle_directions(struct rule_reader *reader)
{
    struct source_rule *rule = reader->rule;
    if (!rule->directions.count)
        add_directions(reader, MOVE_UP, MOVE_RIGHT);
    bool has_relative = false;
    FOR_EACH (cell, rule->pattern.cells)
        rule->common.is_directed |= !cell->ends_part;
    FOR_EACH (term, rule->pattern.terms)
        has_relative |=
            is_relative(term->modifier) ||
            (reader->compiler->game->is_fork && has_relative_tag(reader->compiler, term->name));
    if (!rule->common.is_directed && !has_relative)
        rule->directions.count = MIN(rule->directions.count, 1);
}

bool line_has_comment(const struct source *source, int position)
{
    struct span line = source_whole_line(source, position);
    return memchr(source->shape.at + line.start, '(', (size_t)(line.end - line.start));
}

static bool check_outline(struct compiler *compiler, const struct rule_node *node)
{
    int words = node->items.count, parts = 0;
    bool has_arrow = false;
    FOR_EACH (item, node->items) {
        has_arrow |= item->token.name == KW_ARROW;
        parts += item->cells.count > 0;
        FOR_EACH (cell, item->cells) {
            words += cell->words.count + 1;
            FOR_EACH (token, cell->words)
                has_arrow |= token->name == KW_ARROW;
        }
    }
    if (words > MAX_RULE_WORDS || parts > 2 * MAX_RULE_PARTS) {
        report_fatal(&compiler->report, node->at,
                     "the rule passes the limit of %d words or %d bracketed parts a side",
                     MAX_RULE_WORDS, MAX_RULE_PARTS);
        return false;
    }
    /* With a comment on the line, these words may be the comment's own. */
    bool has_comment = !compiler->in_transformer && !compiler->game->is_fork &&
                       line_has_comment(&compiler->source, node->at.start);
    if (has_arrow || !has_comment)
        check_all_spelling(compiler, node);
    if (!has_arrow && node->items.count)
        report_error(&compiler->report, node->at, "%s",
                     has_comment ? MISPLACED_COMMENT : "a rule needs '->'");
    return has_arrow;
}

bool read_rule(struct compiler *compiler, const struct rule_node *node,
               const struct source_rule *previous, struct source_rule *rule)
{
    if (!check_outline(compiler, node))
        return false;
    rule->at = node->at;
    rule->common.line = source_line_at(&compiler->source, node->at.start);
    struct rule_reader reader = {.compiler = compiler, .report = &compiler->report, .rule = rule};
    reader.comment_end = opening_comment_end(compiler, node);
    read_items(&reader, node, previous);
    if (reader.is_dropped || compiler->arena->failed)
        return false;
    if (rule->is_late && rule->common.is_rigid)
        report_error(reader.report, rule->at, "a late rule has no movement, so it cannot be rigid");
    if (reader.parts[LEFT] > MAX_RULE_PARTS)
        report_fatal(reader.report, rule->at, "the rule passes the limit of %d bracketed parts",
                     MAX_RULE_PARTS);
    if (compiler->in_transformer &&
        (rule->common.is_rigid || rule->common.command_bits & ~COMMAND_BIT(CANCEL)))
        report_error(reader.report, rule->at,
                     "a transformer has no 'rigid', and no command but 'cancel'");
    if (compiler->in_transformer)
        pad_right_side(&reader);
    if (!pair_sides(&reader))
        return false;
    settle_directions(&reader);
    return true;
}
