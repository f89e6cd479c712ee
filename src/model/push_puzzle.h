/* A level seen as a puzzle of walking and pushing, whatever the wording of its rules.
 *
 * In the puzzle one player walks on the floor, and pushes one piece at a time onto a free cell of
 * the floor. It is won when enough pieces stand on goals. The puzzle is an observed fact, so a
 * solution of it must be played on the engine, which write_pushes does. That it has no solution
 * says something of the level only if prove_push_puzzle agrees. */
#ifndef PZS_MODEL_PUSH_PUZZLE_H
#define PZS_MODEL_PUSH_PUZZLE_H

#include "engine/planes/machine.h"
#include "model/proved.h"

struct push_puzzle {
    const struct program *program;
    word *floor;                   /* Where the player could walk if no piece were in the way. */
    word *pushes[DIRECTION_COUNT]; /* The cells that a piece can be pushed from, in each way. */
    word *pieces, *goals;          /* Both may lie off the floor. */
    word *exits;                   /* Cells that a win condition wants the player on. */
    int player, piece_count, goal_count;
    int spare; /* How many pieces may end off the goals. */
    int_vec piece_objects;
    bool is_whole_game; /* No other move was seen to do anything, such as pushing two at once. */
};

struct push {
    int cell, way; /* Where the piece stands, and where it goes. */
};

typedef VEC(struct push) push_vec;

void reverse_pushes(push_vec *pushes);

/* Each of these functions starts from the machine's state, and leaves the machine in it. */

/* False if the level does not behave as such a puzzle, or if the arena fails. */
bool learn_push_puzzle(struct push_puzzle *puzzle, struct arena *arena,
                       const struct proved_facts *proved, struct machine *machine);
/* Whether every input has, in every state that play can reach, just the effect that it has in the
 * puzzle, and the level is won just when the puzzle is. False without memory too. */
bool prove_push_puzzle(const struct push_puzzle *puzzle, struct machine *machine);
/* Plays the pushes, with the walks between them and any ticks that an animation needs, and appends
 * the inputs to `moves`. False unless they win. A failure to allocate shows in `moves`. */
bool write_pushes(const struct push_puzzle *puzzle, struct machine *machine, const push_vec *pushes,
                  struct text *moves);

/* For the three above. */

/* Makes a move of the puzzle on `pieces` and *player. False if it is blocked. */
bool move_in_puzzle(const struct push_puzzle *puzzle, word *pieces, int *player, int input);
/* Fills `goals` and *spare if the level's only win condition sets these pieces against constant
 * cells. */
bool read_goals(const struct program *program, const int_vec *piece_objects, int piece_count,
                word *goals, int *spare);
/* Plays an input; in a real-time game it then ticks until the board is at rest. `moves` may be
 * NULL, and `saved` has room for a saved board. False if the move fails. */
bool play_to_rest(struct machine *machine, int input, word *saved, struct text *moves);
/* Tries what else a win may wait for once the pieces are in place: one more input, or a walk to an
 * exit. The machine is left in some later state. */
bool finish_pushing(const struct push_puzzle *puzzle, struct machine *machine, const word *pieces,
                    int player, struct text *moves);

#endif
