/* Finds which rules can ever fire in a level, which planes can ever be set, and what can move.
 *
 * Each is a least fixed point that ignores where things are and what rules forbid or remove: a
 * plane is possible if the level has it or a live rule sets it, and a rule is live if all that it
 * requires is possible. That can only include too much, so whatever is left out never occurs.
 *
 * It also finds whether layers stay exclusive, with at most one object and one movement in a cell.
 * The reference lets some rules break that. Then every object counts as movable. */
#include "engine/optimise/specialise.h"

static bool can_match(const struct specialiser *specialiser, const struct rule *rule)
{
    const struct code *code = &specialiser->game->code;
    FOR_EACH_RULE_SEGMENT (segment, code, rule) {
        bool has_alternative = false;
        FOR_EACH_TEST (op, code, segment) {
            if (op->code == OP_FORBID)
                continue;
            has_alternative |= bit_test(specialiser->possible, op->operand);
            if (op->code != OP_EITHER && !has_alternative)
                return false;
            has_alternative &= op->code == OP_EITHER;
        }
    }
    return true;
}

static bool has_write(const struct cell_code *cell, enum opcode code, int operand)
{
    FOR_EACH_CELL_WRITE (op, cell)
        if (op->code == code && op->operand == operand)
            return true;
    return false;
}

static int layer_of_write(const pzs_game *game, const struct op *op)
{
    return op->code == OP_WANDER ? op->operand : plane_layer(game, op->operand);
}

static bool sets_movement(const pzs_game *game, const struct op *op)
{
    return op->code == OP_WANDER || (op->code == OP_SET && is_movement_plane(game, op->operand));
}

static bool is_draw(const struct op *op)
{
    return op->code == OP_CHOICE || op->code == OP_SPAWN;
}

static bool is_tidy_cell(const pzs_game *game, const struct cell_code *cell)
{
    FOR_EACH_CELL_WRITE (op, cell) {
        if (op->code != OP_SET && op->code != OP_WANDER)
            continue;
        int layer = layer_of_write(game, op);
        if (!sets_movement(game, op) && !has_write(cell, OP_EMPTY, layer))
            return false;
        FOR_EACH_CELL_WRITE (other, cell) {
            bool is_rival = (other->code == OP_SET || other->code == OP_WANDER) &&
                            sets_movement(game, other) == sets_movement(game, op) &&
                            (other->code != op->code || other->operand != op->operand);
            if ((is_rival || is_draw(other)) && layer_of_write(game, other) == layer)
                return false;
        }
    }
    return true;
}

static void add_effects(struct specialiser *specialiser, const struct rule *rule, bool is_late)
{
    struct program *program = specialiser->program;
    const pzs_game *game = specialiser->game;
    FOR_EACH_RULE_SEGMENT (segment, &game->code, rule) {
        FOR_EACH_CELL (cell, &game->code, segment)
            program->is_well_formed &= is_tidy_cell(game, &cell);
        FOR_EACH_WRITE (op, &game->code, segment) {
            if (op->code == OP_SET || is_draw(op))
                bit_set(specialiser->possible, op->operand);
            for (int way = 0; op->code == OP_WANDER && way < DIRECTION_COUNT; way++)
                bit_set(specialiser->possible, movement_plane(game, op->operand, way));
            program->lingers |= is_late && op->code == OP_WANDER;
        }
    }
}

static bool mark_movable(struct program *program, int object)
{
    bool is_new = !bit_test(program->movable, object);
    bit_set(program->movable, object);
    return is_new;
}

static bool names_object_on(const pzs_game *game, const struct op *test, int layer)
{
    return test->code != OP_FORBID && !is_movement_plane(game, test->operand) &&
           plane_layer(game, test->operand) == layer;
}

/* Whether the cell's layer may have a direction when it matches. */
static bool may_be_moving(const struct specialiser *specialiser, const struct cell_code *cell,
                          int layer)
{
    const pzs_game *game = specialiser->game;
    bool names_object = false, names_movable = false;
    FOR_EACH_CELL_TEST (op, cell) {
        if (op->code == OP_FORBID && op->operand == movement_plane(game, layer, MOVE_UP))
            return false;
        if (names_object_on(game, op, layer)) {
            names_object = true;
            names_movable |= bit_test(specialiser->program->movable, op->operand);
        }
    }
    return names_object ? names_movable
                        : bits_meet(specialiser->program->movable,
                                    layer_set(specialiser, specialiser->layer_objects, layer),
                                    specialiser->words);
}

static bool gives_direction(const pzs_game *game, const struct cell_code *cell, int layer)
{
    FOR_EACH_CELL_WRITE (op, cell)
        if (sets_movement(game, op) && layer_of_write(game, op) == layer &&
            (op->code == OP_WANDER || plane_movement(game, op->operand) != MOVE_ACTION))
            return true;
    return false;
}

/* Movement belongs to a layer, so an object also inherits that of the one it replaces. Where the
 * parts of a rule may share a cell, the tests say nothing of what an earlier part left there. */
static bool spread_movement(struct specialiser *specialiser, const struct cell_code *cell,
                            const word *placed)
{
    const pzs_game *game = specialiser->game;
    struct program *program = specialiser->program;
    bool grew = false;
    FOR_EACH_CELL_WRITE (op, cell) {
        if (op->code != OP_SET && op->code != OP_WANDER)
            continue;
        int layer = layer_of_write(game, op);
        if (!sets_movement(game, op)) {
            bool inherits = !has_write(cell, OP_STOP, layer) &&
                            (may_be_moving(specialiser, cell, layer) ||
                             bit_test(placed, movement_plane(game, layer, MOVE_UP)));
            if (inherits || gives_direction(game, cell, layer))
                grew |= mark_movable(program, op->operand);
        } else if (!has_write(cell, OP_EMPTY, layer) && gives_direction(game, cell, layer)) {
            FOR_EACH_CELL_TEST (test, cell)
                if (names_object_on(game, test, layer))
                    grew |= mark_movable(program, test->operand);
            FOR_EACH (object, game->layers.at[layer])
                if (bit_test(placed, *object))
                    grew |= mark_movable(program, *object);
        }
    }
    return grew;
}

/* `placed` gathers the objects that earlier parts set, and MOVE_UP for layers they set moving. */
static bool spread_rule_movement(struct specialiser *specialiser, const struct rule *rule,
                                 word *placed)
{
    const pzs_game *game = specialiser->game;
    const struct code *code = &game->code;
    bool grew = false;
    bits_zero(placed, specialiser->words);
    FOR_EACH_PART (part, code, rule) {
        FOR_EACH_SEGMENT (segment, code, part)
            FOR_EACH_CELL (cell, code, segment)
                grew |= spread_movement(specialiser, &cell, placed);
        FOR_EACH_SEGMENT (segment, code, part) {
            FOR_EACH_WRITE (op, code, segment) {
                if (sets_movement(game, op))
                    bit_set(placed, movement_plane(game, layer_of_write(game, op), MOVE_UP));
                else if (op->code == OP_SET || is_draw(op))
                    bit_set(placed, op->operand);
            }
        }
    }
    return grew;
}

static void add_start(struct specialiser *specialiser)
{
    struct program *program = specialiser->program;
    const pzs_game *game = specialiser->game;
    word *taken = ARENA_NEW(specialiser->arena, word, program->words);
    for (int layer = 0; taken && layer < game->layers.count; layer++) {
        bits_zero(taken, program->words);
        FOR_EACH (object, game->layers.at[layer]) {
            const word *plane = start_plane(program, *object);
            program->is_well_formed &= !bits_meet(taken, plane, program->words);
            bits_or(taken, plane, program->words);
            if (bits_any(plane, program->words))
                bit_set(specialiser->possible, *object);
        }
    }
    for (int event = 0; event < POINTER_EVENTS; event++)
        if (game->pointer.layers[event])
            bit_set(specialiser->possible, signal_plane(game, game->pointer.layers[event]));
    if (game->vicinity_layer)
        bit_set(specialiser->possible, signal_plane(game, game->vicinity_layer));
    FOR_EACH (object, game->player.objects) {
        mark_movable(program, *object);
        for (int way = 0; way < (game->options.noaction ? DIRECTION_COUNT : MOVEMENT_COUNT); way++)
            bit_set(specialiser->possible,
                    movement_plane(game, game->objects.at[*object].layer, way));
    }
}

void find_possible(struct specialiser *specialiser)
{
    struct program *program = specialiser->program;
    const struct code *code = &specialiser->game->code;
    bool has_late = code->first_late_group < code->groups.count;
    int first_late =
        has_late ? code->groups.at[code->first_late_group].first_rule : code->rules.count;
    word *placed = ARENA_NEW(specialiser->arena, word, specialiser->words);
    if (!placed)
        return;
    program->is_well_formed = true;
    add_start(specialiser);
    bool is_plain = program->mode == PROGRAM_PLAIN;
    for (int plane = 0; is_plain && plane < program->planes; plane++)
        bit_set(specialiser->possible, plane);
    for (bool grew = true; grew;) {
        grew = false;
        for (int i = 0; i < code->rules.count; i++) {
            if (!specialiser->is_live[i] && can_match(specialiser, &code->rules.at[i])) {
                grew = specialiser->is_live[i] = true;
                add_effects(specialiser, &code->rules.at[i], i >= first_late);
            }
        }
    }
    program->is_well_formed &= !is_plain && !program->lingers;
    for (int object = 0; !program->is_well_formed && object < specialiser->game->objects.count;
         object++)
        mark_movable(program, object);
    for (bool grew = program->is_well_formed; grew;) {
        grew = false;
        for (int i = 0; i < first_late; i++)
            if (specialiser->is_live[i])
                grew |= spread_rule_movement(specialiser, &code->rules.at[i], placed);
    }
    bits_and(program->movable, specialiser->possible, specialiser->words);
}
