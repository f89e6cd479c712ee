/* Reads roles, families and conserved counts from a level's program.
 *
 * A count is conserved if every rule conserves it, since movement only carries an object to a cell
 * whose layer is empty, and a restart returns to an earlier board. A rule is checked again just
 * before it is applied, so its tests tell what each cell holds when it is written. From them we
 * know whether a cell gains one of the objects, loses one, or neither, and the sum over the rule
 * must be zero. All this relies on a tidy program, in which a cell has one object on a layer. */
#include "model/proved.h"

#include "engine/optimise/specialise.h"

bool is_named_by_win(const pzs_game *game, int object)
{
    FOR_EACH (condition, game->wins)
        if (int_vec_has(&condition->subject.objects, object) ||
            (condition->has_place && int_vec_has(&condition->place.objects, object)))
            return true;
    return false;
}

bool is_in_a_movers_way(const struct program *program, int object)
{
    FOR_EACH (other, program->game->layers.at[plane_layer(program->game, object)])
        if (*other != object && bit_test(program->movable, *other) && is_varying(program, *other))
            return true;
    return false;
}

/* The level's own code has its constant tests folded away, so this reads the game's. */
static bool is_tested_on_a_live_line(const struct program *program, const word *lines, int object)
{
    const struct code *code = &program->game->code;
    FOR_EACH (rule, code->rules)
        if (bit_test(lines, rule->line))
            FOR_EACH_RULE_SEGMENT (segment, code, rule)
                FOR_EACH_TEST (op, code, segment)
                    if (op->operand == object)
                        return true;
    return false;
}

static enum object_role find_role(const struct program *program, const word *lines, int object)
{
    if (program->kinds[object] == PLANE_ABSENT)
        return OBJECT_ABSENT;
    if (int_vec_has(&program->game->player.objects, object))
        return OBJECT_PLAYER;
    if (is_varying(program, object))
        return OBJECT_PIECE;
    if (is_named_by_win(program->game, object))
        return OBJECT_GOAL;
    if (program->kinds[object] == PLANE_IGNORED)
        return OBJECT_DECORATION;
    if (is_in_a_movers_way(program, object))
        return OBJECT_OBSTACLE;
    return is_tested_on_a_live_line(program, lines, object) ? OBJECT_TERRAIN : OBJECT_DECORATION;
}

static bool cell_has(const struct op *ops, int count, enum opcode code, int plane)
{
    FOR_EACH_IN (op, ops, 0, count)
        if (op->code == code && op->operand == plane)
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

enum { UNKNOWN_GAIN = 2 };

/* How many of the objects the cell gains: -1, 0, 1 or UNKNOWN_GAIN. */
static int cell_gain(const struct program *program, const struct cell_code *cell,
                     const int_vec *objects)
{
    const pzs_game *game = program->game;
    bool sets = false, clears = false, may_have = false, may_keep = false;
    FOR_EACH (object, *objects) {
        if (!is_varying(program, *object))
            continue;
        FOR_EACH_CELL_WRITE (op, cell)
            if ((op->code == OP_SPAWN || op->code == OP_CHOICE) &&
                plane_layer(game, op->operand) == plane_layer(game, *object))
                return UNKNOWN_GAIN;
        bool is_cleared =
            cell_has(cell->writes, cell->write_count, OP_CLEAR, *object) ||
            cell_has(cell->writes, cell->write_count, OP_EMPTY, plane_layer(game, *object));
        bool is_possible = may_hold(game, cell, *object);
        sets |= cell_has(cell->writes, cell->write_count, OP_SET, *object);
        clears |= is_cleared;
        may_have |= is_possible;
        may_keep |= is_possible && !is_cleared;
    }
    if (!sets && !clears)
        return 0;
    if (!may_have)
        return sets ? 1 : UNKNOWN_GAIN;
    if (!must_hold_one(cell, objects))
        return UNKNOWN_GAIN;
    return sets ? 0 : may_keep ? UNKNOWN_GAIN : -1;
}

static bool rule_conserves(const struct program *program, const struct rule *rule,
                           const int_vec *objects)
{
    int total = 0;
    FOR_EACH_RULE_SEGMENT (segment, &program->code, rule) {
        FOR_EACH_CELL (cell, &program->code, segment) {
            int gain = cell.write_count ? cell_gain(program, &cell, objects) : 0;
            /* Two parts of a rule may match the same cell, and then one undoes the other's test. */
            if (gain == UNKNOWN_GAIN || (gain && rule->part_count > 1))
                return false;
            total += gain;
        }
    }
    return !total;
}

bool is_conserved(const struct program *program, const int_vec *objects)
{
    int layer = -1;
    FOR_EACH (object, *objects) {
        if (program->kinds[*object] == PLANE_ABSENT)
            continue;
        if (program->kinds[*object] == PLANE_IGNORED ||
            (layer >= 0 && layer != plane_layer(program->game, *object)))
            return false;
        layer = plane_layer(program->game, *object);
    }
    FOR_EACH (rule, program->code.rules)
        if (!rule_conserves(program, rule, objects))
            return false;
    return program->is_tidy;
}

static int find_root(int *parents, int object)
{
    while (parents[object] != object)
        object = parents[object] = parents[parents[object]];
    return object;
}

static bool is_written_elsewhere(const struct code *code, const struct rule *rule,
                                 const struct cell_code *cell, enum opcode opcode, int object)
{
    FOR_EACH_RULE_SEGMENT (segment, code, rule)
        FOR_EACH_CELL (other, code, segment)
            if (other.writes != cell->writes &&
                cell_has(other.writes, other.write_count, opcode, object) &&
                (opcode == OP_SET || cell_has(other.tests, other.test_count, OP_REQUIRE, object)))
                return true;
    return false;
}

/* An object that takes another's place is a new look of it, unless either is just moving on. */
static void join_looks(const struct proved_facts *facts, const struct rule *rule,
                       const struct cell_code *cell, int *parents)
{
    const struct program *program = facts->program;
    const pzs_game *game = program->game;
    FOR_EACH_CELL_WRITE (set, cell) {
        if (set->code != OP_SET || is_movement_plane(game, set->operand))
            continue;
        FOR_EACH_CELL_TEST (test, cell) {
            int old = test->operand, new = set->operand;
            if (test->code != OP_FORBID && !is_movement_plane(game, old) &&
                plane_layer(game, old) == plane_layer(game, new) &&
                facts->roles[old] == facts->roles[new] &&
                find_root(parents, old) != find_root(parents, new) &&
                !is_written_elsewhere(&program->code, rule, cell, OP_SET, old) &&
                !is_written_elsewhere(&program->code, rule, cell, OP_CLEAR, new))
                parents[find_root(parents, old)] = find_root(parents, new);
        }
    }
}

static void find_families(struct proved_facts *facts, struct arena *arena, int *parents)
{
    const struct program *program = facts->program;
    const struct code *code = &program->code;
    FOR_EACH (rule, code->rules)
        FOR_EACH_RULE_SEGMENT (segment, code, rule)
            FOR_EACH_CELL (cell, code, segment)
                join_looks(facts, rule, &cell, parents);
    FOR_EACH (object, program->varying) {
        int root = find_root(parents, *object);
        if (facts->family_of[root] < 0) {
            facts->family_of[root] = facts->families.count;
            VEC_PUSH(arena, facts->families,
                     (struct family){.layer = plane_layer(program->game, root),
                                     .is_player = facts->roles[root] == OBJECT_PLAYER});
        }
        if (arena->failed)
            return;
        facts->family_of[*object] = facts->family_of[root];
        struct family *family = &facts->families.at[facts->family_of[root]];
        family->count += bits_count(start_plane(program, *object), program->words);
        VEC_PUSH(arena, family->objects, *object);
    }
    FOR_EACH (family, facts->families)
        family->is_conserved = is_conserved(program, &family->objects);
}

bool prove_facts(struct proved_facts *facts, struct arena *arena, const struct program *program)
{
    int objects = program->game->objects.count, last_line = 0;
    FOR_EACH (rule, program->game->code.rules)
        last_line = MAX(last_line, rule->line);
    *facts = (struct proved_facts){.program = program,
                                   .roles = ARENA_NEW(arena, enum object_role, objects),
                                   .family_of = ARENA_NEW(arena, int, objects)};
    int *parents = ARENA_NEW(arena, int, objects);
    word *lines = ARENA_NEW(arena, word, words_for(last_line + 1));
    if (arena->failed)
        return false;
    FOR_EACH (rule, program->code.rules)
        bit_set(lines, rule->line);
    for (int object = 0; object < objects; object++) {
        facts->roles[object] = find_role(program, lines, object);
        facts->family_of[object] = -1;
        parents[object] = object;
    }
    find_families(facts, arena, parents);
    return !arena->failed;
}
