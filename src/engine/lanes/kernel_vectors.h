/* Small operations on vectors and on the summary. Like each kernel_*.h, it is the body of a
 * kernel, and is compiled with that kernel's instructions. */
#ifndef PZS_ENGINE_LANES_KERNEL_VECTORS_H
#define PZS_ENGINE_LANES_KERNEL_VECTORS_H

#include "engine/lanes/lanes.h"

#define NO_LANES ((lanes){0})
#define ALL_LANES (~NO_LANES)

#ifndef ANY
#define ANY(vector) any_word(vector)
ALWAYS_INLINE bool any_word(lanes v)
{
    return (v[0] | v[1] | v[2] | v[3] | v[4] | v[5] | v[6] | v[7]) != 0;
}
#endif

ALWAYS_INLINE int count_lanes(lanes v)
{
    int count = 0;
    for (int i = 0; i < VECTOR_WORDS; i++)
        count += __builtin_popcountll(v[i]);
    return count;
}

ALWAYS_INLINE lanes lanes_if(bool condition)
{
    return NO_LANES - (word)condition;
}

/* The counterparts of bits_from. */
ALWAYS_INLINE void add_bits_at(word *set, int first, word bits)
{
    set[first >> 6] |= bits << (first & 63);
    set[(first >> 6) + 1] |= bits >> 1 >> (~first & 63);
}

ALWAYS_INLINE void remove_bits_at(word *set, int first, word bits)
{
    set[first >> 6] &= ~(bits << (first & 63));
    set[(first >> 6) + 1] &= ~(bits >> 1 >> (~first & 63));
}

/* Word `i` of a slot's summary. */
ALWAYS_INLINE word slot_word(const struct lane_machine *machine, int slot, int i)
{
    return bits_from(machine->summary, slot * machine->code->stride + i * 64) &
           machine->program->everywhere[i];
}

/* Each gives the boards on which it made a change. */
ALWAYS_INLINE lanes set_lanes(struct lane_machine *machine, int index, lanes mask)
{
    lanes old = machine->vectors[index];
    machine->vectors[index] = old | mask;
    bit_set(machine->summary, index);
    bit_set(machine->dirty, index);
    return mask & ~old;
}

ALWAYS_INLINE lanes clear_lanes(struct lane_machine *machine, int index, lanes mask)
{
    lanes old = machine->vectors[index], rest = old & ~mask;
    machine->vectors[index] = rest;
    machine->summary[index >> 6] &= ~((word)!ANY(rest & machine->active) << (index & 63));
    bit_set(machine->dirty, index);
    return mask & old;
}

/* Word `i` of the cells at which some board may have what the selector asks for. */
ALWAYS_INLINE word selector_word(const struct lane_machine *machine,
                                 const struct lane_selector *selector, int i)
{
    word cells = selector->fixed[i];
    FOR_EACH (slot, selector->slots)
        cells = selector->needs_all ? cells & slot_word(machine, *slot, i)
                                    : cells | slot_word(machine, *slot, i);
    return cells;
}

ALWAYS_INLINE lanes select_lanes(const struct lane_machine *machine,
                                 const struct lane_selector *selector, int cell)
{
    lanes boards = lanes_if(bit_test(selector->fixed, cell));
    FOR_EACH (slot, selector->slots) {
        lanes has = machine->vectors[*slot * machine->code->stride + cell];
        boards = selector->needs_all ? boards & has : boards | has;
    }
    return boards;
}

#endif
