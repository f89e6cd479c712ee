/* Rules, groups and loops on all boards at once. Each step gives the boards that it changed. */
#ifndef PZS_ENGINE_LANES_KERNEL_RULES_H
#define PZS_ENGINE_LANES_KERNEL_RULES_H

#include "engine/lanes/kernel_match.h"
#include "engine/lanes/kernel_write.h"
#include "lang/limits.h"

struct lane_tuple {
    const struct rule *rule;
    int count, rigid_number;
    const struct part *parts[MAX_RULE_PARTS];
    int first[MAX_RULE_PARTS + 1], chosen[MAX_RULE_PARTS];
};

ALWAYS_INLINE lanes write_tuple(struct lane_machine *machine, const struct lane_tuple *tuple,
                                lanes boards)
{
    lanes changed = NO_LANES;
    for (int i = 0; i < tuple->count; i++)
        changed |= write_match(machine, tuple->parts[i], &machine->matches.at[tuple->chosen[i]],
                               tuple->rule, tuple->rigid_number, boards);
    return changed;
}

/* Goes through the matches of part `index`, for boards on which the later parts' choices match. */
static lanes apply_lane_tuples(struct lane_machine *machine, struct lane_tuple *tuple, int index,
                               lanes live)
{
    const struct match *matches = machine->matches.at;
    lanes changed = NO_LANES;
    if (!fuel_spend(&machine->fuel, tuple->first[index + 1] - tuple->first[index]))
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
        else
            changed |= write_tuple(machine, tuple, boards);
    }
    return changed;
}

ALWAYS_INLINE void queue_lane_commands(struct lane_machine *machine, uint32_t commands,
                                       lanes boards)
{
    if (!commands)
        return;
    /* The first `cancel` shuts out all later commands. */
    machine->loud_cancels |=
        boards & ~machine->cancels &
        lanes_if(commands & COMMAND_BIT(CANCEL) && commands != COMMAND_BIT(CANCEL));
    machine->cancel_messages |=
        boards & ~machine->cancels &
        lanes_if(commands & COMMAND_BIT(CANCEL) && commands & COMMAND_BIT(MESSAGE));
    machine->messages |= boards & lanes_if(commands & COMMAND_BIT(MESSAGE));
    machine->checkpoints |= boards & lanes_if(commands & COMMAND_BIT(CHECKPOINT));
    machine->cancels |= boards & lanes_if(commands & COMMAND_BIT(CANCEL));
    machine->restarts |= boards & lanes_if(commands & COMMAND_BIT(RESTART));
    machine->wins |= boards & lanes_if(commands & COMMAND_BIT(WIN));
    machine->agains |= boards & lanes_if(commands & COMMAND_BIT(AGAIN));
}

/* Gives the boards on which every part matches. Conditions are left out of the tuple, and the one
 * other part of a parallel rule is left for write_all_matches. */
ALWAYS_INLINE lanes match_rule(struct lane_machine *machine, const struct group *group,
                               const struct rule *rule, struct lane_tuple *tuple, lanes live)
{
    const struct code *code = &machine->program->code;
    machine->matches.count = tuple->count = tuple->first[0] = 0;
    FOR_EACH_PART (part, code, rule) {
        if (!part->is_condition)
            tuple->parts[tuple->count++] = part;
        else if (!ANY(live = match_part(machine, rule, part, live)))
            return live;
    }
    if (rule->is_parallel)
        return match_lane_segment(machine, &machine->code->segments[tuple->parts[0]->first_segment],
                                  live, 0);
    for (int i = 0; i < tuple->count; i++) {
        if (!ANY(live = match_part(machine, rule, tuple->parts[i], live)))
            return live;
        tuple->first[i + 1] = machine->matches.count;
    }
    FOR_EACH_IN (segment, machine->code->segments, rule_first_segment(code, rule),
                 rule_segment_count(code, rule))
        open_gates(machine, segment);
    tuple->rule = rule;
    tuple->rigid_number = group->rigid_number;
    return live;
}

static lanes run_lane_rule(struct lane_machine *machine, const struct group *group,
                           const struct rule *rule, lanes live)
{
    struct lane_tuple tuple;
    live = match_rule(machine, group, rule, &tuple, live);
    if (!ANY(live))
        return live;
    queue_lane_commands(machine, rule->command_bits, live);
    if (!tuple.count)
        return NO_LANES;
    if (rule->is_parallel)
        return write_all_matches(machine, &machine->code->segments[tuple.parts[0]->first_segment]);
    return apply_lane_tuples(machine, &tuple, tuple.count - 1, live);
}

ALWAYS_INLINE bool is_gate_open(const struct lane_machine *machine, int rule)
{
    const int *slots = machine->code->gates[rule].slots;
    return machine->may_be_set[slots[0]] & machine->may_be_set[slots[1]];
}

/* A random group goes through its tuples twice: to count each board's, then to apply the one that
 * each has drawn. */
struct lane_pick {
    struct lane_counter counter;
    lanes waiting, changed;
    int width; /* 0 while counting. */
};

static void pick_among_tuples(struct lane_machine *machine, struct lane_pick *pick,
                              struct lane_tuple *tuple, int index, lanes live)
{
    if (!fuel_spend(&machine->fuel, tuple->first[index + 1] - tuple->first[index]))
        return;
    for (int at = tuple->first[index]; at < tuple->first[index + 1]; at++) {
        lanes boards = live & machine->match_masks.at[at] & pick->waiting;
        if (!ANY(boards))
            continue;
        tuple->chosen[index] = at;
        if (index) {
            pick_among_tuples(machine, pick, tuple, index - 1, boards);
        } else if (!pick->width) {
            count_up(&pick->counter, boards);
        } else if (ANY(boards = count_down(&pick->counter, pick->width, boards))) {
            pick->waiting &= ~boards;
            pick->changed |= write_tuple(machine, tuple, boards);
            queue_lane_commands(machine, tuple->rule->command_bits, boards);
        }
    }
}

static lanes run_random_lane_group(struct lane_machine *machine, const struct group *group,
                                   lanes live)
{
    struct lane_pick pick = {.waiting = live};
    struct lane_tuple tuple;
    machine->is_picking = true;
    for (int round = 0; round < 2; round++) {
        lanes matched = NO_LANES;
        for (int i = group->first_rule;
             i < group->first_rule + group->rule_count && ANY(pick.waiting); i++) {
            if (!is_gate_open(machine, i))
                continue;
            lanes boards = match_rule(machine, group, &machine->program->code.rules.at[i], &tuple,
                                      pick.waiting);
            if (ANY(boards) && tuple.count)
                pick_among_tuples(machine, &pick, &tuple, tuple.count - 1, boards);
            matched |= boards;
        }
        pick.waiting = matched;
        if (round || !ANY(matched) || machine->fuel.status != PZS_OK)
            break;
        pick.width = draw_below_counts(machine, &pick.counter, matched);
    }
    machine->is_picking = false;
    return pick.changed;
}

static lanes run_lane_group(struct lane_machine *machine, const struct group *group, lanes live)
{
    const struct rule *rules = machine->program->code.rules.at;
    int shift = wake_shift(group), end = group->first_rule + group->rule_count;
    lanes ever_changed = NO_LANES;
    word awake = all_awake(group);
    for (int pass = 0; awake && pass < MAX_PASSES && fuel_spend(&machine->fuel, 1); pass++) {
        lanes changed = NO_LANES;
        for (word ahead = awake; ahead;) {
            int run = lowest_bit(ahead), first = group->first_rule + (run << shift);
            awake &= ~bit_of(run);
            for (int i = first; i < MIN(first + (1 << shift), end); i++) {
                if (!is_gate_open(machine, i))
                    continue;
                lanes boards = run_lane_rule(machine, group, &rules[i], live);
                changed |= boards;
                awake |= ANY(boards) ? rules[i].wakes : 0;
            }
            ahead = awake & ~(word)1 << run;
        }
        ever_changed |= live = changed;
        awake = !ANY(live) ? 0 : group->repeats_all ? all_awake(group) : awake;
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
    for (int g = first; g < end && machine->fuel.status == PZS_OK; g++) {
        lanes boards = live & in_loop;
        if (groups[g].rigid_number)
            boards &= ~machine->banned[groups[g].rigid_number];
        /* After `cancel` nothing counts, unless a retry may lift it, numbers may be drawn, or
         * it matters whether the player would have moved. */
        if (!machine->program->has_rigid && !machine->program->has_chance)
            boards &= ~machine->cancels | machine->were_winning;
        changed |= (groups[g].is_random ? run_random_lane_group
                                        : run_lane_group)(machine, &groups[g], boards);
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
