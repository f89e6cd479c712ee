/* A whole batch: packed states into vectors, the moves, and back. The file that includes this
 * names the function, as KERNEL. */
#ifndef PZS_ENGINE_LANES_KERNEL_H
#define PZS_ENGINE_LANES_KERNEL_H

#include "engine/lanes/kernel_turn.h"

ALWAYS_INLINE void load_vector(struct lane_machine *machine, int index, lanes differences)
{
    lanes value = differences ^ lanes_if(bit_test(machine->origin, index));
    machine->vectors[index] = value;
    if (machine->shadow)
        machine->shadow[index] = value;
    machine->summary[index >> 6] |= (word)ANY(value & machine->active) << (index & 63);
}

/* The boards of jobs 0 to count - 1. */
ALWAYS_INLINE lanes first_jobs(int count)
{
    lanes boards;
    for (int i = 0; i < VECTOR_WORDS; i++) {
        int rows = (count + VECTOR_WORDS - 1 - i) / VECTOR_WORDS;
        boards[i] = rows == ROWS ? ~(word)0 : bit_of(rows) - 1;
    }
    return boards;
}

static void load_inputs(struct lane_machine *machine, const struct batch *batch)
{
    lanes bits[3] = {{0}};
    for (int row = 0; row * VECTOR_WORDS < batch->count; row++) {
        word eight;
        __builtin_memcpy(&eight, batch->inputs + (ptrdiff_t)row * VECTOR_WORDS, sizeof eight);
        lanes inputs = (NO_LANES + eight) >> (lanes){0, 8, 16, 24, 32, 40, 48, 56};
        for (int i = 0; i < COUNT_OF(bits); i++)
            bits[i] |= (inputs >> i & 1) << row;
    }
    for (int input = 0; input < MOVEMENT_COUNT; input++) {
        machine->inputs[input] = machine->active;
        for (int i = 0; i < COUNT_OF(bits); i++)
            machine->inputs[input] &= bits[i] ^ lanes_if(!(input >> i & 1));
    }
}

static void load_batch(struct lane_machine *machine, const struct batch *batch)
{
    machine->active = first_jobs(batch->count);
    load_inputs(machine, batch);
    for (int i = 0; i < machine->object_words; i++) {
        machine->summary[i] &= ~(machine->known[i] | machine->touched[i]);
        for (word rest = machine->touched[i] & ~machine->known[i]; rest; rest &= rest - 1)
            load_vector(machine, i * 64 + lowest_bit(rest), NO_LANES);
        machine->touched[i] = 0;
    }
    for (int job = 0; machine->program->has_chance && job < batch->count; job++)
        machine->drawn[job] = batch->from[job] ^ origin_drawn(machine->atoms);
    lanes rows[ROWS];
    for (int first = machine->program->has_chance ? ROWS : 0; first < machine->atom_indexes.count;
         first += ROWS) {
        transpose((const lanes *)batch->from + first, rows);
        for (int i = 0; i < MIN(ROWS, machine->atom_indexes.count - first); i++)
            if (machine->atom_indexes.at[first + i] >= 0)
                load_vector(machine, machine->atom_indexes.at[first + i], rows[i]);
    }
}

ALWAYS_INLINE lanes differences_at(const struct lane_machine *machine, int index)
{
    return machine->vectors[index] ^ lanes_if(bit_test(machine->origin, index));
}

static bool find_new_atoms(struct lane_machine *machine, struct batch *batch, lanes moved)
{
    for (int i = 0; i < machine->object_words; i++) {
        for (word rest = machine->touched[i] & ~machine->known[i]; rest; rest &= rest - 1) {
            if (!ANY(differences_at(machine, i * 64 + lowest_bit(rest)) & moved))
                continue;
            if ((batch->needs_atoms = !batch->may_add_atoms))
                return false;
            lane_machine_add_atom(machine, i * 64 + lowest_bit(rest));
        }
    }
    lane_machine_learn_atoms(machine);
    return !machine->arena.failed && batch_widen(batch, packed_words(machine->atoms));
}

/* Atoms that no vector stands for keep their values. */
static void pack_word(const struct lane_machine *machine, const lanes *from, lanes *to, int first)
{
    word foreign = 0;
    for (int i = 0; i < ROWS; i++) {
        int index =
            first + i < machine->atom_indexes.count ? machine->atom_indexes.at[first + i] : -1;
        to[i] = index < 0 ? NO_LANES : differences_at(machine, index);
        foreign |= (word)(index < 0) << i;
    }
    transpose(to, to);
    for (int i = 0; machine->code->hands_over_checkpoints && i < ROWS; i++)
        to[i] |= from[i] & foreign;
}

static void store_batch(struct lane_machine *machine, struct batch *batch, lanes moved)
{
    const lanes *from = (const lanes *)batch->from;
    lanes *to = (lanes *)batch->to;
    for (int first = 0; first < batch->words * ROWS; first += ROWS)
        pack_word(machine, from + first, to + first, first);
    for (int job = 0; machine->program->has_chance && job < batch->count; job++)
        batch->to[job] = machine->drawn[job] ^ origin_drawn(machine->atoms);
    for (int row = 0; row * VECTOR_WORDS < batch->count; row++) {
        lanes hash = NO_LANES, differs = NO_LANES;
        for (int at = (batch->words - 1) * ROWS + row; at >= batch->loose_words * ROWS;
             at -= ROWS) {
            STATE_HASH_STEP(hash, to[at]);
            differs |= to[at] ^ from[at];
        }
        STATE_HASH_END(hash);
        ((lanes *)batch->hashes)[row] = hash & -((differs | -differs) >> 63 & moved >> row);
    }
}

static void add_events(struct batch *batch, lanes boards, enum outcome outcome)
{
    for (int i = 0; ANY(boards) && i < VECTOR_WORDS; i++)
        for (word rows = boards[i]; rows; rows &= rows - 1)
            batch_add_event(batch, lowest_bit(rows) * VECTOR_WORDS + i, outcome);
}

void KERNEL(struct lane_machine *machine, struct batch *batch)
{
    struct lane_results results = {0};
    load_batch(machine, batch);
    run_lane_moves(machine, batch, &results);
    if (machine->fuel.status != PZS_OK || !find_new_atoms(machine, batch, results.moved))
        return;
    store_batch(machine, batch, results.moved);
    add_events(batch, results.won, OUTCOME_WON);
    add_events(batch, results.restarted, OUTCOME_RESTARTED);
    add_events(batch, results.handed_over, OUTCOME_HANDED_OVER);
    add_events(batch, results.endless, OUTCOME_ENDLESS);
    add_events(batch, results.too_long, OUTCOME_TOO_LONG);
}

#endif
