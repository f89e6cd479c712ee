/* A move, with its `again` turns, on all boards at once. */
#ifndef PZS_ENGINE_LANES_KERNEL_TURN_H
#define PZS_ENGINE_LANES_KERNEL_TURN_H

#include "engine/lanes/kernel_movement.h"
#include "engine/lanes/kernel_rules.h"

enum { LANE_TURNS_BEFORE_REPEAT_CHECK = 16 };

struct lane_results {
    lanes moved, won, restarted, handed_over, endless, too_long;
};

/* Word `i` of a set of indexes, without those past the objects' slots. */
ALWAYS_INLINE word object_bits(const struct lane_machine *machine, const word *set, int i)
{
    int beyond = machine->program->varying.count * machine->code->stride - i * 64;
    return beyond >= 64 ? set[i] : set[i] & (bit_of(beyond) - 1);
}

static void push_lane_players(struct lane_machine *machine, lanes live, bool remembers)
{
    const struct lane_code *code = machine->code;
    int ways[MOVEMENT_COUNT], way_count = 0;
    for (int way = 0; way < MOVEMENT_COUNT; way++)
        if (ANY(machine->inputs[way] & live))
            ways[way_count++] = way;
    for (int i = 0; i < machine->program->words; i++) {
        word cells = selector_word(machine, &code->player, i);
        for (word rest = remembers ? cells : 0; rest; rest &= rest - 1) {
            int cell = i * 64 + lowest_bit(rest);
            VEC_PUSH(&machine->arena, machine->player_cells, cell);
            VEC_PUSH(&machine->arena, machine->player_masks,
                     select_lanes(machine, &code->player, cell) & live);
        }
        for (int p = 0; p < code->player.slots.count; p++) {
            int slot = code->player.slots.at[p];
            word here = cells & slot_word(machine, slot, i);
            for (int w = 0; here && w < way_count; w++) {
                int movement = code->player_movements.at[p] + ways[w],
                    first = movement * code->stride + i * 64;
                lanes pressed = machine->inputs[ways[w]] & live;
                word pushed = 0;
                for (word rest = here; rest; rest &= rest - 1) {
                    int bit = lowest_bit(rest), cell = i * 64 + bit;
                    lanes boards = pressed & (code->player.needs_all
                                                  ? select_lanes(machine, &code->player, cell)
                                                  : machine->vectors[slot * code->stride + cell]);
                    machine->vectors[first + bit] |= boards;
                    pushed |= (word)ANY(boards) << bit;
                }
                add_bits_at(machine->summary, first, pushed);
                machine->may_be_set[movement] |= pushed != 0;
            }
        }
    }
}

static lanes find_idle_players(const struct lane_machine *machine)
{
    lanes had = NO_LANES, left = NO_LANES;
    for (int i = 0; i < MIN(machine->player_cells.count, machine->player_masks.count); i++) {
        had |= machine->player_masks.at[i];
        left |= machine->player_masks.at[i] &
                ~select_lanes(machine, &machine->code->any_player, machine->player_cells.at[i]);
    }
    return had & ~left;
}

static void take_back(struct lane_machine *machine, lanes boards)
{
    for (int i = 0; i < machine->object_words; i++) {
        for (word rest = object_bits(machine, machine->dirty, i); rest; rest &= rest - 1) {
            int index = i * 64 + lowest_bit(rest);
            machine->vectors[index] ^= (machine->vectors[index] ^ machine->shadow[index]) & boards;
            machine->summary[i] |= ANY(machine->vectors[index] & boards) ? bit_of(index) : 0;
        }
    }
}

static lanes find_changes(const struct lane_machine *machine)
{
    lanes changed = NO_LANES;
    for (int i = 0; machine->shadow && i < machine->object_words; i++)
        for (word rest = object_bits(machine, machine->dirty, i); rest; rest &= rest - 1)
            changed |= machine->vectors[i * 64 + lowest_bit(rest)] ^
                       machine->shadow[i * 64 + lowest_bit(rest)];
    return changed;
}

/* The shadow is needed only if some board goes again. */
static void commit_turn(struct lane_machine *machine)
{
    bool keeps_shadow = ANY(machine->active);
    for (int i = 0; i < machine->object_words; i++) {
        word dirty = object_bits(machine, machine->dirty, i);
        machine->touched[i] |= dirty;
        machine->dirty[i] = 0;
        for (; keeps_shadow && dirty; dirty &= dirty - 1)
            machine->shadow[i * 64 + lowest_bit(dirty)] =
                machine->vectors[i * 64 + lowest_bit(dirty)];
    }
}

ALWAYS_INLINE void forget_commands(struct lane_machine *machine, lanes boards)
{
    machine->cancels &= ~boards;
    machine->loud_cancels &= ~boards;
    machine->cancel_messages &= ~boards;
    machine->messages &= ~boards;
    machine->restarts &= ~boards;
    machine->wins &= ~boards;
    machine->agains &= ~boards;
    machine->checkpoints &= ~boards;
}

static lanes find_winners(const struct lane_machine *machine, lanes boards)
{
    FOR_EACH (win, machine->code->wins) {
        bool is_all = win->quantifier == WIN_ALL;
        lanes found = NO_LANES;
        for (int i = 0; i < machine->program->words && ANY(boards & ~found); i++) {
            word cells = selector_word(machine, &win->subject, i);
            for (cells &= is_all || !cells ? cells : selector_word(machine, &win->place, i); cells;
                 cells &= cells - 1) {
                int cell = i * 64 + lowest_bit(cells);
                found |= select_lanes(machine, &win->subject, cell) &
                         (select_lanes(machine, &win->place, cell) ^ lanes_if(is_all));
            }
        }
        boards &= win->quantifier == WIN_SOME ? found : ~found;
    }
    return machine->code->wins.count ? boards : NO_LANES;
}

static void run_lane_turn(struct lane_machine *machine, bool has_input)
{
    const struct program *program = machine->program;
    bool needs_movement = has_input && program->game->options.require_player_movement;
    for (int slot = 0; slot < program->varying.count; slot++) {
        word cells = 0;
        for (int i = 0; i < program->words && !cells; i++)
            cells = slot_word(machine, slot, i);
        machine->may_be_set[slot] = cells;
    }
    for (int i = 0; i <= program->game->rigid_group_count; i++)
        machine->banned[i] = NO_LANES;
    forget_commands(machine, ALL_LANES);
    machine->drew = NO_LANES;
    machine->player_cells.count = machine->player_masks.count = 0;
    lanes live = machine->active;
    for (bool is_first = true; ANY(live) && machine->fuel.status == PZS_OK; is_first = false) {
        if (has_input)
            push_lane_players(machine, live, needs_movement && is_first);
        run_lane_groups(machine, 0, program->code.first_late_group, live);
        if (!ANY(live = resolve_lane_movements(machine)))
            break;
        take_back(machine, live);
        forget_commands(machine, live);
    }
    run_lane_groups(machine, program->code.first_late_group, program->code.groups.count,
                    machine->active);
    if (needs_movement) {
        lanes pressed = NO_LANES;
        for (int way = 0; way < MOVEMENT_COUNT; way++)
            pressed |= machine->inputs[way];
        lanes idle = find_idle_players(machine) & pressed;
        machine->cancels |= idle;
        machine->cancel_messages &= ~idle;
    }
}

/* Boards that have finished need no longer make cells candidates. */
static void tighten_summary(struct lane_machine *machine)
{
    for (int i = 0; i < machine->object_words; i++) {
        word emptied = 0;
        for (word rest = machine->summary[i] & (machine->known[i] | machine->touched[i]); rest;
             rest &= rest - 1)
            emptied |= (word)!ANY(machine->vectors[i * 64 + lowest_bit(rest)] & machine->active)
                       << lowest_bit(rest);
        machine->summary[i] &= ~emptied;
    }
}

/* Brent's method, as on the plane machine. A vector first written after the boards were kept
 * leaves the question open until they are next kept. */
static lanes find_repeats(struct lane_machine *machine, int turn)
{
    int count = 0;
    bool keeps = !(turn & (turn - 1));
    lanes differs = lanes_if(turn == LANE_TURNS_BEFORE_REPEAT_CHECK);
    if (turn < LANE_TURNS_BEFORE_REPEAT_CHECK)
        return NO_LANES;
    FOR_EACH_BIT (index, machine->touched, machine->object_words) {
        differs |= count < machine->kept.count
                       ? machine->kept.at[count] ^ machine->vectors[index.index]
                       : ALL_LANES;
        count++;
    }
    if (keeps) {
        machine->kept.count = 0;
        FOR_EACH_BIT (index, machine->touched, machine->object_words)
            VEC_PUSH(&machine->arena, machine->kept, machine->vectors[index.index]);
    }
    return machine->active & ~differs;
}

/* A trial turn that draws no number does just what the real one would, and so stands for it. One
 * that does draw is taken back. Gives the boards that must now run the real turn. */
static lanes take_back_trials(struct lane_machine *machine, lanes trials, lanes changed)
{
    lanes would =
        machine->loud_cancels | (~machine->cancels & (changed | machine->wins | machine->restarts));
    if (ANY(trials | machine->cancels))
        take_back(machine, trials | machine->cancels);
    return trials & would;
}

struct lane_move {
    lanes trials;   /* The boards on which this turn may only be a trial. */
    lanes doubtful; /* The move changed nothing, or only what is ignored; we cannot tell which. */
    int turn;
};

static void settle_turn(struct lane_machine *machine, struct lane_move *move,
                        struct lane_results *results)
{
    const struct lane_code *code = machine->code;
    lanes changed = find_changes(machine), tried = move->trials & machine->drew;
    lanes confirmed = move->turn ? take_back_trials(machine, tried, changed) : NO_LANES;
    lanes kept = machine->active & ~machine->cancels, restarted = kept & ~tried & machine->restarts;
    lanes handed_over = (restarted & lanes_if(code->hands_over_restarts)) |
                        (kept & machine->checkpoints & lanes_if(code->hands_over_checkpoints));
    lanes plain = kept & ~tried & ~restarted & ~handed_over;
    /* A message drops the `win` command, and closing it tests the win conditions. */
    lanes won = (plain & machine->wins & ~machine->messages) |
                (machine->cancel_messages & machine->were_winning) |
                find_winners(machine, plain & (changed | ~move->trials));
    lanes again = plain & ~won & machine->agains;
    /* Whether a doubtful move really went again matters only if going again does something. */
    machine->is_inexact |= ANY(move->doubtful & ((plain & changed) | won | restarted));
    move->doubtful = !move->turn && machine->program->hides_changes ? again & ~changed : NO_LANES;
    move->trials = (again & changed) | move->doubtful;
    if (!move->turn && machine->program->has_chance && ANY(machine->cancels))
        take_back(machine, machine->cancels); /* Its draws still count, so it is a move. */
    else if (!move->turn)
        results->moved &= kept;
    results->moved &= ~won & ~restarted & ~handed_over;
    results->won |= won;
    results->restarted |= restarted & ~handed_over;
    results->handed_over |= handed_over;
    machine->active = move->trials | (confirmed & ~handed_over);
}

static void run_lane_moves(struct lane_machine *machine, struct batch *batch,
                           struct lane_results *results)
{
    struct lane_move move = {0};
    int last_turn = MAX_AGAIN_TURNS * (machine->program->has_chance ? 2 : 1);
    lanes drew_since_kept = NO_LANES;
    results->moved = machine->active;
    machine->were_winning =
        machine->code->has_cancel_message ? find_winners(machine, machine->active) : NO_LANES;
    for (int summarised = batch->count; ANY(machine->active) && machine->fuel.status == PZS_OK;
         move.turn++) {
        int count = count_lanes(machine->active);
        if (4 * count <= 3 * summarised) {
            tighten_summary(machine);
            summarised = count;
        }
        run_lane_turn(machine, move.turn == 0);
        batch->turns += (uint64_t)(count - count_lanes(move.trials & machine->drew));
        settle_turn(machine, &move, results);
        machine->were_winning = NO_LANES;
        commit_turn(machine);
        drew_since_kept |= machine->drew;
        results->endless |= find_repeats(machine, move.turn) & ~drew_since_kept;
        drew_since_kept &= lanes_if(move.turn & (move.turn - 1));
        machine->active &= ~results->endless;
        if (move.turn == last_turn) {
            results->too_long = machine->active;
            machine->active = NO_LANES;
        }
    }
    results->moved &= ~results->endless & ~results->too_long;
}

#endif
