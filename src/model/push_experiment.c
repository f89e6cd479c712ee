#include "model/push_experiment.h"

int read_player_cell(const struct learner *learner)
{
    const struct program *program = learner->program;
    word *cells = plane(learner, READ);
    select_cells(program, learner->machine->planes, &learner->steered, cells);
    return bits_count(cells, program->words) == 1 ? bits_first(cells, program->words) : -1;
}

word *read_piece_cells(const struct learner *learner)
{
    struct selector pieces = {learner->puzzle->piece_objects, false};
    select_cells(learner->program, learner->machine->planes, &pieces, plane(learner, READ));
    return plane(learner, READ);
}

bool board_is(const struct learner *learner, const word *pieces, int player)
{
    return read_player_cell(learner) == player &&
           bits_equal(read_piece_cells(learner), pieces, learner->program->words);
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

/* What the level was drawn with comes back, in case the piece had absorbed it. */
static void remove_piece(struct learner *learner, int cell)
{
    const struct program *program = learner->program;
    FOR_EACH (object, program->varying) {
        bool is_lost = bit_test(start_plane(program, *object), cell);
        FOR_EACH (other, program->game->layers.at[layer_of(learner, *object)])
            is_lost &= !bit_test(plane_at_rest(learner, *other), cell);
        if (is_lost)
            bit_set(plane_in(learner, learner->edited, *object), cell);
    }
    clear_layers(learner, &learner->piece_parts, cell);
}

bool run_experiment(struct learner *learner, const word *pieces, int player, int input)
{
    const struct push_puzzle *puzzle = learner->puzzle;
    if (++learner->experiments >= MAX_EXPERIMENTS)
        return false;
    bits_copy(learner->edited, learner->rest, learner->state_words);
    FOR_EACH (part, learner->player_parts)
        bit_clear(plane_in(learner, learner->edited, *part), puzzle->player);
    FOR_EACH_BIT (cell, puzzle->pieces, learner->program->words)
        if (!bit_test(pieces, cell.index))
            remove_piece(learner, cell.index);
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
