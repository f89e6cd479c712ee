#include "generate/transform/simplify.h"

#include "engine/play.h"
#include "generate/transform/pool.h"
#include "generate/transform/roles.h"

enum { MAX_SWEEPS = 4 }; /* One change can free another, but seldom for long. */

struct simplifier {
    const struct judge *judge;
    const struct sampler *sampler;
    uint64_t most_states;
    const pzs_board *first; /* As it was before; the roles point into it. */
    struct roles roles;
    struct candidate *current;
    bool has_changed;
    pzs_status status;
};

static bool still_wins(struct simplifier *simplifier, const pzs_board *board)
{
    pzs_play *play;
    pzs_status status = play_start(program_new(board->game, board, PROGRAM_EXACT),
                                   simplifier->judge->options->seed, 0, &play);
    for (const char *move = simplifier->current->shown.moves; status == PZS_OK && *move; move++)
        status = pzs_play_move(play, *move);
    bool wins = status == PZS_OK && pzs_play_won(play);
    pzs_play_free(play);
    simplifier->status = status == PZS_NO_MEMORY ? status : PZS_OK;
    return wins;
}

/* Takes over the board. The old solution must still win, which is quick to see, and none may be
 * shorter. */
static void try_board(struct simplifier *simplifier, pzs_board *board)
{
    const struct judge *judge = simplifier->judge;
    struct candidate *trial = candidate_new(board), *current = simplifier->current;
    if (!board || !trial) {
        simplifier->status = PZS_NO_MEMORY;
        return;
    }
    make_symmetric(simplifier->sampler, current->shown.board, board);
    trial->fate = FATE_REJECTED;
    if (count_changed_cells(board, current->shown.board) && still_wins(simplifier, board))
        simplifier->status = find_shortest_solution(judge, trial, simplifier->most_states);
    if (simplifier->status == PZS_OK && trial->fate == FATE_SOLVABLE &&
        trial->shown.length == current->shown.length)
        simplifier->status = judge_candidate(judge, trial, simplifier->most_states, 0);
    if (trial->is_measured && trial->fate == FATE_SOLVABLE && is_on_target(judge->options, trial)) {
        simplifier->current = trial;
        simplifier->has_changed = true;
        trial = current;
    }
    candidate_free(trial);
}

static bool is_free_to_change(const struct simplifier *simplifier, const struct thing *thing,
                              int cell)
{
    return simplifier->status == PZS_OK && !bit_test(simplifier->sampler->frozen, cell) &&
           bit_test(board_plane(simplifier->current->shown.board, thing->objects.at[0]), cell);
}

static void put_objects(pzs_board *board, const int_vec *objects, int cell, bool are_there)
{
    FOR_EACH (object, *objects)
        (are_there ? bit_set : bit_clear)(board_plane(board, *object), cell);
}

/* `other` may be NULL. */
static void try_removing(struct simplifier *simplifier, const struct thing *thing, int cell,
                         const struct thing *other, int other_cell)
{
    if (!is_free_to_change(simplifier, thing, cell) ||
        (other && !is_free_to_change(simplifier, other, other_cell)))
        return;
    pzs_board *board = board_copy(simplifier->current->shown.board);
    if (board)
        put_objects(board, &thing->objects, cell, false);
    if (board && other)
        put_objects(board, &other->objects, other_cell, false);
    try_board(simplifier, board);
}

static void try_walling(struct simplifier *simplifier, int cell)
{
    const struct roles *roles = &simplifier->roles;
    const pzs_board *current = simplifier->current->shown.board;
    const pzs_game *game = current->game;
    FOR_EACH (thing, roles->things)
        if ((thing->role == ROLE_WALL || thing->role == ROLE_PLAYER) &&
            bit_test(board_plane(current, thing->objects.at[0]), cell))
            return;
    if (simplifier->status != PZS_OK || bit_test(simplifier->sampler->frozen, cell))
        return;
    pzs_board *board = board_copy(current);
    for (int object = 0, model = bits_first(roles->wall->cells, board_words(current));
         board && object < game->objects.count; object++)
        (bit_test(board_plane(simplifier->first, object), model) ? bit_set : bit_clear)(
            board_plane(board, object), cell);
    try_board(simplifier, board);
}

static void sweep(struct simplifier *simplifier)
{
    const struct roles *roles = &simplifier->roles;
    const pzs_board *first = simplifier->first;
    int words = board_words(first);
    FOR_EACH (pairing, roles->pairings)
        FOR_EACH_BIT (subject, pairing->subject->cells, words)
            FOR_EACH_BIT (place, pairing->place->cells, words)
                try_removing(simplifier, pairing->subject, subject.index, pairing->place,
                             place.index);
    FOR_EACH (thing, roles->things)
        if (thing->role != ROLE_PLAYER && thing->role != ROLE_WALL)
            FOR_EACH_BIT (cell, thing->cells, words)
                try_removing(simplifier, thing, cell.index, NULL, 0);
    for (int cell = 0; roles->wall && cell < first->width * first->height; cell++)
        try_walling(simplifier, cell);
}

pzs_status simplify(const struct judge *judge, const struct sampler *sampler,
                    struct candidate **candidate, uint64_t most_states)
{
    pzs_board *first = board_copy((*candidate)->shown.board);
    struct simplifier simplifier = {.judge = judge,
                                    .sampler = sampler,
                                    .most_states = most_states,
                                    .first = first,
                                    .current = *candidate};
    simplifier.status = first && find_roles(first, &simplifier.roles)
                            ? find_shortest_solution(judge, *candidate, most_states)
                            : PZS_NO_MEMORY;
    simplifier.has_changed = (*candidate)->fate == FATE_SOLVABLE;
    for (int sweeps = 0;
         simplifier.status == PZS_OK && simplifier.has_changed && sweeps < MAX_SWEEPS; sweeps++) {
        simplifier.has_changed = false;
        sweep(&simplifier);
    }
    *candidate = simplifier.current;
    arena_release(&simplifier.roles.arena);
    pzs_board_free(first);
    return simplifier.status;
}
