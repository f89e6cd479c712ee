/* A machine's memory, and saving and restoring its board. */
#include "engine/planes/machine.h"

enum { SCRATCH_PLANES = MAX_SEGMENTS };

static int movement_words(const struct program *program)
{
    return (program->planes - program->game->objects.count) * program->words;
}

int machine_state_words(const struct program *program)
{
    return 2 * program->varying.count * program->words +
           (program->lingers ? movement_words(program) : 0) + 1;
}

bool machine_init(struct machine *machine, const struct program *program, const char *seed)
{
    const pzs_game *game = program->game;
    int words = program->words, saved_words = program->varying.count * words;
    *machine = (struct machine){.program = program, .words = words, .saved_words = saved_words};
    struct arena *arena = &machine->arena;
    int rigid_planes = program->has_rigid ? game->layers.count * RIGID_PLANES : 0;
    machine->planes = new_planes(arena, program->planes + rigid_planes, words);
    machine->may_be_set = ARENA_NEW(arena, bool, program->planes + 1);
    machine->checkpoint = ARENA_NEW(arena, word, saved_words);
    machine->before[0] = ARENA_NEW(arena, word, saved_words);
    machine->before[1] = ARENA_NEW(arena, word, saved_words);
    machine->first_movements =
        ARENA_NEW(arena, word, program->has_rigid ? movement_words(program) : 0);
    machine->repeat_check = ARENA_NEW(arena, word, 2 * machine_state_words(program));
    machine->players = ARENA_NEW(arena, word, words);
    machine->scratch = new_planes(arena, SCRATCH_PLANES, words);
    machine->starts = new_planes(arena, 1, words);
    machine->created = ARENA_NEW(arena, word, program->set_words);
    machine->destroyed = ARENA_NEW(arena, word, program->set_words);
    if (arena->failed)
        return false;
    if (program->has_chance)
        chance_seed(&machine->chance, seed);
    bits_copy(machine->planes, program->start, game->objects.count * words);
    for (int object = 0; object < game->objects.count; object++)
        machine->may_be_set[object] = bits_any(start_plane(program, object), words);
    machine->may_be_set[program->planes] = true;
    machine_save(machine, machine->checkpoint);
    return true;
}

void machine_release(struct machine *machine)
{
    arena_release(&machine->arena);
}

void machine_save(const struct machine *machine, word *saved)
{
    FOR_EACH (object, machine->program->varying) {
        bits_copy(saved, machine_plane(machine, *object), machine->words);
        saved += machine->words;
    }
}

static void load_board(struct machine *machine, const word *saved)
{
    FOR_EACH (object, machine->program->varying) {
        bits_copy(machine_plane(machine, *object), saved, machine->words);
        machine->may_be_set[*object] = bits_any(saved, machine->words);
        saved += machine->words;
    }
}

/* The reference zeroes one word of movements for each cell, though a cell may take several. */
static void forget_movements(struct machine *machine)
{
    const struct program *program = machine->program;
    const pzs_game *game = program->game;
    int words_per_cell = (game->layers.count + 4) / 5;
    for (int plane = game->objects.count; plane < program->planes; plane++)
        FOR_EACH_BIT (cell, machine_plane(machine, plane), machine->words)
            if (cell.index * words_per_cell + (plane - game->objects.count) / 32 < program->cells)
                bit_clear(machine_plane(machine, plane), cell.index);
}

void machine_restore(struct machine *machine, const word *saved)
{
    load_board(machine, saved);
    if (machine->program->lingers)
        forget_movements(machine);
    machine->wants_again = false;
    machine->commands = (struct command_queue){0};
}

bool machine_differs(const struct machine *machine, const word *saved)
{
    FOR_EACH (object, machine->program->varying) {
        if (!bits_equal(saved, machine_plane(machine, *object), machine->words))
            return true;
        saved += machine->words;
    }
    return false;
}

void machine_get_state(const struct machine *machine, word *state)
{
    const struct program *program = machine->program;
    machine_save(machine, state);
    state += machine->saved_words;
    bits_copy(state, machine->checkpoint, machine->saved_words);
    state += machine->saved_words;
    int lingering = program->lingers ? movement_words(program) : 0;
    bits_copy(state, machine_plane(machine, program->game->objects.count), lingering);
    state[lingering] = machine->drawn;
}

void machine_set_state(struct machine *machine, const word *state)
{
    const struct program *program = machine->program;
    int first = program->game->objects.count;
    load_board(machine, state);
    state += machine->saved_words;
    bits_copy(machine->checkpoint, state, machine->saved_words);
    state += machine->saved_words;
    if (machine->fuel.status != PZS_OK) { /* A turn was cut short. */
        int rigid_planes = program->has_rigid ? program->game->layers.count * RIGID_PLANES : 0;
        bits_zero(machine_plane(machine, first),
                  movement_words(program) + rigid_planes * machine->words);
    }
    for (int plane = first; program->lingers && plane < program->planes; plane++) {
        bits_copy(machine_plane(machine, plane), state, machine->words);
        machine->may_be_set[plane] = true;
        state += machine->words;
    }
    machine->drawn = *state;
    machine->is_won = machine->wants_again = false;
    machine->exit = PZS_EXIT_NONE;
}

void machine_copy_state(struct machine *machine, const struct machine *from, word *state)
{
    machine_get_state(from, state);
    machine_set_state(machine, state);
    machine->is_won = from->is_won;
    machine->exit = from->exit;
    machine->exit_screen = from->exit_screen;
    machine->wants_again = from->wants_again;
}

void machine_remember(struct machine *machine, const word *saved)
{
    struct journal *journal = machine->journal;
    int words = machine->saved_words;
    if (!journal || !VEC_RESERVE(&journal->arena, journal->history,
                                 (size_t)(journal->depth + 1) * (size_t)words + 1))
        return;
    word *top = plane_at(journal->history.at, words, journal->depth);
    if (journal->depth && bits_equal(top - words, saved, words) &&
        !machine->program->game->has_exits)
        return; /* The undo key would skip it, though the `undo` command would not. */
    bits_copy(top, saved, words);
    journal->depth++;
}
