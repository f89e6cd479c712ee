/* Learns a level's push puzzle by experiment, as a player who could not read the rules might.
 *
 * Each experiment edits the start, plays one input to rest, and reads the board. In turn they find
 * which objects make up the player, which ones a push displaces, where the player can walk, where
 * a piece can be pushed, and which cells the pieces must fill to win. Cells that hold the same
 * objects are taken to behave alike, so most levels need a few dozen experiments. Last, a random
 * walk is played on both the puzzle and the engine, to catch what no single move shows. */
#include "model/push_puzzle.h"

enum {
    TRIES_PER_OBJECT = 8, /* Enough to meet each direction, for a piece that goes only one way. */
    MAX_EXPERIMENTS = 2000,
    CHECKED_MOVES = 96,
    PROBES = 12,
    MOVES_PER_PROBE = 4,
    /* Of the machine's fuel. A game that needs more, some tens of milliseconds, does far more in a
     * turn than push, and the general searches should have the time. */
    MAX_POLLS = 1000,
};

enum plane { PIECES, READ, PLANES };

struct remembered {
    uint64_t key;
    bool works;
};

struct learner {
    struct arena arena, *puzzle_arena;
    struct push_puzzle *puzzle;
    const struct proved_facts *proved;
    const struct program *program;
    struct machine *machine;
    struct fuel callers_fuel;
    int state_words, experiments, polls;
    word *start, *rest, *edited; /* Machine states, which begin with the varying planes. */
    word *saved, *planes;
    int *slots;                        /* By object: its place among the varying planes. */
    int_vec player_parts, piece_parts; /* The objects that an edit puts down for each. */
    struct selector steered;           /* What stands for the player. */
    int_vec goal_parts; /* If known: what a goal's cell holds once a piece is pushed onto it. */
    uint64_t *kinds;    /* By cell: a hash of its other objects. */
    VEC(struct remembered) results;
};

static bool has_spent_enough(void *context)
{
    struct learner *learner = context;
    const struct fuel *fuel = &learner->callers_fuel;
    if (++learner->polls > MAX_POLLS || (fuel->should_stop && fuel->should_stop(fuel->context)))
        learner->experiments = MAX_EXPERIMENTS;
    return learner->experiments >= MAX_EXPERIMENTS;
}

static word *plane(const struct learner *learner, enum plane which)
{
    return plane_at(learner->planes, learner->program->words, (int)which);
}

static word *plane_in(const struct learner *learner, const word *state, int object)
{
    return plane_at(state, learner->program->words, learner->slots[object]);
}

static const word *plane_at_rest(const struct learner *learner, int object)
{
    return is_varying(learner->program, object) ? plane_in(learner, learner->rest, object)
                                                : start_plane(learner->program, object);
}

static int layer_of(const struct learner *learner, int object)
{
    return plane_layer(learner->program->game, object);
}

/* The neighbour, or -1 beyond the edge. */
static int beside(const struct learner *learner, int cell, int way)
{
    const struct program *program = learner->program;
    return cell >= 0 && bit_test(program->has_neighbour[way], cell) ? cell + program->step[way]
                                                                    : -1;
}

/* The cell of the machine's player, or -1 unless there is just one. */
static int read_player(const struct learner *learner)
{
    const struct program *program = learner->program;
    word *cells = plane(learner, READ);
    select_cells(program, learner->machine->planes, &learner->steered, cells);
    return bits_count(cells, program->words) == 1 ? bits_first(cells, program->words) : -1;
}

static word *read_pieces(const struct learner *learner)
{
    struct selector pieces = {learner->puzzle->piece_objects, false};
    select_cells(learner->program, learner->machine->planes, &pieces, plane(learner, READ));
    return plane(learner, READ);
}

static bool board_is(const struct learner *learner, const word *pieces, int player)
{
    return read_player(learner) == player &&
           bits_equal(read_pieces(learner), pieces, learner->program->words);
}

static void clear_layers(struct learner *learner, const int_vec *parts, int cell)
{
    FOR_EACH (part, *parts)
        FOR_EACH (object, learner->program->game->layers.at[layer_of(learner, *part)])
            if (is_varying(learner->program, *object))
                bit_clear(plane_in(learner, learner->edited, *object), cell);
}

static void put_parts(struct learner *learner, const int_vec *parts, int cell)
{
    clear_layers(learner, parts, cell);
    FOR_EACH (part, *parts)
        bit_set(plane_in(learner, learner->edited, *part), cell);
}

/* Edits the start to have the player and the pieces in these cells, and plays the input. */
static bool experiment(struct learner *learner, const word *pieces, int player, int input)
{
    const struct push_puzzle *puzzle = learner->puzzle;
    if (++learner->experiments >= MAX_EXPERIMENTS)
        return false;
    bits_copy(learner->edited, learner->rest, learner->state_words);
    FOR_EACH (part, learner->player_parts)
        bit_clear(plane_in(learner, learner->edited, *part), puzzle->player);
    FOR_EACH_BIT (cell, puzzle->pieces, learner->program->words)
        if (!bit_test(pieces, cell.index))
            clear_layers(learner, &learner->piece_parts, cell.index);
    FOR_EACH_BIT (cell, pieces, learner->program->words)
        if (!bit_test(puzzle->pieces, cell.index))
            put_parts(learner, &learner->piece_parts, cell.index);
    FOR_EACH_BIT (cell, pieces, learner->program->words) {
        if (!learner->goal_parts.count || !bit_test(puzzle->goals, cell.index) ||
            bit_test(puzzle->pieces, cell.index))
            continue;
        FOR_EACH (object, learner->program->varying)
            if (learner->proved->roles[*object] != OBJECT_PLAYER)
                (int_vec_has(&learner->goal_parts, *object) ? bit_set : bit_clear)(
                    plane_in(learner, learner->edited, *object), cell.index);
    }
    put_parts(learner, &learner->player_parts, player);
    machine_set_state(learner->machine, learner->edited);
    return play_to_rest(learner->machine, input, learner->saved, NULL);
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
    int player = learner->puzzle->player = read_player(learner);
    for (int way = 0; player >= 0 && way < DIRECTION_COUNT; way++) {
        int ahead = beside(learner, player, way);
        if (ahead < 0 || !experiment(learner, learner->puzzle->pieces, player, way) ||
            read_player(learner) != ahead)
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
    if (!experiment(learner, learner->puzzle->pieces, behind, way) ||
        read_player(learner) != cell || !has_left(learner, object, cell))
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
    bits_copy(puzzle->pieces, read_pieces(learner), program->words);
    puzzle->piece_count = bits_count(puzzle->pieces, program->words);
    return puzzle->piece_count > 0 && !bit_test(puzzle->pieces, puzzle->player);
}

static void sort_cells(struct learner *learner)
{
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
    bool works = experiment(learner, pieces, cell, way);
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

/* Moves pieces onto goals until `needed` stand there, with one of them on `last`. */
static bool arrange(const struct learner *learner, const word *goals, int needed, int last,
                    word *pieces)
{
    const struct push_puzzle *puzzle = learner->puzzle;
    int words = learner->program->words, placed = 0;
    word *loose = plane(learner, READ);
    for (int i = 0; i < words; i++) {
        pieces[i] = puzzle->pieces[i];
        loose[i] = pieces[i] & puzzle->floor[i] & ~goals[i];
        placed += __builtin_popcountll(pieces[i] & goals[i]);
    }
    for (int cell = last, tried = 0; placed < needed && tried < learner->program->cells;
         tried++, cell = (cell + 1) % learner->program->cells) {
        int piece = bits_first(loose, words);
        if (piece < 0 || !bit_test(goals, cell) || bit_test(pieces, cell) ||
            !bit_test(puzzle->floor, cell))
            continue;
        bit_clear(loose, piece);
        bit_clear(pieces, piece);
        bit_set(pieces, cell);
        placed++;
    }
    return placed == needed && bit_test(pieces, last);
}

/* Some games change a piece or its goal only in the push that brings them together. So if the push
 * does not win, it is tried again with the other goals made to look as this one now does. */
static bool last_push_wins(struct learner *learner, word *pieces, int player, int way)
{
    const struct push_puzzle *puzzle = learner->puzzle;
    int from = beside(learner, player, way), goal = beside(learner, from, way);
    bool wins = false;
    for (int attempt = 0; attempt < 2 && !wins; attempt++) {
        struct text moves = {0};
        bit_clear(pieces, goal);
        bit_set(pieces, from);
        bool is_played = experiment(learner, pieces, player, way);
        learner->goal_parts.count = 0;
        FOR_EACH (object, learner->program->varying)
            if (!attempt && bit_test(machine_plane(learner->machine, *object), goal))
                VEC_PUSH(&learner->arena, learner->goal_parts, *object);
        bit_clear(pieces, from);
        bit_set(pieces, goal);
        wins = is_played && finish_pushing(puzzle, learner->machine, pieces, from, &moves);
        learner->arena.failed |= moves.failed;
        text_release(&moves);
    }
    learner->goal_parts.count = 0;
    return wins;
}

/* Sets the pieces one push short of the goals, and makes that push. */
static bool wins_with(struct learner *learner, const word *goals, int needed)
{
    struct push_puzzle *puzzle = learner->puzzle;
    word *pieces = plane(learner, PIECES);
    int tries = 0;
    FOR_EACH_BIT (goal, goals, learner->program->words) {
        for (int way = 0; way < DIRECTION_COUNT && tries < TRIES_PER_OBJECT; way++) {
            int from = beside(learner, goal.index, way ^ 1),
                player = beside(learner, from, way ^ 1);
            if (player < 0 || !bit_test(puzzle->pushes[way], from) ||
                !arrange(learner, goals, needed, goal.index, pieces) || bit_test(pieces, from) ||
                bit_test(pieces, player))
                continue;
            if (last_push_wins(learner, pieces, player, way))
                return true;
            /* Only the walk to an exit depends on which push is the last. */
            tries += bits_any(puzzle->exits, learner->program->words) ? 1 : TRIES_PER_OBJECT;
        }
    }
    return false;
}

static bool try_goals(struct learner *learner, const int_vec *objects)
{
    struct push_puzzle *puzzle = learner->puzzle;
    int words = learner->program->words;
    word *goals = puzzle->goals;
    bits_zero(goals, words);
    FOR_EACH (object, *objects) {
        if (learner->proved->roles[*object] < OBJECT_TERRAIN ||
            learner->proved->roles[*object] == OBJECT_PLAYER ||
            int_vec_has(&puzzle->piece_objects, *object))
            continue;
        bits_or(goals, plane_at_rest(learner, *object), words);
        bits_or(goals, start_plane(learner->program, *object), words);
    }
    if (!bits_meet(goals, puzzle->floor, words))
        return false;
    int needed = MIN(bits_count(goals, words), puzzle->piece_count);
    if (!wins_with(learner, goals, needed))
        return false;
    puzzle->spare = puzzle->piece_count - (needed > 1 && wins_with(learner, goals, 1) ? 1 : needed);
    return true;
}

static void find_exits(struct learner *learner)
{
    const struct program *program = learner->program;
    FOR_EACH (condition, program->game->wins) {
        const struct selector *sides[] = {&condition->subject, &condition->place};
        for (int side = 0; condition->has_place && condition->quantifier != WIN_NO && side < 2;
             side++)
            FOR_EACH (part, learner->player_parts)
                if (int_vec_has(&sides[side]->objects, *part))
                    select_cells(program, program->start, sides[!side], learner->puzzle->exits);
    }
}

/* The goals may be any objects that matter: those of a win condition, a family, or just one. */
static bool learn_goals(struct learner *learner)
{
    struct push_puzzle *puzzle = learner->puzzle;
    const pzs_game *game = learner->program->game;
    if (read_goals(learner->program, &puzzle->piece_objects, puzzle->piece_count, puzzle->goals,
                   &puzzle->spare))
        return puzzle->spare >= 0;
    find_exits(learner);
    FOR_EACH (condition, game->wins)
        if (try_goals(learner, &condition->subject.objects) ||
            (condition->has_place && try_goals(learner, &condition->place.objects)))
            return true;
    FOR_EACH (family, learner->proved->families)
        if (family->objects.count > 1 && try_goals(learner, &family->objects))
            return true;
    for (int object = 0; object < game->objects.count; object++)
        if (try_goals(learner, &(int_vec){.at = &object, .count = 1}))
            return true;
    return false;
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
        puzzle->is_whole_game &= agrees;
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
                                      : experiment(learner, pieces, player, input);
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

static bool learn(struct learner *learner)
{
    struct push_puzzle *puzzle = learner->puzzle;
    if (!play_to_rest(learner->machine, INPUT_TICK, learner->saved, NULL))
        return false;
    machine_get_state(learner->machine, learner->rest);
    if (!learn_player(learner) || !learn_pieces(learner))
        return false;
    sort_cells(learner);
    if (!learn_floor(learner) || !check_by_play(learner) || !learn_goals(learner))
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
