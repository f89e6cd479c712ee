/* Declares objects, their aliases and the legend's names, in the order written. */
#include "lang/compiler.h"

enum { MAX_SYNONYM_CHAIN = 256 }; /* Only a circle of undefined names gets this long. */

int look_through_synonyms(const struct compiler *compiler, int name)
{
    for (int steps = 0; steps < MAX_SYNONYM_CHAIN; steps++) {
        const struct symbol *symbol = &compiler->symbols[name];
        if (symbol->node || !symbol->first[SYMBOL_SYNONYM])
            break;
        name = symbol->first[SYMBOL_SYNONYM]->members.at[0];
    }
    return name;
}

static void declare(struct compiler *compiler, struct token token)
{
    struct symbol *symbol = &compiler->symbols[token.name];
    const char *text = name_text(compiler, token.name);
    if (name_is_reserved(token.name))
        report_warning(&compiler->report, token.at, "'%s' is a keyword; choose another name", text);
    if (!symbol->is_declared)
        symbol->declared_at = token.at;
    else
        report_error(&compiler->report, token.at, "'%s' is already defined, on line %d", text,
                     source_line_at(&compiler->source, symbol->declared_at.start));
}

static void define(struct compiler *compiler, struct definition definition)
{
    struct definition *kept = arena_copy(compiler->arena, &definition, 1, sizeof definition);
    if (!kept || !definition.members.count)
        return;
    struct symbol *symbol = &compiler->symbols[definition.name.name];
    symbol->is_declared = true;
    if (!symbol->first[definition.kind])
        symbol->first[definition.kind] = kept;
    VEC_PUSH(compiler->arena, compiler->definitions, kept);
}

static void define_synonym(struct compiler *compiler, struct token name, int meaning)
{
    struct definition definition = {.kind = SYMBOL_SYNONYM, .name = name};
    VEC_PUSH(compiler->arena, definition.members, meaning);
    define(compiler, definition);
}

static void add_member(struct compiler *compiler, struct definition *definition, struct token token)
{
    int name = look_through_synonyms(compiler, token.name);
    const struct symbol *symbol = &compiler->symbols[name];
    const struct definition *inner = symbol->first[SYMBOL_AGGREGATE];
    inner = symbol->node ? NULL : inner ? inner : symbol->first[SYMBOL_PROPERTY];
    if (inner && inner->kind != definition->kind) {
        report_error(&compiler->report, token.at,
                     "'%s' is defined with '%s', so it cannot be joined with '%s'",
                     name_text(compiler, token.name), inner->kind == SYMBOL_PROPERTY ? "or" : "and",
                     inner->kind == SYMBOL_PROPERTY ? "and" : "or");
        if (definition->kind == SYMBOL_PROPERTY)
            return;
        report_echo(&compiler->report, token.at, name_text(compiler, token.name));
        inner = NULL;
    }
    compiler->legend_size += inner ? inner->members.count : 1;
    if (compiler->legend_size > MAX_LEGEND_MEMBERS)
        report_fatal(&compiler->report, token.at,
                     "the legend's definitions hold more than the limit of %d names",
                     MAX_LEGEND_MEMBERS);
    else if (!inner)
        VEC_PUSH(compiler->arena, definition->members, name);
    else
        FOR_EACH (member, inner->members)
            VEC_PUSH(compiler->arena, definition->members, *member);
}

static void check_operators(struct compiler *compiler, const struct legend_node *node)
{
    FOR_EACH (joiner, node->operators) {
        if (joiner->name != KW_AND && joiner->name != KW_OR)
            report_error(&compiler->report, joiner->at, "expected 'and' or 'or', not '%s'",
                         name_text(compiler, joiner->name));
        else if (joiner->name != node->operators.at[0].name)
            report_error(&compiler->report, joiner->at, "one line cannot mix 'and' with 'or'");
    }
}

/* Drops mentions of the name being defined, each with the operator that joins it. */
static void check_operands(struct compiler *compiler, struct legend_node *node)
{
    int kept = 0;
    for (int i = 0; i < node->operands.count; i++) {
        struct token operand = node->operands.at[i];
        if (operand.name == node->name.name) {
            report_error(&compiler->report, operand.at, "'%s' cannot be defined by itself",
                         name_text(compiler, operand.name));
            continue;
        }
        if (!compiler->symbols[operand.name].is_declared)
            report_unknown_name(compiler, operand, KW_NONE, KW_NONE);
        if (kept)
            node->operators.at[kept - 1] = node->operators.at[i - 1];
        node->operands.at[kept++] = operand;
    }
    node->operands.count = kept;
    node->operators.count = MAX(kept - 1, 0);
}

static void check_definition(struct compiler *compiler, struct legend_node *node)
{
    declare(compiler, node->name);
    check_operators(compiler, node);
    check_operands(compiler, node);
    if (node->operands.count == 1)
        define_synonym(compiler, node->name, node->operands.at[0].name);
    if (!node->operators.count)
        return;
    bool is_aggregate = node->operators.at[0].name == KW_AND;
    FOR_EACH (joiner, node->operators)
        if (!is_aggregate && joiner->name != KW_OR) {
            report_echo(&compiler->report, node->name.at, "form of a definition");
            return;
        }
    struct definition definition = {.kind = is_aggregate ? SYMBOL_AGGREGATE : SYMBOL_PROPERTY,
                                    .name = node->name};
    FOR_EACH (operand, node->operands)
        if (!compiler->report.fatal)
            add_member(compiler, &definition, *operand);
    define(compiler, definition);
}

void check_legend(struct compiler *compiler)
{
    if (compiler->tree.objects.count > MAX_OBJECTS) {
        report_fatal(&compiler->report, compiler->tree.objects.at[MAX_OBJECTS].name.at,
                     "the game has more than the limit of %d objects", MAX_OBJECTS);
        return;
    }
    FOR_EACH (node, compiler->tree.objects) {
        declare(compiler, node->name);
        compiler->symbols[node->name.name].is_declared = true;
        compiler->symbols[node->name.name].node = node;
        FOR_EACH (alias, node->aliases) {
            declare(compiler, *alias);
            define_synonym(compiler, *alias, node->name.name);
        }
    }
    FOR_EACH (node, compiler->tree.legend)
        if (!compiler->report.fatal)
            check_definition(compiler, node);
}
