/* Expands a rule into concrete ones: one for each direction, for each meaning of a movement such
 * as `moving`, and for each member of a property that inference needs. Their order is the
 * reference's, since it decides which match is applied first. */
#include "base/hash.h"
#include "lang/rules/rule.h"

#include <string.h>

/* An open choice on the left side, and the value it has at the moment. */
struct choice {
    const struct pattern_cell *cell;
    struct term open;
    int index, count;
};

typedef VEC(struct choice) choice_vec;

struct expander {
    struct compiler *compiler;
    const struct source_rule *rule;
    struct expansion *out;
    struct arena *arena;
    enum movement direction;
    bool is_mirrored;
    const struct pattern *written;
    struct pattern pattern; /* Turned to the direction, with its choices still open. */
    choice_vec movements, properties;
    int_vec inferred; /* Properties that some cell has on the right only. */
    bool is_mapped;   /* One choice settles all properties; see find_mapping. */
};

static int absolute_modifier(int modifier, enum movement direction)
{
    static const int turned[DIRECTION_COUNT][6] = {
        {KW_LEFT, KW_RIGHT, KW_DOWN, KW_UP, PARALLEL_VERTICAL, PERPENDICULAR_HORIZONTAL},
        {KW_RIGHT, KW_LEFT, KW_UP, KW_DOWN, PARALLEL_VERTICAL, PERPENDICULAR_HORIZONTAL},
        {KW_DOWN, KW_UP, KW_RIGHT, KW_LEFT, PARALLEL_HORIZONTAL, PERPENDICULAR_VERTICAL},
        {KW_UP, KW_DOWN, KW_LEFT, KW_RIGHT, PARALLEL_HORIZONTAL, PERPENDICULAR_VERTICAL}};
    return is_relative(modifier) ? turned[direction][modifier - KW_TURN_LEFT] : modifier;
}

/* How many movements the modifier can mean; 0 if it is not open. */
static int movement_count(int modifier)
{
    if (modifier == KW_MOVING)
        return MOVEMENT_COUNT;
    if (modifier == KW_ORTHOGONAL)
        return DIRECTION_COUNT;
    return modifier == KW_HORIZONTAL || modifier == KW_VERTICAL || modifier >= KEYWORD_COUNT ? 2
                                                                                             : 0;
}

static int chosen_movement(const struct choice *choice)
{
    int open = choice->open.modifier;
    bool is_horizontal =
        open == KW_HORIZONTAL || open == PARALLEL_HORIZONTAL || open == PERPENDICULAR_HORIZONTAL;
    return (is_horizontal ? KW_LEFT : KW_UP) + choice->index;
}

static bool charge(struct expander *expander, long rules, long terms)
{
    struct expansion *out = expander->out;
    out->rules_so_far += rules;
    out->terms_so_far += terms;
    if (out->rules_so_far > MAX_EXPANDED_RULES || out->terms_so_far > MAX_EXPANDED_TERMS)
        report_fatal(&expander->compiler->report, expander->rule->at,
                     "with this one, the rules expand past the limit of %d rules or %d names",
                     MAX_EXPANDED_RULES, MAX_EXPANDED_TERMS);
    return !expander->compiler->report.fatal && !expander->arena->failed;
}

static void add_plain_term(struct expander *expander, int modifier, int name)
{
    const struct symbol *symbol = &expander->compiler->symbols[name];
    if (symbol->synonym)
        name = symbol->synonym;
    const int_vec *members = modifier == KW_NO ? expander->compiler->symbols[name].property : NULL;
    if (!charge(expander, 0, members ? members->count : 1))
        return;
    if (!members)
        VEC_PUSH(expander->arena, expander->pattern.terms, (struct term){modifier, name});
    else
        FOR_EACH (member, *members)
            VEC_PUSH(expander->arena, expander->pattern.terms, (struct term){modifier, *member});
}

/* An aggregate's first member takes its place, and the others go to the end of the cell. */
static struct term_range add_plain_terms(struct expander *expander, const struct pattern_cell *cell,
                                         enum side side, enum movement direction)
{
    struct compiler *compiler = expander->compiler;
    int first = expander->pattern.terms.count;
    for (int round = 0; round < 2; round++) {
        FOR_EACH_TERM (term, expander->written, cell, side) {
            const int_vec *members = compiler->symbols[term->name].aggregate;
            int modifier = absolute_modifier(term->modifier, direction);
            if (members && modifier == KW_NO)
                report_error(&compiler->report, expander->rule->at,
                             "'no' cannot apply to '%s', which is defined with 'and'",
                             name_text(compiler, term->name));
            if (round == 0)
                add_plain_term(expander, modifier,
                               members && members->count ? members->at[0] : term->name);
            for (int i = 1; round == 1 && members && i < members->count; i++)
                add_plain_term(expander, modifier, members->at[i]);
        }
    }
    return (struct term_range){first, expander->pattern.terms.count - first};
}

static bool has_ellipsis(const struct pattern *pattern)
{
    FOR_EACH (cell, pattern->cells)
        if (cell->side[LEFT].count && pattern->terms.at[cell->side[LEFT].first].name == KW_ELLIPSIS)
            return true;
    return false;
}

/* Rules that face up or left are mirrored to face down or right, unless they have an ellipsis. */
static void turn_pattern(struct expander *expander, enum movement direction)
{
    const struct pattern *written = expander->written;
    bool is_mirrored = (direction == MOVE_UP || direction == MOVE_LEFT) && !has_ellipsis(written);
    expander->direction = is_mirrored ? direction + 1 : direction;
    expander->is_mirrored = is_mirrored;
    expander->pattern = (struct pattern){.has_right_side = written->has_right_side};
    for (int first = 0, last = 0; first < written->cells.count; first = ++last) {
        while (!written->cells.at[last].ends_part)
            last++;
        for (int i = first; i <= last; i++) {
            const struct pattern_cell *from =
                &written->cells.at[is_mirrored ? first + last - i : i];
            struct pattern_cell cell = {.ends_part = i == last};
            for (enum side side = LEFT; side < SIDES; side++)
                cell.side[side] = add_plain_terms(expander, from, side, direction);
            VEC_PUSH(expander->arena, expander->pattern.cells, cell);
        }
    }
}

static bool is_property(const struct expander *expander, const struct term *term)
{
    return term->modifier != KW_RANDOM && expander->compiler->symbols[term->name].property;
}

static bool has_property(const struct expander *expander, const struct pattern_cell *cell, int name)
{
    FOR_EACH_TERM (term, &expander->pattern, cell, LEFT)
        if (term->name == name && term->modifier != KW_RANDOM)
            return true;
    return false;
}

static void add_choice(struct expander *expander, choice_vec *choices, struct choice choice)
{
    FOR_EACH (old, *choices)
        if (old->cell == choice.cell && old->open.name == choice.open.name &&
            old->open.modifier == choice.open.modifier)
            return;
    VEC_PUSH(expander->arena, *choices, choice);
}

/* Earlier choices vary more slowly: for movements the last cell's, for properties the first's. */
static void find_choices(struct expander *expander)
{
    const struct pattern *pattern = &expander->pattern;
    expander->movements.count = expander->properties.count = expander->inferred.count = 0;
    for (int i = pattern->cells.count - 1; i >= 0; i--) {
        const struct pattern_cell *cell = &pattern->cells.at[i];
        FOR_EACH_TERM (term, pattern, cell, LEFT)
            if (movement_count(term->modifier))
                add_choice(expander, &expander->movements,
                           (struct choice){cell, *term, 0, movement_count(term->modifier)});
        FOR_EACH_TERM (term, pattern, cell, RIGHT)
            if (is_property(expander, term) && !has_property(expander, cell, term->name))
                VEC_PUSH(expander->arena, expander->inferred, term->name);
    }
    FOR_EACH (cell, pattern->cells) {
        FOR_EACH_TERM (term, pattern, cell, LEFT) {
            const struct symbol *symbol = &expander->compiler->symbols[term->name];
            if (is_property(expander, term) &&
                (symbol->common_layer < 0 || int_vec_has(&expander->inferred, term->name)))
                add_choice(
                    expander, &expander->properties,
                    (struct choice){cell, {KW_NONE, term->name}, 0, symbol->property->count});
        }
    }
}

/* In the forks, `[ Cat ] -> [ Dog ]` pairs the members of two properties by their positions, if all
 * properties have as many members and none is on both sides. */
static void find_mapping(struct expander *expander)
{
    const struct pattern *pattern = &expander->pattern;
    int_vec names[SIDES] = {{0}, {0}};
    int count = 0;
    expander->is_mapped = false;
    FOR_EACH (cell, pattern->cells) {
        for (enum side side = LEFT; side < SIDES; side++) {
            FOR_EACH_TERM (term, pattern, cell, side) {
                if (!is_property(expander, term))
                    continue;
                int members = expander->compiler->symbols[term->name].property->count;
                if ((count && members != count) || int_vec_has(&names[!side], term->name))
                    return;
                count = members;
                VEC_PUSH(expander->arena, names[side], term->name);
            }
        }
    }
    if (!names[LEFT].count || !names[RIGHT].count)
        return;
    expander->properties.count = 0;
    VEC_PUSH(expander->arena, expander->properties, (struct choice){.count = count});
    expander->is_mapped = expander->properties.count > 0;
}

/* The choice in the same cell, else the only one for this name. `modifier` is KW_NONE for
 * properties. */
static const struct choice *infer_by_name(const choice_vec *choices,
                                          const struct pattern_cell *cell, int modifier, int name)
{
    const struct choice *found = NULL;
    int count = 0;
    FOR_EACH (choice, *choices) {
        if (choice->open.modifier != modifier || (name && choice->open.name != name))
            continue;
        if (name && choice->cell == cell)
            return choice;
        found = choice;
        count++;
    }
    return count == 1 ? found : NULL;
}

/* For each term, the choices that settle it. */
struct binding {
    const struct choice *movement, *property;
};

static bool bind_term(struct expander *expander, const struct pattern_cell *cell,
                      const struct term *term, struct binding *binding)
{
    struct compiler *compiler = expander->compiler;
    const char *name = name_text(compiler, term->name);
    if (movement_count(term->modifier)) {
        binding->movement = infer_by_name(&expander->movements, cell, term->modifier, term->name);
        if (!binding->movement)
            binding->movement = infer_by_name(&expander->movements, cell, term->modifier, KW_NONE);
        if (!binding->movement) {
            report_fatal(&compiler->report, expander->rule->at,
                         "cannot tell which way '%s' should move: the left side needs that "
                         "movement in the same cell, or just once",
                         name);
            return false;
        }
    }
    if (!is_property(expander, term))
        return true;
    binding->property = expander->is_mapped
                            ? expander->properties.at
                            : infer_by_name(&expander->properties, cell, KW_NONE, term->name);
    if (binding->property || !int_vec_has(&expander->inferred, term->name))
        return true;
    report_error(&compiler->report, expander->rule->at,
                 "cannot tell which '%s' is meant: the left side needs it in the same cell, or "
                 "just once",
                 name);
    return false;
}

static bool next_choices(choice_vec *choices)
{
    for (int i = choices->count - 1; i >= 0; i--) {
        if (++choices->at[i].index < choices->at[i].count)
            return true;
        choices->at[i].index = 0;
    }
    return false;
}

/* Whether the left side mentions the layer, even with `no`. */
static bool mentions_layer(const struct compiler *compiler, const struct pattern *pattern,
                           const struct pattern_cell *cell, int layer)
{
    FOR_EACH_TERM (term, pattern, cell, LEFT) {
        const struct symbol *symbol = &compiler->symbols[term->name];
        if (symbol->node ? symbol->layer == layer
                         : symbol->property && symbol->common_layer == layer)
            return true;
    }
    return false;
}

/* An object that appears from nowhere does not inherit the movement of what it replaces. */
static void stop_new_objects(const struct compiler *compiler, struct pattern *pattern)
{
    FOR_EACH (cell, pattern->cells) {
        FOR_EACH_TERM (term, pattern, cell, RIGHT) {
            const struct symbol *symbol = &compiler->symbols[term->name];
            if (!term->modifier && symbol->node && !symbol->property &&
                !mentions_layer(compiler, pattern, cell, symbol->layer))
                term->modifier = KW_STATIONARY;
        }
    }
}

static void add_variant(struct expander *expander, const struct binding *bindings)
{
    struct variant variant = {expander->pattern, expander->direction, 0, expander->is_mirrored};
    int count = variant.pattern.terms.count;
    struct term *terms =
        arena_copy(expander->arena, variant.pattern.terms.at, (size_t)count, sizeof *terms);
    if (!terms)
        return;
    for (int i = 0; i < count; i++) {
        const struct choice *property = bindings[i].property;
        if (bindings[i].movement)
            terms[i].modifier = chosen_movement(bindings[i].movement);
        if (property)
            terms[i].name =
                expander->compiler->symbols[terms[i].name].property->at[property->index];
    }
    variant.pattern.terms.at = terms;
    if (!expander->rule->is_late)
        stop_new_objects(expander->compiler, &variant.pattern);
    for (int i = 0; i < count; i++)
        variant.hash =
            hash_step(variant.hash, (uint64_t)terms[i].name << 8 | (uint64_t)terms[i].modifier);
    VEC_PUSH(expander->arena, expander->out->variants, variant);
}

static void expand_choices(struct expander *expander)
{
    const struct pattern *pattern = &expander->pattern;
    struct binding *bindings = ARENA_NEW(expander->arena, struct binding, pattern->terms.count);
    if (!bindings)
        return;
    FOR_EACH (cell, pattern->cells)
        for (enum side side = LEFT; side < SIDES; side++)
            FOR_EACH_TERM (term, pattern, cell, side)
                if (!bind_term(expander, cell, term, &bindings[term - pattern->terms.at]))
                    return;
    long count = 1;
    FOR_EACH (choice, expander->movements)
        count = MIN(count * choice->count, MAX_EXPANDED_RULES + 1);
    FOR_EACH (choice, expander->properties)
        count = MIN(count * choice->count, MAX_EXPANDED_RULES + 1);
    if (!count || !charge(expander, count, count * (pattern->terms.count + pattern->cells.count)))
        return;
    do
        add_variant(expander, bindings);
    while (next_choices(&expander->properties) || next_choices(&expander->movements));
}

static bool is_same(const struct variant *a, const struct variant *b, bool is_directed)
{
    const struct pattern *x = &a->pattern, *y = &b->pattern;
    if (a->hash != b->hash || x->terms.count != y->terms.count ||
        (is_directed && a->direction != b->direction))
        return false;
    for (int i = 0; i < x->cells.count; i++)
        if (memcmp(x->cells.at[i].side, y->cells.at[i].side, sizeof x->cells.at[i].side) != 0)
            return false;
    return memcmp(x->terms.at, y->terms.at, (size_t)x->terms.count * sizeof *x->terms.at) == 0;
}

/* Of equal variants the last stays. */
static void drop_repeats(struct expansion *out, bool is_directed)
{
    int count = out->variants.count, first_kept = count;
    if (count < 2)
        return;
    size_t slot_count = 2 * (size_t)count;
    const struct variant **slots = ARENA_NEW(&out->arena, const struct variant *, slot_count);
    for (int i = count - 1; slots && i >= 0; i--) {
        const struct variant *variant = &out->variants.at[i];
        size_t slot = variant->hash % slot_count;
        while (slots[slot] && !is_same(slots[slot], variant, is_directed))
            slot = (slot + 1) % slot_count;
        if (!slots[slot]) {
            out->variants.at[--first_kept] = *variant;
            slots[slot] = &out->variants.at[first_kept];
        }
    }
    out->variants.at += first_kept;
    out->variants.count = out->variants.room = count - first_kept;
}

static void expand_pattern(struct expander *expander, const struct pattern *written,
                           enum movement direction)
{
    expander->written = written;
    turn_pattern(expander, direction);
    if (expander->compiler->report.fatal || expander->arena->failed)
        return;
    find_choices(expander);
    if (expander->compiler->game->is_fork)
        find_mapping(expander);
    expand_choices(expander);
}

void expand_rule(struct compiler *compiler, const struct source_rule *rule, struct expansion *out)
{
    struct expander expander = {
        .compiler = compiler, .rule = rule, .out = out, .arena = &out->arena};
    if (has_tags(compiler, rule))
        expand_rule_tags(compiler, rule, out);
    else
        FOR_EACH (direction, rule->directions)
            expand_pattern(&expander, &rule->pattern, (enum movement) * direction);
    FOR_EACH (tagged, out->patterns)
        expand_pattern(&expander, &tagged->pattern, tagged->direction);
    if (!compiler->report.fatal && !out->arena.failed)
        drop_repeats(out, rule->common.is_directed || compiler->game->is_fork);
}
