/* Reads roles and families from a level's program. */
#include "model/proved.h"

#include "model/counts.h"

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
                has_op(other.writes, other.write_count, opcode, object) &&
                (opcode == OP_SET || has_op(other.tests, other.test_count, OP_REQUIRE, object)))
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
    FOR_EACH (look, program->game->player.objects)
        FOR_EACH (other, program->game->player.objects)
            if (plane_layer(program->game, *look) == plane_layer(program->game, *other) &&
                is_varying(program, *look) && is_varying(program, *other))
                parents[find_root(parents, *look)] = find_root(parents, *other);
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
