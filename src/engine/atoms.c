#include "engine/atoms.h"

#include "engine/planes/machine.h"

bool atoms_init(struct atoms *atoms, const struct program *program, const word *origin)
{
    *atoms = (struct atoms){.program = program, .state_words = machine_state_words(program)};
    if (atoms->state_words > INT32_MAX / 64)
        return false;
    atoms->origin = arena_copy(&atoms->arena, origin, (size_t)atoms->state_words, sizeof(word));
    atoms->numbers = ARENA_NEW(&atoms->arena, int, (size_t)atoms->state_words * 64);
    for (int bit = 0; program->has_chance && !atoms->arena.failed && bit < 64; bit++)
        atoms_add(atoms, (atoms->state_words - 1) * 64 + bit);
    return !atoms->arena.failed;
}

void atoms_release(struct atoms *atoms)
{
    arena_release(&atoms->arena);
}

void atoms_add(struct atoms *atoms, int address)
{
    if (atoms->numbers[address])
        return;
    VEC_PUSH(&atoms->arena, atoms->addresses, address);
    atoms->numbers[address] = atoms->arena.failed ? 0 : atoms->addresses.count;
}

/* The first word from `i` on that differs from the origin's. On a large board nearly none does. */
static int next_change(const struct atoms *atoms, const word *state, int i)
{
    enum { BLOCK = 64 };
    for (; i < atoms->state_words && state[i] == atoms->origin[i]; i++)
        while (i % BLOCK == 0 && i + BLOCK < atoms->state_words &&
               bits_equal(state + i + 1, atoms->origin + i + 1, BLOCK))
            i += BLOCK;
    return i;
}

bool atoms_cover(const struct atoms *atoms, const word *state)
{
    for (int i = next_change(atoms, state, 0); i < atoms->state_words;
         i = next_change(atoms, state, i + 1))
        for (word bits = state[i] ^ atoms->origin[i]; bits; bits &= bits - 1)
            if (!atoms->numbers[i * 64 + lowest_bit(bits)])
                return false;
    return true;
}

void atoms_add_all(struct atoms *atoms, const word *state)
{
    for (int i = next_change(atoms, state, 0); i < atoms->state_words;
         i = next_change(atoms, state, i + 1))
        for (word bits = state[i] ^ atoms->origin[i]; bits; bits &= bits - 1)
            atoms_add(atoms, i * 64 + lowest_bit(bits));
}

void atoms_pack(const struct atoms *atoms, const word *state, word *packed, int stride)
{
    for (int i = 0; i < packed_words(atoms); i++)
        *plane_at(packed, stride, i) = 0;
    for (int i = next_change(atoms, state, 0); i < atoms->state_words;
         i = next_change(atoms, state, i + 1)) {
        for (word bits = state[i] ^ atoms->origin[i]; bits; bits &= bits - 1) {
            int atom = atoms->numbers[i * 64 + lowest_bit(bits)] - 1;
            if (atom >= 0)
                *plane_at(packed, stride, atom >> 6) |= bit_of(atom);
        }
    }
}

void atoms_unpack(const struct atoms *atoms, const word *packed, int words, int stride, word *state)
{
    bits_copy(state, atoms->origin, atoms->state_words);
    for (int i = 0; i < words; i++) {
        for (word bits = *plane_at(packed, stride, i); bits; bits &= bits - 1) {
            int address = atoms->addresses.at[i * 64 + lowest_bit(bits)];
            state[address >> 6] ^= bit_of(address);
        }
    }
}
