/* libpzs: one move taken apart, with the board after each rule. */
#ifndef PZS_STEPS_H
#define PZS_STEPS_H

#include "pzs.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum pzs_step_kind {
    PZS_AT_INPUT,    /* A turn begins, and any input has been given to the player. */
    PZS_AT_RULE,     /* One rule has fired, once or several times in a row. */
    PZS_AT_MOVEMENT, /* Objects have moved where they could. Late rules follow. */
    PZS_AT_END       /* The move is over: any `cancel` or `restart` has been carried out. */
} pzs_step_kind;

typedef struct pzs_movement {
    int x, y, object;
    const char *direction; /* "up", "down", "left", "right" or "action". */
} pzs_movement;

typedef struct pzs_step {
    pzs_step_kind kind;
    int turn;               /* 0 for the move itself, then one for each `again`. */
    int line;               /* Of the rule; 0 for the other kinds. */
    const pzs_board *board; /* After the step. */
    int movement_count, firing_count;
    const pzs_movement *movements; /* Those that wait to be carried out. */
    const pzs_firing *firings;
} pzs_step;

typedef struct pzs_steps {
    int count;
    const pzs_step *const *steps;
    bool is_cut_short; /* The move has more steps than were kept, or it never ends. */
} pzs_steps;

/* What a move would do, as at most `most` steps and then the end. The play is left as it is, and
 * must not be busy. The move is one of "udlrxt". The game must outlive *out. On PZS_OK the caller
 * owns *out; on any other status *out is NULL. */
pzs_status pzs_play_steps(const pzs_play *play, char move, int most, pzs_steps **out);
void pzs_steps_free(pzs_steps *steps);

#ifdef __cplusplus
}
#endif

#endif
