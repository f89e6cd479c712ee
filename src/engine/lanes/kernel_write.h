/* Carrying out writes on all boards at once. Each step gives the boards that it changed. */
#ifndef PZS_ENGINE_LANES_KERNEL_WRITE_H
#define PZS_ENGINE_LANES_KERNEL_WRITE_H

#include "engine/lanes/kernel_chance.h"
#include "engine/lanes/kernel_match.h"

ALWAYS_INLINE void open_gates(struct lane_machine *machine, const struct lane_segment *segment)
{
    for (int i = 0; i < segment->sets_count; i++)
        machine->may_be_set[machine->code->offsets.at[segment->sets + segment->sets_count + i]] =
            true;
}

/* Whether the summary has any of those cells, at that offset. */
ALWAYS_INLINE bool summary_meets(const struct lane_machine *machine, const word *cells, int offset)
{
    lane_piece common = {0};
    int first = machine->found.at[0] >> 6, end = (VEC_LAST(machine->found) >> 6) + 1;
    for (int i = first; i < end; i += PIECE_WORDS)
        common |= piece_at(cells + i) & piece_from(machine->summary, i * 64 + offset);
    return ANY_BIT(common);
}

/* For a parallel rule: one write at a time, at all the matches just found. */
ALWAYS_INLINE lanes write_all_matches(struct lane_machine *machine,
                                      const struct lane_segment *segment)
{
    const int *offsets = machine->code->offsets.at;
    const word *matched = mark_found(machine, 0);
    int first_word = machine->found.at[0] >> 6, last_word = VEC_LAST(machine->found) >> 6;
    lanes *vectors = machine->vectors, changed = NO_LANES;
    for (int n = 0; n < segment->clears_count; n++) {
        int offset = offsets[segment->clears + n];
        if (!summary_meets(machine, matched, offset))
            continue;
        for (int i = first_word; i <= last_word; i++) {
            int first = i * 64 + offset;
            const lanes *masks = machine->masks + (ptrdiff_t)i * 64;
            word cells = matched[i] & bits_from(machine->summary, first), emptied = 0;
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
    }
    for (int n = 0; n < segment->sets_count; n++) {
        int offset = offsets[segment->sets + n];
        for (int i = first_word; i <= last_word; i++) {
            add_bits_at(machine->dirty, i * 64 + offset, matched[i]);
            add_bits_at(machine->summary, i * 64 + offset, matched[i]);
        }
        FOR_EACH (cell, machine->found) {
            changed = either(changed, except(machine->masks[*cell], vectors[*cell + offset]));
            add_lanes(&vectors[*cell + offset], machine->masks[*cell]);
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
