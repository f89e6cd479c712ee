/* Proves that a level is its push puzzle, by trying every local case.
 *
 * First the rules must show that a turn is local. Call a plane a marker if at the start of a turn
 * only the player's cell can have it: the player's objects are markers, and so are all movements.
 * Suppose that for one of these two kinds every rule comes before movement, is one row of cells,
 * needs a marker in one cell, and sets a marker in no other. Then the markers stay in the player's
 * cell, so every match lies across it, and the turn reads and writes only a window of cells around
 * it. What stands outside the window can make no difference.
 *
 * Then we play each input from each cell of the floor, in each look of the player, with each
 * arrangement of pieces in the window. If each result is the puzzle's, then by induction every
 * state that play can reach is a state of the puzzle. This relies on nothing else being able to
 * change, and on a turn that has no chance, no `again` and no command that ends the level. */
#include "model/push_puzzle.h"

#include "engine/optimise/specialise.h"

enum { MAX_WINDOW = 8 }; /* Each cell more doubles the cases. */

struct prover {
    struct arena arena;
    const struct push_puzzle *puzzle;
    const struct program *program;
    struct machine *machine;
    word *markers, *movements; /* Sets of planes. */
    int_vec window;            /* As differences of cell numbers from the player's. */
    word *start, *state, *pieces, *read;
};

static bool needs_marker(const struct prover *prover, const struct cell_code *cell)
{
    bool are_markers = true;
    FOR_EACH_CELL_TEST (op, cell) {
        if (op->code == OP_FORBID)
            continue;
        are_markers &= bit_test(prover->markers, op->operand);
        if (op->code != OP_EITHER && are_markers)
            return true;
        are_markers |= op->code != OP_EITHER;
    }
    return false;
}

static const struct segment *only_segment(const struct code *code, const struct rule *rule)
{
    return &code->segments.at[rule_first_segment(code, rule)];
}

/* The cell of the rule that always lies on the player's, or -1. */
static int find_anchor(const struct prover *prover, const struct rule *rule)
{
    const struct code *code = &prover->program->code;
    int anchor = -1;
    if (rule_segment_count(code, rule) != 1)
        return -1;
    FOR_EACH_CELL (cell, code, only_segment(code, rule))
        anchor = anchor < 0 && needs_marker(prover, &cell) ? cell.cell : anchor;
    FOR_EACH_WRITE (op, code, only_segment(code, rule))
        if (op->code != OP_CLEAR &&
            (op->code != OP_SET || (op->cell != anchor && bit_test(prover->markers, op->operand))))
            return -1;
    return anchor;
}

static bool are_rules_anchored(struct prover *prover, bool by_movement)
{
    const struct program *program = prover->program;
    bits_zero(prover->markers, program->set_words);
    for (int plane = 0; plane < program->planes; plane++)
        if (by_movement ? is_movement_plane(program->game, plane)
                        : int_vec_has(&program->game->player.objects, plane))
            bit_set(prover->markers, plane);
    FOR_EACH (rule, program->code.rules)
        if (find_anchor(prover, rule) < 0)
            return false;
    return true;
}

static void widen(struct prover *prover, int offset)
{
    if (offset && !int_vec_has(&prover->window, offset))
        VEC_PUSH(&prover->arena, prover->window, offset);
}

/* Adds the cells of a rule that the movements so far allow to match, and the cells that it sends
 * things to. True if that allows a new movement. */
static bool add_rule_to_window(struct prover *prover, const struct rule *rule)
{
    const struct program *program = prover->program;
    const struct segment *segment = only_segment(&program->code, rule);
    int anchor = find_anchor(prover, rule), step = program->step[rule->direction];
    bool grew = false;
    FOR_EACH_TEST (op, &program->code, segment)
        if (op->code == OP_REQUIRE && is_movement_plane(program->game, op->operand) &&
            !bit_test(prover->movements, op->operand))
            return false;
    for (int cell = 0; cell < segment->length; cell++)
        widen(prover, (cell - anchor) * step);
    FOR_EACH_WRITE (op, &program->code, segment) {
        if (op->code != OP_SET || !is_movement_plane(program->game, op->operand))
            continue;
        enum movement way = plane_movement(program->game, op->operand);
        grew |= !bit_test(prover->movements, op->operand);
        bit_set(prover->movements, op->operand);
        if (way != MOVE_ACTION)
            widen(prover, (op->cell - anchor) * step + program->step[way]);
    }
    return grew;
}

static void find_window(struct prover *prover, int input)
{
    const struct program *program = prover->program;
    prover->window.count = 0;
    bits_zero(prover->movements, program->set_words);
    for (int layer = 0; input != INPUT_TICK && layer < program->game->layers.count; layer++)
        bit_set(prover->movements, movement_plane(program->game, layer, input));
    for (int steps = 1; input < DIRECTION_COUNT && steps <= 2; steps++)
        widen(prover, steps * program->step[input]);
    for (bool grew = true; grew;) {
        grew = false;
        FOR_EACH (rule, program->code.rules)
            grew |= add_rule_to_window(prover, rule);
    }
}

/* The bits of `filled` say which cells of the window hold a piece. False if one is off the floor.
 */
static bool place_pieces(struct prover *prover, int player, unsigned filled)
{
    const struct push_puzzle *puzzle = prover->puzzle;
    bits_copy(prover->pieces, puzzle->pieces, prover->program->words);
    bits_remove(prover->pieces, puzzle->floor, prover->program->words);
    for (int i = 0; i < prover->window.count; i++) {
        int cell = player + prover->window.at[i];
        if (!(filled >> i & 1))
            continue;
        if (cell < 0 || cell >= prover->program->cells || !bit_test(puzzle->floor, cell))
            return false;
        bit_set(prover->pieces, cell);
    }
    return true;
}

static bool case_agrees(struct prover *prover, int look, int player, int input)
{
    const struct program *program = prover->program;
    struct machine *machine = prover->machine;
    int words = program->words, piece = prover->puzzle->piece_objects.at[0], players = 0;
    bits_zero(prover->state, machine->saved_words);
    for (int slot = 0; slot < program->varying.count; slot++) {
        if (program->varying.at[slot] == piece)
            bits_copy(plane_at(prover->state, words, slot), prover->pieces, words);
        else if (program->varying.at[slot] == look)
            bit_set(plane_at(prover->state, words, slot), player);
    }
    machine_set_state(machine, prover->state);
    if (machine_move(machine, input) != PZS_OK)
        return false;
    move_in_puzzle(prover->puzzle, prover->pieces, &player, input);
    FOR_EACH (object, program->varying) {
        int count = *object == piece ? 0 : bits_count(machine_plane(machine, *object), words);
        if (count && !bit_test(machine_plane(machine, *object), player))
            return false;
        players += count;
    }
    return players == 1 && bits_equal(machine_plane(machine, piece), prover->pieces, words);
}

static bool input_agrees(struct prover *prover, int input)
{
    find_window(prover, input);
    if (prover->window.count > MAX_WINDOW || prover->arena.failed)
        return false;
    FOR_EACH (look, prover->program->varying)
        if (*look != prover->puzzle->piece_objects.at[0])
            FOR_EACH_BIT (cell, prover->puzzle->floor, prover->program->words)
                for (unsigned filled = 0; filled < 1U << prover->window.count; filled++)
                    if (place_pieces(prover, cell.index, filled) &&
                        !case_agrees(prover, *look, cell.index, input))
                        return false;
    return true;
}

static bool has_simple_turns(const struct program *program)
{
    FOR_EACH (group, program->code.groups)
        if (group->is_in_loop)
            return false;
    return program->is_well_formed && !program->has_chance && !program->has_rigid &&
           !(program->command_bits & DECISIVE_COMMANDS & ~COMMAND_BIT(CANCEL)) &&
           program->code.first_late_group == program->code.groups.count;
}

/* Whether the machine's board has the puzzle's start, and nothing else that can change. */
static bool starts_alike(const struct prover *prover)
{
    const struct push_puzzle *puzzle = prover->puzzle;
    const struct program *program = prover->program;
    const struct selector *player = &program->game->player;
    int players = 0;
    if (puzzle->piece_objects.count != 1 || (player->needs_all && player->objects.count > 1))
        return false;
    FOR_EACH (object, player->objects)
        if (program->kinds[*object] == PLANE_CONSTANT)
            return false;
    FOR_EACH (object, program->varying) {
        const word *cells = machine_plane(prover->machine, *object);
        bool is_piece = *object == puzzle->piece_objects.at[0];
        if (is_piece == int_vec_has(&player->objects, *object) ||
            (is_piece ? !bits_equal(cells, puzzle->pieces, program->words)
                      : bits_any(cells, program->words) && !bit_test(cells, puzzle->player)))
            return false;
        players += is_piece ? 0 : bits_count(cells, program->words);
    }
    return players == 1;
}

static bool prove(struct prover *prover)
{
    const struct push_puzzle *puzzle = prover->puzzle;
    const struct program *program = prover->program;
    const struct options *options = &program->game->options;
    int spare;
    if (!has_simple_turns(program) || !starts_alike(prover) ||
        !read_goals(program, &puzzle->piece_objects, puzzle->piece_count, prover->read, &spare) ||
        spare != puzzle->spare || !bits_equal(prover->read, puzzle->goals, program->words) ||
        (!are_rules_anchored(prover, false) && !are_rules_anchored(prover, true)))
        return false;
    for (int input = 0; input <= INPUT_TICK; input++)
        if ((input == MOVE_ACTION ? !options->noaction
                                  : input != INPUT_TICK || options->is_realtime) &&
            !input_agrees(prover, input))
            return false;
    return true;
}

bool prove_push_puzzle(const struct push_puzzle *puzzle, struct machine *machine)
{
    const struct program *program = puzzle->program;
    struct prover prover = {.puzzle = puzzle, .program = program, .machine = machine};
    int state_words = machine_state_words(program);
    prover.markers = ARENA_NEW(&prover.arena, word, program->set_words);
    prover.movements = ARENA_NEW(&prover.arena, word, program->set_words);
    prover.start = ARENA_NEW(&prover.arena, word, state_words);
    prover.state = ARENA_NEW(&prover.arena, word, state_words);
    prover.pieces = ARENA_NEW(&prover.arena, word, program->words);
    prover.read = ARENA_NEW(&prover.arena, word, program->words);
    bool is_proved = false;
    if (!prover.arena.failed) {
        machine_get_state(machine, prover.start);
        bits_copy(prover.state, prover.start, state_words);
        is_proved = prove(&prover);
        machine_set_state(machine, prover.start);
    }
    arena_release(&prover.arena);
    return is_proved;
}
