/* Our own words in rules. They stand only where the reference allows no name, so a game may still
 * call its objects `choose`, `option` or `cost`. */
#include "lang/rules/rule.h"

#include <string.h>

static void drop_items(struct rule_node *node, int first, int count)
{
    node->items.count -= count;
    for (int i = first; i < node->items.count; i++)
        node->items.at[i] = node->items.at[i + count];
}

/* The word after item `index`; empty if a bracket or nothing follows. */
static const char *word_after(const struct compiler *compiler, const struct rule_node *node,
                              int index)
{
    const struct rule_item *next = &node->items.at[index + 1];
    return index + 1 < node->items.count && !next->cells.count
               ? name_text(compiler, next->token.name)
               : "";
}

static struct span span_of_pair(const struct compiler *compiler, const struct rule_node *node,
                                int index)
{
    return (struct span){
        node->items.at[index].token.at.start,
        node->items.at[index + (*word_after(compiler, node, index) != '\0')].token.at.end};
}

static bool read_count(const char **text, int *count)
{
    const char *start = *text;
    double value = read_decimal(text);
    *count = (int)MIN(value, MAX_RULE_COUNT + 1);
    return *text > start && value <= MAX_RULE_COUNT && !memchr(start, '.', (size_t)(*text - start));
}

static bool read_choose(struct compiler *compiler, const struct rule_node *node, int index,
                        struct source_rule *rule)
{
    const char *text = word_after(compiler, node, index);
    bool is_first = rule->most < 0, is_good = read_count(&text, &rule->least);
    rule->most = rule->least;
    if (is_good && *text == '-') {
        text++;
        is_good = read_count(&text, &rule->most);
    }
    if (is_first && is_good && !*text && rule->least <= rule->most)
        return true;
    report_error(&compiler->report, span_of_pair(compiler, node, index),
                 "'choose' comes once, with a count such as 5 or 1-3, up to the limit of %d",
                 MAX_RULE_COUNT);
    return false;
}

static bool read_option(struct compiler *compiler, const struct rule_node *node, int index,
                        struct source_rule *rule)
{
    const char *text = word_after(compiler, node, index);
    bool has_digit = strpbrk(text, "0123456789"), is_first = !rule->has_option;
    double probability = read_decimal(&text);
    rule->has_option = true;
    rule->common.skip_chance = 1 - probability;
    if (is_first && has_digit && !*text && probability <= 1)
        return true;
    report_error(&compiler->report, span_of_pair(compiler, node, index),
                 "'option' comes once, with a probability from 0 to 1");
    return false;
}

static bool take_prefixes(struct compiler *compiler, struct rule_node *node,
                          const struct source_rule *previous, struct source_rule *rule)
{
    struct token first = node->items.at[0].token;
    if (first.name == KW_OR && !previous) {
        report_error(&compiler->report, first.at,
                     "'or' needs a rule before it, to be an alternative to");
        return false;
    }
    if (first.name == KW_OR)
        node->items.at[0].token.name = KW_PLUS;
    for (int i = 0; i < node->items.count && !node->items.at[i].cells.count;) {
        int name = node->items.at[i].token.name;
        if (name != KW_CHOOSE && name != KW_OPTION)
            i++;
        else if ((name == KW_CHOOSE ? read_choose : read_option)(compiler, node, i, rule))
            drop_items(node, i, 2);
        else
            return false;
    }
    if (rule->most >= 0 && (first.name == KW_OR || first.name == KW_PLUS))
        report_error(&compiler->report, first.at, "only a group's first line can have 'choose'");
    if (!node->items.count)
        report_error(&compiler->report, node->at, "a rule must follow on the same line");
    return node->items.count > 0;
}

/* `no A or B` is `no A no B`. */
static bool spread_negations(struct compiler *compiler, struct rule_node *node)
{
    FOR_EACH (item, node->items) {
        FOR_EACH (cell, item->cells) {
            for (int i = 0; i < cell->words.count; i++) {
                struct token *token = &cell->words.at[i];
                if (token->name != KW_OR || compiler->symbols[KW_OR].is_declared)
                    continue;
                if (i < 2 || token[-2].name != KW_NO) {
                    report_error(&compiler->report, token->at,
                                 "in a cell, 'or' only continues 'no', as in 'no Wall or Crate'");
                    return false;
                }
                token->name = KW_NO;
            }
        }
    }
    return true;
}

static bool take_cost(struct compiler *compiler, struct rule_node *node, struct source_rule *rule)
{
    bool is_after_arrow = false;
    for (int i = 0; i < node->items.count && node->items.at[i].token.name != KW_MESSAGE; i++) {
        is_after_arrow |= node->items.at[i].token.name == KW_ARROW;
        if (!is_after_arrow || node->items.at[i].token.name != KW_COST)
            continue;
        const char *text = word_after(compiler, node, i);
        struct span at = span_of_pair(compiler, node, i);
        if (read_count(&text, &rule->common.cost) && !*text) {
            at.start = node->items.at[i - 1].cells.count
                           ? VEC_LAST(node->items.at[i - 1].cells).end.at.end
                           : node->items.at[i - 1].token.at.end;
            if (!source_file_at(&compiler->source, at.start))
                VEC_PUSH(&compiler->game->arena, compiler->game->layout.extensions, at);
            drop_items(node, i--, 2);
        } else if (!compiler->symbols[KW_COST].is_declared) {
            report_error(&compiler->report, at,
                         "'cost' needs a whole number, up to the limit of %d", MAX_RULE_COUNT);
            return false;
        }
    }
    return true;
}

bool take_extensions(struct compiler *compiler, struct rule_node *node,
                     const struct source_rule *previous, struct source_rule *rule)
{
    if (!node->items.count || node->items.count > MAX_RULE_WORDS)
        return true;
    if (!compiler->in_transformer)
        return take_cost(compiler, node, rule);
    return take_prefixes(compiler, node, previous, rule) && spread_negations(compiler, node);
}
