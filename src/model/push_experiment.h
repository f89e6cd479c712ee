/* The experiments by which a push puzzle is learned. push_learning.c tells the plan. */
#ifndef PZS_MODEL_PUSH_EXPERIMENT_H
#define PZS_MODEL_PUSH_EXPERIMENT_H

#include "model/push_puzzle.h"

enum {
    TRIES_PER_OBJECT = 8,   /* Enough to meet each direction, for a piece that goes only one way. */
    MAX_EXPERIMENTS = 2000, /* Only a level with dozens of kinds of terrain needs more. */
};

enum plane { PIECES, READ, CANDIDATE, PLANES };

struct remembered {
    uint64_t key;
    bool works;
};

struct learner {
    struct arena arena, *puzzle_arena;
    struct push_puzzle *puzzle;
    const struct proved_facts *proved;
    const struct program *program;
    struct machine *machine;
    struct fuel callers_fuel;
    int state_words, experiments, polls;
    word *start, *rest, *edited; /* Machine states, which begin with the varying planes. */
    word *saved, *planes;
    int *slots;                        /* By object: its place among the varying planes. */
    int_vec player_parts, piece_parts; /* The objects that an edit puts down for each. */
    struct selector steered;           /* What stands for the player. */
    int_vec goal_parts; /* If known: what a goal's cell holds once a piece is pushed onto it. */
    uint64_t *kinds;    /* By cell: a hash of its other objects. */
    VEC(struct remembered) results;
};

static inline word *plane(const struct learner *learner, enum plane which)
{
    return plane_at(learner->planes, learner->program->words, (int)which);
}

static inline word *plane_in(const struct learner *learner, const word *state, int object)
{
    return plane_at(state, learner->program->words, learner->slots[object]);
}

static inline const word *plane_at_rest(const struct learner *learner, int object)
{
    return is_varying(learner->program, object) ? plane_in(learner, learner->rest, object)
                                                : start_plane(learner->program, object);
}

static inline int layer_of(const struct learner *learner, int object)
{
    return plane_layer(learner->program->game, object);
}

/* The neighbour, or -1 beyond the edge. */
static inline int beside(const struct learner *learner, int cell, int way)
{
    const struct program *program = learner->program;
    return cell >= 0 && bit_test(program->has_neighbour[way], cell) ? cell + program->step[way]
                                                                    : -1;
}

/* Edits the start to have the player and the pieces in these cells, and plays the input. */
bool run_experiment(struct learner *learner, const word *pieces, int player, int input);

/* The cell of the machine's player, or -1 unless there is just one. */
int read_player_cell(const struct learner *learner);
word *read_piece_cells(const struct learner *learner); /* Into the plane READ. */
bool board_is(const struct learner *learner, const word *pieces, int player);

/* Once the floor and the pushes are known: fills the puzzle's goals, exits and spare pieces. */
bool learn_push_goals(struct learner *learner);

#endif
