/* Resolves movements on the plane machine. */
#include "engine/planes/machine.h"

static bool is_moving(const struct machine *machine, const struct mover *mover)
{
    const bool *may_be_set = machine->may_be_set + mover->first_movement;
    return may_be_set[0] | may_be_set[1] | may_be_set[2] | may_be_set[3] | may_be_set[4];
}

static word *movement_of(const struct machine *machine, const struct mover *mover, int way)
{
    return machine_plane(machine, mover->first_movement + way);
}

static void find_occupied(const struct machine *machine, const struct mover *mover, word *occupied)
{
    bits_copy(occupied, mover->fixed, machine->words);
    FOR_EACH (object, mover->objects)
        if (machine->may_be_set[*object])
            bits_or(occupied, machine_plane(machine, *object), machine->words);
}

/* The order of moves cannot matter if each has an object, and no two aim at one cell. */
static bool is_orderless(struct machine *machine, const struct mover *mover, const word *occupied)
{
    const struct program *program = machine->program;
    word *aimed_at = plane_at(machine->scratch, machine->words, 1), trouble = 0;
    bits_zero(aimed_at, machine->words);
    for (int way = 0; way < DIRECTION_COUNT; way++) {
        const word *moving = movement_of(machine, mover, way);
        for (int i = 0; machine->may_be_set[mover->first_movement + way] && i < machine->words;
             i++) {
            word aims =
                bits_from(moving, i * 64 - program->step[way]) & program->has_neighbour[way ^ 1][i];
            trouble |= (moving[i] & ~occupied[i]) | (aims & aimed_at[i]);
            aimed_at[i] |= aims;
        }
    }
    return !trouble;
}

/* Moves the plane's bits at `leaving` one step. */
static void shift_cells(struct machine *machine, word *plane, const word *leaving, int step)
{
    word *taken = machine->starts;
    for (int i = 0; i < machine->words; i++) {
        taken[i] = plane[i] & leaving[i];
        plane[i] ^= taken[i];
    }
    for (int i = 0; i < machine->words; i++)
        plane[i] |= bits_from(taken, i * 64 - step);
}

static bool move_at_once(struct machine *machine, const struct mover *mover)
{
    const struct program *program = machine->program;
    word *occupied = machine->scratch, *leaving = plane_at(machine->scratch, machine->words, 1);
    find_occupied(machine, mover, occupied);
    if (!is_orderless(machine, mover, occupied))
        return false;
    bits_zero(movement_of(machine, mover, MOVE_ACTION), machine->words);
    for (bool moved = true; moved && fuel_spend(&machine->fuel, machine->words);) {
        moved = false;
        for (int way = 0; way < DIRECTION_COUNT; way++) {
            if (!machine->may_be_set[mover->first_movement + way])
                continue;
            word *moving = movement_of(machine, mover, way);
            for (int i = 0; i < machine->words; i++)
                leaving[i] = moving[i] & program->has_neighbour[way][i] &
                             ~bits_from(occupied, i * 64 + program->step[way]);
            if (!bits_any(leaving, machine->words))
                continue;
            moved = true;
            bits_remove(moving, leaving, machine->words);
            shift_cells(machine, occupied, leaving, program->step[way]);
            FOR_EACH (object, mover->objects)
                if (machine->may_be_set[*object])
                    shift_cells(machine, machine_plane(machine, *object), leaving,
                                program->step[way]);
        }
    }
    return true;
}

static unsigned movements_at(const struct machine *machine, int layer, int cell)
{
    unsigned movements = 0;
    for (int way = 0; way < MOVEMENT_COUNT; way++)
        movements |=
            (unsigned)bit_test(
                machine_plane(machine, movement_plane(machine->program->game, layer, way)), cell)
            << way;
    return movements;
}

/* Queues the sounds of the cell's moving objects on one layer, or on any if `layer` is -1. */
static void queue_sounds(struct machine *machine, enum sound_trigger trigger, int layer, int cell)
{
    const pzs_game *game = machine->program->game;
    seed_vec *queue = trigger == SOUND_MOVE ? &machine->move_sounds : &machine->cantmove_sounds;
    FOR_EACH (sound, game->sounds) {
        bool plays = false;
        if (sound->trigger == trigger)
            FOR_EACH (object, sound->objects) {
                int its_layer = game->objects.at[*object].layer;
                plays |= (layer < 0 || layer == its_layer) &&
                         bit_test(machine_plane(machine, *object), cell) &&
                         movements_at(machine, its_layer, cell) & sound->movements;
            }
        FOR_EACH (seed, *queue)
            plays &= *seed != sound->seed;
        if (plays)
            VEC_PUSH(&machine->arena, *queue, sound->seed);
    }
}

/* A click is a movement too, though it is kept as a signal on another layer. */
static void queue_click_sounds(struct machine *machine)
{
    const pzs_game *game = machine->program->game;
    FOR_EACH (sound, game->sounds) {
        int button = sound->movements >> MOVEMENT_COUNT == 2;
        bool plays = false;
        FOR_EACH_IN (object, sound->objects.at, 0,
                     sound->movements >> MOVEMENT_COUNT ? sound->objects.count : 0) {
            int plane =
                signal_plane(game, click_layer(game, game->objects.at[*object].layer, button));
            plays |= bits_meet(machine_plane(machine, *object), machine_plane(machine, plane),
                               machine->words);
        }
        if (plays)
            VEC_PUSH(&machine->arena, machine->move_sounds, sound->seed);
    }
}

static bool move_cell(struct machine *machine, const struct mover *mover, int cell)
{
    const struct program *program = machine->program;
    unsigned movements = movements_at(machine, mover->layer, cell);
    if (!movements || movements & (movements - 1))
        return false;
    int way = lowest_bit(movements), target = cell;
    if (way != MOVE_ACTION) {
        target += program->step[way];
        if (!bit_test(program->has_neighbour[way], cell) || bit_test(mover->fixed, target))
            return false;
        FOR_EACH (object, mover->objects)
            if (bit_test(machine_plane(machine, *object), target))
                return false;
    }
    if (machine->journal)
        queue_sounds(machine, SOUND_MOVE, mover->layer, cell);
    FOR_EACH (object, mover->objects) {
        word *plane = machine_plane(machine, *object);
        if (bit_test(plane, cell)) {
            bit_clear(plane, cell);
            bit_set(plane, target);
        }
    }
    bit_clear(movement_of(machine, mover, way), cell);
    return true;
}

static word *find_moving_cells(struct machine *machine, const struct mover *movers, int count)
{
    bits_zero(machine->scratch, machine->words);
    FOR_EACH_IN (mover, movers, 0, count)
        for (int way = 0; way < MOVEMENT_COUNT; way++)
            if (machine->may_be_set[mover->first_movement + way])
                bits_or(machine->scratch, movement_of(machine, mover, way), machine->words);
    return machine->scratch;
}

static void move_in_order(struct machine *machine, const struct mover *movers, int count)
{
    for (bool moved = true; moved;) {
        moved = false;
        FOR_EACH_BIT (cell, find_moving_cells(machine, movers, count), machine->words) {
            if (!fuel_spend(&machine->fuel, count))
                return;
            FOR_EACH_IN (mover, movers, 0, count)
                moved |= is_moving(machine, mover) && move_cell(machine, mover, cell.index);
        }
    }
}

/* The lowest layer that is stuck with a rigid group's movement bans that group. */
static bool ban_group(struct machine *machine, int cell)
{
    FOR_EACH (mover, machine->program->movers) {
        if (!mover->is_braced ||
            !bit_test(rigid_plane(machine, mover->layer, RIGID_NUMBER_BITS), cell) ||
            !movements_at(machine, mover->layer, cell))
            continue;
        int number = 0;
        for (int bit = 0; bit < RIGID_NUMBER_BITS; bit++)
            number |= bit_test(rigid_plane(machine, mover->layer, bit), cell) << bit;
        word ban = bit_of(number <= machine->program->game->rigid_group_count ? number : 0);
        bool is_new = !(machine->banned & ban);
        machine->banned |= ban;
        return is_new;
    }
    return false;
}

static bool has_move_sounds(const pzs_game *game)
{
    FOR_EACH (sound, game->sounds)
        if (sound->trigger == SOUND_MOVE)
            return true;
    return false;
}

bool resolve_movements(struct machine *machine)
{
    const struct program *program = machine->program;
    if (machine->journal && program->game->pointer.first_click_layer)
        queue_click_sounds(machine);
    /* Layers do not affect each other, but their sounds are in the order of cells. */
    if (!program->is_well_formed || (machine->journal && has_move_sounds(program->game)))
        move_in_order(machine, program->movers.at, program->movers.count);
    else
        FOR_EACH (mover, program->movers)
            if (is_moving(machine, mover) && !move_at_once(machine, mover))
                move_in_order(machine, mover, 1);

    bool bans = false;
    if (program->has_rigid || machine->journal) {
        FOR_EACH_BIT (cell, find_moving_cells(machine, program->movers.at, program->movers.count),
                      machine->words) {
            bans |= program->has_rigid && ban_group(machine, cell.index);
            if (machine->journal)
                queue_sounds(machine, SOUND_CANTMOVE, -1, cell.index);
        }
    }
    FOR_EACH (mover, program->movers) {
        if (mover->is_braced)
            bits_zero(rigid_plane(machine, mover->layer, 0), RIGID_PLANES * machine->words);
        if (!is_moving(machine, mover))
            continue;
        bits_zero(movement_of(machine, mover, 0), MOVEMENT_COUNT * machine->words);
        for (int way = 0; way < MOVEMENT_COUNT; way++)
            machine->may_be_set[mover->first_movement + way] = false;
    }
    return bans;
}
