/* Proves what the machines may skip. Each proof errs towards doing the work.
 *
 * - The reference finds a rule's matches, then looks at each again just before it applies it. That
 *   second look and the order matter only if one match's writes can undo another's tests or writes.
 *   Two cells of a rule can be the same cell of the board unless their tests contradict each other,
 *   so we compare them in pairs. A rule with no such pair is parallel: all its matches are written
 *   at once.
 * - A part that writes nothing, and that no other part can spoil, is a condition: it only matters
 *   whether it matches somewhere.
 * - A rule cannot match while a plane that it requires is empty. Two such planes are its gates.
 * - Once a rule has run, it can change something again only after a write that helps one of its
 *   tests, or undoes one of its writes. For each rule we record the rules that it so wakes. */
#include "engine/optimise/specialise.h"

enum { MAX_CELLS_COMPARED = 64 }; /* Comparing cells in pairs must not make compiling slow. */

struct rule_cell {
    struct cell_code code;
    struct part *part;
};

/* How a plane's change can matter to a rule. */
enum interest { WANTS_SET, WANTS_CLEAR, INTERESTS };

struct prover {
    struct specialiser *specialiser;
    struct code *code;
    VEC(struct rule_cell) cells;
    word *ones, *zeros, *sets, *clears;
    word (*interested)[INTERESTS]; /* By plane: the wake bits of rules. */
};

static bool undoes(const struct prover *prover, const struct cell_code *victim)
{
    FOR_EACH_CELL_TEST (op, victim)
        if (bit_test(op->code == OP_FORBID ? prover->sets : prover->clears, op->operand))
            return true;
    FOR_EACH_CELL_WRITE (op, victim)
        if (op->code != OP_BRACE &&
            bit_test(op->code == OP_CLEAR ? prover->sets : prover->clears, op->operand))
            return true;
    return false;
}

/* Whether some other cell of the rule, in the part itself or else in any other, can be written
 * where a cell of this part matches, and so spoil its match or its writes. */
static bool can_be_spoilt(struct prover *prover, const struct part *part, bool by_itself)
{
    FOR_EACH (writer, prover->cells) {
        if (!writer->code.write_count || (writer->part == part) != by_itself)
            continue;
        bits_zero(prover->ones, 4 * prover->specialiser->words);
        deduce_cell(prover->specialiser, &writer->code, prover->ones, prover->zeros);
        FOR_EACH_CELL_WRITE (op, &writer->code)
            if (op->code != OP_BRACE)
                bit_set(op->code == OP_SET ? prover->sets : prover->clears, op->operand);
        FOR_EACH (victim, prover->cells)
            if (victim != writer && victim->part == part && undoes(prover, &victim->code) &&
                !must_fail(&victim->code, prover->ones, prover->zeros))
                return true;
    }
    return false;
}

static bool has_writes(const struct code *code, const struct part *part)
{
    FOR_EACH_SEGMENT (segment, code, part)
        if (segment->end > segment->writes)
            return true;
    return false;
}

static void prove_independence(struct prover *prover, struct rule *rule)
{
    struct code *code = prover->code;
    prover->cells.count = 0;
    FOR_EACH_PART (part, code, rule)
        FOR_EACH_SEGMENT (segment, code, part)
            FOR_EACH_CELL (cell, code, segment)
                VEC_PUSH(prover->specialiser->arena, prover->cells, (struct rule_cell){cell, part});
    if (prover->cells.count > MAX_CELLS_COMPARED)
        return;
    struct part *first_active = NULL;
    int active = 0;
    FOR_EACH_PART (part, code, rule) {
        part->is_condition = !has_writes(code, part) && !can_be_spoilt(prover, part, false);
        active += !part->is_condition;
        first_active = first_active || part->is_condition ? first_active : part;
    }
    rule->is_parallel = active == 1 && first_active->segment_count == 1 && !rule->is_rigid &&
                        !can_be_spoilt(prover, first_active, true);
    /* A later part repeats the earlier ones' whole sweep once for each of its matches. */
    FOR_EACH_PART (part, code, rule)
        if (first_active && part > first_active && !rule->is_parallel)
            part->is_condition = false;
}

/* Movements make the best gates, then objects that the level starts without, then rare ones. */
static int gate_cost(const struct program *program, int plane)
{
    if (is_movement_plane(program->game, plane))
        return -1;
    return bits_count(start_plane(program, plane), MIN(program->words, 16));
}

static void choose_gates(const struct program *program, struct rule *rule)
{
    const struct code *code = &program->code;
    int costs[2] = {INT32_MAX, INT32_MAX};
    FOR_EACH_RULE_SEGMENT (segment, code, rule) {
        FOR_EACH_TEST (op, code, segment) {
            if (op->code != OP_REQUIRE || op->operand == rule->gates[0] ||
                op->operand == rule->gates[1])
                continue;
            int cost = gate_cost(program, op->operand), worse = costs[1] > costs[0];
            if (cost < costs[worse]) {
                costs[worse] = cost;
                rule->gates[worse] = op->operand;
            }
        }
    }
}

/* A rule can do more only after a change that it tests for, or that undoes one of its writes. */
static void find_wakes(struct prover *prover, struct group *group)
{
    struct code *code = prover->code;
    int shift = wake_shift(group);
    for (int round = 0; round < 3; round++) {
        for (int i = 0; i < group->rule_count; i++) {
            struct rule *rule = &code->rules.at[group->first_rule + i];
            const struct segment *first = &code->segments.at[rule_first_segment(code, rule)];
            int end = first[rule_segment_count(code, rule) - 1].end;
            FOR_EACH_IN (op, code->ops.at, first->tests, end - first->tests) {
                if (op->code == OP_BRACE)
                    continue;
                word *interested = prover->interested[op->operand];
                if (round == 0)
                    interested[op->code == OP_FORBID || op->code == OP_SET ? WANTS_CLEAR
                                                                           : WANTS_SET] |=
                        bit_of(i >> shift);
                else if (round == 1 && (op->code == OP_SET || op->code == OP_CLEAR))
                    rule->wakes |= interested[op->code == OP_SET ? WANTS_SET : WANTS_CLEAR];
                else if (round == 2)
                    interested[WANTS_SET] = interested[WANTS_CLEAR] = 0;
            }
        }
    }
}

void find_shortcuts(struct specialiser *specialiser)
{
    struct program *program = specialiser->program;
    size_t words = (size_t)specialiser->words;
    word *sets = ARENA_NEW(specialiser->arena, word, 4 * words);
    struct prover prover = {.specialiser = specialiser,
                            .code = &program->code,
                            .interested = arena_alloc(specialiser->arena, (size_t)program->planes,
                                                      sizeof *prover.interested)};
    if (specialiser->arena->failed)
        return;
    prover.ones = sets;
    prover.zeros = sets + words;
    prover.sets = sets + 2 * words;
    prover.clears = sets + 3 * words;
    bool is_plain = program->mode == PROGRAM_PLAIN;
    FOR_EACH (group, program->code.groups) {
        group->repeats_all = is_plain || group->is_random;
        FOR_EACH_RULE (rule, &program->code, group) {
            rule->gates[0] = rule->gates[1] = program->planes; /* One that is always open. */
            group->repeats_all |= rule->draws;
            if (!is_plain)
                choose_gates(program, rule);
            if (!is_plain && !rule->draws && !group->is_random)
                prove_independence(&prover, rule);
        }
        if (!group->repeats_all)
            find_wakes(&prover, group);
    }
}
