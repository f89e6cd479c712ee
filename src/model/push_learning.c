/* Learns a level's push puzzle by experiment, as a player who could not read the rules might.
 *
 * Each experiment edits the start, plays one input to rest, and reads the board. In turn they find
 * which objects make up the player, which ones a push displaces, where the player can walk, where
 * a piece can be pushed, and which cells the pieces must fill to win. Cells that hold the same
 * objects are taken to behave alike, so most levels need a few dozen experiments. Last, a random
 * walk is played on both the puzzle and the engine, to catch what no single move shows. */
#include "model/push_experiment.h"

enum {
    /* The checks only choose how much time the puzzle gets, since a solution is replayed anyway. */
    CHECKED_MOVES = 96,
    PROBES = 12,
    MOVES_PER_PROBE = 4,
    /* Of the machine's fuel. A game that needs more, some tens of milliseconds, does far more in a
     * turn than push, and the general searches should have the time. */
    MAX_POLLS = 1000,
};

static bool has_spent_enough(void *context)
{
    struct learner *learner = context;
    const struct fuel *fuel = &learner->callers_fuel;
    if (++learner->polls > MAX_POLLS || (fuel->should_stop && fuel->should_stop(fuel->context)))
        learner->experiments = MAX_EXPERIMENTS;
    return learner->experiments >= MAX_EXPERIMENTS;
}

static bool has_left(const struct learner *learner, int object, int cell)
{
    return bit_test(plane_in(learner, learner->edited, object), cell) &&
           !bit_test(machine_plane(learner->machine, object), cell);
}

/* The player is made of whatever leaves its cell when it takes a step. */
static bool try_steering(struct learner *learner, struct selector steered)
{
    learner->steered = steered;
    machine_set_state(learner->machine, learner->rest);
    int player = learner->puzzle->player = read_player_cell(learner);
    for (int way = 0; player >= 0 && way < DIRECTION_COUNT; way++) {
        int ahead = beside(learner, player, way);
        if (ahead < 0 || !run_experiment(learner, learner->puzzle->pieces, player, way) ||
            read_player_cell(learner) != ahead)
            continue;
        FOR_EACH (object, learner->program->varying)
            if (has_left(learner, *object, player))
                VEC_PUSH(&learner->arena, learner->player_parts, *object);
        return true;
    }
    return false;
}

/* In some games the player object only takes the input, and rules pass it on. */
static bool learn_player(struct learner *learner)
{
    if (try_steering(learner, learner->program->game->player))
        return true;
    FOR_EACH (family, learner->proved->families)
        if (!family->is_player && try_steering(learner, (struct selector){family->objects, false}))
            return true;
    return false;
}

static bool has_room(const struct learner *learner, int layer, int cell)
{
    FOR_EACH (object, learner->program->game->layers.at[layer])
        if (bit_test(plane_at_rest(learner, *object), cell) &&
            !(cell == learner->puzzle->player && int_vec_has(&learner->player_parts, *object)))
            return false;
    return true;
}

/* The object that has come into the cell on that layer, or -1. */
static int find_arrival(const struct learner *learner, int layer, int cell)
{
    FOR_EACH (object, learner->program->game->layers.at[layer])
        if (is_varying(learner->program, *object) &&
            bit_test(machine_plane(learner->machine, *object), cell) &&
            !bit_test(plane_in(learner, learner->edited, *object), cell))
            return *object;
    return -1;
}

static void add_piece_looks(struct learner *learner, int object)
{
    int_vec *known = &learner->puzzle->piece_objects;
    FOR_EACH (look, learner->proved->families.at[learner->proved->family_of[object]].objects)
        if (!int_vec_has(known, *look))
            VEC_PUSH(learner->puzzle_arena, *known, *look);
}

/* Whether it was worth a try. A piece is made of all that goes along when it is pushed. */
static bool try_pushing(struct learner *learner, int object, int cell, int way)
{
    int behind = beside(learner, cell, way ^ 1), ahead = beside(learner, cell, way);
    int layer = layer_of(learner, object);
    if (behind < 0 || ahead < 0 || !has_room(learner, layer, ahead))
        return false;
    FOR_EACH (part, learner->player_parts)
        if (!has_room(learner, layer_of(learner, *part), behind))
            return false;
    if (!run_experiment(learner, learner->puzzle->pieces, behind, way) ||
        read_player_cell(learner) != cell || !has_left(learner, object, cell))
        return true;
    int arrival = find_arrival(learner, layer, ahead);
    if (arrival < 0)
        return true;
    bool is_first = !learner->piece_parts.count;
    FOR_EACH (part, learner->program->varying)
        if (is_first && has_left(learner, *part, cell) &&
            find_arrival(learner, layer_of(learner, *part), ahead) >= 0)
            VEC_PUSH(&learner->arena, learner->piece_parts, *part);
    add_piece_looks(learner, object);
    add_piece_looks(learner, arrival);
    return true;
}

static void try_object(struct learner *learner, int object)
{
    const int_vec *known = &learner->puzzle->piece_objects;
    int tries = 0;
    if (learner->proved->roles[object] != OBJECT_PIECE ||
        int_vec_has(&learner->player_parts, object) ||
        (known->count && layer_of(learner, known->at[0]) != layer_of(learner, object)))
        return;
    FOR_EACH_BIT (cell, plane_at_rest(learner, object), learner->program->words)
        for (int way = 0; way < DIRECTION_COUNT; way++)
            if (tries < TRIES_PER_OBJECT && !int_vec_has(known, object))
                tries += try_pushing(learner, object, cell.index, way);
}

/* A piece may have parts on several layers. Those that can block the player are tried first. */
static bool learn_pieces(struct learner *learner)
{
    struct push_puzzle *puzzle = learner->puzzle;
    const struct program *program = learner->program;
    FOR_EACH (part, learner->player_parts)
        if (int_vec_has(&learner->steered.objects, *part))
            FOR_EACH (object, program->game->layers.at[layer_of(learner, *part)])
                try_object(learner, *object);
    FOR_EACH (object, program->varying)
        try_object(learner, *object);
    machine_set_state(learner->machine, learner->rest);
    bits_copy(puzzle->pieces, read_piece_cells(learner), program->words);
    puzzle->piece_count = bits_count(puzzle->pieces, program->words);
    return puzzle->piece_count > 0 && !bit_test(puzzle->pieces, puzzle->player);
}

static void sort_cells(struct learner *learner)
{
    bits_zero(learner->kinds, learner->program->cells);
    for (int object = 0; object < learner->program->game->objects.count; object++)
        if (learner->proved->roles[object] > OBJECT_DECORATION &&
            !int_vec_has(&learner->player_parts, object) &&
            !int_vec_has(&learner->piece_parts, object) &&
            !int_vec_has(&learner->puzzle->piece_objects, object))
            FOR_EACH_BIT (cell, plane_at_rest(learner, object), learner->program->words)
                learner->kinds[cell.index] += hash_mix((uint64_t)object + 1);
}

/* Whether the player can step from the cell that way, alone or pushing a piece. */
static bool can_step(struct learner *learner, int cell, int way, bool pushes)
{
    int ahead = beside(learner, cell, way), beyond = beside(learner, ahead, way);
    if (ahead < 0 || (pushes && (beyond < 0 || !bit_test(learner->puzzle->floor, beyond))))
        return false;
    uint64_t key = hash_step(hash_step((uint64_t)way * 2 + pushes + 1, learner->kinds[cell]),
                             learner->kinds[ahead]);
    key = pushes ? hash_step(key, learner->kinds[beyond]) : key;
    FOR_EACH (result, learner->results)
        if (result->key == key)
            return result->works;
    word *pieces = plane(learner, PIECES);
    bits_copy(pieces, learner->puzzle->pieces, learner->program->words);
    bit_clear(pieces, cell);
    (pushes ? bit_set : bit_clear)(pieces, ahead);
    if (pushes)
        bit_clear(pieces, beyond);
    bool works = run_experiment(learner, pieces, cell, way);
    bit_clear(pieces, ahead);
    if (pushes)
        bit_set(pieces, beyond);
    works = works && board_is(learner, pieces, ahead);
    VEC_PUSH(&learner->arena, learner->results, (struct remembered){key, works});
    return works;
}

static bool learn_floor(struct learner *learner)
{
    struct push_puzzle *puzzle = learner->puzzle;
    int_vec floor = {0};
    VEC_PUSH(&learner->arena, floor, puzzle->player);
    bit_set(puzzle->floor, puzzle->player);
    for (int next = 0; next < floor.count; next++) {
        for (int way = 0; way < DIRECTION_COUNT; way++) {
            int ahead = beside(learner, floor.at[next], way);
            if (can_step(learner, floor.at[next], way, false) && !bit_test(puzzle->floor, ahead)) {
                bit_set(puzzle->floor, ahead);
                VEC_PUSH(&learner->arena, floor, ahead);
            }
        }
    }
    FOR_EACH (cell, floor) {
        for (int way = 0; way < DIRECTION_COUNT; way++) {
            int ahead = beside(learner, *cell, way);
            if (ahead < 0 || !bit_test(puzzle->floor, ahead))
                continue;
            if (!can_step(learner, *cell, way, false))
                return false; /* A step that cannot be taken back is no walk. */
            if (can_step(learner, *cell, way, true))
                bit_set(puzzle->pushes[way], ahead);
        }
    }
    return true;
}

/* A move that the puzzle allows must do the same on the engine. One that it blocks may do more,
 * since a search of the puzzle never makes it. */
static bool check_by_play(struct learner *learner)
{
    struct push_puzzle *puzzle = learner->puzzle;
    struct machine *machine = learner->machine;
    struct random random = {0};
    word *pieces = plane(learner, PIECES);
    int player = puzzle->player;
    int inputs = machine->program->game->options.noaction ? DIRECTION_COUNT : MOVEMENT_COUNT;
    bits_copy(pieces, puzzle->pieces, learner->program->words);
    machine_set_state(machine, learner->rest);
    puzzle->is_whole_game = true;
    for (int move = 0, input = 0; move < CHECKED_MOVES && !machine->is_won; move++) {
        input = random_below(&random, 2) ? input : random_below(&random, inputs);
        bool is_allowed = move_in_puzzle(puzzle, pieces, &player, input);
        machine_get_state(machine, learner->edited);
        bool agrees = play_to_rest(machine, input, learner->saved, NULL) &&
                      (machine->is_won || board_is(learner, pieces, player));
        if (is_allowed && !agrees)
            return false;
        /* A move that only restarts the level is no help to a solution. */
        puzzle->is_whole_game &= agrees || board_is(learner, puzzle->pieces, puzzle->player);
        if (!is_allowed)
            machine_set_state(machine, learner->edited);
    }
    return true;
}

/* A walk from the start meets few pieces. So we also put the player behind each piece in turn, push
 * it, and make a few more moves. */
static bool survives_probes(struct learner *learner)
{
    const struct push_puzzle *puzzle = learner->puzzle;
    struct random random = {0};
    word *pieces = plane(learner, PIECES);
    int probes = 0;
    FOR_EACH_BIT (cell, puzzle->pieces, learner->program->words) {
        for (int way = 0; way < DIRECTION_COUNT && probes < PROBES; way++) {
            int player = beside(learner, cell.index, way ^ 1), input = way;
            if (player < 0 || !bit_test(puzzle->floor, player) || bit_test(puzzle->pieces, player))
                continue;
            probes++;
            bits_copy(pieces, puzzle->pieces, learner->program->words);
            for (int move = 0; move < MOVES_PER_PROBE; move++) {
                bool is_played = move ? play_to_rest(learner->machine, input, learner->saved, NULL)
                                      : run_experiment(learner, pieces, player, input);
                move_in_puzzle(puzzle, pieces, &player, input);
                if (learner->machine->is_won)
                    break;
                if (!is_played || !board_is(learner, pieces, player))
                    return false;
                input = random_below(&random, DIRECTION_COUNT);
            }
        }
    }
    return true;
}

/* Pieces of several kinds may each need their own goals. */
static bool are_pieces_alike(const struct learner *learner)
{
    const int_vec *objects = &learner->puzzle->piece_objects;
    FOR_EACH (object, *objects)
        if (learner->proved->family_of[*object] != learner->proved->family_of[objects->at[0]])
            return false;
    return true;
}

static bool learn_rules(struct learner *learner)
{
    struct push_puzzle *puzzle = learner->puzzle;
    learner->results.count = 0;
    bits_zero(puzzle->floor, learner->program->words);
    for (int way = 0; way < DIRECTION_COUNT; way++)
        bits_zero(puzzle->pushes[way], learner->program->words);
    sort_cells(learner);
    if (!learn_floor(learner) || !check_by_play(learner) || !learn_push_goals(learner))
        return false;
    puzzle->is_whole_game =
        puzzle->is_whole_game && are_pieces_alike(learner) && survives_probes(learner);
    int placed = 0;
    for (int i = 0; i < learner->program->words; i++)
        placed += __builtin_popcountll(puzzle->pieces[i] & puzzle->goals[i]);
    puzzle->goal_count = bits_count(puzzle->goals, learner->program->words);
    /* With the pieces in place from the start, no push is what wins. */
    return placed + puzzle->spare < puzzle->piece_count && learner->experiments < MAX_EXPERIMENTS;
}

static bool learn(struct learner *learner)
{
    if (game_has_fork_play(learner->program->game) ||
        !play_to_rest(learner->machine, INPUT_TICK, learner->saved, NULL))
        return false;
    machine_get_state(learner->machine, learner->rest);
    if (!learn_player(learner) || !learn_pieces(learner))
        return false;
    if (learn_rules(learner))
        return true;
    /* What seemed to go along with the piece may belong to the two cells, as a lit goal does. */
    int parts = learner->piece_parts.count;
    learner->piece_parts.count = 0;
    FOR_EACH_IN (part, learner->piece_parts.at, 0, parts)
        if (int_vec_has(&learner->puzzle->piece_objects, *part))
            learner->piece_parts.at[learner->piece_parts.count++] = *part;
    return learner->piece_parts.count < parts && learn_rules(learner);
}

bool learn_push_puzzle(struct push_puzzle *puzzle, struct arena *arena,
                       const struct proved_facts *proved, struct machine *machine)
{
    const struct program *program = machine->program;
    int words = program->words, state_words = machine_state_words(program);
    *puzzle = (struct push_puzzle){.program = program,
                                   .floor = new_planes(arena, 1, words),
                                   .pieces = new_planes(arena, 1, words),
                                   .goals = new_planes(arena, 1, words),
                                   .exits = new_planes(arena, 1, words)};
    for (int way = 0; way < DIRECTION_COUNT; way++)
        puzzle->pushes[way] = new_planes(arena, 1, words);
    struct learner learner = {.puzzle_arena = arena,
                              .puzzle = puzzle,
                              .proved = proved,
                              .program = program,
                              .machine = machine,
                              .state_words = state_words};
    learner.start = ARENA_NEW(&learner.arena, word, state_words);
    learner.rest = ARENA_NEW(&learner.arena, word, state_words);
    learner.edited = ARENA_NEW(&learner.arena, word, state_words);
    learner.saved = ARENA_NEW(&learner.arena, word, machine->saved_words);
    learner.planes = new_planes(&learner.arena, PLANES, words);
    learner.slots = ARENA_NEW(&learner.arena, int, program->game->objects.count);
    learner.kinds = ARENA_NEW(&learner.arena, uint64_t, program->cells);
    bool is_learned = false;
    if (!arena->failed && !learner.arena.failed) {
        for (int slot = 0; slot < program->varying.count; slot++)
            learner.slots[program->varying.at[slot]] = slot;
        machine_get_state(machine, learner.start);
        learner.callers_fuel = machine->fuel;
        machine->fuel.should_stop = has_spent_enough;
        machine->fuel.context = &learner;
        is_learned = learn(&learner);
        machine_set_state(machine, learner.start);
        machine->fuel = learner.callers_fuel;
    }
    arena->failed |= learner.arena.failed || machine->arena.failed;
    arena_release(&learner.arena);
    return is_learned && !arena->failed;
}
