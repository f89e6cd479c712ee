/* One level in progress: a machine, with undo and a record of what each move did. */
#ifndef PZS_ENGINE_PLAY_H
#define PZS_ENGINE_PLAY_H

#include "engine/machine.h"

struct pzs_play {
    struct program *program;
    struct machine machine;
    struct journal journal;
    const char *seed;
    word *before_move; /* A machine state. */
    pzs_events events;
};

/* Takes over the program, even when it fails. */
pzs_status play_start(struct program *program, const char *seed, unsigned flags, pzs_play **out);

#endif
