/* One level in progress: a machine, with undo and a record of what each move did. */
#ifndef PZS_ENGINE_PLAY_H
#define PZS_ENGINE_PLAY_H

#include "engine/planes/machine.h"
#include "pzs/player.h"

#include <stdatomic.h>

/* What goes with each board of the journal's history. */
struct undo_step {
    pzs_view view;
    int options;
    bool precedes_restart; /* By the player, so no moves need lead from it to the next. */
};

struct bearings {
    pzs_view view, checkpoint_view;
    int checkpoint_moves;
    int options, checkpoint_options; /* Among the play's changed ones, from 1; 0 for the game's. */
    int button;                      /* Of the mouse, that is down, from 1; or 0. */
    const char *status;
};

struct pzs_play {
    struct program *program;
    atomic_int *users; /* Of the program, which clones share. */
    struct machine machine;
    struct journal journal;
    const char *seed;
    VEC(char) moves; /* A zero byte follows them. */
    VEC(struct undo_step) steps;
    struct bearings now;
    pzs_events events;
    VEC(struct options) changed_options;
    char typed[sizeof "[1234567,1234567]"]; /* A move of the mouse, so far. */

    /* For taking back the last move. */
    word *before_move; /* A machine state. */
    struct bearings before;
    int depth_before, moves_before;
};

/* Takes over the program, even when it fails. */
pzs_status play_start(struct program *program, const char *seed, unsigned flags, pzs_play **out);

static inline const struct options *play_options(const pzs_play *play)
{
    return play->now.options ? &play->changed_options.at[play->now.options - 1]
                             : &play->program->game->options;
}

/* It borrows the play's planes. */
static inline pzs_board board_in_play(const pzs_play *play)
{
    return (pzs_board){play->program->game, play->program->width, play->program->height,
                       play->machine.planes};
}

#endif
