/* Constant folding: makes the program's code from the live rules. An object that no live rule
 * writes, and that cannot move, is where the level has it for good. Tests of such planes, and of
 * the board's edges, are made once and become a segment's anchors: the cells at which it may start.
 * Rules that are left with no anchor, or with no effect that matters, go. */
#include "engine/optimise/specialise.h"

struct folder {
    struct specialiser *specialiser;
    struct program *program;
    word *anchors, *alternatives;
    VEC(const word *) fits[DIRECTION_COUNT]; /* By length less one. */
};

static void note_written(struct specialiser *specialiser, const struct op *op, word *written)
{
    if (op->code == OP_SET || op->code == OP_CLEAR)
        bit_set(written, op->operand);
    else if (op->code == OP_CHOICE || op->code == OP_SPAWN)
        bits_or(written,
                layer_set(specialiser, specialiser->layer_objects,
                          plane_layer(specialiser->game, op->operand)),
                specialiser->words);
}

static void classify_planes(struct specialiser *specialiser)
{
    struct program *program = specialiser->program;
    const struct code *code = &specialiser->code;
    word *written =
        arena_copy(specialiser->arena, program->movable, (size_t)specialiser->words, sizeof(word));
    if (!written)
        return;
    FOR_EACH (segment, code->segments)
        FOR_EACH_WRITE (op, code, segment)
            note_written(specialiser, op, written);
    for (int plane = 0; plane < program->planes; plane++) {
        bool is_object = !is_movement_plane(specialiser->game, plane);
        enum plane_kind kind = PLANE_VARYING;
        if (!bit_test(specialiser->possible, plane))
            kind = PLANE_ABSENT;
        else if (is_object && !bit_test(written, plane))
            kind = PLANE_CONSTANT;
        else if (!bit_test(specialiser->relevant, plane))
            kind = PLANE_IGNORED;
        program->kinds[plane] = (uint8_t)kind;
        program->hides_planes |= kind == PLANE_IGNORED;
        program->hides_changes |= is_object && kind == PLANE_IGNORED;
        if (is_object && kind == PLANE_VARYING)
            VEC_PUSH(&program->arena, program->varying, plane);
    }
}

/* The cells from which a segment of this length stays on the board. */
static const word *fitting_cells(struct folder *folder, enum movement direction, int length)
{
    struct program *program = folder->program;
    __typeof__(folder->fits[0]) *fits = &folder->fits[direction];
    if (!fits->count)
        VEC_PUSH(&program->arena, *fits, program->everywhere);
    while (fits->count < length && !program->arena.failed) {
        word *cells = new_planes(&program->arena, 1, program->words);
        for (int i = 0; cells && i < program->words; i++)
            cells[i] = program->has_neighbour[direction][i] &
                       bits_from(VEC_LAST(*fits), i * 64 + program->step[direction]);
        VEC_PUSH(&program->arena, *fits, cells);
    }
    return program->arena.failed ? program->everywhere : fits->at[length - 1];
}

static bool is_constant_test(const struct program *program, const struct op *op)
{
    for (; program->kinds[op->operand] == PLANE_CONSTANT; op++)
        if (op->code != OP_EITHER)
            return true;
    return false;
}

static void fold_test(struct folder *folder, const struct op *op, int step)
{
    const word *plane = start_plane(folder->program, op->operand);
    for (int i = 0; i < folder->program->words; i++) {
        word bits = bits_from(plane, i * 64 + op->cell * step);
        if (op->code == OP_EITHER) {
            folder->alternatives[i] |= bits;
        } else {
            folder->anchors[i] &= op->code == OP_FORBID ? ~bits : bits | folder->alternatives[i];
            folder->alternatives[i] = 0;
        }
    }
}

/* False if the segment can match nowhere. */
static bool fold_segment(struct folder *folder, const struct segment *from, enum movement direction)
{
    struct program *program = folder->program;
    const struct code *live = &folder->specialiser->code;
    struct code *code = &program->code;
    const word *fits = fitting_cells(folder, direction, from->length);
    if (!bits_any(fits, program->words))
        return false;
    struct segment segment = {.length = from->length, .tests = code->ops.count, .anchors = fits};
    bits_copy(folder->anchors, fits, program->words);
    bool is_folded = false, in_chain = false;
    FOR_EACH_TEST (op, live, from) {
        is_folded = in_chain ? is_folded : is_constant_test(program, op);
        in_chain = op->code == OP_EITHER;
        if (is_folded)
            fold_test(folder, op, program->step[direction]);
        else
            VEC_PUSH(&program->arena, code->ops, *op);
    }
    segment.writes = code->ops.count;
    FOR_EACH_WRITE (op, live, from)
        if (op->code == OP_SET || op->code == OP_CLEAR
                ? is_varying(program, op->operand)
                : op->code == OP_BRACE || program->mode != PROGRAM_SLICED)
            VEC_PUSH(&program->arena, code->ops, *op);
    segment.end = code->ops.count;
    if (!bits_equal(folder->anchors, fits, program->words))
        segment.anchors = arena_copy(&program->arena, folder->anchors,
                                     (size_t)program->words + PLANE_PADDING, sizeof(word));
    VEC_PUSH(&program->arena, code->segments, segment);
    return bits_any(folder->anchors, program->words);
}

static void fold_rule(struct folder *folder, const struct rule *from, const struct group *group)
{
    struct program *program = folder->program;
    const struct code *live = &folder->specialiser->code;
    struct code *code = &program->code;
    int ops = code->ops.count, segments = code->segments.count;
    struct rule rule = *from;
    rule.first_part = code->parts.count;
    FOR_EACH_PART (part, live, from) {
        VEC_PUSH(&program->arena, code->parts,
                 (struct part){code->segments.count, part->segment_count, false});
        FOR_EACH_SEGMENT (segment, live, part) {
            if (!fold_segment(folder, segment, rule.direction)) {
                code->ops.count = ops;
                code->segments.count = segments;
                code->parts.count = rule.first_part;
                return;
            }
        }
    }
    VEC_PUSH(&program->arena, code->rules, rule);
    program->command_bits |= rule.command_bits;
    program->has_chance |= rule.draws || group->is_random;
}

static void fold_groups(struct folder *folder)
{
    struct specialiser *specialiser = folder->specialiser;
    struct program *program = folder->program;
    const struct code *live = &specialiser->code;
    struct code *code = &program->code;
    int *new_index = ARENA_NEW(specialiser->arena, int, live->groups.count);
    for (int g = 0; new_index && g < live->groups.count; g++) {
        struct group group = live->groups.at[g];
        new_index[g] = code->groups.count;
        group.first_rule = code->rules.count;
        /* A rule that does nothing still takes its share of a random group's choices. */
        bool keeps_all =
            program->mode == PROGRAM_PLAIN || (group.is_random && program->mode == PROGRAM_EXACT);
        FOR_EACH_RULE (rule, live, &live->groups.at[g])
            if (keeps_all || rule_matters(specialiser, rule))
                fold_rule(folder, rule, &group);
        group.rule_count = code->rules.count - group.first_rule;
        if (group.loop_start >= 0 && !specialiser->game->has_subroutines)
            group.loop_start = new_index[group.loop_start];
        /* Calls name groups by number, and an empty one still takes a call that is due. */
        if (group.rule_count || group.loop_start >= 0 || specialiser->game->has_subroutines)
            VEC_PUSH(&program->arena, code->groups, group);
        if (g < live->first_late_group)
            code->first_late_group = code->groups.count;
    }
}

static void list_movers(struct specialiser *specialiser)
{
    struct program *program = specialiser->program;
    const pzs_game *game = specialiser->game;
    word *braced = ARENA_NEW(specialiser->arena, word, words_for(game->layers.count));
    if (!braced)
        return;
    FOR_EACH (op, program->code.ops)
        if (op->code == OP_BRACE)
            bit_set(braced, op->operand);
    for (int layer = 0; layer < game->layers.count; layer++) {
        struct mover mover = {.layer = layer,
                              .first_movement = movement_plane(game, layer, 0),
                              .is_braced = bit_test(braced, layer)};
        bool is_needed = mover.is_braced;
        for (int way = 0; way < MOVEMENT_COUNT; way++)
            is_needed |= is_varying(program, mover.first_movement + way);
        if (!is_needed || !(mover.fixed = new_planes(&program->arena, 1, program->words)))
            continue;
        FOR_EACH (object, game->layers.at[layer]) {
            if (is_varying(program, *object))
                VEC_PUSH(&program->arena, mover.objects, *object);
            else if (program->kinds[*object] == PLANE_CONSTANT)
                bits_or(mover.fixed, start_plane(program, *object), program->words);
        }
        program->has_rigid |= mover.is_braced;
        VEC_PUSH(&program->arena, program->movers, mover);
    }
}

void fold_constants(struct specialiser *specialiser)
{
    struct program *program = specialiser->program;
    struct folder folder = {.specialiser = specialiser,
                            .program = program,
                            .anchors =
                                ARENA_NEW(specialiser->arena, word, program->words + PLANE_PADDING),
                            .alternatives = ARENA_NEW(specialiser->arena, word, program->words)};
    classify_planes(specialiser);
    if (specialiser->arena->failed)
        return;
    fold_groups(&folder);
    list_movers(specialiser);
}
