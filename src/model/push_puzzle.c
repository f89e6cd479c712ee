/* The rules of a push puzzle, and playing its solutions on the engine. */
#include "model/push_puzzle.h"

#include "model/goals.h"

/* An animation that is still running after this many ticks is taken for one that never ends. */
enum { MAX_TICKS_TO_REST = 24 };

void reverse_pushes(push_vec *pushes)
{
    for (int first = 0, last = pushes->count - 1; first < last; first++, last--) {
        struct push push = pushes->at[first];
        pushes->at[first] = pushes->at[last];
        pushes->at[last] = push;
    }
}

bool move_in_puzzle(const struct push_puzzle *puzzle, word *pieces, int *player, int input)
{
    const struct program *program = puzzle->program;
    if (input >= DIRECTION_COUNT || !bit_test(program->has_neighbour[input], *player))
        return false;
    int ahead = *player + program->step[input], beyond = ahead + program->step[input];
    if (!bit_test(puzzle->floor, ahead))
        return false;
    if (bit_test(pieces, ahead)) {
        if (!bit_test(puzzle->pushes[input], ahead) || bit_test(pieces, beyond))
            return false;
        bit_clear(pieces, ahead);
        bit_set(pieces, beyond);
    }
    *player = ahead;
    return true;
}

static bool selects_just(const struct program *program, const struct selector *selector,
                         const int_vec *objects)
{
    FOR_EACH (object, selector->objects)
        if (program->kinds[*object] != PLANE_ABSENT && !int_vec_has(objects, *object))
            return false;
    FOR_EACH (object, *objects)
        if (!int_vec_has(&selector->objects, *object))
            return false;
    return !selector->needs_all || selector->objects.count == 1;
}

/* The one win condition that is about something in the level, or NULL. */
static const struct win_condition *only_condition(const struct program *program)
{
    const struct win_condition *found = NULL;
    FOR_EACH (condition, program->game->wins) {
        bool always_holds = condition->quantifier != WIN_SOME && condition->subject.objects.count;
        FOR_EACH (object, condition->subject.objects)
            always_holds &= program->kinds[*object] == PLANE_ABSENT;
        if (!always_holds && found)
            return NULL;
        found = always_holds ? found : condition;
    }
    return found;
}

bool read_goals(const struct program *program, const int_vec *piece_objects, int piece_count,
                word *goals, int *spare)
{
    const struct win_condition *condition = only_condition(program);
    const struct selector *pieces = condition ? moving_side(program, condition) : NULL;
    if (!pieces || !selects_just(program, pieces, piece_objects))
        return false;
    *spare = piece_count - find_goal_cells(program, condition, piece_count, goals);
    return true;
}

static bool play(struct machine *machine, int input, struct text *moves)
{
    if (moves)
        text_add(moves, &INPUT_LETTERS[input], 1);
    return machine_move(machine, input) == PZS_OK;
}

bool play_to_rest(struct machine *machine, int input, word *saved, struct text *moves)
{
    bool is_realtime = machine->program->game->options.is_realtime;
    if (input != INPUT_TICK && !play(machine, input, moves))
        return false;
    for (int ticks = 0; is_realtime && !machine->is_won && ticks < MAX_TICKS_TO_REST; ticks++) {
        machine_save(machine, saved);
        if (!play(machine, INPUT_TICK, NULL))
            return false;
        if (!machine->is_won && !machine_differs(machine, saved))
            break;
        if (moves)
            text_add(moves, &INPUT_LETTERS[INPUT_TICK], 1);
    }
    return true;
}

/* Plays a solution on the engine and in the puzzle side by side. */
struct walker {
    struct arena arena;
    const struct push_puzzle *puzzle;
    struct machine *machine;
    struct text *moves;
    word *pieces, *targets, *state, *saved;
    int player, *queue;
    int8_t *ways; /* By cell: the first step towards the targets, or -1. */
};

static bool walker_init(struct walker *walker, const word *pieces)
{
    const struct program *program = walker->puzzle->program;
    struct arena *arena = &walker->arena;
    walker->pieces = arena_copy(arena, pieces, (size_t)program->words, sizeof(word));
    walker->targets = ARENA_NEW(arena, word, program->words);
    walker->state = ARENA_NEW(arena, word, machine_state_words(program));
    walker->saved = ARENA_NEW(arena, word, walker->machine->saved_words);
    walker->queue = ARENA_NEW(arena, int, program->cells);
    walker->ways = ARENA_NEW(arena, int8_t, program->cells);
    if (arena->failed)
        walker->moves->failed = true;
    else
        machine_get_state(walker->machine, walker->state);
    return !arena->failed;
}

static bool step(struct walker *walker, int way)
{
    return walker->machine->is_won ||
           (move_in_puzzle(walker->puzzle, walker->pieces, &walker->player, way) &&
            play_to_rest(walker->machine, way, walker->saved, walker->moves));
}

/* Walks the shortest way to one of the targets, which breadth-first search from them finds. */
static bool walk_to_targets(struct walker *walker)
{
    const struct program *program = walker->puzzle->program;
    int end = 0;
    for (int cell = 0; cell < program->cells; cell++)
        walker->ways[cell] = -1;
    FOR_EACH_BIT (cell, walker->targets, program->words) {
        if (bit_test(walker->puzzle->floor, cell.index) && !bit_test(walker->pieces, cell.index)) {
            walker->ways[cell.index] = DIRECTION_COUNT;
            walker->queue[end++] = cell.index;
        }
    }
    for (int next = 0; next < end && walker->ways[walker->player] < 0; next++) {
        for (int way = 0; way < DIRECTION_COUNT; way++) {
            int cell = walker->queue[next] + program->step[way];
            if (bit_test(program->has_neighbour[way], walker->queue[next]) &&
                walker->ways[cell] < 0 && bit_test(walker->puzzle->floor, cell) &&
                !bit_test(walker->pieces, cell)) {
                walker->ways[cell] = (int8_t)(way ^ 1);
                walker->queue[end++] = cell;
            }
        }
    }
    while (walker->ways[walker->player] != DIRECTION_COUNT && !walker->machine->is_won)
        if (walker->ways[walker->player] < 0 || !step(walker, walker->ways[walker->player]))
            return false;
    return true;
}

static bool finish(struct walker *walker)
{
    struct machine *machine = walker->machine;
    int inputs = machine->program->game->options.noaction ? DIRECTION_COUNT : MOVEMENT_COUNT;
    for (int input = 0; input < inputs; input++) {
        bool wins = play_to_rest(machine, input, walker->saved, NULL) && machine->is_won;
        machine_set_state(machine, walker->state);
        if (wins)
            return play_to_rest(machine, input, walker->saved, walker->moves);
    }
    bits_copy(walker->targets, walker->puzzle->exits, machine->words);
    return walk_to_targets(walker) && machine->is_won;
}

bool finish_pushing(const struct push_puzzle *puzzle, struct machine *machine, const word *pieces,
                    int player, struct text *moves)
{
    struct walker walker = {.puzzle = puzzle, .machine = machine, .moves = moves, .player = player};
    bool wins = machine->is_won || (walker_init(&walker, pieces) && finish(&walker));
    arena_release(&walker.arena);
    return wins;
}

static bool play_pushes(struct walker *walker, const push_vec *pushes)
{
    const struct program *program = walker->puzzle->program;
    if (!play_to_rest(walker->machine, INPUT_TICK, walker->saved, walker->moves))
        return false;
    FOR_EACH (push, *pushes) {
        if (walker->machine->is_won)
            return true;
        bits_zero(walker->targets, program->words);
        bit_set(walker->targets, push->cell - program->step[push->way]);
        if (!walk_to_targets(walker) || !step(walker, push->way))
            return false;
    }
    return finish_pushing(walker->puzzle, walker->machine, walker->pieces, walker->player,
                          walker->moves);
}

bool write_pushes(const struct push_puzzle *puzzle, struct machine *machine, const push_vec *pushes,
                  struct text *moves)
{
    struct walker walker = {
        .puzzle = puzzle, .machine = machine, .moves = moves, .player = puzzle->player};
    bool wins = false;
    if (walker_init(&walker, puzzle->pieces)) {
        wins = play_pushes(&walker, pushes);
        machine_set_state(machine, walker.state);
    }
    arena_release(&walker.arena);
    return wins && !moves->failed;
}
