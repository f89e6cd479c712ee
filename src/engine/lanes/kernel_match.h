/* Finding matches on all boards at once. */
#ifndef PZS_ENGINE_LANES_KERNEL_MATCH_H
#define PZS_ENGINE_LANES_KERNEL_MATCH_H

#include "engine/lanes/kernel_vectors.h"

enum { MAX_LANE_MATCHES = 1 << 21 };

/* Narrows the candidates by the segment's chains, and lists in `out` only the alternatives that
 * the summary has at some candidate. Gives the end of that list. */
ALWAYS_INLINE int *narrow_chains(const struct lane_machine *machine,
                                 const struct lane_segment *segment, int base, word *candidates,
                                 int *out)
{
    const int *chain = machine->code->offsets.at + segment->chains,
              *end = machine->code->offsets.at + segment->chains_end;
    for (; chain < end && *candidates; chain += 1 + *chain) {
        word any = 0;
        int count = 0;
        for (int i = 1; i <= *chain; i++) {
            word cells = bits_from(machine->summary, base + chain[i]) & *candidates;
            out[1 + count] = chain[i];
            count += cells != 0;
            any |= cells;
        }
        *candidates = any;
        *out = count;
        out += 1 + count;
    }
    return out;
}

ALWAYS_INLINE lanes test_cell(const lanes *cell, lanes boards, const int *needs, int needs_count,
                              const int *forbids, int forbids_count, const int *chain,
                              const int *chains_end)
{
    for (int i = 0; i < needs_count; i++)
        boards &= cell[needs[i]];
    for (int i = 0; i < forbids_count; i++)
        boards &= ~cell[forbids[i]];
    for (; chain < chains_end; chain += 1 + *chain) {
        lanes any = NO_LANES;
        for (int i = 1; i <= *chain; i++)
            any |= cell[chain[i]];
        boards &= any;
    }
    return boards;
}

/* Fills masks and matched, number `which`. Gives the boards on which it matches anywhere. */
static lanes match_lane_segment(struct lane_machine *machine, const struct lane_segment *segment,
                                lanes live, int which)
{
    const int *offsets = machine->code->offsets.at, *needs = offsets + segment->needs;
    int words = machine->program->words, needs_count = segment->needs_count, work = words;
    lanes *masks = machine->masks + (ptrdiff_t)which * machine->code->stride, anywhere = NO_LANES;
    word *matched = plane_at(machine->matched, words, which);
    for (int i = 0, base = 0; i < words; i++, base += 64) {
        word candidates = segment->anchors[i], found = 0;
        for (int n = 0; n < needs_count; n++)
            candidates &= bits_from(machine->summary, base + needs[n]);
        int *forbids = narrow_chains(machine, segment, base, &candidates, machine->tests),
            forbids_count = 0;
        for (int n = 0; candidates && n < segment->forbids_count; n++) {
            forbids[forbids_count] = offsets[segment->forbids + n];
            forbids_count +=
                (bits_from(machine->summary, base + forbids[forbids_count]) & candidates) != 0;
        }
        for (; candidates; candidates &= candidates - 1, work++) {
            int bit = lowest_bit(candidates);
            lanes boards = test_cell(machine->vectors + base + bit, live, needs, needs_count,
                                     forbids, forbids_count, machine->tests, forbids);
            masks[base + bit] = boards;
            anywhere |= boards;
            found |= (word)ANY(boards) << bit;
        }
        matched[i] = found;
    }
    machine->fuel.until_poll -= work;
    return anywhere;
}

ALWAYS_INLINE lanes still_match(const struct lane_machine *machine, const struct part *part,
                                const struct match *match, lanes boards)
{
    const int *offsets = machine->code->offsets.at;
    for (int i = 0; i < part->segment_count; i++) {
        const struct lane_segment *segment = &machine->code->segments[part->first_segment + i];
        boards = test_cell(machine->vectors + match->at[i], boards, offsets + segment->needs,
                           segment->needs_count, offsets + segment->forbids, segment->forbids_count,
                           offsets + segment->chains, offsets + segment->chains_end);
    }
    return boards;
}

static bool reserve_matches(struct lane_machine *machine, int more)
{
    int wanted = machine->matches.count + more;
    if (wanted > MAX_LANE_MATCHES)
        fuel_fail(&machine->fuel, PZS_MOVE_TOO_LONG);
    else if (!VEC_RESERVE(&machine->arena, machine->matches, wanted) ||
             !VEC_RESERVE(&machine->arena, machine->match_masks, wanted))
        fuel_fail(&machine->fuel, PZS_NO_MEMORY);
    return fuel_spend(&machine->fuel, 1);
}

ALWAYS_INLINE void add_match(struct lane_machine *machine, struct match match, lanes boards)
{
    machine->matches.at[machine->matches.count] = match;
    machine->match_masks.at[machine->matches.count] = boards;
    machine->matches.count += ANY(boards);
}

/* Tries each gap before the part's last segment. */
ALWAYS_INLINE lanes place_last(struct lane_machine *machine, const struct rule *rule,
                               const struct part *part, struct match match, lanes boards)
{
    int last = part->segment_count - 1, step = machine->program->step[rule->direction],
        from = match.at[last - 1];
    int room = machine->code->room[rule->direction][from];
    const word *matched = plane_at(machine->matched, machine->program->words, last);
    const lanes *masks = machine->masks + (ptrdiff_t)last * machine->code->stride;
    lanes anywhere = NO_LANES;
    if (!reserve_matches(machine, room + 1))
        return anywhere;
    for (int gap = machine->code->segments[part->first_segment + last - 1].length; gap <= room;
         gap++) {
        match.at[last] = from + gap * step;
        if (bit_test(matched, match.at[last])) {
            anywhere |= boards & masks[match.at[last]];
            add_match(machine, match, boards & masks[match.at[last]]);
        }
    }
    machine->fuel.until_poll -= room;
    return anywhere;
}

static lanes place_gaps(struct lane_machine *machine, const struct rule *rule,
                        const struct part *part, int start)
{
    struct match match = {{start}};
    if (part->segment_count == 2)
        return place_last(machine, rule, part, match, machine->masks[start]);
    lanes anywhere = NO_LANES;
    for (int gap = machine->code->segments[part->first_segment].length;
         gap <= machine->code->room[rule->direction][start]; gap++) {
        match.at[1] = start + gap * machine->program->step[rule->direction];
        if (!bit_test(machine->matched + machine->program->words, match.at[1]))
            continue;
        lanes boards = machine->masks[start] & machine->masks[machine->code->stride + match.at[1]];
        if (ANY(boards))
            anywhere |= place_last(machine, rule, part, match, boards);
    }
    return anywhere;
}

/* Gives the boards on which the part matches. Unless it is a condition, its matches are appended
 * in the reference's order, or in one that comes to the same. */
static lanes match_part(struct lane_machine *machine, const struct rule *rule,
                        const struct part *part, lanes live)
{
    for (int i = 0; i < part->segment_count && ANY(live); i++)
        live =
            match_lane_segment(machine, &machine->code->segments[part->first_segment + i], live, i);
    if (!ANY(live) || (part->is_condition && part->segment_count == 1))
        return live;
    /* The order of rows counts only for chance, or where they can meet through another part. */
    bool by_rows = is_horizontal(rule->direction) && !part->is_condition &&
                   (rule->part_count > 1 || rule->draws || machine->is_picking);
    if (!order_cells(&machine->arena, machine->program, machine->matched, by_rows,
                     &machine->ordered) ||
        !reserve_matches(machine, machine->ordered.count))
        return NO_LANES;
    if (part->segment_count == 1) {
        FOR_EACH (cell, machine->ordered)
            add_match(machine, (struct match){{*cell}}, machine->masks[*cell]);
        return live;
    }
    int first = machine->matches.count;
    live = NO_LANES;
    FOR_EACH (cell, machine->ordered) {
        live |= place_gaps(machine, rule, part, *cell);
        machine->matches.count = part->is_condition ? first : machine->matches.count;
    }
    return live;
}

#endif
