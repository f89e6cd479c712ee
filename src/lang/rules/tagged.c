/* Expands the tags of a fork's rule that depend on its prefixes or its direction, in the steps and
 * the order of PuzzleScript Next:
 *
 *   1. one rule for each value of the tags before the first bracket;
 *   2. one for each direction, in which `Arrow:>` becomes `Arrow:up`;
 *   3. one for each meaning of a name on the left that no property stands for;
 *   4. one for each side of the first axis that a name has, as in `Arrow:horizontal`;
 *   5. any other name that is not defined stands for all its meanings at once.
 *
 * The names in between need not be defined, so they are kept as strings. */
#include "lang/check/tags.h"
#include "lang/rules/rule.h"

#include <string.h>

struct tagged_rule {
    struct compiler *compiler;
    const struct source_rule *rule;
    struct expansion *out;
    struct arena *arena;
    enum movement direction;
};

static bool is_declared(const struct tagged_rule *tagged, const char *name)
{
    return tagged->compiler->symbols[names_find(&tagged->compiler->names, name)].is_declared;
}

/* A name for each of the rule's terms. NULL once the work must stop. */
static const char **copy_names(struct tagged_rule *tagged, const char *const *names)
{
    int count = tagged->rule->pattern.terms.count;
    if (!charge_tags(tagged->compiler, tagged->rule->at, 1 + count / 16))
        return NULL;
    return arena_copy(tagged->arena, names, (size_t)count + 1, sizeof *names);
}

static bool add_terms(struct tagged_rule *tagged, struct pattern *pattern, int modifier,
                      const char *name)
{
    struct compiler *compiler = tagged->compiler;
    if (modifier == KW_ELLIPSIS || is_declared(tagged, name)) {
        VEC_PUSH(tagged->arena, pattern->terms,
                 (struct term){modifier, names_find(&compiler->names, name)});
        return true;
    }
    struct tag_product product = product_of_name(compiler, tagged->arena, name, tagged->rule->at);
    for (int i = 0; i < product.count; i++) {
        const char *meaning = product_name(&product, i, name, 1);
        if (!is_declared(tagged, meaning)) {
            report_error(&compiler->report, tagged->rule->at,
                         "with its tags filled in, this rule names '%s', which is no object",
                         meaning);
            return false;
        }
        add_terms(tagged, pattern, modifier, meaning);
    }
    return product.count > 0;
}

static void add_pattern(struct tagged_rule *tagged, const char *const *names)
{
    const struct pattern *written = &tagged->rule->pattern;
    struct directed_pattern result = {{.has_right_side = written->has_right_side},
                                      tagged->direction};
    struct pattern *pattern = &result.pattern;
    FOR_EACH (from, written->cells) {
        struct pattern_cell cell = {.ends_part = from->ends_part};
        for (enum side side = LEFT; side < SIDES; side++) {
            cell.side[side].first = pattern->terms.count;
            FOR_EACH_TERM (term, written, from, side)
                if (!add_terms(tagged, pattern, term->modifier, names[term - written->terms.at]))
                    return;
            cell.side[side].count = pattern->terms.count - cell.side[side].first;
        }
        VEC_PUSH(tagged->arena, pattern->cells, cell);
    }
    if (!tagged->arena->failed)
        VEC_PUSH(tagged->arena, tagged->out->patterns, result);
}

static void expand_axis(struct tagged_rule *tagged, const char *const *names)
{
    static const char axes[] = " horizontal horizontal_par horizontal_perp vertical vertical_par"
                               " vertical_perp orthogonal ";
    const char *axis = NULL;
    int count = tagged->rule->pattern.terms.count;
    for (int i = 0; i < count && !axis; i++) {
        string_vec parts =
            strchr(names[i], ':') ? split_name(tagged->arena, names[i]) : (string_vec){0};
        for (int part = parts.count - 1; part > 0; part--)
            axis = has_word(axes, parts.at[part]) ? parts.at[part] : axis;
    }
    if (!axis) {
        add_pattern(tagged, names);
        return;
    }
    for (int way = *axis == 'h' ? MOVE_LEFT : MOVE_UP;
         way <= (*axis == 'v' ? MOVE_DOWN : MOVE_RIGHT); way++) {
        const char **chosen = copy_names(tagged, names);
        for (int i = 0; chosen && i < count; i++) {
            string_vec parts = split_name(tagged->arena, names[i]);
            int part = 1;
            while (part < parts.count && strcmp(parts.at[part], axis) != 0)
                part++;
            if (part < parts.count) {
                parts.at[part] = movement_name((enum movement)way);
                chosen[i] = join_name(tagged->arena, parts);
            }
        }
        if (chosen)
            add_pattern(tagged, chosen);
    }
}

/* Settles the left side's terms from `first` on. The same name in the same place on the right
 * takes the same meaning. */
static void expand_left_side(struct tagged_rule *tagged, const char *const *names, int first)
{
    const struct pattern *pattern = &tagged->rule->pattern;
    FOR_EACH (cell, pattern->cells) {
        FOR_EACH_TERM (term, pattern, cell, LEFT) {
            int index = (int)(term - pattern->terms.at), place = index - cell->side[LEFT].first;
            if (index < first || term->modifier == KW_NO || term->modifier == KW_ELLIPSIS ||
                is_declared(tagged, names[index]))
                continue;
            int twin = cell->side[RIGHT].first + place;
            bool has_twin =
                place < cell->side[RIGHT].count && strcmp(names[twin], names[index]) == 0;
            struct tag_product product =
                product_of_name(tagged->compiler, tagged->arena, names[index], tagged->rule->at);
            const char **chosen = copy_names(tagged, names);
            for (int i = 0; chosen && i < product.count && !tagged->compiler->report.fatal; i++) {
                chosen[index] = product_name(&product, i, names[index], 1);
                chosen[has_twin ? twin : index] = chosen[index];
                expand_left_side(tagged, chosen, index + 1);
            }
            return;
        }
    }
    expand_axis(tagged, names);
}

bool has_relative_tag(const struct compiler *compiler, int name)
{
    const char *text = name_text(compiler, name);
    string_vec parts = strchr(text, ':') ? split_name(compiler->arena, text) : (string_vec){0};
    FOR_EACH (part, parts)
        if (is_relative_tag(*part))
            return true;
    return false;
}

bool has_tags(const struct compiler *compiler, const struct source_rule *rule)
{
    FOR_EACH (term, rule->pattern.terms)
        if (strchr(name_text(compiler, term->name), ':') || compiler->names.all.at[term->name].tag)
            return compiler->game->is_fork;
    return rule->prefixes.count > 0;
}

void expand_rule_tags(struct compiler *compiler, const struct source_rule *rule,
                      struct expansion *out)
{
    struct tagged_rule tagged = {compiler, rule, out, &out->arena, MOVE_UP};
    const struct pattern *pattern = &rule->pattern;
    string_vec prefixes = {0};
    FOR_EACH (prefix, rule->prefixes)
        VEC_PUSH(tagged.arena, prefixes, name_text(compiler, *prefix));
    struct tag_product product = product_of_tags(compiler, tagged.arena, prefixes, rule->at);
    const char **names = ARENA_NEW(tagged.arena, const char *, pattern->terms.count + 1);
    for (int outcome = 0; names && outcome < product.count; outcome++) {
        FOR_EACH (direction, rule->directions) {
            if (!charge_tags(compiler, rule->at, 1 + pattern->terms.count / 4))
                return;
            tagged.direction = (enum movement) * direction;
            for (int i = 0; i < pattern->terms.count; i++) {
                const char *name = name_text(compiler, pattern->terms.at[i].name);
                names[i] = turned_name(tagged.arena, product_name(&product, outcome, name, 0),
                                       tagged.direction);
            }
            expand_left_side(&tagged, names, 0);
        }
    }
}
