/* Resolves movements on all boards at once, cell by cell in the reference's order. Objects of
 * different layers never block each other, so each layer is resolved by itself. */
#ifndef PZS_ENGINE_LANES_KERNEL_MOVEMENT_H
#define PZS_ENGINE_LANES_KERNEL_MOVEMENT_H

#include "engine/lanes/kernel_vectors.h"

/* `present` holds the first index of each of the layer's objects that any board has. */
ALWAYS_INLINE bool move_lanes(struct lane_machine *machine, int movement, int cell, int target)
{
    const int *present = machine->present.at, count = machine->present.count;
    lanes going = machine->vectors[movement];
    for (int i = 0; i < count; i++)
        going = except(going, machine->vectors[present[i] + target]);
    if (!any(going))
        return false;
    for (int i = 0; i < count; i++) {
        lanes carried = both(machine->vectors[present[i] + cell], going);
        if (any(carried)) {
            clear_lanes(machine, present[i] + cell, carried);
            set_lanes(machine, present[i] + target, carried);
        }
    }
    clear_lanes(machine, movement, going);
    return true;
}

/* One pass over the cells, for the directions that are `possible`. Tells whether anything moved. */
static bool sweep_layer(struct lane_machine *machine, const struct lane_mover *mover,
                        unsigned possible)
{
    const struct program *program = machine->program;
    int stride = machine->code->stride;
    bool moved = false;
    for (int i = 0, base = 0; i < program->words; i++, base += 64) {
        word trying[DIRECTION_COUNT] = {0}, cells = 0;
        for (unsigned ways = possible; ways; ways &= ways - 1) {
            int way = __builtin_ctz(ways);
            cells |= trying[way] =
                bits_from(machine->summary, (mover->movements + way) * stride + base) &
                program->has_neighbour[way][i] &
                ~bits_from(mover->fixed, base + program->step[way]);
        }
        machine->fuel.until_poll -= __builtin_popcountll(cells);
        for (; cells; cells &= cells - 1) {
            int bit = lowest_bit(cells), cell = base + bit;
            word ways = (trying[0] >> bit & 1) | (trying[1] >> bit & 1) << 1 |
                        (trying[2] >> bit & 1) << 2 | (trying[3] >> bit & 1) << 3;
            for (; ways; ways &= ways - 1) {
                int way = lowest_bit(ways);
                moved |= move_lanes(machine, (mover->movements + way) * stride + cell, cell,
                                    cell + program->step[way]);
            }
        }
    }
    return moved;
}

/* On each board, the lowest layer that is stuck at the cell bans its rigid group. */
ALWAYS_INLINE lanes ban_lane_groups(struct lane_machine *machine, int cell)
{
    int stride = machine->code->stride;
    lanes undecided = ALL_LANES, newly_banned = NO_LANES;
    FOR_EACH (mover, machine->code->movers) {
        if (mover->rigid < 0)
            continue;
        const lanes *rigid = machine->vectors + (ptrdiff_t)mover->rigid * stride + cell;
        lanes stuck = NO_LANES;
        for (int way = 0; way < DIRECTION_COUNT; way++)
            stuck = either(stuck, machine->vectors[(mover->movements + way) * stride + cell]);
        stuck = both(both(stuck, undecided), rigid[(ptrdiff_t)RIGID_NUMBER_BITS * stride]);
        undecided = except(undecided, stuck);
        for (int number = 1; any(stuck) && number < COUNT_OF(machine->banned); number++) {
            lanes boards = stuck;
            for (int bit = 0; bit < RIGID_NUMBER_BITS; bit++)
                boards =
                    both(boards, inverted_if(!(number >> bit & 1), rigid[(ptrdiff_t)bit * stride]));
            lanes *banned =
                &machine->banned[number <= machine->program->game->rigid_group_count ? number : 0];
            newly_banned = either(newly_banned, except(boards, *banned));
            add_lanes(banned, boards);
            stuck = except(stuck, boards);
        }
    }
    return newly_banned;
}

ALWAYS_INLINE lanes find_bans(struct lane_machine *machine)
{
    lanes newly_banned = NO_LANES;
    for (int i = 0; i < machine->program->words; i++) {
        word cells = 0;
        FOR_EACH (mover, machine->code->movers)
            for (int way = 0; mover->rigid >= 0 && way < DIRECTION_COUNT; way++)
                cells |= slot_word(machine, mover->movements + way, i) &
                         slot_word(machine, mover->rigid + RIGID_NUMBER_BITS, i);
        for (; cells; cells &= cells - 1)
            newly_banned =
                either(newly_banned, ban_lane_groups(machine, i * 64 + lowest_bit(cells)));
    }
    return newly_banned;
}

static void empty_slot(struct lane_machine *machine, int slot)
{
    for (int i = 0; i < machine->program->words; i++) {
        int first = slot * machine->code->stride + i * 64;
        word cells = slot_word(machine, slot, i);
        if (!cells)
            continue;
        remove_bits_at(machine->summary, first, cells);
        for (; cells; cells &= cells - 1)
            machine->vectors[first + lowest_bit(cells)] = NO_LANES;
    }
    machine->may_be_set[slot] = false;
}

/* Gives the boards on which a rigid group was newly banned. */
ALWAYS_INLINE lanes resolve_lane_movements(struct lane_machine *machine)
{
    FOR_EACH (mover, machine->code->movers) {
        unsigned possible = 0;
        for (int way = 0; way < DIRECTION_COUNT; way++)
            possible |= (unsigned)machine->may_be_set[mover->movements + way] << way;
        if (!possible)
            continue;
        machine->present.count = 0;
        FOR_EACH (slot, mover->objects)
            if (machine->may_be_set[*slot])
                machine->present.at[machine->present.count++] = *slot * machine->code->stride;
        while (sweep_layer(machine, mover, possible) && fuel_spend(&machine->fuel, 1))
            continue;
    }
    lanes newly_banned = machine->program->has_rigid ? find_bans(machine) : NO_LANES;
    FOR_EACH (mover, machine->code->movers) {
        for (int way = 0; way < MOVEMENT_COUNT; way++)
            if (machine->may_be_set[mover->movements + way])
                empty_slot(machine, mover->movements + way);
        for (int i = 0; mover->rigid >= 0 && i < RIGID_PLANES; i++)
            empty_slot(machine, mover->rigid + i);
    }
    return newly_banned;
}

#endif
