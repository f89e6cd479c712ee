/* What a tagged name stands for. The order of the outcomes, and their repeats, are those of
 * PuzzleScript Next: rules pair the members of two properties by position, so both matter. */
#include "lang/check/tags.h"

#include <string.h>

const struct tag *find_tag(const struct compiler *compiler, const char *name)
{
    return compiler->names.all.at[names_find(&compiler->names, name)].tag;
}

bool is_defined(const struct compiler *compiler, const char *name)
{
    const struct name *entry = &compiler->names.all.at[names_find(&compiler->names, name)];
    return entry->is_defined || entry->tag;
}

bool charge_tags(struct compiler *compiler, struct span at, long names)
{
    if ((compiler->tagged_names += names) > MAX_TAGGED_NAMES && !compiler->report.fatal)
        report_fatal(&compiler->report, at, "with this, the tags expand past the limit of %d names",
                     MAX_TAGGED_NAMES);
    return !compiler->report.fatal && !compiler->arena->failed;
}

string_vec split_name(struct arena *arena, const char *name)
{
    string_vec parts = {0};
    for (;; name++) {
        size_t length = strcspn(name, ":");
        const char *part = arena_string(arena, name, length);
        VEC_PUSH(arena, parts, part ? part : "");
        if (!*(name += length))
            return parts;
    }
}

const char *join_name(struct arena *arena, string_vec parts)
{
    size_t length = 1;
    FOR_EACH (part, parts)
        length += strlen(*part) + 1;
    char *name = ARENA_NEW(arena, char, length), *end = name;
    for (int i = 0; name && i < parts.count; i++)
        end = stpcpy(i ? stpcpy(end, ":") : end, parts.at[i]);
    return name ? name : "";
}

static const char *const relative_tags[] = {"^", "v", "<", ">", "parallel", "perpendicular"};

bool is_relative_tag(const char *part)
{
    for (int i = 0; i < COUNT_OF(relative_tags); i++)
        if (strcmp(part, relative_tags[i]) == 0)
            return true;
    return false;
}

const char *turned_name(struct arena *arena, const char *name, enum movement direction)
{
    static const char *const turned[DIRECTION_COUNT][COUNT_OF(relative_tags)] = {
        {"left", "right", "down", "up", "vertical_par", "horizontal_perp"},
        {"right", "left", "up", "down", "vertical_par", "horizontal_perp"},
        {"down", "up", "right", "left", "horizontal_par", "vertical_perp"},
        {"up", "down", "left", "right", "horizontal_par", "vertical_perp"}};
    if (!strchr(name, ':'))
        return name;
    string_vec parts = split_name(arena, name);
    FOR_EACH (part, parts)
        for (int i = 0; i < COUNT_OF(relative_tags); i++)
            if (strcmp(*part, relative_tags[i]) == 0)
                *part = turned[direction][i];
    return join_name(arena, parts);
}

/* A value that is itself a tag stands for that tag's values. */
static void add_value(struct compiler *compiler, struct arena *arena, string_vec *values,
                      const char *value, struct span at)
{
    const struct tag *tag = find_tag(compiler, value);
    if (!tag || tag->from)
        VEC_PUSH(arena, *values, value);
    else if (charge_tags(compiler, at, tag->values.count))
        VEC_APPEND(arena, *values, tag->values);
}

static void count_outcomes(struct tag_product *product, struct span at)
{
    long count = 1, size = product->parts.count + product->choices.count;
    FOR_EACH (choice, product->choices)
        count = MIN(count * choice->values.count, MAX_TAGGED_NAMES + 1L);
    /* A name of a few parts counts once, and a longer one in proportion. */
    bool fits = charge_tags(product->compiler, at, count * (1 + size * size / 64));
    product->count = fits && !product->arena->failed ? (int)count : 0;
}

struct tag_product product_of_name(struct compiler *compiler, struct arena *arena, const char *name,
                                   struct span at)
{
    static const char *const directions[] = {"up", "down", "left", "right"};
    enum { TAGS, MAPPINGS, DIRECTIONS, ROUNDS };
    struct tag_product product = {
        .compiler = compiler, .arena = arena, .parts = split_name(arena, name)};
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 1; i < product.parts.count; i++) {
            struct tag_choice choice = {.part = product.parts.at[i]};
            const struct tag *tag = find_tag(compiler, choice.part);
            if (round == TAGS && tag && !tag->from)
                choice.values = tag->values;
            else if (round == MAPPINGS && tag && tag->from)
                FOR_EACH (value, tag->values)
                    add_value(compiler, arena, &choice.values, *value, at);
            else if (round == DIRECTIONS && is_relative_tag(choice.part))
                choice.values =
                    (string_vec){(const char **)directions, DIRECTION_COUNT, DIRECTION_COUNT};
            else if (round == DIRECTIONS && has_word(" horizontal vertical ", choice.part))
                choice.values =
                    (string_vec){(const char **)directions + (*choice.part == 'h' ? 2 : 0), 2, 2};
            if (choice.values.count)
                VEC_PUSH(arena, product.choices, choice);
        }
    }
    count_outcomes(&product, at);
    return product;
}

struct tag_product product_of_tags(struct compiler *compiler, struct arena *arena, string_vec tags,
                                   struct span at)
{
    struct tag_product product = {.compiler = compiler, .arena = arena};
    FOR_EACH (name, tags)
        VEC_PUSH(arena, product.choices,
                 (struct tag_choice){*name, find_tag(compiler, *name)->values});
    count_outcomes(&product, at);
    return product;
}

/* Of the first choice for this part; NULL if there is none. */
static const char *chosen_value(const struct tag_product *product, int index, const char *part)
{
    const char *value = NULL;
    for (int i = product->choices.count - 1; i >= 0; i--) {
        const struct tag_choice *choice = &product->choices.at[i];
        if (strcmp(choice->part, part) == 0)
            value = choice->values.at[index % choice->values.count];
        index /= choice->values.count;
    }
    return value;
}

const char *product_part(const struct tag_product *product, int index, const char *part)
{
    const char *value = chosen_value(product, index, part);
    const struct tag *mapping = value ? NULL : find_tag(product->compiler, part);
    const char *key = mapping && mapping->from ? chosen_value(product, index, mapping->from) : NULL;
    for (int i = 0; key && i < mapping->keys.count; i++)
        if (strcmp(mapping->keys.at[i], key) == 0)
            return mapping->values.at[i];
    return value ? value : part;
}

const char *product_name(const struct tag_product *product, int index, const char *name, int first)
{
    if (!product->choices.count)
        return name;
    string_vec parts = split_name(product->arena, name);
    for (int i = first; i < parts.count; i++)
        parts.at[i] = product_part(product, index, parts.at[i]);
    return join_name(product->arena, parts);
}

static void define_tag(struct compiler *compiler, int name, struct tag tag)
{
    if (name && tag.values.count)
        compiler->names.all.at[name].tag = arena_copy(compiler->arena, &tag, 1, sizeof tag);
}

static bool is_mark(const struct compiler *compiler, const token_vec *words, int index,
                    const char *mark)
{
    return index < words->count && strcmp(name_text(compiler, words->at[index].name), mark) == 0;
}

static bool is_new_name(struct compiler *compiler, struct token token)
{
    const char *text = name_text(compiler, token.name);
    bool is_taken =
        find_tag(compiler, text) || token.name == KW_PLAYER || token.name == KW_BACKGROUND;
    if (is_taken)
        report_error(&compiler->report, token.at, "the name '%s' is already in use", text);
    return !is_taken;
}

static void read_tag(struct compiler *compiler, const token_vec *words)
{
    struct tag tag = {0};
    if (words->count < 3 || !is_mark(compiler, words, 1, "=")) {
        report_error(&compiler->report, words->at[0].at,
                     "a tag is defined by its values, as in 'Colour = red green blue'");
        return;
    }
    FOR_EACH_IN (value, words->at, 2, words->count - 2)
        add_value(compiler, compiler->arena, &tag.values, name_text(compiler, value->name),
                  value->at);
    if (is_new_name(compiler, words->at[0]))
        define_tag(compiler, words->at[0].name, tag);
}

static bool has_string(string_vec strings, const char *string)
{
    FOR_EACH (other, strings)
        if (strcmp(*other, string) == 0)
            return true;
    return false;
}

static void read_mapping(struct compiler *compiler, const token_vec *head, const token_vec *pairs)
{
    struct report *report = &compiler->report;
    struct tag mapping = {.from = name_text(compiler, head->at[0].name)};
    const struct tag *from = find_tag(compiler, mapping.from);
    int count = pairs->count / 2;
    if (!from || from->from) {
        report_error(report, head->at[0].at, "'%s' is not a tag", mapping.from);
        return;
    }
    if (pairs->count % 2 == 0 || !is_mark(compiler, pairs, count, "->")) {
        report_error(report, pairs->at[0].at,
                     "a mapping needs as many values after '->' as before");
        return;
    }
    for (int i = 0;
         i < count && charge_tags(compiler, pairs->at[i].at, 1 + from->values.count / 64); i++) {
        const char *key = name_text(compiler, pairs->at[i].name);
        if (!has_string(from->values, key) || has_string(mapping.keys, key)) {
            report_error(report, pairs->at[i].at, "expected a value of '%s', each at most once",
                         mapping.from);
            return;
        }
        VEC_PUSH(compiler->arena, mapping.keys, key);
        VEC_PUSH(compiler->arena, mapping.values,
                 name_text(compiler, pairs->at[count + 1 + i].name));
    }
    if (!compiler->arena->failed && is_new_name(compiler, head->at[2]))
        define_tag(compiler, head->at[2].name, mapping);
}

void read_tags(struct compiler *compiler)
{
    static const char *const clockwise[] = {"up", "right", "down", "left"};
    static const char *const horizontal[] = {"right", "left"};
    static const char *const vertical[] = {"up", "down"};
    define_tag(compiler, names_add(&compiler->names, "directions"),
               (struct tag){.values = {(const char **)clockwise, 4, 4}});
    define_tag(compiler, KW_HORIZONTAL, (struct tag){.values = {(const char **)horizontal, 2, 2}});
    define_tag(compiler, KW_VERTICAL, (struct tag){.values = {(const char **)vertical, 2, 2}});
    FOR_EACH (words, compiler->tree.tags)
        read_tag(compiler, words);
    for (int i = 0; i < compiler->tree.mappings.count; i++) {
        const token_vec *head = &compiler->tree.mappings.at[i];
        if (head->count == 3 && is_mark(compiler, head, 1, "=>") &&
            i + 1 < compiler->tree.mappings.count)
            read_mapping(compiler, head, &compiler->tree.mappings.at[++i]);
        else
            report_error(&compiler->report, head->at[0].at,
                         "a mapping has two lines, as 'Colour => Next' and 'red blue -> blue red'");
    }
}
