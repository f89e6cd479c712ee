/* Puts objects on collision layers, and numbers them in that order. */
#include "lang/compiler.h"

#include <string.h>

struct placement {
    int layer;
    long turn; /* An object named twice takes its last place. */
};

struct layering {
    struct compiler *compiler;
    struct placement *places; /* By name. */
    int_vec named;
};

static void place(struct layering *layering, struct token token, int name, int layer)
{
    struct compiler *compiler = layering->compiler;
    struct placement *known = &layering->places[name];
    if (!compiler->symbols[name].node) {
        report_error(&compiler->report, token.at,
                     "'%s' is not an object, so it cannot have a layer", name_text(compiler, name));
        return;
    }
    if (token.at.start >= compiler->helpers_from &&
        compiler->symbols[name].declared_at.start < compiler->helpers_from) {
        report_error(&compiler->report, token.at,
                     "a program cannot move the game's '%s' to another layer",
                     name_text(compiler, name));
        return;
    }
    if (known->turn && known->layer != layer)
        report_warning(&compiler->report, token.at,
                       "'%s' is also on layer %d; only the last layer counts",
                       name_text(compiler, name), known->layer + 1);
    VEC_PUSH(compiler->arena, layering->named, name);
    *known = (struct placement){layer, layering->named.count};
}

static void place_word(struct layering *layering, struct token token, int layer)
{
    struct compiler *compiler = layering->compiler;
    int name = look_through_synonyms(compiler, token.name);
    const struct symbol *symbol = &compiler->symbols[name];
    if (symbol->node)
        place(layering, token, name, layer);
    else if (symbol->first[SYMBOL_AGGREGATE])
        report_error(&compiler->report, token.at,
                     "'%s' is defined with 'and', so its objects cannot share one layer",
                     name_text(compiler, token.name));
    else if (symbol->first[SYMBOL_PROPERTY])
        FOR_EACH (member, symbol->first[SYMBOL_PROPERTY]->members)
            place(layering, token, look_through_synonyms(compiler, *member), layer);
    else
        report_unknown_name(compiler, (struct token){token.at, name}, KW_NONE, KW_NONE);
}

static void read_layer(struct layering *layering, const token_vec *words, int layer)
{
    struct report *report = &layering->compiler->report;
    int named_before = layering->named.count;
    bool has_background = false;
    FOR_EACH (token, *words) {
        bool is_background = token->name == KW_BACKGROUND && !layering->compiler->game->is_fork;
        if (is_background ? layering->named.count > named_before : has_background)
            report_error(report, words->at[0].at, "the background needs a layer to itself");
        has_background |= is_background;
        if (layering->named.count > MAX_LEGEND_MEMBERS) {
            report_fatal(report, token->at, "the layers hold more than the limit of %d names",
                         MAX_LEGEND_MEMBERS);
            return;
        }
        place_word(layering, *token, layer);
    }
}

static void add_object(struct compiler *compiler, int name, int layer)
{
    pzs_game *game = compiler->game;
    struct symbol *symbol = &compiler->symbols[name];
    game->first_helper += symbol->declared_at.start < compiler->helpers_from;
    symbol->object = game->objects.count;
    symbol->layer = layer;
    VEC_PUSH(&game->arena, game->layers.at[layer], symbol->object);
    VEC_PUSH(compiler->arena, compiler->object_names, name);
    const char *text = name_text(compiler, name);
    const char *kept = arena_string(&game->arena, text, strlen(text));
    VEC_PUSH(&game->arena, game->objects,
             (struct object){.name = kept,
                             .written_name = symbol->node->is_from_tag
                                                 ? kept
                                                 : source_copy(&compiler->source, &game->arena,
                                                               symbol->declared_at),
                             .layer = layer});
}

void check_layers(struct compiler *compiler)
{
    pzs_game *game = compiler->game;
    int count = compiler->tree.layers.count;
    struct span heading = section_span(compiler, SECTION_LAYERS);
    if (count > MAX_LAYERS) {
        report_fatal(&compiler->report, heading, "the game has more than the limit of %d layers",
                     MAX_LAYERS);
        return;
    }
    struct layering layering = {
        .compiler = compiler,
        .places = ARENA_NEW(compiler->arena, struct placement, compiler->names.all.count)};
    if (!layering.places || !VEC_RESERVE(&game->arena, game->layers, count))
        return;
    game->layers.count = count;
    for (int layer = 0; layer < count && !compiler->report.fatal; layer++)
        read_layer(&layering, &compiler->tree.layers.at[layer], layer);
    for (int i = 0; i < layering.named.count; i++) {
        int name = layering.named.at[i];
        if (layering.places[name].turn == i + 1)
            add_object(compiler, name, layering.places[name].layer);
    }
    if (!game->objects.count) {
        report_fatal(&compiler->report, heading, "no object is on a collision layer");
        return;
    }
    FOR_EACH (node, compiler->tree.objects)
        if (compiler->symbols[node->name.name].layer < 0)
            report_error(&compiler->report, node->name.at,
                         "'%s' is on no layer; add it to COLLISIONLAYERS",
                         name_text(compiler, node->name.name));
}
