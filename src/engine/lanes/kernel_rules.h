/* Rules, groups and loops on all boards at once. Each step gives the boards that it changed. */
#ifndef PZS_ENGINE_LANES_KERNEL_RULES_H
#define PZS_ENGINE_LANES_KERNEL_RULES_H

#include "engine/lanes/kernel_match.h"
#include "lang/limits.h"

ALWAYS_INLINE void open_gates(struct lane_machine *machine, const struct lane_segment *segment)
{
    for (int i = 0; i < segment->sets_count; i++)
        machine->may_be_set[machine->code->offsets.at[segment->sets + segment->sets_count + i]] =
            true;
}

/* For a parallel rule: one write at a time, at all the matches just found. */
static lanes write_all_matches(struct lane_machine *machine, const struct lane_segment *segment)
{
    const int *offsets = machine->code->offsets.at;
    const lanes active = machine->active;
    lanes changed = NO_LANES;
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
                lanes old = machine->vectors[first + bit], rest = old & ~masks[bit];
                machine->vectors[first + bit] = rest;
                changed |= old ^ rest;
                emptied |= (word)!ANY(rest & active) << bit;
            }
            remove_bits_at(machine->summary, first, emptied);
        }
        for (int n = 0; matched && n < segment->sets_count; n++) {
            int first = base + offsets[segment->sets + n];
            add_bits_at(machine->dirty, first, matched);
            add_bits_at(machine->summary, first, matched);
            for (word cells = matched; cells; cells &= cells - 1) {
                int bit = lowest_bit(cells);
                lanes old = machine->vectors[first + bit];
                machine->vectors[first + bit] = old | masks[bit];
                changed |= masks[bit] & ~old;
            }
        }
    }
    open_gates(machine, segment);
    return changed;
}

/* `layers` is a count, then the offset of each layer's rigid planes. */
static lanes brace_lanes(struct lane_machine *machine, const int *layers, int start, int number,
                         lanes boards)
{
    int stride = machine->code->stride;
    lanes adds_number = NO_LANES, adds_layer = NO_LANES;
    for (int i = 1; i <= *layers; i++) {
        for (int bit = 0; bit < RIGID_NUMBER_BITS; bit++)
            if (number >> bit & 1)
                adds_number |= ~machine->vectors[start + layers[i] + bit * stride];
        adds_layer |= ~machine->vectors[start + layers[i] + RIGID_NUMBER_BITS * stride];
    }
    boards &= adds_number & adds_layer;
    for (int i = 1; ANY(boards) && i <= *layers; i++)
        for (int bit = 0; bit < RIGID_PLANES; bit++)
            if (bit == RIGID_NUMBER_BITS || number >> bit & 1)
                set_lanes(machine, start + layers[i] + bit * stride, boards);
    return boards;
}

ALWAYS_INLINE lanes write_match(struct lane_machine *machine, const struct part *part,
                                const struct match *match, int rigid_number, lanes boards)
{
    const int *offsets = machine->code->offsets.at;
    lanes changed = NO_LANES;
    for (int i = 0; i < part->segment_count; i++) {
        const struct lane_segment *segment = &machine->code->segments[part->first_segment + i];
        for (int n = 0; n < segment->clears_count; n++)
            if (bit_test(machine->summary, match->at[i] + offsets[segment->clears + n]))
                changed |=
                    clear_lanes(machine, match->at[i] + offsets[segment->clears + n], boards);
        for (int n = 0; n < segment->sets_count; n++)
            changed |= set_lanes(machine, match->at[i] + offsets[segment->sets + n], boards);
        for (int n = segment->braces; n < segment->braces_end; n += 1 + offsets[n])
            changed |= brace_lanes(machine, offsets + n, match->at[i], rigid_number, boards);
    }
    return changed;
}

struct lane_tuple {
    int count, rigid_number;
    const struct part *parts[MAX_RULE_PARTS];
    int first[MAX_RULE_PARTS + 1], chosen[MAX_RULE_PARTS];
};

/* Goes through the matches of part `index`, for boards on which the later parts' choices match. */
static lanes apply_lane_tuples(struct lane_machine *machine, struct lane_tuple *tuple, int index,
                               lanes live)
{
    const struct match *matches = machine->matches.at;
    lanes changed = NO_LANES;
    if (!effort_spend(&machine->effort, tuple->first[index + 1] - tuple->first[index]))
        return changed;
    for (int at = tuple->first[index]; at < tuple->first[index + 1]; at++) {
        lanes boards = live & machine->match_masks.at[at];
        if (tuple->count > 1 && !ANY(boards))
            continue;
        tuple->chosen[index] = at;
        for (int i = index; i < tuple->count; i++)
            boards = still_match(machine, tuple->parts[i], &matches[tuple->chosen[i]], boards);
        if (!ANY(boards))
            continue;
        if (index)
            changed |= apply_lane_tuples(machine, tuple, index - 1, boards);
        for (int i = 0; !index && i < tuple->count; i++)
            changed |= write_match(machine, tuple->parts[i], &matches[tuple->chosen[i]],
                                   tuple->rigid_number, boards);
    }
    return changed;
}

ALWAYS_INLINE void queue_lane_commands(struct lane_machine *machine, uint32_t commands,
                                       lanes boards)
{
    if (!commands)
        return;
    machine->cancels |= boards & lanes_if(commands & COMMAND_BIT(CANCEL));
    machine->restarts |= boards & lanes_if(commands & COMMAND_BIT(RESTART));
    machine->wins |= boards & lanes_if(commands & COMMAND_BIT(WIN));
    machine->agains |= boards & lanes_if(commands & COMMAND_BIT(AGAIN));
}

static lanes run_lane_rule(struct lane_machine *machine, const struct group *group,
                           const struct rule *rule, lanes live)
{
    const struct code *code = &machine->program->code;
    struct lane_tuple tuple;
    machine->matches.count = tuple.count = tuple.first[0] = 0;
    FOR_EACH_PART (part, code, rule) {
        if (!part->is_condition)
            tuple.parts[tuple.count++] = part;
        else if (!ANY(live = match_part(machine, rule, part, live)))
            return live;
    }
    if (rule->is_parallel) {
        const struct lane_segment *segment =
            &machine->code->segments[tuple.parts[0]->first_segment];
        live = match_lane_segment(machine, segment, live, 0);
        if (!ANY(live))
            return live;
        queue_lane_commands(machine, rule->command_bits, live);
        return write_all_matches(machine, segment);
    }
    for (int i = 0; i < tuple.count; i++) {
        if (!ANY(live = match_part(machine, rule, tuple.parts[i], live)))
            return live;
        tuple.first[i + 1] = machine->matches.count;
    }
    queue_lane_commands(machine, rule->command_bits, live);
    if (!tuple.count)
        return NO_LANES;
    FOR_EACH_IN (segment, machine->code->segments, rule_first_segment(code, rule),
                 rule_segment_count(code, rule))
        open_gates(machine, segment);
    tuple.rigid_number = group->rigid_number;
    return apply_lane_tuples(machine, &tuple, tuple.count - 1, live);
}

static lanes run_lane_group(struct lane_machine *machine, const struct group *group, lanes live)
{
    const struct rule *rules = machine->program->code.rules.at;
    const struct lane_gates *gates = machine->code->gates;
    int shift = wake_shift(group), end = group->first_rule + group->rule_count;
    lanes ever_changed = NO_LANES;
    word awake = all_awake(group);
    for (int pass = 0; awake && pass < MAX_PASSES && effort_spend(&machine->effort, 1); pass++) {
        lanes changed = NO_LANES;
        for (word ahead = awake; ahead;) {
            int run = lowest_bit(ahead), first = group->first_rule + (run << shift);
            awake &= ~bit_of(run);
            for (int i = first; i < MIN(first + (1 << shift), end); i++) {
                if (!(machine->may_be_set[gates[i].slots[0]] &
                      machine->may_be_set[gates[i].slots[1]]))
                    continue;
                lanes boards = run_lane_rule(machine, group, &rules[i], live);
                changed |= boards;
                awake |= ANY(boards) ? rules[i].wakes : 0;
            }
            ahead = awake & ~(word)1 << run;
        }
        ever_changed |= live = changed;
    }
    return ever_changed;
}

/* Each board counts its own turns round loops, one bit of the count in each vector. */
struct loop_counter {
    lanes bits[8];
    int rounds; /* On any board. */
};

/* Gives the boards that have passed the limit. */
static lanes count_round(struct lane_machine *machine, struct loop_counter *counter, lanes boards)
{
    const int start = (1 << COUNT_OF(counter->bits)) - (MAX_PASSES + 1);
    for (int i = 0; i < COUNT_OF(counter->bits); i++) {
        lanes old = counter->rounds ? counter->bits[i] : lanes_if(start >> i & 1);
        counter->bits[i] = old ^ boards;
        boards &= old;
    }
    /* An ignored change before a loop sends it round once more, which counts near the limit. */
    int loops = machine->code->loop_count;
    machine->is_inexact |=
        ++counter->rounds + loops > MAX_PASSES && loops > 1 && machine->program->hides_planes;
    return boards;
}

static void run_lane_groups(struct lane_machine *machine, int first, int end, lanes live)
{
    const struct group *groups = machine->program->code.groups.at;
    struct loop_counter counter;
    lanes changed = NO_LANES, in_loop = ALL_LANES;
    counter.rounds = 0;
    for (int g = first; g < end && machine->effort.status == PZS_OK; g++) {
        lanes boards = live & in_loop;
        if (groups[g].rigid_number)
            boards &= ~machine->banned[groups[g].rigid_number];
        if (!machine->program->has_rigid) /* Else a retry could still lift the `cancel`. */
            boards &= ~machine->cancels;
        changed |= run_lane_group(machine, &groups[g], boards);
        if (groups[g].loop_start < 0)
            continue;
        in_loop = changed & live;
        changed = NO_LANES;
        if (ANY(in_loop))
            live &= ~count_round(machine, &counter, in_loop);
        if (ANY(in_loop & live))
            g = groups[g].loop_start - 1;
        else
            in_loop = ALL_LANES;
    }
}

#endif
