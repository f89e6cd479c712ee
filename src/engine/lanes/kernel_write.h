/* Carrying out writes on all boards at once. Each step gives the boards that it changed. */
#ifndef PZS_ENGINE_LANES_KERNEL_WRITE_H
#define PZS_ENGINE_LANES_KERNEL_WRITE_H

#include "engine/lanes/kernel_chance.h"

ALWAYS_INLINE void open_gates(struct lane_machine *machine, const struct lane_segment *segment)
{
    for (int i = 0; i < segment->sets_count; i++)
        machine->may_be_set[machine->code->offsets.at[segment->sets + segment->sets_count + i]] =
            true;
}

/* For a parallel rule: one write at a time, at all the matches just found. */
ALWAYS_INLINE lanes write_all_matches(struct lane_machine *machine,
                                      const struct lane_segment *segment)
{
    const int *offsets = machine->code->offsets.at;
    lanes *vectors = machine->vectors, changed = NO_LANES;
    for (int i = 0, base = 0; i < machine->program->words; i++, base += 64) {
        const word matched = machine->matched[i];
        const lanes *masks = machine->masks + base;
        for (int n = 0; matched && n < segment->clears_count; n++) {
            int first = base + offsets[segment->clears + n];
            word cells = matched & bits_from(machine->summary, first), emptied = 0;
            if (!cells)
                continue;
            add_bits_at(machine->dirty, first, cells);
            for (; cells; cells &= cells - 1) {
                int bit = lowest_bit(cells);
                lanes rest = except(vectors[first + bit], masks[bit]);
                changed = either(changed, both(vectors[first + bit], masks[bit]));
                vectors[first + bit] = rest;
                emptied |= (word)!any(both(rest, machine->active)) << bit;
            }
            remove_bits_at(machine->summary, first, emptied);
        }
        for (int n = 0; matched && n < segment->sets_count; n++) {
            int first = base + offsets[segment->sets + n];
            add_bits_at(machine->dirty, first, matched);
            add_bits_at(machine->summary, first, matched);
            for (word cells = matched; cells; cells &= cells - 1) {
                int bit = lowest_bit(cells);
                changed = either(changed, except(masks[bit], vectors[first + bit]));
                add_lanes(&vectors[first + bit], masks[bit]);
            }
        }
    }
    open_gates(machine, segment);
    return changed;
}

/* `layers` is a count, then the offset of each layer's rigid planes. */
ALWAYS_INLINE lanes brace_lanes(struct lane_machine *machine, const int *layers, int start,
                                int number, lanes boards)
{
    int stride = machine->code->stride;
    lanes has_number = ALL_LANES, has_layer = ALL_LANES;
    for (int i = 1; i <= *layers; i++) {
        for (int bit = 0; bit < RIGID_NUMBER_BITS; bit++)
            if (number >> bit & 1)
                has_number = both(has_number, machine->vectors[start + layers[i] + bit * stride]);
        has_layer =
            both(has_layer, machine->vectors[start + layers[i] + RIGID_NUMBER_BITS * stride]);
    }
    boards = except(boards, either(has_number, has_layer));
    for (int i = 1; any(boards) && i <= *layers; i++)
        for (int bit = 0; bit < RIGID_PLANES; bit++)
            if (bit == RIGID_NUMBER_BITS || number >> bit & 1)
                set_lanes(machine, start + layers[i] + bit * stride, boards);
    return boards;
}

ALWAYS_INLINE lanes write_match(struct lane_machine *machine, const struct part *part,
                                const struct match *match, const struct rule *rule,
                                int rigid_number, lanes boards)
{
    const int *offsets = machine->code->offsets.at;
    lanes changed = NO_LANES;
    for (int i = 0; i < part->segment_count; i++) {
        const struct lane_segment *segment = &machine->code->segments[part->first_segment + i];
        if (rule->draws) {
            lanes drawing = boards;
            write_with_draws(machine, &machine->program->code.segments.at[part->first_segment + i],
                             match->at[i], machine->program->step[rule->direction], &drawing);
            changed = either(changed, drawing);
        }
        for (int n = 0; !rule->draws && n < segment->clears_count; n++)
            if (bit_test(machine->summary, match->at[i] + offsets[segment->clears + n]))
                changed = either(
                    changed,
                    clear_lanes(machine, match->at[i] + offsets[segment->clears + n], boards));
        for (int n = 0; !rule->draws && n < segment->sets_count; n++)
            changed = either(changed,
                             set_lanes(machine, match->at[i] + offsets[segment->sets + n], boards));
        for (int n = segment->braces; n < segment->braces_end; n += 1 + offsets[n])
            changed = either(changed,
                             brace_lanes(machine, offsets + n, match->at[i], rigid_number, boards));
    }
    return changed;
}

#endif
