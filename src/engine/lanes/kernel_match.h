/* Finding matches on all boards at once. A segment is first matched on the summary, which has a bit
 * wherever any board has one, and so can only give too many candidates. Each candidate is then
 * tested on its vectors, with only the tests that the summary leaves in doubt. */
#ifndef PZS_ENGINE_LANES_KERNEL_MATCH_H
#define PZS_ENGINE_LANES_KERNEL_MATCH_H

#include "engine/lanes/kernel_vectors.h"

enum { MAX_LANE_MATCHES = 1 << 21 }; /* About 150 MB. A rule with more makes the move too long. */

/* Narrows the candidates by the segment's chains, and lists in `out` only the alternatives that
 * the summary has at some candidate. Gives the end of that list. */
ALWAYS_INLINE int *narrow_chains(const struct lane_machine *machine,
                                 const struct lane_segment *segment, int base,
                                 lane_piece *candidates, int *out)
{
    const int *chain = machine->code->offsets.at + segment->chains,
              *end = machine->code->offsets.at + segment->chains_end;
    for (; chain < end && ANY_BIT(*candidates); chain += 1 + *chain) {
        lane_piece found = {0};
        int count = 0;
        for (int i = 1; i <= *chain; i++) {
            lane_piece cells = piece_from(machine->summary, base + chain[i]) & *candidates;
            out[1 + count] = chain[i];
            count += ANY_BIT(cells);
            found |= cells;
        }
        *candidates = found;
        *out = count;
        out += 1 + count;
    }
    return out;
}

/* A segment's tests, as offsets from the vector of its first cell. */
struct cell_tests {
    const int *needs, *forbids, *chains, *chains_end;
    int needs_count, forbids_count;
};

ALWAYS_INLINE lanes test_cell(const lanes *cell, lanes boards, struct cell_tests tests)
{
    for (int i = 0; i < tests.needs_count; i++)
        boards = both(boards, cell[tests.needs[i]]);
    for (int i = 0; i < tests.forbids_count; i++)
        boards = except(boards, cell[tests.forbids[i]]);
    for (const int *chain = tests.chains; chain < tests.chains_end; chain += 1 + *chain) {
        lanes found = NO_LANES;
        for (int i = 1; i <= *chain; i++)
            found = either(found, cell[chain[i]]);
        boards = both(boards, found);
    }
    return boards;
}

/* Lists the cells from `base` on that are set. Gives the end of the list. */
ALWAYS_INLINE int *list_cells(lane_piece cells, int base, int *out)
{
    for (unsigned filled = filled_words(cells); filled; filled &= filled - 1) {
        int i = __builtin_ctz(filled);
        word rest = cells[i];
        int *end = out + __builtin_popcountll(rest);
        do { /* Four at a time, so that a few cells cost no mispredicted branch. */
#pragma GCC unroll 4
            for (int n = 0; n < 4; n++, rest &= rest - 1)
                *out++ = base + i * 64 + lowest_bit(rest | bit_of(63));
        } while (rest);
        out = end;
    }
    return out;
}

/* Keeps the listed cells that match on some board. Gives the new end of the list. */
ALWAYS_INLINE int *test_cells(const lanes *vectors, int *cell, const int *end,
                              struct cell_tests tests, lanes live, lanes *masks, lanes *anywhere)
{
    int *found = cell;
    for (; cell < end; cell++) {
        int at = *cell;
        lanes boards = test_cell(vectors + at, live, tests);
        masks[at] = boards;
        add_lanes(anywhere, boards);
        *found = at;
        found += any(boards);
    }
    return found;
}

/* Lists the cells at which the segment matches, in `found`, and fills their masks of number
 * `which`. Narrows *live to the boards on which it matches anywhere; false if there are none. */
static bool match_lane_segment(struct lane_machine *machine, const struct lane_segment *segment,
                               lanes *live, int which)
{
    const int *offsets = machine->code->offsets.at, *needs = offsets + segment->needs;
    int words = machine->program->words, needs_count = segment->needs_count;
    int *found = machine->found.at;
    lanes *masks = machine->masks + (ptrdiff_t)which * machine->code->stride, anywhere = NO_LANES;
    for (int i = 0, base = 0; i < words; i += PIECE_WORDS, base += PIECE_WORDS * 64) {
        lane_piece candidates = piece_at(segment->anchors + i) & first_words(words - i);
        for (int n = 0; n < needs_count; n++)
            candidates &= piece_from(machine->summary, base + needs[n]);
        int *forbids = narrow_chains(machine, segment, base, &candidates, machine->tests),
            forbids_count = 0;
        if (!ANY_BIT(candidates))
            continue;
        for (int n = 0; n < segment->forbids_count; n++) {
            forbids[forbids_count] = offsets[segment->forbids + n];
            lane_piece cells =
                piece_from(machine->summary, base + forbids[forbids_count]) & candidates;
            forbids_count += ANY_BIT(cells);
        }
        struct cell_tests tests = {needs,   forbids,     machine->tests,
                                   forbids, needs_count, forbids_count};
        const int *end = list_cells(candidates, base, found);
        machine->fuel.until_poll -= end - found;
        found = test_cells(machine->vectors, found, end, tests, *live, masks, &anywhere);
    }
    machine->fuel.until_poll -= words;
    machine->found.count = (int)(found - machine->found.at);
    *live = anywhere;
    return found > machine->found.at;
}

/* Turns the list of found cells into plane `which` of `matched`. */
ALWAYS_INLINE word *mark_found(struct lane_machine *machine, int which)
{
    int words = machine->program->words, last = -1;
    word *plane = plane_at(machine->matched, words, which), bits = 0;
    for (int i = 0; i < words; i += PIECE_WORDS)
        *(loose_piece *)(plane + i) = piece_at(plane + i) & ~first_words(words - i);
    FOR_EACH (cell, machine->found) {
        bits = (bits & -(word)(*cell >> 6 == last)) | bit_of(*cell);
        plane[last = *cell >> 6] = bits;
    }
    return plane;
}

/* The reference's second look at a match, just before it is applied. */
ALWAYS_INLINE lanes still_match(const struct lane_machine *machine, const struct part *part,
                                const struct match *match, lanes boards)
{
    const int *offsets = machine->code->offsets.at;
    for (int i = 0; i < part->segment_count; i++) {
        const struct lane_segment *segment = &machine->code->segments[part->first_segment + i];
        struct cell_tests tests = {offsets + segment->needs,  offsets + segment->forbids,
                                   offsets + segment->chains, offsets + segment->chains_end,
                                   segment->needs_count,      segment->forbids_count};
        boards = test_cell(machine->vectors + match->at[i], boards, tests);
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
    int at = machine->matches.count;
    machine->matches.at[at] = match;
    machine->match_masks.at[at] = boards;
    machine->matches.count = at + any(boards);
}

/* Tries each gap before the part's last segment, and gives the boards on which one fits. */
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
        int cell = from + gap * step;
        if (bit_test(matched, cell)) {
            lanes fitting = both(boards, masks[cell]);
            anywhere = either(anywhere, fitting);
            add_match(machine, (struct match){{match.at[0], last == 1 ? cell : from, cell}},
                      fitting);
        }
    }
    machine->fuel.until_poll -= room;
    return anywhere;
}

ALWAYS_INLINE lanes place_gaps(struct lane_machine *machine, const struct rule *rule,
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
        lanes boards =
            both(machine->masks[start], machine->masks[machine->code->stride + match.at[1]]);
        if (any(boards))
            anywhere = either(anywhere, place_last(machine, rule, part, match, boards));
    }
    return anywhere;
}

/* Narrows *live to the boards on which the part matches; false if there are none. Unless it is a
 * condition, its matches are appended in the reference's order, or in one that comes to the same.
 */
static bool match_part(struct lane_machine *machine, const struct rule *rule,
                       const struct part *part, lanes *live)
{
    /* From the last segment, so that the cells found in the end are the first one's. */
    for (int i = part->segment_count - 1; i >= 0; i--) {
        if (!match_lane_segment(machine, &machine->code->segments[part->first_segment + i], live,
                                i))
            return false;
        if (i)
            mark_found(machine, i);
    }
    if (part->is_condition && part->segment_count == 1)
        return true;
    /* The order of rows counts only for chance, or where they can meet through another part. */
    bool by_rows = is_horizontal(rule->direction) && !part->is_condition &&
                   (rule->part_count > 1 || rule->draws || machine->is_picking) &&
                   machine->found.count > 1;
    const int_vec *cells = by_rows ? &machine->ordered : &machine->found;
    if ((by_rows && !order_cells(&machine->arena, machine->program, mark_found(machine, 0), true,
                                 &machine->ordered)) ||
        !reserve_matches(machine, cells->count))
        return false;
    if (part->segment_count == 1) {
        struct match *match = machine->matches.at + machine->matches.count;
        lanes *mask = machine->match_masks.at + machine->matches.count;
        FOR_EACH (cell, *cells) {
            match++->at[0] = *cell;
            *mask++ = machine->masks[*cell];
        }
        machine->matches.count += cells->count;
        return true;
    }
    int first = machine->matches.count;
    lanes anywhere = NO_LANES;
    FOR_EACH (cell, *cells) {
        anywhere = either(anywhere, place_gaps(machine, rule, part, *cell));
        machine->matches.count = part->is_condition ? first : machine->matches.count;
    }
    *live = anywhere;
    return any(anywhere);
}

#endif
