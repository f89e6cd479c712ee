/* Rules, groups and loops on all boards at once. Each step is given the boards that it runs on,
 * and notes those that it changed. A group or loop repeats for as long as any board needs it; the
 * others are masked out, so each board sees just the passes that the reference would give it. */
#ifndef PZS_ENGINE_LANES_KERNEL_RULES_H
#define PZS_ENGINE_LANES_KERNEL_RULES_H

#include "engine/lanes/kernel_tuples.h"

static void queue_lane_commands(struct lane_machine *machine, uint32_t commands,
                                const lanes *boards)
{
    if (commands & COMMAND_BIT(CANCEL)) { /* The first `cancel` shuts out all later commands. */
        lanes first = except(*boards, machine->cancels);
        add_lanes(&machine->loud_cancels, only_if(commands != COMMAND_BIT(CANCEL), first));
        add_lanes(&machine->cancel_messages, only_if(commands & COMMAND_BIT(MESSAGE), first));
        add_lanes(&machine->cancels, first);
    }
    if (commands & LEAVING_COMMANDS)
        add_lanes(&machine->leaves, *boards);
    add_lanes(&machine->messages, only_if(commands & COMMAND_BIT(MESSAGE), *boards));
    add_lanes(&machine->checkpoints, only_if(commands & COMMAND_BIT(CHECKPOINT), *boards));
    add_lanes(&machine->restarts, only_if(commands & COMMAND_BIT(RESTART), *boards));
    add_lanes(&machine->wins, only_if(commands & COMMAND_BIT(WIN), *boards));
    add_lanes(&machine->agains, only_if(commands & COMMAND_BIT(AGAIN), *boards));
}

/* Narrows *live to the boards on which every part matches; false if there are none. Conditions are
 * left out of the tuple, and the one other part of a parallel rule is left for write_all_matches.
 */
ALWAYS_INLINE bool match_rule(struct lane_machine *machine, const struct group *group,
                              const struct rule *rule, struct lane_tuple *tuple, lanes *live)
{
    const struct code *code = &machine->program->code;
    machine->matches.count = tuple->count = tuple->first[0] = 0;
    FOR_EACH_PART (part, code, rule) {
        if (!part->is_condition)
            tuple->parts[tuple->count++] = part;
        else if (!match_part(machine, rule, part, live))
            return false;
    }
    if (rule->is_parallel)
        return match_lane_segment(machine, &machine->code->segments[tuple->parts[0]->first_segment],
                                  live, 0);
    for (int i = 0; i < tuple->count; i++) {
        if (!match_part(machine, rule, tuple->parts[i], live))
            return false;
        tuple->first[i + 1] = machine->matches.count;
    }
    FOR_EACH_IN (segment, machine->code->segments, rule_first_segment(code, rule),
                 rule_segment_count(code, rule))
        open_gates(machine, segment);
    tuple->rule = rule;
    tuple->rigid_number = group->rigid_number;
    tuple->changed = NO_LANES;
    return true;
}

ALWAYS_INLINE lanes run_lane_rule(struct lane_machine *machine, const struct group *group,
                                  const struct rule *rule, lanes live)
{
    struct lane_tuple tuple;
    if (!match_rule(machine, group, rule, &tuple, &live))
        return NO_LANES;
    if (rule->command_bits)
        queue_lane_commands(machine, rule->command_bits, &live);
    if (rule->is_parallel)
        return write_all_matches(machine, &machine->code->segments[tuple.parts[0]->first_segment]);
    if (tuple.count == 1) {
        apply_matches(machine, &tuple, &live);
    } else if (tuple.count) {
        rank_matches(machine, &tuple, &live);
        apply_ranks(machine, &tuple, tuple.count - 1, &live);
    }
    return tuple.changed;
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
    lanes waiting;
    int width; /* 0 while counting. */
};

/* Counts one tuple on those boards, and gives the ones that have drawn it. */
ALWAYS_INLINE lanes pass_tuple(struct lane_pick *pick, lanes boards)
{
    if (!pick->width) {
        count_up(&pick->counter, boards);
        return NO_LANES;
    }
    boards = count_down(&pick->counter, pick->width, boards);
    drop_lanes(&pick->waiting, boards);
    return boards;
}

static void pick_among_matches(struct lane_machine *machine, struct lane_pick *pick,
                               struct lane_tuple *tuple)
{
    fuel_spend(&machine->fuel, tuple->first[1]);
    for (int at = 0; at < tuple->first[1]; at++) {
        lanes boards = pass_tuple(pick, both(machine->match_masks.at[at], pick->waiting));
        if (any(boards))
            add_lanes(&tuple->changed,
                      write_match(machine, tuple->parts[0], &machine->matches.at[at], tuple->rule,
                                  tuple->rigid_number, boards));
    }
}

static void pick_among_ranks(struct lane_machine *machine, struct lane_pick *pick,
                             struct lane_tuple *tuple, int index, const lanes *live)
{
    for (int at = tuple->first[index]; at < tuple->first[index + 1]; at++) {
        tuple->chosen[index] = &machine->ranks.at[at];
        lanes boards = both(both(*live, pick->waiting), tuple->chosen[index]->boards);
        if (!any(boards) || !fuel_spend(&machine->fuel, 1))
            return;
        if (index)
            pick_among_ranks(machine, pick, tuple, index - 1, &boards);
        else if (any(boards = pass_tuple(pick, boards)))
            write_ranks(machine, tuple, &boards);
    }
}

/* Goes through the tuples that match_rule has just found. */
ALWAYS_INLINE void pick_in_rule(struct lane_machine *machine, struct lane_pick *pick,
                                struct lane_tuple *tuple, const lanes *boards)
{
    lanes picked = pick->waiting;
    if (tuple->count == 1)
        pick_among_matches(machine, pick, tuple);
    else if (tuple->count)
        pick_among_ranks(machine, pick, tuple, tuple->count - 1, boards);
    drop_lanes(&picked, pick->waiting);
    if (tuple->rule->command_bits)
        queue_lane_commands(machine, tuple->rule->command_bits, &picked);
}

static void run_random_lane_group(struct lane_machine *machine, const struct group *group,
                                  const lanes *live, lanes *changed)
{
    const struct rule *rules = machine->program->code.rules.at;
    struct lane_pick pick;
    struct lane_tuple tuple;
    lanes matched = NO_LANES, boards = NO_LANES;
    /* The second round needs only the rules that matched, and the last matches are still there. */
    int first = group->first_rule, end = first + group->rule_count, held = -1;
    pick.counter.width = pick.width = 0;
    pick.waiting = *live;
    machine->is_picking = true;
    for (int round = 0; round < 2; round++) {
        int first_matched = end, last_matched = end;
        for (int i = first; i < end && any(pick.waiting); i++) {
            if (!is_gate_open(machine, i))
                continue;
            if (i != held) {
                boards = pick.waiting;
                held = match_rule(machine, group, &rules[i], &tuple, &boards) ? i : -1;
                if (held < 0)
                    continue;
                if (tuple.count > 1)
                    rank_matches(machine, &tuple, &boards);
            }
            pick_in_rule(machine, &pick, &tuple, &boards);
            add_lanes(changed, tuple.changed);
            add_lanes(&matched, boards);
            first_matched = MIN(first_matched, i);
            last_matched = i;
        }
        if (round || !any(matched) || machine->fuel.status != PZS_OK)
            break;
        first = first_matched;
        end = last_matched + 1;
        pick.waiting = matched;
        pick.width = draw_below_counts(machine, &pick.counter, &matched);
    }
    machine->is_picking = false;
}

/* After the first pass only woken rules run; see find_wakes. */
ALWAYS_INLINE void run_lane_group(struct lane_machine *machine, const struct group *group,
                                  lanes live, lanes *ever_changed)
{
    const struct rule *rules = machine->program->code.rules.at;
    int shift = wake_shift(group), end = group->first_rule + group->rule_count;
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
                changed = either(changed, only_if(!rules[i].is_once, boards));
                awake |= any(boards) ? rules[i].wakes : 0;
            }
            ahead = awake & ~(word)1 << run;
        }
        live = changed;
        add_lanes(ever_changed, changed);
        awake = !any(live) ? 0 : group->repeats_all ? all_awake(group) : awake;
    }
}

/* Each board counts its own turns round loops, one bit of the count in each vector. */
struct loop_counter {
    lanes bits[8];
    int rounds; /* On any board. */
};

_Static_assert(MAX_PASSES < 1 << 8, "a loop counter has eight bits");

/* Gives the boards that have passed the limit. The count starts so that it overflows just then. */
ALWAYS_INLINE lanes count_round(struct lane_machine *machine, struct loop_counter *counter,
                                lanes boards)
{
    const int start = (1 << COUNT_OF(counter->bits)) - (MAX_PASSES + 1);
    for (int i = 0; i < COUNT_OF(counter->bits); i++) {
        lanes old = counter->rounds ? counter->bits[i] : lanes_if(start >> i & 1);
        counter->bits[i] = differing(old, boards);
        boards = both(boards, old);
    }
    /* An ignored change before a loop sends it round once more, which counts near the limit. */
    int loops = machine->code->loop_count;
    machine->is_inexact |=
        ++counter->rounds + loops > MAX_PASSES && loops > 1 && machine->program->hides_planes;
    return boards;
}

static void run_lane_groups(struct lane_machine *machine, int first, int end, const lanes *from)
{
    const struct group *groups = machine->program->code.groups.at;
    /* After `cancel` nothing counts, unless a retry may lift it, numbers may be drawn, or it
     * matters whether the player would have moved. */
    bool skips_cancelled = !machine->program->has_rigid && !machine->program->has_chance;
    struct loop_counter counter;
    lanes live = *from, changed = NO_LANES, in_loop = ALL_LANES;
    counter.rounds = 0;
    for (int g = first; g < end && machine->fuel.status == PZS_OK; g++) {
        lanes boards = both(live, in_loop);
        if (groups[g].rigid_number)
            boards = except(boards, machine->banned[groups[g].rigid_number]);
        if (skips_cancelled)
            boards = except(boards, except(machine->cancels, machine->were_winning));
        if (any(boards) && groups[g].is_random) {
            lanes picking = boards, picked = NO_LANES;
            run_random_lane_group(machine, &groups[g], &picking, &picked);
            changed = either(changed, picked);
        } else if (any(boards)) {
            run_lane_group(machine, &groups[g], boards, &changed);
        }
        if (groups[g].loop_start < 0)
            continue;
        in_loop = both(changed, live);
        changed = NO_LANES;
        if (any(in_loop))
            live = except(live, count_round(machine, &counter, in_loop));
        if (any(both(in_loop, live)))
            g = groups[g].loop_start - 1;
        else
            in_loop = ALL_LANES;
    }
}

#endif
