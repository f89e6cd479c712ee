/* Dead store elimination. Copies the live rules, with layer-wide writes spelt out, and without the
 * writes that cannot change anything. `[ > Player | Crate ] -> [ > Player | > Crate ]` is left with
 * only the crate's movement.
 *
 * A write is dead if the cell's own tests show that the plane already has that value. The tests
 * held at the second look, just before the writes, so only an earlier part of the same rule can
 * have changed the cell since; what such a part writes is not trusted. A test for one object rules
 * out the rest of its layer only if layers are exclusive, and a draw may write anything on its
 * layer, so in those cases nothing is deduced. */
#include "engine/optimise/specialise.h"

/* A cell drafted earlier in the same rule. */
struct drafted_cell {
    struct cell_code source;
    int part, first_write, end_write; /* In `writes`. */
};

struct drafter {
    struct specialiser *specialiser;
    struct code *out;
    word *ones, *zeros, *sets, *clears, *stale;
    VEC(struct op) writes; /* Of the whole rule. */
    VEC(struct drafted_cell) cells;
};

static void draft_tests(struct drafter *drafter, const struct cell_code *cell)
{
    struct code *out = drafter->out;
    int chain = 0;
    FOR_EACH_CELL_TEST (op, cell) {
        if (bit_test(drafter->specialiser->possible, op->operand)) {
            VEC_PUSH(drafter->specialiser->arena, out->ops, *op);
            chain += op->code == OP_EITHER || op->code == OP_OR;
        }
        if (op->code == OP_OR && chain && out->ops.count) {
            VEC_LAST(out->ops).code = chain == 1 ? OP_REQUIRE : OP_OR;
            chain = 0;
        }
    }
}

static bool has_draw(const struct op *writes, int count)
{
    FOR_EACH_IN (op, writes, 0, count)
        if (op->code == OP_SPAWN || op->code == OP_WANDER)
            return true;
    return false;
}

/* What the tests tell about the cell still holds when it is written, unless an earlier part of the
 * rule can match the same cell and changes it first. */
static void learn_cell(struct drafter *drafter, const struct cell_code *cell, int part)
{
    const struct specialiser *specialiser = drafter->specialiser;
    int words = specialiser->words;
    bits_zero(drafter->ones, 5 * words);
    if (!specialiser->program->is_tidy || has_draw(cell->writes, cell->write_count))
        return;
    deduce_cell(specialiser, cell, drafter->ones, drafter->zeros);
    FOR_EACH (earlier, drafter->cells) {
        if (earlier->part == part || must_fail(&earlier->source, drafter->ones, drafter->zeros))
            continue;
        if (has_draw(earlier->source.writes, earlier->source.write_count)) {
            bits_zero(drafter->ones, 2 * words);
            return;
        }
        for (int i = earlier->first_write; i < earlier->end_write; i++)
            if (drafter->writes.at[i].code != OP_BRACE)
                bit_set(drafter->stale, drafter->writes.at[i].operand);
    }
    bits_remove(drafter->ones, drafter->stale, words);
    bits_remove(drafter->zeros, drafter->stale, words);
}

static void add_writes(struct drafter *drafter, enum opcode code, int cell, const word *planes)
{
    FOR_EACH_BIT (plane, planes, drafter->specialiser->words)
        VEC_PUSH(drafter->specialiser->arena, drafter->writes,
                 (struct op){(uint16_t)code, (uint16_t)cell, plane.index});
}

static void copy_writes(struct drafter *drafter, const struct cell_code *cell, enum opcode first,
                        enum opcode last)
{
    FOR_EACH_CELL_WRITE (op, cell)
        if (op->code >= first && op->code <= last)
            VEC_PUSH(drafter->specialiser->arena, drafter->writes, *op);
}

static void draft_writes(struct drafter *drafter, const struct cell_code *cell, int part)
{
    const struct specialiser *specialiser = drafter->specialiser;
    int words = specialiser->words, first_write = drafter->writes.count;
    learn_cell(drafter, cell, part);
    FOR_EACH_CELL_WRITE (op, cell) {
        if (op->code == OP_SET || op->code == OP_CLEAR)
            bit_set(op->code == OP_SET ? drafter->sets : drafter->clears, op->operand);
        else if (op->code == OP_EMPTY)
            bits_or(drafter->clears,
                    layer_set(specialiser, specialiser->layer_objects, op->operand), words);
        else if (op->code == OP_STOP)
            bits_or(drafter->clears,
                    layer_set(specialiser, specialiser->layer_movements, op->operand), words);
    }
    for (int i = 0; i < words; i++) {
        drafter->clears[i] &= specialiser->possible[i] & ~drafter->sets[i] & ~drafter->zeros[i];
        drafter->sets[i] &= ~drafter->ones[i];
    }
    add_writes(drafter, OP_CLEAR, cell->cell, drafter->clears);
    copy_writes(drafter, cell, OP_CHOICE, OP_SPAWN);
    add_writes(drafter, OP_SET, cell->cell, drafter->sets);
    copy_writes(drafter, cell, OP_WANDER, OP_WANDER);
    copy_writes(drafter, cell, OP_BRACE, OP_BRACE);
    if (drafter->writes.count > first_write)
        VEC_PUSH(specialiser->arena, drafter->cells,
                 (struct drafted_cell){*cell, part, first_write, drafter->writes.count});
}

static void draft_rule(struct drafter *drafter, const struct rule *source)
{
    const struct code *code = &drafter->specialiser->game->code;
    struct arena *arena = drafter->specialiser->arena;
    struct code *out = drafter->out;
    struct rule rule = *source;
    rule.first_part = out->parts.count;
    drafter->writes.count = drafter->cells.count = 0;
    FOR_EACH_PART (part, code, source) {
        VEC_PUSH(arena, out->parts, (struct part){out->segments.count, part->segment_count, false});
        FOR_EACH_SEGMENT (from, code, part) {
            struct segment segment = {.length = from->length, .tests = out->ops.count};
            int first_write = drafter->writes.count;
            FOR_EACH_CELL (cell, code, from) {
                draft_tests(drafter, &cell);
                if (cell.write_count)
                    draft_writes(drafter, &cell, out->parts.count);
            }
            segment.writes = out->ops.count;
            for (int i = first_write; i < drafter->writes.count; i++)
                VEC_PUSH(arena, out->ops, drafter->writes.at[i]);
            segment.end = out->ops.count;
            VEC_PUSH(arena, out->segments, segment);
        }
    }
    VEC_PUSH(arena, out->rules, rule);
}

void draft_rules(struct specialiser *specialiser)
{
    const struct code *code = &specialiser->game->code;
    size_t words = (size_t)specialiser->words;
    word *sets = ARENA_NEW(specialiser->arena, word, 5 * words);
    if (!sets)
        return;
    struct drafter drafter = {.specialiser = specialiser,
                              .out = &specialiser->draft,
                              .ones = sets,
                              .zeros = sets + words,
                              .sets = sets + 2 * words,
                              .clears = sets + 3 * words,
                              .stale = sets + 4 * words};
    drafter.out->first_late_group = code->first_late_group;
    FOR_EACH (source, code->groups) {
        struct group group = *source;
        group.first_rule = drafter.out->rules.count;
        FOR_EACH_RULE (rule, code, source)
            if (specialiser->is_live[rule - code->rules.at] && !specialiser->arena->failed)
                draft_rule(&drafter, rule);
        group.rule_count = drafter.out->rules.count - group.first_rule;
        VEC_PUSH(specialiser->arena, drafter.out->groups, group);
    }
}
