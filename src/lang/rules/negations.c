/* Finds each `no` that contradicts its cell, and drops each that adds nothing. */
#include "lang/rules/rule.h"

static void drop_term(struct pattern *pattern, struct term_range *range, int index)
{
    struct term *terms = pattern->terms.at + range->first;
    for (range->count--; index < range->count; index++)
        terms[index] = terms[index + 1];
}

static void check_contradiction(struct compiler *compiler, const struct source_rule *rule,
                                const struct pattern_cell *cell, int negated)
{
    FOR_EACH_TERM (term, &rule->pattern, cell, RIGHT) {
        const struct symbol *symbol = &compiler->symbols[term->name];
        if (term->modifier != KW_NO && symbol->node &&
            int_vec_has(&compiler->symbols[negated].objects, MAX(symbol->object, 0))) {
            report_error(&compiler->report, rule->at, "one cell gets both '%s' and 'no %s'",
                         name_text(compiler, term->name), name_text(compiler, negated));
            return;
        }
    }
}

static bool is_negated_on_left(const struct pattern *pattern, const struct pattern_cell *cell,
                               int name)
{
    FOR_EACH_TERM (term, pattern, cell, LEFT)
        if (term->modifier == KW_NO && term->name == name)
            return true;
    return false;
}

/* Whether the cell's other terms put something else on the object's layer. */
static bool is_crowded_out(const struct compiler *compiler, const struct pattern *pattern,
                           const struct pattern_cell *cell, int object)
{
    int layer = compiler->game->objects.at[object].layer;
    bool is_taken = false;
    FOR_EACH_TERM (term, pattern, cell, LEFT) {
        const struct symbol *symbol = &compiler->symbols[term->name];
        if (term->modifier == KW_NO || (symbol->common_layer != layer && symbol->layer != layer))
            continue;
        if (int_vec_has(&symbol->objects, object))
            return false;
        is_taken = true;
    }
    return is_taken;
}

static bool is_needless(const struct compiler *compiler, const struct pattern *pattern,
                        const struct pattern_cell *cell, const struct term *term)
{
    const struct symbol *symbol = &compiler->symbols[term->name];
    if (term->modifier != KW_NO || !symbol->has_objects)
        return false;
    FOR_EACH (object, symbol->objects)
        if (!is_crowded_out(compiler, pattern, cell, *object))
            return false;
    return true;
}

void check_negations(struct compiler *compiler, struct source_rule *rule)
{
    struct pattern *pattern = &rule->pattern;
    FOR_EACH (cell, pattern->cells) {
        FOR_EACH_TERM (term, pattern, cell, RIGHT)
            if (term->modifier == KW_NO)
                check_contradiction(compiler, rule, cell, term->name);
        /* The reference passes over the term after each one that it drops here. That decides
         * which expansions count as repeats, and so the odds in a random group. */
        for (int i = 0; i < cell->side[RIGHT].count; i++) {
            const struct term *term = &pattern->terms.at[cell->side[RIGHT].first + i];
            if (term->modifier == KW_NO && is_negated_on_left(pattern, cell, term->name))
                drop_term(pattern, &cell->side[RIGHT], i);
        }
        for (int i = cell->side[LEFT].count - 1; i >= 0; i--) {
            const struct term *term = &pattern->terms.at[cell->side[LEFT].first + i];
            if (is_needless(compiler, pattern, cell, term)) {
                report_warning(&compiler->report, rule->at,
                               "'no %s' adds nothing: something else is required on its layer",
                               name_text(compiler, term->name));
                drop_term(pattern, &cell->side[LEFT], i);
            }
        }
    }
}
