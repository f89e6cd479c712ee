/* Writes concrete rules as bytecode. */
#include "lang/rules/rule.h"

#include <stdlib.h>

/* What one cell does with one layer. */
struct layer_use {
    int layer;
    int left, right, spawned; /* Names, or KW_NONE. */
    bool left_is_object, right_is_object, has_modifier, wanders;
};

struct emitter {
    struct compiler *compiler;
    const struct source_rule *source;
    struct code *code;
    struct arena *arena;
    struct rule rule;
    int cell; /* Within the segment. */
    VEC(struct op) writes;
    VEC(struct layer_use) uses;
    struct layer_use spare; /* Stands in when memory runs out. */
    int_vec spawned;
    bool is_dropped;
    int rivals[2]; /* Two names that one cell requires on one layer. */
};

static void add_test(struct emitter *emitter, enum opcode code, int operand)
{
    VEC_PUSH(emitter->arena, emitter->code->ops,
             (struct op){(uint16_t)code, (uint16_t)emitter->cell, operand});
}

static void add_write(struct emitter *emitter, enum opcode code, int operand)
{
    VEC_PUSH(emitter->compiler->arena, emitter->writes,
             (struct op){(uint16_t)code, (uint16_t)emitter->cell, operand});
}

static void complain(struct emitter *emitter, const char *message)
{
    report_error(&emitter->compiler->report, emitter->source->at, "%s", message);
}

static struct layer_use *use_layer(struct emitter *emitter, int layer)
{
    FOR_EACH (use, emitter->uses)
        if (use->layer == layer)
            return use;
    VEC_PUSH(emitter->compiler->arena, emitter->uses, (struct layer_use){.layer = layer});
    return emitter->compiler->arena->failed ? &emitter->spare : &VEC_LAST(emitter->uses);
}

/* -1 if the name has none. */
static int layer_of(struct emitter *emitter, int name)
{
    const struct symbol *symbol = &emitter->compiler->symbols[name];
    int layer = symbol->node ? MAX(symbol->layer, 0) : symbol->common_layer;
    if (layer < 0)
        report_error(&emitter->compiler->report, emitter->source->at, "'%s' is on no layer",
                     name_text(emitter->compiler, name));
    return layer;
}

/* A click is a movement too, which a signal on another layer stands for. */
static int click_plane(const struct emitter *emitter, int layer, int button)
{
    const pzs_game *game = emitter->compiler->game;
    return signal_plane(game, click_layer(game, layer, button));
}

static int button_count(const struct emitter *emitter)
{
    return emitter->compiler->game->pointer.first_click_layer ? BUTTON_COUNT : 0;
}

static void require_movement(struct emitter *emitter, int layer, int movement, bool is_replaced)
{
    int plane = movement_plane(emitter->compiler->game, layer, movement);
    add_test(emitter, OP_REQUIRE, plane);
    if (is_replaced)
        add_write(emitter, OP_CLEAR, plane);
}

static void emit_left_term(struct emitter *emitter, const struct term *term, bool is_replaced)
{
    if (term->modifier == KW_RANDOM) {
        complain(emitter, "'random' can only be used after '->'");
        return;
    }
    const struct symbol *symbol = &emitter->compiler->symbols[term->name];
    int layer = layer_of(emitter, term->name);
    if (layer < 0)
        return;
    if (term->modifier == KW_NO) {
        FOR_EACH (object, symbol->objects)
            add_test(emitter, OP_FORBID, *object);
        return;
    }
    struct layer_use *use = use_layer(emitter, layer);
    if (use->left) {
        emitter->rivals[0] = use->left;
        emitter->rivals[1] = term->name;
    }
    use->left = term->name;
    use->left_is_object |= symbol->node != NULL;
    FOR_EACH (object, symbol->objects) {
        bool is_last = object == &VEC_LAST(symbol->objects);
        add_test(emitter, symbol->node ? OP_REQUIRE : is_last ? OP_OR : OP_EITHER, *object);
    }
    emitter->is_dropped |= !symbol->objects.count;
    if (name_between(term->modifier, KW_UP, KW_ACTION))
        require_movement(emitter, layer, term->modifier - KW_UP, is_replaced);
    for (int movement = 0; term->modifier == KW_STATIONARY && movement < MOVEMENT_COUNT; movement++)
        add_test(emitter, OP_FORBID, movement_plane(emitter->compiler->game, layer, movement));
    for (int button = 0; term->modifier == KW_STATIONARY && button < button_count(emitter);
         button++)
        add_test(emitter, OP_FORBID, click_plane(emitter, layer, button));
    if (is_click(term->modifier)) {
        int button = term->modifier - KW_LCLICK;
        emitter->compiler->game->pointer.is_tested[button] = true;
        require_movement(emitter, click_layer(emitter->compiler->game, layer, button), MOVE_ACTION,
                         is_replaced);
    }
    if (term->modifier == KW_RANDOMDIR) { /* The reference's bits for it; nothing moves so. */
        require_movement(emitter, layer, MOVE_UP, is_replaced);
        require_movement(emitter, layer, MOVE_LEFT, is_replaced);
    }
}

static void note_spawn(struct emitter *emitter, int name)
{
    FOR_EACH (object, emitter->compiler->symbols[name].objects) {
        use_layer(emitter, emitter->compiler->game->objects.at[*object].layer)->spawned =
            emitter->compiler->object_names.at[*object];
        if (!int_vec_has(&emitter->spawned, *object))
            VEC_PUSH(emitter->compiler->arena, emitter->spawned, *object);
    }
}

static void emit_right_term(struct emitter *emitter, const struct term *term)
{
    struct compiler *compiler = emitter->compiler;
    const struct symbol *symbol = &compiler->symbols[term->name];
    if (term->modifier == KW_RANDOM) {
        note_spawn(emitter, term->name);
        return;
    }
    int layer = layer_of(emitter, term->name);
    if (layer < 0)
        return;
    if (term->modifier == KW_NO) {
        FOR_EACH (object, symbol->objects)
            add_write(emitter, OP_CLEAR, *object);
        return;
    }
    struct layer_use *use = use_layer(emitter, layer);
    if ((use->right || use->spawned) && !emitter->rivals[0])
        report_error(&compiler->report, emitter->source->at,
                     "'%s' and '%s' are on one layer, so they cannot be put in one cell",
                     name_text(compiler, use->right ? use->right : use->spawned),
                     name_text(compiler, term->name));
    use->right = term->name;
    use->right_is_object |= symbol->node != NULL;
    use->has_modifier |= term->modifier != KW_NONE;
    use->wanders |= term->modifier == KW_RANDOMDIR;
    if (symbol->node)
        add_write(emitter, OP_SET, MAX(symbol->object, 0));
    if (name_between(term->modifier, KW_UP, KW_ACTION))
        add_write(emitter, OP_SET, movement_plane(compiler->game, layer, term->modifier - KW_UP));
    if (is_click(term->modifier))
        add_write(emitter, OP_SET, click_plane(emitter, layer, term->modifier - KW_LCLICK));
}

static int compare_ints(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

/* Random numbers are drawn for the object first, then for each layer in turn. */
static void emit_draws(struct emitter *emitter)
{
    int_vec *list = &emitter->spawned;
    if (list->count)
        qsort(list->at, (size_t)list->count, sizeof(int), compare_ints);
    FOR_EACH (object, *list)
        add_write(emitter, object == &VEC_LAST(*list) ? OP_SPAWN : OP_CHOICE, *object);
    emitter->rule.draws |= list->count > 0;
    list->count = 0;
    FOR_EACH (use, emitter->uses)
        if (use->wanders)
            VEC_PUSH(emitter->compiler->arena, *list, use->layer);
    if (list->count)
        qsort(list->at, (size_t)list->count, sizeof(int), compare_ints);
    FOR_EACH (layer, *list)
        add_write(emitter, OP_WANDER, *layer);
    emitter->rule.draws |= list->count > 0;
    list->count = 0;
}

static void emit_layer_writes(struct emitter *emitter)
{
    FOR_EACH (use, emitter->uses) {
        bool is_removed = use->left && !use->right;
        if (is_removed || use->right_is_object)
            add_write(emitter, OP_EMPTY, use->layer);
        if (is_removed || use->has_modifier || (use->left_is_object && !use->right_is_object)) {
            add_write(emitter, OP_STOP, use->layer);
            for (int button = 0; button < button_count(emitter); button++)
                add_write(emitter, OP_CLEAR, click_plane(emitter, use->layer, button));
            if (emitter->rule.is_rigid && !emitter->source->is_late)
                add_write(emitter, OP_BRACE, use->layer);
        }
    }
    emit_draws(emitter);
}

static void check_can_match(struct emitter *emitter, int first_test)
{
    const struct op *ops = emitter->code->ops.at;
    for (int i = first_test; i < emitter->code->ops.count; i++) {
        for (int j = first_test; ops[i].code == OP_REQUIRE && j < emitter->code->ops.count; j++) {
            if (ops[j].code == OP_FORBID && ops[j].operand == ops[i].operand &&
                !is_movement_plane(emitter->compiler->game, ops[i].operand))
                emitter->is_dropped = true;
        }
    }
}

static bool holds_ellipsis(const struct pattern *pattern, const struct pattern_cell *cell,
                           enum side side)
{
    FOR_EACH_TERM (term, pattern, cell, side)
        if (term->modifier == KW_ELLIPSIS)
            return true;
    return false;
}

/* Under `local_radius` a part must lie near the player, unless it has an ellipsis. The vicinity is
 * a rectangle, so the part's two ends decide. */
static void require_vicinity(struct emitter *emitter, const struct pattern *pattern,
                             const struct pattern_cell *cell)
{
    const pzs_game *game = emitter->compiler->game;
    const struct pattern_cell *first = cell;
    if (!game->vicinity_layer || emitter->source->is_global || emitter->compiler->in_transformer ||
        (emitter->cell && !cell->ends_part))
        return;
    while (first > pattern->cells.at && !first[-1].ends_part)
        first--;
    for (; !first->ends_part; first++)
        if (holds_ellipsis(pattern, first, LEFT))
            return;
    add_test(emitter, OP_REQUIRE, signal_plane(game, game->vicinity_layer));
}

static void emit_cell(struct emitter *emitter, const struct pattern *pattern,
                      const struct pattern_cell *cell)
{
    int first_test = emitter->code->ops.count;
    emitter->uses.count = 0;
    FOR_EACH_TERM (term, pattern, cell, LEFT)
        emit_left_term(emitter, term, pattern->has_right_side);
    require_vicinity(emitter, pattern, cell);
    check_can_match(emitter, first_test);
    if (pattern->has_right_side && !emitter->is_dropped) {
        FOR_EACH_TERM (term, pattern, cell, RIGHT) {
            if (term->modifier == KW_ELLIPSIS) {
                complain(emitter, "'...' after '->' needs '...' in the same cell before it");
                break;
            }
            emit_right_term(emitter, term);
        }
        emit_layer_writes(emitter);
    }
    emitter->cell++;
}

static void end_segment(struct emitter *emitter, int first_test)
{
    struct code *code = emitter->code;
    struct segment segment = {
        .length = emitter->cell, .tests = first_test, .writes = code->ops.count};
    FOR_EACH (op, emitter->writes)
        VEC_PUSH(emitter->arena, code->ops, *op);
    segment.end = code->ops.count;
    VEC_PUSH(emitter->arena, code->segments, segment);
    emitter->writes.count = emitter->cell = 0;
}

static void check_ellipsis(struct emitter *emitter, const struct pattern *pattern,
                           const struct pattern_cell *cell)
{
    if (cell->side[LEFT].count > 1) {
        complain(emitter, "'...' needs a cell to itself");
        emitter->is_dropped = true;
    } else if (cell == pattern->cells.at || cell[-1].ends_part || cell->ends_part) {
        complain(emitter, "'...' needs a cell on each side");
        emitter->is_dropped = true;
    } else if (pattern->has_right_side &&
               (cell->side[RIGHT].count != 1 || !holds_ellipsis(pattern, cell, RIGHT))) {
        complain(emitter, "'...' before '->' needs '...' alone in the same cell after it");
    }
}

static void emit_pattern(struct emitter *emitter, const struct pattern *pattern)
{
    struct code *code = emitter->code;
    int first_test = code->ops.count, first_segment = code->segments.count, ellipses = 0;
    FOR_EACH (cell, pattern->cells) {
        bool is_ellipsis = holds_ellipsis(pattern, cell, LEFT);
        if (is_ellipsis)
            check_ellipsis(emitter, pattern, cell);
        else
            emit_cell(emitter, pattern, cell);
        ellipses += is_ellipsis;
        if (ellipses >= MAX_SEGMENTS) {
            complain(emitter, "a bracketed part can have at most two ellipses");
            emitter->is_dropped = true;
        }
        if (emitter->is_dropped)
            return;
        if ((is_ellipsis || cell->ends_part) && emitter->cell) {
            end_segment(emitter, first_test);
            first_test = code->ops.count;
        }
        if (cell->ends_part) {
            VEC_PUSH(emitter->arena, code->parts,
                     (struct part){first_segment, code->segments.count - first_segment, false});
            first_segment = code->segments.count;
            ellipses = 0;
        }
    }
}

static void emit_variant(struct emitter *emitter, const struct variant *variant)
{
    struct code *code = emitter->code;
    int ops = code->ops.count, segments = code->segments.count;
    emitter->rule = emitter->source->common;
    emitter->rule.direction = variant->direction;
    emitter->rule.is_mirrored = variant->is_mirrored;
    emitter->rule.first_part = code->parts.count;
    emitter->writes.count = emitter->cell = emitter->rivals[0] = 0;
    emitter->is_dropped = false;
    emit_pattern(emitter, &variant->pattern);
    emitter->rule.part_count = code->parts.count - emitter->rule.first_part;
    if (emitter->is_dropped || emitter->rivals[0]) {
        code->ops.count = ops;
        code->segments.count = segments;
        code->parts.count = emitter->rule.first_part;
    } else {
        VEC_PUSH(emitter->arena, code->rules, emitter->rule);
    }
}

void emit_rules(struct compiler *compiler, const struct source_rule *rule,
                const struct expansion *expansion)
{
    struct code *code = &compiler->game->code;
    struct emitter emitter = {
        .compiler = compiler, .source = rule, .code = code, .arena = &compiler->game->arena};
    int rules = code->rules.count, errors = compiler->report.errors, rivals[2] = {0, 0};
    FOR_EACH (variant, expansion->variants) {
        emit_variant(&emitter, variant);
        if (!emitter.is_dropped && emitter.rivals[0] && !rivals[0]) {
            rivals[0] = emitter.rivals[0];
            rivals[1] = emitter.rivals[1];
        }
        if (code->ops.count > MAX_EXPANDED_TERMS) {
            report_fatal(&compiler->report, rule->at,
                         "with this one, the rules expand past the limit of %d instructions",
                         MAX_EXPANDED_TERMS);
            return;
        }
    }
    if (code->rules.count > rules || !expansion->variants.count)
        return;
    if (rivals[0])
        report_error(&compiler->report, rule->at,
                     "this rule can never match: '%s' and '%s' are on one layer",
                     name_text(compiler, rivals[0]), name_text(compiler, rivals[1]));
    else if (compiler->report.errors == errors)
        report_warning(&compiler->report, rule->at,
                       "this rule can never match: a cell both needs and forbids an object");
}
