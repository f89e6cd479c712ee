#include "search/pushing/walks.h"

#include "model/matching.h"

#include <stdlib.h>

static void measure_side(struct arena *arena, const struct program *program, struct walk_side *side)
{
    word *goal = ARENA_NEW(arena, word, program->words);
    uint16_t *table = ARENA_NEW(arena, uint16_t, program->cells);
    int *queue = ARENA_NEW(arena, int, program->cells), number = 0;
    side->goal_count = bits_count(side->goal.cells, program->words);
    side->distances = ARENA_NEW(arena, uint16_t, side->goal_count * program->cells);
    side->goal_numbers = ARENA_NEW(arena, int, program->cells);
    side->goal.dead_cells =
        arena_copy(arena, program->everywhere, (size_t)program->words, sizeof(word));
    if (arena->failed)
        return;
    FOR_EACH_BIT (cell, side->goal.cells, program->words) {
        bit_set(goal, cell.index);
        measure_distances(program, &side->goal.motion, goal, table, queue);
        bit_clear(goal, cell.index);
        for (int from = 0; from < program->cells; from++) {
            side->distances[from * side->goal_count + number] = table[from];
            if (table[from] != FAR_AWAY)
                bit_clear(side->goal.dead_cells, from);
        }
        side->goal_numbers[cell.index] = number++;
    }
}

bool walks_init(struct walks *walks, struct arena *arena, const struct push_puzzle *puzzle)
{
    const struct program *program = puzzle->program;
    *walks =
        (struct walks){.program = program,
                       .floor = puzzle->floor,
                       .pieces = puzzle->pieces,
                       .player = puzzle->player,
                       .piece_count = puzzle->piece_count,
                       .has_one_end = !puzzle->spare && puzzle->goal_count == puzzle->piece_count};
    if (MAX(puzzle->piece_count, puzzle->goal_count) > MAX_WALK_PIECES)
        return false;
    struct walk_side *forward = &walks->sides[FORWARD], *backward = &walks->sides[BACKWARD];
    forward->goal = (struct goal){.cells = puzzle->goals, .spare = puzzle->spare};
    backward->goal = (struct goal){.cells = puzzle->pieces};
    for (int way = 0; way < DIRECTION_COUNT; way++) {
        int step = program->step[way];
        word *ahead = forward->from[way] = puzzle->pushes[way];
        word *back = backward->from[way ^ 1] = new_planes(arena, 1, program->words);
        if (!back)
            return false;
        for (int i = 0; i < program->words; i++)
            back[i] = bits_from(ahead, i * 64 - step);
        /* A push needs room for the player behind the piece, and a pull two cells ahead of it. */
        VEC_PUSH(arena, forward->goal.motion.moves, (struct piece_move){step, ahead, {-step}, 1});
        VEC_PUSH(arena, backward->goal.motion.moves,
                 (struct piece_move){-step, back, {-2 * step}, 1});
    }
    measure_side(arena, program, forward);
    measure_side(arena, program, backward);
    return !arena->failed;
}

/* A move pushes at most one piece one cell, and each piece that counts needs a goal of its own, so
 * the cheapest assignment of pieces to goals bounds the pushes. Before the first of them the player
 * must walk up to some piece. */
int count_least_moves(const struct walks *walks)
{
    const struct walk_side *side = &walks->sides[FORWARD];
    int pieces = walks->piece_count, goals = side->goal_count, height = walks->program->height;
    int piece = 0, nearest = INT32_MAX, cheapest = INT32_MAX;
    uint16_t costs[MAX_WALK_PIECES * MAX_WALK_PIECES];
    FOR_EACH_BIT (cell, walks->pieces, walks->program->words) {
        for (int goal = 0; goal < goals; goal++) {
            uint16_t distance = side->distances[cell.index * goals + goal];
            costs[pieces <= goals ? piece * goals + goal : goal * pieces + piece] = distance;
            cheapest = MIN(cheapest, distance);
        }
        nearest = MIN(nearest, abs(cell.index / height - walks->player / height) +
                                   abs(cell.index % height - walks->player % height));
        piece++;
    }
    int pushes = pieces - side->goal.spare == MIN(pieces, goals)
                     ? least_assignment(costs, MIN(pieces, goals), MAX(pieces, goals))
                     : cheapest;
    return pushes >= FAR_AWAY ? 0 : pushes + nearest - 1;
}
