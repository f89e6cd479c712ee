/* Settles what each name means in rules, win conditions and levels. */
#include "lang/compiler.h"

bool add_symbols(struct compiler *compiler, int known)
{
    struct symbol *symbols = ARENA_NEW(compiler->arena, struct symbol, compiler->names.all.count);
    if (!symbols)
        return false;
    const struct symbol blank = {.object = -1, .layer = -1, .common_layer = -1, .glyph = -1};
    for (int name = 0; name < compiler->names.all.count; name++)
        symbols[name] = name < known ? compiler->symbols[name] : blank;
    compiler->symbols = symbols;
    return true;
}

struct span section_span(const struct compiler *compiler, enum section section)
{
    FOR_EACH (heading, compiler->tree.headings)
        if (heading->name == (int)section)
            return heading->at;
    return (struct span){0, 0};
}

void report_unknown_name(struct compiler *compiler, struct token token, enum keyword first,
                         enum keyword last)
{
    if (report_is_full(&compiler->report))
        return;
    struct suggestion suggestion = {.misspelt = name_text(compiler, token.name)};
    for (int name = compiler->names.all.count - 1; name > KW_NONE; name--)
        if (compiler->symbols[name].is_declared || name_between(name, first, last))
            suggestion_offer(&suggestion, name_text(compiler, name));
    report_error(&compiler->report, token.at, "nothing is called '%s'%s", suggestion.misspelt,
                 suggestion_phrase(&suggestion));
}

int_vec keep_ints(struct compiler *compiler, int_vec ints)
{
    int *copy = arena_copy(&compiler->game->arena, ints.at, (size_t)ints.count, sizeof(int));
    return copy ? (int_vec){copy, ints.count, ints.count} : (int_vec){0};
}

/* Keeps the list in rising order, without repeats. */
static void add_object(struct compiler *compiler, int_vec *objects, int object)
{
    int place = objects->count;
    while (place && objects->at[place - 1] > object)
        place--;
    if ((place && objects->at[place - 1] == object) ||
        !VEC_RESERVE(compiler->arena, *objects, objects->count + 1))
        return;
    for (int i = objects->count++; i > place; i--)
        objects->at[i] = objects->at[i - 1];
    objects->at[place] = object;
}

static void add_named_object(struct compiler *compiler, int_vec *objects, int name)
{
    /* The reference takes an object that has no layer for the first object. */
    if (compiler->symbols[name].node)
        add_object(compiler, objects, MAX(compiler->symbols[name].object, 0));
}

static void stack_tile(struct compiler *compiler, const struct definition *aggregate)
{
    struct symbol *symbol = &compiler->symbols[aggregate->name.name];
    FOR_EACH (member, aggregate->members)
        if (!compiler->symbols[*member].node)
            return;
    symbol->has_tile = true;
    FOR_EACH (member, aggregate->members) {
        const struct symbol *part = &compiler->symbols[*member];
        int rival = -1;
        FOR_EACH (object, symbol->tile)
            if (compiler->game->objects.at[*object].layer == part->layer)
                rival = *object;
        if (rival >= 0)
            report_error(&compiler->report, aggregate->name.at,
                         "'%s' and '%s' are on one layer, so they cannot be in one cell",
                         compiler->game->objects.at[rival].name, name_text(compiler, *member));
        else if (part->object >= 0)
            VEC_PUSH(compiler->arena, symbol->tile, part->object);
        else
            report_echo(&compiler->report, aggregate->name.at, name_text(compiler, *member));
    }
}

/* The first definition wins here, though the last does in rules. */
static void resolve_tiles(struct compiler *compiler)
{
    for (int round = 0; round < 2; round++) {
        FOR_EACH (entry, compiler->definitions) {
            struct symbol *symbol = &compiler->symbols[(*entry)->name.name];
            const struct symbol *meaning = &compiler->symbols[(*entry)->members.at[0]];
            if ((*entry)->kind == SYMBOL_SYNONYM && !symbol->has_tile && meaning->has_tile) {
                symbol->has_tile = true;
                symbol->tile = meaning->tile;
            }
        }
        FOR_EACH (entry, compiler->definitions)
            if ((*entry)->kind == SYMBOL_AGGREGATE &&
                !compiler->symbols[(*entry)->name.name].has_tile)
                stack_tile(compiler, *entry);
    }
}

static void resolve_object_sets(struct compiler *compiler)
{
    FOR_EACH (entry, compiler->definitions) {
        if ((*entry)->kind == SYMBOL_AGGREGATE)
            continue;
        int_vec objects = {0};
        bool is_known = (*entry)->members.count > 1;
        FOR_EACH (member, (*entry)->members) {
            is_known |= compiler->symbols[*member].has_objects;
            FOR_EACH (object, compiler->symbols[*member].objects)
                add_object(compiler, &objects, *object);
        }
        if (is_known) {
            compiler->symbols[(*entry)->name.name].has_objects = true;
            compiler->symbols[(*entry)->name.name].objects = objects;
        }
    }
}

static void resolve_synonym(struct compiler *compiler, struct symbol *symbol, int name)
{
    const struct symbol *meaning = &compiler->symbols[name];
    if (meaning->aggregate)
        symbol->aggregate = meaning->aggregate;
    else if (meaning->property)
        symbol->property = meaning->property;
    symbol->synonym = meaning->aggregate || meaning->property ? KW_NONE
                      : meaning->synonym                      ? meaning->synonym
                                                              : name;
}

/* Members are objects already, unless a name was used before its definition or defined twice. */
static int_vec *rewrite_members(struct compiler *compiler, const struct definition *definition)
{
    int_vec *members = ARENA_NEW(compiler->arena, int_vec, 1), later = {0};
    if (!members)
        return NULL;
    FOR_EACH (member, definition->members) {
        const struct symbol *symbol = &compiler->symbols[*member];
        const int_vec *inner =
            definition->kind == SYMBOL_PROPERTY ? symbol->property : symbol->aggregate;
        if (!inner) {
            VEC_PUSH(compiler->arena, *members, symbol->synonym ? symbol->synonym : *member);
            continue;
        }
        FOR_EACH (name, *inner)
            if (later.count < MAX_OBJECTS)
                VEC_PUSH(compiler->arena, later, *name);
    }
    FOR_EACH (name, later)
        if (!int_vec_has(members, *name))
            VEC_PUSH(compiler->arena, *members, *name);
    return members;
}

static void resolve_rule_names(struct compiler *compiler)
{
    /* A second round serves names that are used before they are defined. */
    for (int round = 0; round < (compiler->report.errors ? 2 : 1); round++) {
        FOR_EACH (entry, compiler->definitions) {
            struct symbol *symbol = &compiler->symbols[(*entry)->name.name];
            if ((*entry)->kind == SYMBOL_SYNONYM)
                resolve_synonym(compiler, symbol, (*entry)->members.at[0]);
            else if ((*entry)->kind == SYMBOL_AGGREGATE)
                symbol->aggregate = rewrite_members(compiler, *entry);
            else
                symbol->property = rewrite_members(compiler, *entry);
        }
    }
    for (int name = 0; name < compiler->names.all.count; name++) {
        struct symbol *symbol = &compiler->symbols[name];
        if (!symbol->property || !symbol->property->count)
            continue;
        symbol->common_layer = compiler->symbols[symbol->property->at[0]].layer;
        FOR_EACH (member, *symbol->property)
            if (compiler->symbols[*member].layer != symbol->common_layer)
                symbol->common_layer = -1;
    }
}

static void report_missing_role(struct compiler *compiler, const char *name)
{
    struct span at = section_span(compiler, SECTION_OBJECTS);
    report_error(&compiler->report, at, "the game needs an object or a legend name called '%s'",
                 name);
    report_echo(&compiler->report, at, name);
}

static void resolve_player(struct compiler *compiler)
{
    const struct symbol *player = &compiler->symbols[KW_PLAYER];
    int_vec objects = {0};
    add_named_object(compiler, &objects, KW_PLAYER);
    add_named_object(compiler, &objects, player->synonym);
    const int_vec *lists[] = {player->aggregate, player->property};
    for (int i = 0; i < COUNT_OF(lists); i++)
        if (lists[i])
            FOR_EACH (member, *lists[i])
                add_named_object(compiler, &objects, *member);
    /* In the forks, any part of an aggregate player moves by itself. */
    pzs_game *game = compiler->game;
    game->player =
        (struct selector){keep_ints(compiler, objects), player->aggregate && !game->is_fork};
    if (!objects.count && !game->options.nokeyboard)
        report_missing_role(compiler, "player");
}

static void resolve_background(struct compiler *compiler)
{
    const struct symbol *background = &compiler->symbols[KW_BACKGROUND];
    int name = compiler->object_names.at[0];
    if (background->node) {
        name = KW_BACKGROUND;
    } else if (background->synonym) {
        name = background->synonym;
    } else if (background->property && background->property->count) {
        name = background->property->at[0];
        if (background->common_layer < 0)
            report_error(&compiler->report, background->declared_at,
                         "the background's objects must all be on one layer");
    } else if (background->aggregate) {
        report_error(&compiler->report, background->declared_at,
                     "the background cannot be defined with 'and'");
    } else {
        report_missing_role(compiler, "background");
    }
    compiler->game->background = compiler->symbols[name].object;
    compiler->game->background_layer = compiler->symbols[name].layer;
}

void resolve_symbols(struct compiler *compiler)
{
    FOR_EACH (node, compiler->tree.objects) {
        struct symbol *symbol = &compiler->symbols[node->name.name];
        symbol->has_objects = symbol->has_tile = true;
        add_named_object(compiler, &symbol->objects, node->name.name);
        if (symbol->object >= 0)
            symbol->tile = symbol->objects;
    }
    resolve_tiles(compiler);
    resolve_object_sets(compiler);
    resolve_rule_names(compiler);
    resolve_player(compiler);
    resolve_background(compiler);
}
