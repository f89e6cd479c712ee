/* The WINCONDITIONS section: `no|some|any|all NAME [on NAME]`. */
#include "lang/compiler.h"
#include "lang/syntax/scan.h"

#include <string.h>

static void check_word(struct compiler *compiler, struct token token, int index, int count)
{
    struct report *report = &compiler->report;
    if (index == 0) {
        if (token.name != KW_NO && !name_between(token.name, KW_ALL, KW_SOME))
            report_error(report, token.at, "a win condition starts with 'all', 'some' or 'no'");
    } else if (index == 2) {
        if (compiler->game->is_fork && strcmp(name_text(compiler, token.name), "in") == 0)
            report_fatal(report, token.at,
                         "pzs lacks the word 'in' of Pattern:Script, as PuzzleScript Next does");
        else if (token.name != KW_ON)
            report_error(report, token.at, "expected 'on'");
    } else if (index > 3) {
        report_error(report, (struct span){token.at.start, token.at.start},
                     "a win condition has at most four words");
    } else if (!compiler->symbols[token.name].is_declared) {
        report_unknown_name(compiler, token, KW_NONE, KW_NONE);
        if (index == 1 || count == 4)
            report_echo(report, token.at, name_text(compiler, token.name));
    } else if (!compiler->game->is_fork && scan_word(compiler->source.shape.at + token.at.start) <
                                               token.at.end - token.at.start) {
        report_error(report, token.at, "a win condition needs a name of letters and digits");
    }
}

static bool read_selector(struct compiler *compiler, struct token token, struct selector *selector)
{
    const struct symbol *symbol = &compiler->symbols[token.name];
    int_vec objects = symbol->objects;
    if (!symbol->has_objects) {
        if (!symbol->aggregate)
            return false;
        selector->needs_all = true;
        FOR_EACH (member, *symbol->aggregate)
            FOR_EACH (object, compiler->symbols[*member].objects)
                VEC_PUSH(compiler->arena, objects, *object);
    }
    selector->objects = keep_ints(compiler, objects);
    return true;
}

static void check_win_condition(struct compiler *compiler, const struct win_node *node)
{
    int count = node->words.count;
    for (int i = 0; i < count + node->ignored.count; i++)
        check_word(compiler, i < count ? node->words.at[i] : node->ignored.at[i - count], i, count);
    if (!count)
        return;
    const struct token *words = node->words.at;
    if (count == 1) {
        report_error(&compiler->report, words[0].at,
                     "expected a name, as in 'no Fruit' or 'all Target on Crate'");
        return;
    }
    struct win_condition condition = {.quantifier = words[0].name == KW_NO    ? WIN_NO
                                                    : words[0].name == KW_ALL ? WIN_ALL
                                                                              : WIN_SOME,
                                      .has_place = count == 4,
                                      .line = source_line_at(&compiler->source, words[0].at.start)};
    if (read_selector(compiler, words[1], &condition.subject) &&
        (!condition.has_place || read_selector(compiler, words[3], &condition.place)))
        VEC_PUSH(&compiler->game->arena, compiler->game->wins, condition);
}

void check_win_conditions(struct compiler *compiler)
{
    FOR_EACH (node, compiler->tree.wins)
        check_win_condition(compiler, node);
}
