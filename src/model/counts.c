/* Only rules change a count: movement carries an object to a cell whose layer is empty, and a
 * cancelled turn changes nothing. A rule is checked again just before it is applied, so its tests
 * tell what each cell holds when it is written. From them we know the least and the most that each
 * cell gains, and so the whole rule. This relies on a program in which a cell has one object
 * on each layer, so the objects must share a layer. */
#include "model/counts.h"

#include <stdlib.h>

bool has_op(const struct op *ops, int count, enum opcode code, int operand)
{
    FOR_EACH_IN (op, ops, 0, count)
        if (op->code == code && op->operand == operand)
            return true;
    return false;
}

/* Whether the object may be in a cell that passes the tests. It may not if it is forbidden, or if
 * some test asks for one of several other objects of its layer. */
static bool may_hold(const pzs_game *game, const struct cell_code *cell, int object)
{
    bool are_rivals = true;
    FOR_EACH_CELL_TEST (op, cell) {
        if (op->code == OP_FORBID) {
            if (op->operand == object)
                return false;
            continue;
        }
        are_rivals &= op->operand != object && !is_movement_plane(game, op->operand) &&
                      plane_layer(game, op->operand) == plane_layer(game, object);
        if (op->code != OP_EITHER && are_rivals)
            return false;
        are_rivals |= op->code != OP_EITHER;
    }
    return true;
}

static bool must_hold_one(const struct cell_code *cell, const int_vec *objects)
{
    bool are_members = true;
    FOR_EACH_CELL_TEST (op, cell) {
        if (op->code == OP_FORBID)
            continue;
        are_members &= int_vec_has(objects, op->operand);
        if (op->code != OP_EITHER && are_members)
            return true;
        are_members |= op->code != OP_EITHER;
    }
    return false;
}

struct gain {
    int least, most;
};

static struct gain cell_gain(const struct program *program, const struct cell_code *cell,
                             const int_vec *objects)
{
    const pzs_game *game = program->game;
    bool sets = false, clears = false, may_have = false, may_keep = false;
    FOR_EACH (object, *objects) {
        int layer = plane_layer(game, *object);
        if (!is_varying(program, *object))
            continue;
        FOR_EACH_CELL_WRITE (op, cell)
            if ((op->code == OP_SPAWN || op->code == OP_CHOICE) &&
                plane_layer(game, op->operand) == layer)
                return (struct gain){-1, 1};
        bool is_cleared = has_op(cell->writes, cell->write_count, OP_CLEAR, *object) ||
                          has_op(cell->writes, cell->write_count, OP_EMPTY, layer);
        bool is_possible = may_hold(game, cell, *object);
        sets |= has_op(cell->writes, cell->write_count, OP_SET, *object);
        clears |= is_cleared;
        may_have |= is_possible;
        may_keep |= is_possible && !is_cleared;
    }
    bool must_have = must_hold_one(cell, objects);
    if (sets)
        return (struct gain){!may_have, !must_have || !may_have};
    return (struct gain){-clears, -(clears && must_have && !may_keep)};
}

static int common_divisor(int a, int b)
{
    return b ? common_divisor(b, a % b) : a;
}

static void add_gain(struct count_trend *trend, struct gain gain)
{
    trend->may_rise |= gain.most > 0;
    trend->may_fall |= gain.least < 0;
    trend->step = common_divisor(trend->step, gain.least == gain.most ? abs(gain.most) : 1);
}

static void add_rule(struct count_trend *trend, const struct program *program,
                     const struct rule *rule, const int_vec *objects)
{
    struct gain total = {0};
    FOR_EACH_RULE_SEGMENT (segment, &program->code, rule) {
        FOR_EACH_CELL (cell, &program->code, segment) {
            struct gain gain =
                cell.write_count ? cell_gain(program, &cell, objects) : (struct gain){0};
            /* Two parts of a rule may match the same cell, so their gains need not add up. */
            if (rule->part_count > 1)
                add_gain(trend, gain);
            total.least += gain.least;
            total.most += gain.most;
        }
    }
    add_gain(trend, total);
}

struct count_trend find_count_trend(const struct program *program, const int_vec *objects)
{
    const struct count_trend any = {true, true, 1};
    struct count_trend trend = {0};
    int layer = -1;
    FOR_EACH (object, *objects) {
        if (program->kinds[*object] == PLANE_ABSENT)
            continue;
        if (program->kinds[*object] == PLANE_IGNORED ||
            (layer >= 0 && layer != plane_layer(program->game, *object)))
            return any;
        layer = plane_layer(program->game, *object);
    }
    FOR_EACH (rule, program->code.rules)
        add_rule(&trend, program, rule, objects);
    /* A fork has commands and clicks that change the board outside the rules. */
    return program->is_well_formed && !game_has_fork_play(program->game) ? trend : any;
}
