/* The lane machine's memory, and its choice of kernel. */
#include "engine/lanes/lanes.h"

#include <string.h>

bool pzs_kernel_is_usable(pzs_kernel kernel)
{
#ifdef __x86_64__
    bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
    if (kernel == PZS_KERNEL_AVX2)
        return has_avx2;
    if (kernel == PZS_KERNEL_AVX512)
        return has_avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
#endif
    return kernel == PZS_KERNEL_AUTO || kernel == PZS_KERNEL_PORTABLE ||
           kernel == PZS_KERNEL_SINGLE;
}

static void choose_kernel(struct lane_machine *machine, pzs_kernel kernel)
{
    machine->run = run_lanes_portable;
#ifdef __x86_64__
    if (kernel == PZS_KERNEL_AVX512 ||
        (kernel == PZS_KERNEL_AUTO && pzs_kernel_is_usable(PZS_KERNEL_AVX512)))
        machine->run = run_lanes_avx512;
    else if (kernel == PZS_KERNEL_AVX2 ||
             (kernel == PZS_KERNEL_AUTO && pzs_kernel_is_usable(PZS_KERNEL_AVX2)))
        machine->run = run_lanes_avx2;
#else
    (void)kernel;
#endif
}

size_t lane_machine_bytes(const struct lane_code *code)
{
    int slots =
        code->slot_count + (code->keeps_shadow ? code->program->varying.count : 0) + MAX_SEGMENTS;
    return (size_t)slots * (size_t)code->stride * sizeof(lanes);
}

static void fill_slot(struct lane_machine *machine, int slot, const word *plane)
{
    FOR_EACH_BIT (cell, plane, machine->program->words) {
        int index = slot * machine->code->stride + cell.index;
        memset(&machine->vectors[index], 0xff, sizeof(lanes));
        if (machine->shadow && slot < machine->program->varying.count)
            machine->shadow[index] = machine->vectors[index];
        bit_set(machine->origin, index);
        bit_set(machine->summary, index);
        bit_set(machine->loaded_summary, index);
        machine->may_be_set[slot] = true;
    }
}

bool lane_machine_init(struct lane_machine *machine, const struct lane_code *code,
                       struct atoms *atoms, const char *seed, pzs_kernel kernel)
{
    const struct program *program = code->program;
    int indexes = code->slot_count * code->stride,
        object_indexes = program->varying.count * code->stride;
    *machine = (struct lane_machine){.code = code,
                                     .program = program,
                                     .atoms = atoms,
                                     .object_words = words_for(object_indexes)};
    struct arena *arena = &machine->arena;
    choose_kernel(machine, kernel);
    machine->vectors = ARENA_NEW(arena, lanes, indexes);
    machine->shadow = code->keeps_shadow ? ARENA_NEW(arena, lanes, object_indexes) : NULL;
    machine->may_be_set = ARENA_NEW(arena, bool, code->slot_count + 1);
    word **sets[] = {&machine->summary, &machine->dirty, &machine->touched,
                     &machine->origin,  &machine->known, &machine->loaded_summary};
    for (int i = 0; i < COUNT_OF(sets); i++)
        *sets[i] = new_planes(arena, code->slot_count + 1, program->words + 1);
    machine->atom_numbers = ARENA_NEW(arena, int, object_indexes);
    machine->masks = ARENA_NEW(arena, lanes, MAX_SEGMENTS * code->stride);
    machine->matched = new_planes(arena, MAX_SEGMENTS, program->words);
    machine->found.at = ARENA_NEW(arena, int, program->cells + 4); /* list_cells writes ahead. */
    machine->tests = ARENA_NEW(arena, int, 2 * code->most_tests + 2);
    if (program->has_chance) {
        chance_seed(&machine->chance, seed);
        machine->outcomes = ARENA_NEW(arena, lanes, program->varying.count + DIRECTION_COUNT);
        machine->staged = ARENA_NEW(arena, lanes, 2 * code->slot_count);
        machine->staged_slots.at = ARENA_NEW(arena, int, code->slot_count);
    }
    if (arena->failed || !VEC_RESERVE(arena, machine->present, program->varying.count + 1))
        return false;
    for (int slot = 0; slot < program->varying.count; slot++)
        fill_slot(machine, slot, plane_at(atoms->origin, program->words, slot));
    FOR_EACH (plane, code->constants)
        fill_slot(machine, code->slots[*plane], start_plane(program, *plane));
    machine->may_be_set[code->slot_count] = true;
    return true;
}

void lane_machine_release(struct lane_machine *machine)
{
    arena_release(&machine->arena);
}

static void learn_atom(struct lane_machine *machine, int atom)
{
    int plane_bits = machine->program->words * 64, address = machine->atoms->addresses.at[atom];
    int index = address / plane_bits * machine->code->stride + address % plane_bits;
    bool is_on_board = address / plane_bits < machine->program->varying.count;
    if (atom % 64 == 0)
        VEC_PUSH(&machine->arena, machine->atom_words, (struct atom_word){0});
    VEC_PUSH(&machine->arena, machine->atom_indexes, is_on_board ? index : -1);
    if (!VEC_RESERVE(&machine->arena, machine->loaded, atom + 1) || machine->arena.failed ||
        !is_on_board)
        return;
    struct atom_word *atoms = &VEC_LAST(machine->atom_words);
    bool is_set = bit_test(machine->origin, index);
    atoms->on_board |= bit_of(atom);
    atoms->flips |= is_set ? bit_of(atom) : 0;
    atoms->mixed |= bit_of(atom); /* So that the next batch loads it. */
    memset(&machine->loaded.at[atom], is_set ? 0xff : 0, sizeof(lanes));
    machine->atom_numbers[index] = atom + 1;
    bit_set(machine->known, index);
}

static bool learn_atoms(struct lane_machine *machine)
{
    while (machine->atom_indexes.count < machine->atoms->addresses.count && !machine->arena.failed)
        learn_atom(machine, machine->atom_indexes.count);
    return !machine->arena.failed && !machine->atoms->arena.failed;
}

bool lane_machine_add_atom(struct lane_machine *machine, int index)
{
    int stride = machine->code->stride;
    atoms_add(machine->atoms, index / stride * machine->program->words * 64 + index % stride);
    return learn_atoms(machine);
}

pzs_status lane_machine_run(struct lane_machine *machine, struct batch *batch)
{
    fuel_begin_move(&machine->fuel);
    if (learn_atoms(machine))
        machine->run(machine, batch);
    batch->met_chance |= machine->met_chance;
    batch->is_inexact |= machine->is_inexact;
    bool has_failed = machine->arena.failed || machine->atoms->arena.failed || batch->arena.failed;
    return has_failed ? PZS_NO_MEMORY : machine->fuel.status;
}
