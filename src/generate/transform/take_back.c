/* A search picks up changes that do nothing, along with those that do. This tries to undo each.
 *
 * A change is a cell, or the cells of one thing. Some cannot be undone alone: a thing that was
 * moved has changed two places, and the conventions forbid it to be in both or in neither. So those
 * are also tried in pairs. */
#include "generate/transform/take_back.h"

#include "generate/replay.h"
#include "generate/transform/pool.h"

/* A change matters if the objective falls by more than a twentieth without it. */
#define LEAST_SHARE_KEPT 0.95

enum { MOST_SWEEPS = 3 }; /* Undoing one change can free another, but seldom for long. */

struct reverter {
    const struct judge *judge;
    const struct mutator *mutator;
    const struct conventions *conventions;
    uint64_t most_states, value; /* The value is that before any change was undone. */
    struct arena arena;
    struct proposal *current;
    struct grid grid, trial;
    int *counts;
    bool has_changed;
    pzs_status status;
};

static bool is_as_good(const struct reverter *reverter, const struct proposal *trial,
                       bool is_won_alike)
{
    const struct judge *judge = reverter->judge;
    int length = reverter->current->shown.length;
    if (!trial->is_measured || trial->fate != FATE_SOLVABLE ||
        !is_on_target(judge->options, trial) ||
        trial->shown.length < MIN(length, judge->original_length + 1))
        return false;
    return (is_won_alike && trial->shown.length == length) || judge->options->target_high ||
           (double)trial->value >= LEAST_SHARE_KEPT * (double)reverter->value;
}

static void judge_trial(struct reverter *reverter)
{
    const struct judge *judge = reverter->judge;
    struct proposal *trial =
        proposal_new(grid_board(&reverter->conventions->set, &reverter->trial));
    int length = 0;
    reverter->status = trial ? replay_board(trial->shown.board, judge->options->seed,
                                            reverter->current->shown.moves, &length)
                             : PZS_NO_MEMORY;
    if (reverter->status == PZS_OK && is_symmetric(reverter->mutator, trial->shown.board) &&
        count_changed_cells(trial->shown.board, judge->original))
        reverter->status =
            judge_proposal(judge, trial,
                           (struct demands){.most_states = reverter->most_states,
                                            .least_length = MIN(reverter->current->shown.length,
                                                                judge->original_length + 1)});
    if (reverter->status == PZS_OK && is_as_good(reverter, trial, length > 0)) {
        struct proposal *old = reverter->current;
        reverter->current = trial;
        trial = old;
        copy_tiles(&reverter->grid, &reverter->trial);
        reverter->has_changed = true;
    }
    proposal_free(trial);
}

static bool is_changed(const struct reverter *reverter, int cell)
{
    return reverter->grid.tiles[cell] != reverter->conventions->level.tiles[cell];
}

/* With the things that are there now and were there before, whole, and with its mirror images. */
static void revert_cell(struct reverter *reverter, int cell)
{
    const struct conventions *conventions = reverter->conventions;
    const struct shape shapes[] = {{1, {cell}},
                                   shape_at(conventions, &reverter->grid, cell),
                                   shape_at(conventions, &conventions->level, cell)};
    FOR_EACH_IN (shape, shapes, 0, COUNT_OF(shapes)) {
        FOR_EACH_IN (part, shape->cells, 0, shape->count) {
            int orbit[MAX_ORBIT];
            find_orbit(reverter->current->shown.board, reverter->mutator->options->symmetry, *part,
                       orbit);
            FOR_EACH_IN (image, orbit, 0, MAX_ORBIT)
                reverter->trial.tiles[*image] = conventions->level.tiles[*image];
        }
    }
}

/* False if the conventions forbid undoing these two, which may be one. */
static bool try_reverting(struct reverter *reverter, int cell, int other)
{
    if (reverter->status != PZS_OK || is_past_deadline(reverter->judge) ||
        !is_changed(reverter, cell) || !is_changed(reverter, other))
        return true;
    copy_tiles(&reverter->trial, &reverter->grid);
    revert_cell(reverter, cell);
    revert_cell(reverter, other);
    if (!keeps_conventions(reverter->conventions, &reverter->trial, reverter->counts))
        return false;
    judge_trial(reverter);
    return true;
}

static void sweep(struct reverter *reverter)
{
    const struct conventions *conventions = reverter->conventions;
    int_vec paired = {0};
    for (int cell = 0; cell < grid_cells(&reverter->grid); cell++)
        if (!try_reverting(reverter, cell, cell) ||
            (is_changed(reverter, cell) &&
             (tile_in(&conventions->set, &reverter->grid, cell)->kind == TILE_THING ||
              tile_in(&conventions->set, &conventions->level, cell)->kind == TILE_THING)))
            VEC_PUSH(&reverter->arena, paired, cell);
    for (int i = 0; i < paired.count; i++)
        for (int j = 0; j < i; j++)
            try_reverting(reverter, paired.at[i], paired.at[j]);
}

pzs_status take_back_changes(const struct judge *judge, const struct mutator *mutator,
                             struct proposal **proposal, uint64_t most_states)
{
    const struct conventions *conventions = &mutator->conventions;
    struct reverter reverter = {
        judge, mutator, conventions, most_states, (*proposal)->value, .current = *proposal};
    reverter.counts = ARENA_NEW(&reverter.arena, int, conventions->game->objects.count);
    reverter.trial = grid_copy(&reverter.arena, &conventions->level);
    reverter.has_changed =
        read_grid(&reverter.arena, &conventions->set, (*proposal)->shown.board, &reverter.grid);
    for (int i = 0; i < MOST_SWEEPS && reverter.has_changed && !reverter.arena.failed; i++) {
        reverter.has_changed = false;
        sweep(&reverter);
    }
    *proposal = reverter.current;
    pzs_status status = reverter.arena.failed ? PZS_NO_MEMORY : reverter.status;
    arena_release(&reverter.arena);
    return status;
}
