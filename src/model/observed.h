/* Facts about a level that held throughout a sample of play. Any of them may fail in a state that
 * the sample missed, so none may enter a proof. */
#ifndef PZS_MODEL_OBSERVED_H
#define PZS_MODEL_OBSERVED_H

#include "engine/planes/machine.h"
#include "model/proved.h"

/* The ways in which a family was seen to travel or to change in number. */
enum travel {
    TRAVEL_STEERED = 1 << 0, /* It is a player, or it goes with most of the player's moves. */
    TRAVEL_PUSHED = 1 << 1,  /* From the cell ahead of a player, the way of the input. */
    TRAVEL_PULLED = 1 << 2,  /* From behind a player into the cell that the player left. */
    TRAVEL_SLIDES = 1 << 3,  /* Several cells along a line in one move, alone. */
    TRAVEL_CHAINED = 1 << 4, /* Several neighbours at once. */
    TRAVEL_DRIFTS = 1 << 5,  /* Not the way of the input, as in falling. */
    TRAVEL_APPEARS = 1 << 6,
    TRAVEL_VANISHES = 1 << 7,
};

struct habits {
    unsigned travel; /* Of enum travel. */
    int least, most; /* In number. */
};

enum { SAME_CELL = DIRECTION_COUNT };

/* Wherever `object` went, `other` was beside it or with it: they are parts of one thing. */
struct attachment {
    int object, other;
    int side; /* A direction, or SAME_CELL. */
};

struct observed_facts {
    /* Sets of objects. */
    word *changing;
    word *derived; /* Erasing one before a move makes no difference after it. */
    word *avatar;  /* The players, and what stays with them, such as a facing sprite. */

    struct habits *habits; /* By family. */
    VEC(struct attachment) attachments;

    int moves;              /* In the sample. */
    int changes;            /* Those of them that changed a player or a piece. */
    int walks;              /* Those of these that changed only the avatar and derived objects. */
    unsigned useful_inputs; /* A bit for each input that changed something. */
    bool has_won;
};

/* Enough to see each mechanic near the start of most levels. */
enum { USUAL_SAMPLE_MOVES = 600 };

/* Samples up to `moves` moves from the machine's state, fewer where moves are slow, and leaves the
 * machine as it was. Its program may be sliced or not. The sample is the same on every call, unless
 * the machine's own fuel stops it. False if memory runs out. */
bool observe_facts(struct observed_facts *facts, struct arena *arena,
                   const struct proved_facts *proved, struct machine *machine, int moves);

#endif
