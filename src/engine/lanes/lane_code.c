#include "engine/lanes/lane_code.h"

bool lanes_can_run(const struct program *program)
{
    const int *releases = program->game->pointer.layers + POINTER_RELEASE;
    /* With subroutines each board would need its own stack, and a release is a second move. */
    if (program->game->has_subroutines || releases[0] || releases[1])
        return false;
    return program->is_well_formed && program->game->rigid_group_count < 1 << RIGID_NUMBER_BITS &&
           (long)(program->planes + program->movers.count * RIGID_PLANES) * program->cells <
               INT32_MAX / 2;
}

static void assign_slots(struct lane_code *code)
{
    const struct program *program = code->program;
    for (int plane = 0; plane < program->planes; plane++)
        code->slots[plane] = -1;
    FOR_EACH (object, program->varying)
        code->slots[*object] = code->slot_count++;
    FOR_EACH (from, program->movers) {
        struct lane_mover mover = {
            .fixed = from->fixed, .movements = code->slot_count, .rigid = -1};
        FOR_EACH (object, from->objects)
            VEC_PUSH(&code->arena, mover.objects, code->slots[*object]);
        for (int way = 0; way < MOVEMENT_COUNT; way++)
            code->slots[from->first_movement + way] = code->slot_count++;
        if (from->is_braced) {
            mover.rigid = code->slot_count;
            code->slot_count += RIGID_PLANES;
        }
        VEC_PUSH(&code->arena, code->movers, mover);
    }
    FOR_EACH (op, program->code.ops) {
        if (op->code <= OP_OR && code->slots[op->operand] < 0) {
            code->slots[op->operand] = code->slot_count++;
            VEC_PUSH(&code->arena, code->constants, op->operand);
        }
    }
}

static int rigid_slot(const struct lane_code *code, int layer)
{
    return code->slots[movement_plane(code->program->game, layer, 0)] + MOVEMENT_COUNT;
}

static void add_offset(struct lane_code *code, const struct op *op, int step)
{
    int slot = op->code == OP_BRACE ? rigid_slot(code, op->operand) : code->slots[op->operand];
    VEC_PUSH(&code->arena, code->offsets, slot * code->stride + op->cell * step);
}

static int add_offsets(struct lane_code *code, const struct segment *segment, int step,
                       enum opcode wanted)
{
    int first = code->offsets.count;
    FOR_EACH_IN (op, code->program->code.ops.at, segment->tests, segment->end - segment->tests)
        if (op->code == wanted)
            add_offset(code, op, step);
    return code->offsets.count - first;
}

static bool continues_run(const struct op *op)
{
    return op[0].code == OP_EITHER ||
           (op[0].code == OP_BRACE && op[1].code == OP_BRACE && op[0].cell == op[1].cell);
}

/* Adds each chain, or each cell's braces, with its length before it. */
static void add_runs(struct lane_code *code, int first, int end, int step, enum opcode last_code)
{
    const struct op *ops = code->program->code.ops.at;
    while (first < end) {
        int count = 1;
        while (first + count < end && continues_run(&ops[first + count - 1]))
            count++;
        if (ops[first + count - 1].code == last_code) {
            VEC_PUSH(&code->arena, code->offsets, count);
            FOR_EACH_IN (op, ops, first, count)
                add_offset(code, op, step);
        }
        first += count;
    }
}

static struct lane_segment convert_segment(struct lane_code *code, const struct segment *from,
                                           int step)
{
    struct lane_segment to = {
        .anchors = from->anchors, .length = from->length, .needs = code->offsets.count};
    to.needs_count = add_offsets(code, from, step, OP_REQUIRE);
    to.forbids = code->offsets.count;
    to.forbids_count = add_offsets(code, from, step, OP_FORBID);
    to.chains = code->offsets.count;
    add_runs(code, from->tests, from->writes, step, OP_OR);
    to.clears = to.chains_end = code->offsets.count;
    to.clears_count = add_offsets(code, from, step, OP_CLEAR);
    to.sets = code->offsets.count;
    to.sets_count = add_offsets(code, from, step, OP_SET);
    FOR_EACH_WRITE (op, &code->program->code, from)
        if (op->code == OP_SET)
            VEC_PUSH(&code->arena, code->offsets, code->slots[op->operand]);
    to.braces = code->offsets.count;
    add_runs(code, from->writes, from->end, step, OP_BRACE);
    to.braces_end = code->offsets.count;
    code->most_tests = MAX(code->most_tests, to.chains_end - to.needs);
    return to;
}

static void measure_room(struct lane_code *code, enum movement direction)
{
    if (code->room[direction])
        return;
    code->room[direction] = ARENA_NEW(&code->arena, int, code->program->cells);
    for (int cell = 0; code->room[direction] && cell < code->program->cells; cell++)
        code->room[direction][cell] = cells_beyond(code->program, cell, direction);
}

static void convert_rules(struct lane_code *code)
{
    const struct program *program = code->program;
    const struct code *from = &program->code;
    FOR_EACH (rule, from->rules) {
        for (int i = 0; i < 2; i++)
            code->gates[rule - from->rules.at].slots[i] =
                rule->gates[i] < program->planes ? code->slots[rule->gates[i]] : code->slot_count;
        FOR_EACH_RULE_SEGMENT (segment, from, rule)
            code->segments[segment - from->segments.at] =
                convert_segment(code, segment, program->step[rule->direction]);
        if (rule_segment_count(from, rule) > rule->part_count)
            measure_room(code, rule->direction);
        code->has_cancel_message |=
            rule->command_bits & COMMAND_BIT(CANCEL) && rule->command_bits & COMMAND_BIT(MESSAGE);
    }
    FOR_EACH (group, from->groups)
        code->loop_count += group->loop_start >= 0;
}

static struct lane_selector convert_selector(struct lane_code *code, const int_vec *objects,
                                             bool needs_all)
{
    const struct program *program = code->program;
    struct lane_selector to = {.fixed = new_planes(&code->arena, 1, program->words),
                               .needs_all = needs_all};
    struct selector constant = {.needs_all = needs_all};
    FOR_EACH (object, *objects) {
        if (is_varying(program, *object))
            VEC_PUSH(&code->arena, to.slots, code->slots[*object]);
        else
            VEC_PUSH(&code->arena, constant.objects, *object);
    }
    if (to.fixed)
        select_cells(program, program->start, &constant, to.fixed);
    return to;
}

bool lane_code_init(struct lane_code *code, const struct program *program)
{
    const pzs_game *game = program->game;
    /* An odd stride spreads one cell's vectors over the sets of the cache. */
    *code = (struct lane_code){.program = program,
                               .stride = program->cells | 1,
                               .keeps_shadow = program->has_rigid || program->has_chance ||
                                               program->command_bits & COMMAND_BIT(AGAIN)};
    bool restarts = program->command_bits & COMMAND_BIT(RESTART);
    code->hands_over_checkpoints = restarts && program->command_bits & COMMAND_BIT(CHECKPOINT);
    /* This also tells the search that it needs a plane machine. */
    code->hands_over_restarts = code->hands_over_checkpoints || (restarts && program->has_chance) ||
                                program->command_bits & LEAVING_COMMANDS;
    code->slots = ARENA_NEW(&code->arena, int, program->planes);
    code->segments = ARENA_NEW(&code->arena, struct lane_segment, program->code.segments.count);
    code->gates = ARENA_NEW(&code->arena, struct lane_gates, program->code.rules.count);
    if (!VEC_RESERVE(&code->arena, code->offsets, program->code.ops.count + 1) ||
        code->arena.failed)
        return false;
    assign_slots(code);
    convert_rules(code);
    code->player = convert_selector(code, &game->player.objects, game->player.needs_all);
    code->any_player = convert_selector(code, &game->player.objects, false);
    FOR_EACH (object, game->player.objects)
        if (is_varying(program, *object))
            VEC_PUSH(&code->arena, code->player_movements,
                     code->slots[movement_plane(game, game->objects.at[*object].layer, 0)]);
    FOR_EACH (condition, game->wins) {
        struct lane_win win = {
            condition->quantifier,
            convert_selector(code, &condition->subject.objects, condition->subject.needs_all),
            convert_selector(code, &condition->place.objects,
                             condition->place.needs_all || !condition->has_place)};
        VEC_PUSH(&code->arena, code->wins, win);
    }
    return !code->arena.failed;
}

void lane_code_release(struct lane_code *code)
{
    arena_release(&code->arena);
}
