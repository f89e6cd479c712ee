/* Writes the tags out of a fork's tree, so that the later passes need not know of them. A tagged
 * object becomes its objects and a property for them all. In the legend, the sounds and the layers,
 * a tagged name becomes a list. In a rule or a win condition it becomes a property of that name;
 * what depends on a rule's direction or prefixes is left to rules/tagged.c. */
#include "lang/check/tags.h"

#include <stdlib.h>
#include <string.h>

static struct name *entry_of(struct compiler *compiler, int name)
{
    return &compiler->names.all.at[name];
}

static void mark_defined(struct compiler *compiler, struct token token)
{
    if (entry_of(compiler, token.name)->tag && token.name >= KEYWORD_COUNT)
        report_error(&compiler->report, token.at, "'%s' is already a tag or a mapping",
                     name_text(compiler, token.name));
    entry_of(compiler, token.name)->is_defined = token.name != KW_NONE;
}

static struct legend_node joined(struct compiler *compiler, struct token name, token_vec operands,
                                 int joiner)
{
    struct legend_node node = {.name = name, .operands = operands};
    for (int i = 1; i < operands.count; i++)
        VEC_PUSH(compiler->arena, node.operators, (struct token){name.at, joiner});
    return node;
}

static void define_property(struct compiler *compiler, struct token name, token_vec members)
{
    mark_defined(compiler, name);
    VEC_PUSH(compiler->arena, compiler->tree.legend, joined(compiler, name, members, KW_OR));
}

static void define_synonym(struct compiler *compiler, struct token name, struct token meaning)
{
    token_vec members = {0};
    VEC_PUSH(compiler->arena, members, meaning);
    if (members.count)
        define_property(compiler, name, members);
}

/* An object that came from a tag gives way to any later one. One that was written out stays, and
 * check_legend reports a second of that kind. */
static void add_object(struct compiler *compiler, struct object_node node,
                       const struct tag_product *product, int index)
{
    int old_number = entry_of(compiler, node.name.name)->object_number;
    struct object_node *old = old_number ? &compiler->tree.objects.at[old_number - 1] : NULL;
    if (old && !old->is_from_tag && node.is_from_tag)
        return;
    shape_figure(compiler, &node, product, index, node.is_from_tag ? old : NULL);
    mark_defined(compiler, node.name);
    FOR_EACH (alias, node.aliases)
        mark_defined(compiler, *alias);
    if (old && old->is_from_tag) {
        *old = node;
        return;
    }
    VEC_PUSH(compiler->arena, compiler->tree.objects, node);
    if (node.name.name && !compiler->arena->failed)
        entry_of(compiler, node.name.name)->object_number = compiler->tree.objects.count;
}

static void expand_object(struct compiler *compiler, const struct object_node *written)
{
    const char *name = name_text(compiler, written->name.name);
    struct tag_product product = product_of_name(compiler, compiler->arena, name, written->name.at);
    if (!product.choices.count) {
        add_object(compiler, *written, &product, 0);
        return;
    }
    token_vec members = {0};
    for (int i = 0; i < product.count && compiler->tree.objects.count <= MAX_OBJECTS; i++) {
        struct object_node node = *written;
        node.name.name = names_add(&compiler->names, product_name(&product, i, name, 1));
        node.aliases = (token_vec){0};
        node.is_from_tag = true;
        add_object(compiler, node, &product, i);
        VEC_PUSH(compiler->arena, members, node.name);
    }
    if (members.count && !entry_of(compiler, written->name.name)->is_defined)
        define_property(compiler, written->name, members);
    FOR_EACH (alias, written->aliases)
        define_synonym(compiler, *alias, written->name);
}

/* The defined names that a word stands for. If it has none, or lacks some, it is its own list, so
 * that a later pass reports it. */
static token_vec meanings_of(struct compiler *compiler, struct token token)
{
    const char *name = name_text(compiler, token.name);
    token_vec meanings = {0};
    if (strchr(name, ':') && !is_defined(compiler, name)) {
        struct tag_product product = product_of_name(compiler, compiler->arena, name, token.at);
        for (int i = 0; i < product.count && meanings.count == i; i++) {
            const char *meaning = product_name(&product, i, name, 1);
            if (is_defined(compiler, meaning))
                VEC_PUSH(compiler->arena, meanings,
                         (struct token){token.at, names_find(&compiler->names, meaning)});
        }
        if (meanings.count && meanings.count == product.count)
            return meanings;
    }
    meanings.count = 0;
    VEC_PUSH(compiler->arena, meanings, token);
    return meanings;
}

static void expand_definition(struct compiler *compiler, struct legend_node node)
{
    token_vec operands = {0};
    FOR_EACH (operand, node.operands) {
        token_vec meanings = meanings_of(compiler, *operand);
        VEC_APPEND(compiler->arena, operands, meanings);
    }
    if (operands.count > node.operands.count)
        node = joined(compiler, node.name, operands,
                      node.operators.count ? node.operators.at[0].name : KW_OR);
    else if (operands.count == node.operands.count)
        node.operands = operands;
    mark_defined(compiler, node.name);
    VEC_PUSH(compiler->arena, compiler->tree.legend, node);
}

/* Under `case_sensitive`, `Player` and `Background` keep their roles. */
static void define_role(struct compiler *compiler, int role)
{
    token_vec names = {0};
    FOR_EACH (node, compiler->tree.objects)
        VEC_PUSH(compiler->arena, names, node->name);
    FOR_EACH (node, compiler->tree.legend)
        VEC_PUSH(compiler->arena, names, node->name);
    FOR_EACH (name, names)
        if (!entry_of(compiler, role)->is_defined &&
            strcasecmp(name_text(compiler, name->name), name_text(compiler, role)) == 0)
            define_synonym(compiler, (struct token){name->at, role}, *name);
}

/* Under `case_sensitive`, a keyword may still have capitals unless something has that name. */
static void fold_keyword(struct compiler *compiler, struct token *token)
{
    if (!compiler->names.keeps_case || !token->name ||
        is_defined(compiler, name_text(compiler, token->name)))
        return;
    int lower = names_read_lower(&compiler->names, &compiler->source, token->at);
    if (lower < KEYWORD_COUNT || strncmp(name_text(compiler, lower), "sfx", 3) == 0)
        token->name = lower;
}

static void expand_sound(struct compiler *compiler, token_vec words)
{
    fold_keyword(compiler, &words.at[0]);
    token_vec meanings = meanings_of(compiler, words.at[0]);
    FOR_EACH (meaning, meanings) {
        token_vec copy = {0};
        VEC_APPEND(compiler->arena, copy, words);
        if (!copy.count || !charge_tags(compiler, meaning->at, 1 + words.count / 8))
            return;
        copy.at[0] = *meaning;
        VEC_PUSH(compiler->arena, compiler->tree.sounds, copy);
    }
}

/* `--` starts a group of layers that are drawn cell by cell. Two marks may give the order. */
static void read_layer_group(struct compiler *compiler, struct token token)
{
    static const char marks[] = "^v<>|-";
    static const enum movement ways[] = {MOVE_UP,    MOVE_DOWN, MOVE_LEFT,
                                         MOVE_RIGHT, MOVE_DOWN, MOVE_RIGHT};
    const char *text = name_text(compiler, token.name) + strlen("--");
    const char *inner = strchr(marks, text[0] ? text[0] : '>'),
               *outer = strchr(marks, text[0] && text[1] ? text[1] : 'v');
    if (!inner || !outer || ways[inner - marks] / 2 == ways[outer - marks] / 2)
        report_warning(&compiler->report, token.at,
                       "ignored: after '--' come a horizontal and a vertical direction, as '>v'");
    else
        VEC_PUSH(&compiler->game->arena, compiler->game->layer_groups,
                 (struct layer_group){compiler->tree.layers.count, ways[inner - marks],
                                      ways[outer - marks]});
}

struct keyed_layer {
    const char *key;
    int order;
    token_vec words;
};

/* What the object has in the places where the written name has the line's prefixes. */
static const char *layer_key(struct compiler *compiler, token_vec prefixes, struct token written,
                             struct token object)
{
    string_vec pattern = split_name(compiler->arena, name_text(compiler, written.name)),
               parts = split_name(compiler->arena, name_text(compiler, object.name)), key = {0};
    if (pattern.count == 1 || !prefixes.count)
        return "+";
    FOR_EACH (prefix, prefixes) {
        int i = 0;
        while (i < pattern.count && strcmp(pattern.at[i], name_text(compiler, prefix->name)) != 0)
            i++;
        if (i < MIN(pattern.count, parts.count))
            VEC_PUSH(compiler->arena, key, parts.at[i]);
    }
    return join_name(compiler->arena, key);
}

/* JavaScript lists the keys that are whole numbers first, in rising order. */
static int compare_layers(const void *a, const void *b)
{
    const struct keyed_layer *layers[] = {a, b};
    long ranks[2];
    for (int i = 0; i < 2; i++) {
        const char *key = layers[i]->key;
        size_t digits = strspn(key, "0123456789");
        bool is_number = digits && digits < 9 && !key[digits] && (*key != '0' || digits == 1);
        ranks[i] = is_number ? strtol(key, NULL, 10) - INT32_MAX : layers[i]->order;
    }
    return (ranks[0] > ranks[1]) - (ranks[0] < ranks[1]);
}

/* A property of a tagged object is opened here, since its members may go to different layers. */
static token_vec layer_members(struct compiler *compiler, struct token token, bool is_split)
{
    struct name *entry = entry_of(compiler, token.name);
    bool was_defined = entry->is_defined;
    entry->is_defined &= !is_split;
    token_vec members = meanings_of(compiler, token);
    entry_of(compiler, token.name)->is_defined = was_defined;
    return members;
}

/* `Colour -> Crate:Colour` gives a layer for each colour. */
static void expand_layer(struct compiler *compiler, token_vec words)
{
    token_vec prefixes = {0};
    VEC(struct keyed_layer) layers = {0};
    for (int i = 0; i < words.count; i++) {
        if (strncmp(name_text(compiler, words.at[i].name), "--", 2) == 0) {
            read_layer_group(compiler, words.at[i]);
            return;
        }
        if (words.at[i].name == KW_ARROW && !prefixes.count)
            prefixes = (token_vec){words.at, i, i};
    }
    FOR_EACH (prefix, prefixes)
        if (!is_defined(compiler, name_text(compiler, prefix->name)))
            report_error(&compiler->report, prefix->at, "only tags can come before a layer's '->'");
    for (int i = prefixes.count ? prefixes.count + 1 : 0; i < words.count; i++) {
        token_vec members = layer_members(compiler, words.at[i], prefixes.count);
        FOR_EACH (member, members) {
            const char *key = layer_key(compiler, prefixes, words.at[i], *member);
            int at = 0;
            while (at < layers.count && strcmp(layers.at[at].key, key) != 0)
                at++;
            if (at == layers.count && at <= MAX_LAYERS)
                VEC_PUSH(compiler->arena, layers, (struct keyed_layer){.key = key, .order = at});
            if (at < layers.count)
                VEC_PUSH(compiler->arena, layers.at[at].words, *member);
        }
    }
    if (layers.count)
        qsort(layers.at, (size_t)layers.count, sizeof *layers.at, compare_layers);
    FOR_EACH (layer, layers)
        VEC_PUSH(compiler->arena, compiler->tree.layers, layer->words);
}

/* Makes a property of a tagged name, and of what it comes to in each direction. */
static void define_mention(struct compiler *compiler, struct token token)
{
    token_vec meanings = meanings_of(compiler, token);
    if (meanings.count < 2)
        return;
    define_property(compiler, token, meanings);
    for (int way = 0; way < DIRECTION_COUNT; way++) {
        const char *turned =
            turned_name(compiler->arena, name_text(compiler, token.name), (enum movement)way);
        define_mention(compiler, (struct token){token.at, names_add(&compiler->names, turned)});
    }
}

static void expand_rule_words(struct compiler *compiler, const rule_nodes *rules)
{
    FOR_EACH (rule, *rules) {
        FOR_EACH (item, rule->items) {
            fold_keyword(compiler, &item->token);
            FOR_EACH (cell, item->cells) {
                FOR_EACH (token, cell->words) {
                    fold_keyword(compiler, token);
                    define_mention(compiler, *token);
                }
            }
        }
    }
}

void expand_tags(struct compiler *compiler)
{
    struct tree *tree = &compiler->tree;
    const struct tree written = *tree;
    read_tags(compiler);
    memset(&tree->objects, 0, sizeof tree->objects);
    memset(&tree->legend, 0, sizeof tree->legend);
    memset(&tree->sounds, 0, sizeof tree->sounds);
    memset(&tree->layers, 0, sizeof tree->layers);
    FOR_EACH (node, written.objects)
        expand_object(compiler, node);
    for (int round = 0; round < 2; round++) {
        define_role(compiler, KW_PLAYER);
        define_role(compiler, KW_BACKGROUND);
        FOR_EACH_IN (node, written.legend.at, 0, round ? 0 : written.legend.count)
            expand_definition(compiler, *node);
    }
    FOR_EACH (words, written.sounds)
        if (words->count)
            expand_sound(compiler, *words);
    FOR_EACH (words, written.layers)
        expand_layer(compiler, *words);
    expand_rule_words(compiler, &tree->rules);
    FOR_EACH (win, tree->wins)
        FOR_EACH (token, win->words)
            define_mention(compiler, *token);
    expand_rule_words(compiler, &tree->transform);
}
