#include "engine/planes/write.h"

#include <math.h>

static void note_change(struct machine *machine, int plane, bool is_set)
{
    machine->may_be_set[plane] |= is_set;
    bit_set(is_set ? machine->created : machine->destroyed, plane);
}

bool write_everywhere(struct machine *machine, const struct segment *segment, int step,
                      const word *starts)
{
    bool changed = false;
    FOR_EACH_WRITE (op, &machine->program->code, segment) {
        word *plane = machine_plane(machine, op->operand), flipped = 0;
        for (int i = 0; i < machine->words; i++) {
            word flips = bits_from(starts, i * 64 - op->cell * step) &
                         (op->code == OP_SET ? ~plane[i] : plane[i]);
            plane[i] ^= flips;
            flipped |= flips;
        }
        if (flipped)
            note_change(machine, op->operand, op->code == OP_SET);
        changed |= flipped != 0;
    }
    return changed;
}

double draw_number(struct machine *machine)
{
    return machine->dice.roll ? machine->dice.roll(machine->dice.context)
                              : chance_at(&machine->chance, &machine->arena, machine->drawn++);
}

double draw_below(struct machine *machine, double count)
{
    machine->met_chance |= count > 1;
    double outcome = floor(draw_number(machine) * count);
    return MIN(outcome, count - 1);
}

static bool put(struct machine *machine, int plane, int cell, bool value)
{
    word *bits = machine_plane(machine, plane);
    if (bit_test(bits, cell) == value)
        return false;
    bits[cell >> 6] ^= bit_of(cell);
    note_change(machine, plane, value);
    return true;
}

static void stage(struct machine *machine, enum opcode code, int plane)
{
    VEC_PUSH(&machine->arena, machine->staged, (struct op){(uint16_t)code, 0, plane});
}

static void stage_spawn(struct machine *machine, int object)
{
    const pzs_game *game = machine->program->game;
    int layer = game->objects.at[object].layer;
    FOR_EACH (rival, game->layers.at[layer])
        stage(machine, OP_CLEAR, *rival);
    for (int way = 0; way < MOVEMENT_COUNT; way++)
        stage(machine, OP_CLEAR, movement_plane(game, layer, way));
    stage(machine, OP_SET, object);
}

/* A draw may set what the cell also clears, and that is no change, so the sets are found first. */
static bool write_with_draws(struct machine *machine, const struct op *ops, int count, int cell)
{
    int choices = 0;
    machine->staged.count = 0;
    FOR_EACH_IN (op, ops, 0, count) {
        if (op->code == OP_SET || op->code == OP_CLEAR)
            stage(machine, op->code, op->operand);
        else if (op->code == OP_CHOICE)
            choices++;
        else if (op->code == OP_SPAWN)
            stage_spawn(machine, op[(int)draw_below(machine, choices + 1) - choices].operand);
        else if (op->code == OP_WANDER)
            stage(machine, OP_SET,
                  movement_plane(machine->program->game, op->operand,
                                 (int)draw_below(machine, DIRECTION_COUNT)));
    }
    bool changed = false;
    FOR_EACH (op, machine->staged) {
        if (op->code == OP_CLEAR && !bit_test(machine_plane(machine, op->operand), cell))
            continue;
        bool is_set = false;
        FOR_EACH (other, machine->staged)
            is_set |= other->code == OP_SET && other->operand == op->operand;
        changed |= put(machine, op->operand, cell, is_set);
    }
    return changed;
}

/* Group numbers are merged bit by bit, as in the reference. */
static bool brace(struct machine *machine, const struct op *ops, int count, int cell, int number)
{
    bool adds_number = false, adds_layer = false;
    FOR_EACH_IN (op, ops, 0, count) {
        for (int bit = 0; bit < RIGID_NUMBER_BITS; bit++)
            adds_number |=
                number >> bit & 1 && !bit_test(rigid_plane(machine, op->operand, bit), cell);
        adds_layer |= !bit_test(rigid_plane(machine, op->operand, RIGID_NUMBER_BITS), cell);
    }
    if (!adds_number || !adds_layer)
        return false;
    FOR_EACH_IN (op, ops, 0, count)
        for (int bit = 0; bit < RIGID_PLANES; bit++)
            if (bit == RIGID_NUMBER_BITS || number >> bit & 1)
                bit_set(rigid_plane(machine, op->operand, bit), cell);
    return true;
}

bool write_at(struct machine *machine, const struct group *group, const struct rule *rule,
              const struct segment *segment, int start)
{
    const struct op *ops = machine->program->code.ops.at;
    bool changed = false;
    for (int first = segment->writes, end = first; first < segment->end; first = end) {
        int cell = start + ops[first].cell * machine->program->step[rule->direction], braces = 0;
        for (; end < segment->end && ops[end].cell == ops[first].cell; end++)
            braces += ops[end].code == OP_BRACE;
        if (rule->draws)
            changed |= write_with_draws(machine, ops + first, end - braces - first, cell);
        else
            FOR_EACH_IN (op, ops, first, end - braces - first)
                changed |= put(machine, op->operand, cell, op->code == OP_SET);
        if (braces)
            changed |= brace(machine, ops + end - braces, braces, cell, group->rigid_number);
    }
    return changed;
}
