/* The mouse and `local_radius` as ordinary bytecode, so that neither the optimiser nor the machines
 * need to know what they mean.
 *
 * Both use signals: the `action` movement of a layer that has no objects. A signal goes nowhere,
 * and ends when movement is resolved. A machine only sets one signal, in one cell, for an event of
 * the mouse. The rules made here then do what Next does before the turn: they put the event's
 * object there, or give each layer that has an object the movement `lclick` or `rclick`, which is
 * again a signal. These rules are `once` rules, so what they change repeats no loop. */
#include "lang/rules/rule.h"

static const char *const event_options[POINTER_EVENTS] = {
    "mouse_left", "mouse_right", "mouse_drag", "mouse_rdrag", "mouse_up", "mouse_rup"};

static int add_signal_layer(pzs_game *game)
{
    VEC_PUSH(&game->arena, game->layers, (int_vec){0});
    return game->layers.count - 1;
}

static const struct option_node *last_option(const struct compiler *compiler, const char *name)
{
    const struct option_node *last = NULL;
    int key = names_find(&compiler->names, name);
    FOR_EACH (node, compiler->tree.options)
        last = key && node->key.name == key ? node : last;
    return last;
}

/* -1 after an error. */
static int event_object(struct compiler *compiler, const struct option_node *node, int event)
{
    static const char *const defaults[POINTER_EVENTS] = {"lmb",   "rmb",   "drag",
                                                         "rdrag", "lmbup", "rmbup"};
    const char *written = source_copy(&compiler->source, compiler->arena, node->value.at);
    const char *name = node->value.name ? name_text(compiler, node->value.name) : defaults[event];
    const struct symbol *symbol = &compiler->symbols[names_find(&compiler->names, name)];
    if (!symbol->is_declared && written)
        symbol = &compiler->symbols[names_find(&compiler->names, written)];
    if (symbol->objects.count == 1)
        return symbol->objects.at[0];
    report_error(&compiler->report, node->key.at, "'%s' needs an object called '%s'",
                 event_options[event], name);
    return -1;
}

void add_signal_layers(struct compiler *compiler)
{
    pzs_game *game = compiler->game;
    struct pointer *pointer = &game->pointer;
    int layers = game->layers.count;
    if (game->options.mouse_clicks) {
        pointer->first_click_layer = layers;
        for (int i = 0; i < BUTTON_COUNT * layers; i++)
            add_signal_layer(game);
    }
    for (int event = 0; event < POINTER_EVENTS; event++) {
        const struct option_node *node = last_option(compiler, event_options[event]);
        pointer->objects[event] = node ? event_object(compiler, node, event) : -1;
        if (pointer->objects[event] >= 0 || (game->options.mouse_clicks && event < BUTTON_COUNT))
            pointer->layers[event] = add_signal_layer(game);
    }
    if (game->options.has_local_radius)
        game->vicinity_layer = add_signal_layer(game);
}

static void add_op(pzs_game *game, enum opcode code, int operand)
{
    VEC_PUSH(&game->arena, game->code.ops, (struct op){(uint16_t)code, 0, operand});
}

/* Makes a rule of one cell from the last instructions. */
static void add_rule(pzs_game *game, int tests, int writes)
{
    struct code *code = &game->code;
    VEC_PUSH(&game->arena, code->rules,
             (struct rule){.first_part = code->parts.count,
                           .part_count = 1,
                           .direction = MOVE_DOWN,
                           .is_once = true});
    VEC_PUSH(&game->arena, code->parts, (struct part){code->segments.count, 1, false});
    VEC_PUSH(
        &game->arena, code->segments,
        (struct segment){.length = 1, .tests = tests, .writes = writes, .end = code->ops.count});
}

/* The object does not displace others from its layer, so it can share a cell with them. */
static void emit_placing(pzs_game *game, int event)
{
    int tests = game->code.ops.count, object = game->pointer.objects[event];
    int layer = game->objects.at[object].layer;
    add_op(game, OP_REQUIRE, signal_plane(game, game->pointer.layers[event]));
    add_op(game, OP_SET, object);
    if (game->layers.at[layer].count == 1)
        add_op(game, OP_EMPTY, layer);
    add_rule(game, tests, tests + 1);
}

static void emit_clicking(pzs_game *game, int button, int layer)
{
    int tests = game->code.ops.count;
    const int_vec *objects = &game->layers.at[layer];
    add_op(game, OP_REQUIRE, signal_plane(game, game->pointer.layers[button]));
    FOR_EACH (object, *objects)
        add_op(game, object == &VEC_LAST(*objects) ? OP_OR : OP_EITHER, *object);
    add_op(game, OP_SET, signal_plane(game, click_layer(game, layer, button)));
    add_rule(game, tests, game->code.ops.count - 1);
}

void emit_pointer_rules(pzs_game *game)
{
    for (int event = 0; event < POINTER_EVENTS && !game->arena.failed; event++) {
        if (!game->pointer.layers[event])
            continue;
        if (game->pointer.objects[event] >= 0)
            emit_placing(game, event);
        else
            for (int layer = 0; layer < game->pointer.first_click_layer; layer++)
                if (game->layers.at[layer].count)
                    emit_clicking(game, event, layer);
    }
}
