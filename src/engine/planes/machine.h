/* The plane machine: runs a program on one board, with everything that the reference does. */
#ifndef PZS_ENGINE_PLANES_MACHINE_H
#define PZS_ENGINE_PLANES_MACHINE_H

#include "base/chance.h"
#include "base/hash.h"
#include "engine/fuel.h"
#include "engine/inputs.h"
#include "pzs/forks.h"

/* After a layer's five bits of rigid group number comes one that says a group is answerable. */
enum { RIGID_NUMBER_BITS = 5, RIGID_PLANES = 6 };

typedef VEC(uint64_t) seed_vec;
typedef VEC(const struct rule_effects *) effects_vec;

struct machine;

/* Sees the board after each match of the rule on `line`, and at these two moments. */
typedef void watch_function(void *context, const struct machine *machine, int line);
enum { WATCH_INPUT = 0, WATCH_MOVEMENT = -1 };

/* What a player sees and hears, and can undo. A search keeps none. */
struct journal {
    struct arena arena;
    bool explains;
    bool is_live; /* Moves pause before each `again` turn, and `sounds` has those of events too. */
    bool hears_events; /* Such as "undo", whose seeds then go to `event_sounds`. */
    bool has_restarted;
    void (*before_again)(struct journal *journal); /* Called by machine_finish; may be NULL. */
    watch_function *watch;                         /* May be NULL. */
    void *watch_context;
    int turn;
    seed_vec sounds, event_sounds;
    VEC(const char *) messages;
    VEC(pzs_firing) firings;
    effects_vec effects; /* Of a fork's rules, until the play takes note of them. */
    VEC(word) history;   /* Saved boards, end to end. */
    int depth;           /* How many. */
};

struct match {
    int at[MAX_SEGMENTS];
};

struct command_queue {
    uint32_t bits;
    uint8_t count, order[COMMAND_COUNT];
    const char *message;
    int goto_screen;
};

struct dice {
    double (*roll)(void *context); /* Gives a number in [0, 1). */
    void *context;
};

struct machine {
    struct arena arena;
    const struct program *program;
    struct journal *journal;
    struct fuel fuel;
    int words;
    word *planes;     /* Objects, movements, then the rigid planes of each layer. */
    bool *may_be_set; /* By plane; false only if it is empty. */
    /* A saved board holds the varying objects, in `saved_words` words. */
    int saved_words;
    word *checkpoint;
    struct chance chance;
    struct dice dice; /* If set, they are used in place of the reference's numbers. */
    uint64_t drawn, turns;
    uint64_t cost;   /* Of the rules that have changed the board. */
    bool met_chance; /* Some draw had more than one outcome. */
    bool is_won, wants_again;
    /* A rule has left the level. Without a journal it is not known where `undo` leads, or which
     * links hold, so those always count as leaving. */
    pzs_exit exit;
    int exit_screen;

    /* Within a turn. */
    struct command_queue commands;
    int pointer_layer, pointer_cell; /* Of the signal for this turn's event of the mouse. */
    int gosub;                       /* The group, from 1, of a call that is due. */
    int_vec callers;
    effects_vec effects;
    bool is_restarting, shows_message;
    word *before[2], *first_movements, *repeat_check, *players, *scratch;
    word *starts;              /* A plane with margins of zeros. */
    uint64_t banned;           /* By rigid group number. */
    word *created, *destroyed; /* Sets of objects. */
    seed_vec move_sounds, cantmove_sounds;
    VEC(struct match) matches;
    VEC(struct op) staged;
    VEC(double) weights;
    int_vec ordered, lines;
};

/* The machine starts with the level as drawn. False without memory; release it either way. */
bool machine_init(struct machine *machine, const struct program *program, const char *seed);
void machine_release(struct machine *machine);

void machine_save(const struct machine *machine, word *saved);
void machine_restore(struct machine *machine, const word *saved);
bool machine_differs(const struct machine *machine, const word *saved);

/* Everything that the next move depends on: the board, the checkpoint, any lingering movements and
 * the position in the random numbers. */
int machine_state_words(const struct program *program);
void machine_get_state(const struct machine *machine, word *state);
void machine_set_state(struct machine *machine, const word *state);
/* From a machine with the same program, by way of `state`. */
void machine_copy_state(struct machine *machine, const struct machine *from, word *state);

/* Each includes its `again` turns, unless the journal is live. After a failure the board is in the
 * middle of a move. */
pzs_status machine_start(struct machine *machine);
pzs_status machine_move(struct machine *machine, int input);
/* For a drag, `move.button` must be set. The cell must be in the level. */
pzs_status machine_point(struct machine *machine, struct pointer_move move);
pzs_status machine_return(struct machine *machine); /* From a link. */
pzs_status machine_restart(struct machine *machine);
/* As if a rule had commanded it, so that the board may be won at once. */
pzs_status machine_force_restart(struct machine *machine);
/* For a live journal: the `again` turn that is due, or all of them. */
pzs_status machine_step(struct machine *machine);
pzs_status machine_finish(struct machine *machine);
void machine_sound_event(struct machine *machine, const char *event);

/* The steps of a turn. */
void run_groups(struct machine *machine, int first, int end);
bool resolve_movements(struct machine *machine); /* True if a rigid group was newly banned. */
void machine_remember(struct machine *machine, const word *saved); /* As an undo step. */

static inline void machine_watch(const struct machine *machine, int line)
{
    if (machine->journal && machine->journal->watch)
        machine->journal->watch(machine->journal->watch_context, machine, line);
}

static inline word *machine_plane(const struct machine *machine, int plane)
{
    return plane_at(machine->planes, machine->words, plane);
}

static inline word *rigid_plane(const struct machine *machine, int layer, int index)
{
    return machine_plane(machine, machine->program->planes + layer * RIGID_PLANES + index);
}

#endif
