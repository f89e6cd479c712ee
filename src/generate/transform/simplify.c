/* Simplifying tries one removal at a time, and keeps it if the level's shortest solution stays as
 * long. So the result is a level from which nothing more can be taken, though not the smallest. */
#include "generate/transform/simplify.h"

#include "generate/replay.h"
#include "generate/transform/pool.h"
#include "generate/transform/roles.h"

enum { MAX_SWEEPS = 4 }; /* One change can free another, but seldom for long. */

struct simplifier {
    const struct judge *judge;
    const struct mutator *mutator;
    uint64_t most_states;
    const pzs_board *first; /* As it was before; the roles point into it. */
    struct roles roles;
    struct proposal *current;
    bool has_changed;
    pzs_status status;
};

static bool may_stand(struct simplifier *simplifier, const pzs_board *board)
{
    const struct mutator *mutator = simplifier->mutator;
    bool keeps = true;
    int length = 0;
    if (mutator->options->variation != PZS_VARY_BY_PROGRAM)
        simplifier->status = board_keeps_conventions(&mutator->conventions, board, &keeps);
    if (keeps)
        simplifier->status =
            replay_board(board, mutator->options->seed, simplifier->current->shown.moves, &length);
    return length;
}

/* Takes over the board. The old solution must still win, which is quick to see, and none may be
 * shorter. */
static void try_board(struct simplifier *simplifier, pzs_board *board)
{
    const struct judge *judge = simplifier->judge;
    struct proposal *trial = proposal_new(board), *current = simplifier->current;
    if (!board || !trial) {
        simplifier->status = PZS_NO_MEMORY;
        return;
    }
    make_symmetric(simplifier->mutator, current->shown.board, board);
    trial->fate = FATE_REJECTED;
    if (count_changed_cells(board, current->shown.board) && may_stand(simplifier, board))
        simplifier->status = find_shortest_solution(judge, trial, simplifier->most_states);
    if (simplifier->status == PZS_OK && trial->fate == FATE_SOLVABLE &&
        trial->shown.length == current->shown.length)
        simplifier->status =
            judge_proposal(judge, trial, (struct demands){.most_states = simplifier->most_states});
    if (trial->is_measured && trial->fate == FATE_SOLVABLE && is_on_target(judge->options, trial)) {
        simplifier->current = trial;
        simplifier->has_changed = true;
        trial = current;
    }
    proposal_free(trial);
}

static bool is_free_to_change(const struct simplifier *simplifier, const struct thing *thing,
                              int cell)
{
    return simplifier->status == PZS_OK && !bit_test(simplifier->mutator->frozen, cell) &&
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
    if (simplifier->status != PZS_OK || bit_test(simplifier->mutator->frozen, cell))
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

pzs_status simplify(const struct judge *judge, const struct mutator *mutator,
                    struct proposal **proposal, uint64_t most_states)
{
    pzs_board *first = board_copy((*proposal)->shown.board);
    struct simplifier simplifier = {.judge = judge,
                                    .mutator = mutator,
                                    .most_states = most_states,
                                    .first = first,
                                    .current = *proposal};
    simplifier.status = first && find_roles(first, &simplifier.roles)
                            ? find_shortest_solution(judge, *proposal, most_states)
                            : PZS_NO_MEMORY;
    simplifier.has_changed = (*proposal)->fate == FATE_SOLVABLE;
    for (int sweeps = 0;
         simplifier.status == PZS_OK && simplifier.has_changed && sweeps < MAX_SWEEPS; sweeps++) {
        simplifier.has_changed = false;
        sweep(&simplifier);
    }
    *proposal = simplifier.current;
    arena_release(&simplifier.roles.arena);
    pzs_board_free(first);
    return simplifier.status;
}
