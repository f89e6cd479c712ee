/* Finds statements with the compiler's own parser, so that the two agree on what is a comment. */
#include "lang/formats/outline.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

struct outliner {
    struct outline *outline;
    struct source source;
};

static bool is_punctuation(uint32_t character)
{
    return character < 0x80 && strchr("[]|=<>-", (int)character);
}

const char *statement_key(struct arena *arena, const char *text)
{
    struct text key = {0};
    text += strspn(text, " \t");
    if (*text == '+' && strchr(text, '['))
        text++;
    const char *end = text + strcspn(text, "(");
    bool follows_word = false, has_gap = false;
    while (text < end) {
        uint32_t character = utf8_next(&text, end);
        if (character <= ' ' || character == 0xa0 || (character == ',' && key.length)) {
            has_gap = true;
            continue;
        }
        if (has_gap && follows_word && !is_punctuation(character))
            text_put(&key, " ");
        text_put_character(&key, (uint32_t)utf8proc_tolower((int32_t)character));
        follows_word = !is_punctuation(character);
        has_gap = false;
    }
    arena->failed |= key.failed;
    const char *kept = arena_string(arena, key.bytes, key.length);
    text_release(&key);
    return kept ? kept : "";
}

static size_t offset_of(const struct outliner *outliner, int position)
{
    return (size_t)(source_bytes(&outliner->source, position) - outliner->source.text.bytes);
}

static void add_statement(struct outliner *outliner, enum section section, int start, int end)
{
    struct arena *arena = &outliner->outline->arena;
    const char *text =
        start < end ? source_copy(&outliner->source, arena, (struct span){start, end}) : NULL;
    if (text)
        VEC_PUSH(arena, outliner->outline->statements,
                 (struct statement){section, source_line_at(&outliner->source, start),
                                    offset_of(outliner, start), offset_of(outliner, end), text,
                                    statement_key(arena, text)});
}

static void add_words(struct outliner *outliner, enum section section, const token_vec *words)
{
    if (words->count)
        add_statement(outliner, section, words->at[0].at.start, VEC_LAST(*words).at.end);
}

/* A message runs to the end of the line, brackets and all. */
static void add_rule(struct outliner *outliner, const struct rule_node *rule)
{
    struct span at = rule->at;
    FOR_EACH (item, rule->items)
        if (item->token.name == KW_MESSAGE)
            at.end =
                source_trim(&outliner->source, source_whole_line(&outliner->source, at.start)).end;
    if (rule->items.count)
        add_statement(outliner, SECTION_RULES, at.start, at.end);
}

static void add_heading(struct outliner *outliner, const struct token *heading)
{
    const struct source *source = &outliner->source;
    int end = source_whole_line(source, heading->at.start).end;
    if (end + 1 < source->shape.count && source->shape.at[end + 1] == '=')
        end = source_whole_line(source, end + 1).end;
    if (heading->name < SECTION_COUNT)
        outliner->outline->heading_ends[heading->name] = offset_of(outliner, end);
}

static int compare_statements(const void *a, const void *b)
{
    const struct statement *x = a, *y = b;
    return (x->start > y->start) - (x->start < y->start);
}

static void add_tree(struct outliner *outliner, const struct tree *tree)
{
    FOR_EACH (option, tree->options)
        add_statement(outliner, SECTION_PRELUDE, option->key.at.start,
                      MAX(option->key.at.end, option->value.at.end));
    FOR_EACH (definition, tree->legend)
        if (definition->operands.count)
            add_statement(outliner, SECTION_LEGEND, definition->name.at.start,
                          VEC_LAST(definition->operands).at.end);
    FOR_EACH (layer, tree->layers)
        add_words(outliner, SECTION_LAYERS, layer);
    FOR_EACH (rule, tree->rules)
        add_rule(outliner, rule);
    FOR_EACH (win, tree->wins)
        add_words(outliner, SECTION_WINS, &win->words);
    FOR_EACH (heading, tree->headings)
        add_heading(outliner, heading);
    struct outline *outline = outliner->outline;
    if (outline->statements.count)
        qsort(outline->statements.at, (size_t)outline->statements.count, sizeof(struct statement),
              compare_statements);
}

bool outline_read(struct outline *outline, const char *bytes, size_t length, bool is_fork)
{
    *outline = (struct outline){0};
    struct arena scratch = {0};
    struct outliner outliner = {.outline = outline};
    struct report report = {.source = &outliner.source, .arena = &scratch};
    struct names names = {0};
    struct tree tree = {0};
    names_init(&names, &scratch);
    names.is_fork = is_fork;
    source_add(&outliner.source, &scratch, bytes, length);
    if (!scratch.failed)
        parse_file(&report, &names, 0, SECTION_PRELUDE, &tree);
    if (!scratch.failed) {
        outline->text =
            arena_string(&outline->arena, outliner.source.text.bytes, outliner.source.text.length);
        add_tree(&outliner, &tree);
    }
    outline->arena.failed |= scratch.failed;
    names_release(&names);
    source_release(&outliner.source);
    arena_release(&scratch);
    return !outline->arena.failed;
}

const struct statement *outline_at_line(const struct outline *outline, int line)
{
    FOR_EACH (statement, outline->statements)
        if (statement->line == line)
            return statement;
    return NULL;
}

void outline_quote(const struct outline *outline, const struct statement *statement,
                   struct text *out)
{
    int twins = 0, ordinal = 0;
    FOR_EACH (other, outline->statements) {
        twins += strcmp(other->key, statement->key) == 0;
        ordinal = other == statement ? twins : ordinal;
    }
    if (twins > 1)
        text_printf(out, "#%d ", ordinal);
    text_put(out, statement->text);
}
