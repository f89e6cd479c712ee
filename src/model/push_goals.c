/* Finds the cells that a push puzzle's pieces must fill. Where the win condition does not say, the
 * cells of each object that matters are tried: the pieces are set one push short of them, and that
 * push must win. */
#include "model/push_experiment.h"

/* Moves pieces onto goals until `needed` stand there, with one of them on `last`. */
static bool arrange(const struct learner *learner, const word *goals, int needed, int last,
                    word *pieces)
{
    const struct push_puzzle *puzzle = learner->puzzle;
    int words = learner->program->words, placed = 0;
    word *loose = plane(learner, READ);
    for (int i = 0; i < words; i++) {
        pieces[i] = puzzle->pieces[i];
        loose[i] = pieces[i] & puzzle->floor[i] & ~goals[i];
        placed += __builtin_popcountll(pieces[i] & goals[i]);
    }
    for (int cell = last, tried = 0; placed < needed && tried < learner->program->cells;
         tried++, cell = (cell + 1) % learner->program->cells) {
        int piece = bits_first(loose, words);
        if (piece < 0 || !bit_test(goals, cell) || bit_test(pieces, cell) ||
            !bit_test(puzzle->floor, cell))
            continue;
        bit_clear(loose, piece);
        bit_clear(pieces, piece);
        bit_set(pieces, cell);
        placed++;
    }
    return placed == needed && bit_test(pieces, last);
}

/* Some games change a piece or its goal only in the push that brings them together. So if the push
 * does not win, it is tried again with the other goals made to look as this one now does. */
static bool last_push_wins(struct learner *learner, word *pieces, int player, int way)
{
    const struct push_puzzle *puzzle = learner->puzzle;
    int from = beside(learner, player, way), goal = beside(learner, from, way);
    bool wins = false;
    for (int attempt = 0; attempt < 2 && !wins; attempt++) {
        struct text moves = {0};
        bit_clear(pieces, goal);
        bit_set(pieces, from);
        bool is_played = run_experiment(learner, pieces, player, way);
        learner->goal_parts.count = 0;
        FOR_EACH (object, learner->program->varying)
            if (!attempt && bit_test(machine_plane(learner->machine, *object), goal))
                VEC_PUSH(&learner->arena, learner->goal_parts, *object);
        bit_clear(pieces, from);
        bit_set(pieces, goal);
        wins = is_played && finish_pushing(puzzle, learner->machine, pieces, from, &moves);
        learner->arena.failed |= moves.failed;
        text_release(&moves);
    }
    learner->goal_parts.count = 0;
    return wins;
}

/* Sets the pieces one push short of the goals, and makes that push. */
static bool wins_last_on(struct learner *learner, const word *goals, int needed, bool starts_filled)
{
    struct push_puzzle *puzzle = learner->puzzle;
    word *pieces = plane(learner, PIECES);
    int tries = 0;
    FOR_EACH_BIT (goal, goals, learner->program->words) {
        if (bit_test(puzzle->pieces, goal.index) != starts_filled)
            continue;
        for (int way = 0; way < DIRECTION_COUNT && tries < TRIES_PER_OBJECT; way++) {
            int from = beside(learner, goal.index, way ^ 1),
                player = beside(learner, from, way ^ 1);
            if (player < 0 || !bit_test(puzzle->pushes[way], from) ||
                !arrange(learner, goals, needed, goal.index, pieces) || bit_test(pieces, from) ||
                bit_test(pieces, player))
                continue;
            if (last_push_wins(learner, pieces, player, way))
                return true;
            /* Only the walk to an exit depends on which push is the last. */
            tries += bits_any(puzzle->exits, learner->program->words) ? 1 : TRIES_PER_OBJECT;
        }
    }
    return false;
}

/* A goal that starts bare is the safer one to fill last: to take a piece off another may take the
 * goal with it. */
static bool wins_with(struct learner *learner, const word *goals, int needed)
{
    return wins_last_on(learner, goals, needed, false) ||
           wins_last_on(learner, goals, needed, true);
}

/* Whether one piece on a goal might be enough. Else it is not tried, since a wrong guess at a
 * piece's look can make it seem so. */
static bool may_need_just_one(const struct program *program)
{
    FOR_EACH (condition, program->game->wins)
        if (condition->quantifier == WIN_SOME && condition->has_place)
            return true;
    return program->command_bits & COMMAND_BIT(WIN);
}

static bool try_goal_cells(struct learner *learner, bool must_equal_pieces)
{
    struct push_puzzle *puzzle = learner->puzzle;
    int count = bits_count(puzzle->goals, learner->program->words),
        needed = MIN(count, puzzle->piece_count);
    if (must_equal_pieces != (count == puzzle->piece_count) ||
        !wins_with(learner, puzzle->goals, needed))
        return false;
    if (needed > 1 && may_need_just_one(learner->program) && wins_with(learner, puzzle->goals, 1))
        needed = 1;
    puzzle->spare = puzzle->piece_count - needed;
    return true;
}

static bool try_goals(struct learner *learner, const int_vec *objects, bool must_equal_pieces)
{
    struct push_puzzle *puzzle = learner->puzzle;
    int words = learner->program->words;
    word *cells = plane(learner, CANDIDATE);
    bits_zero(cells, words);
    FOR_EACH (object, *objects) {
        if (learner->proved->roles[*object] < OBJECT_TERRAIN ||
            learner->proved->roles[*object] == OBJECT_PLAYER ||
            int_vec_has(&puzzle->piece_objects, *object))
            continue;
        bits_or(cells, plane_at_rest(learner, *object), words);
        bits_or(cells, start_plane(learner->program, *object), words);
    }
    if (!bits_meet(cells, puzzle->floor, words))
        return false;
    bits_copy(puzzle->goals, cells, words);
    if (try_goal_cells(learner, must_equal_pieces))
        return true;
    /* One look of a piece may stand for both it and the goal beneath it. */
    FOR_EACH (look, puzzle->piece_objects) {
        bits_copy(puzzle->goals, cells, words);
        if (must_equal_pieces && bits_grow(puzzle->goals, plane_at_rest(learner, *look), words) &&
            try_goal_cells(learner, true))
            return true;
    }
    return false;
}

static void find_exits(struct learner *learner)
{
    const struct program *program = learner->program;
    FOR_EACH (condition, program->game->wins) {
        const struct selector *sides[] = {&condition->subject, &condition->place};
        for (int side = 0; condition->has_place && condition->quantifier != WIN_NO && side < 2;
             side++)
            FOR_EACH (part, learner->player_parts)
                if (int_vec_has(&sides[side]->objects, *part))
                    select_cells(program, program->start, sides[!side], learner->puzzle->exits);
    }
}

/* The goals may be any objects that matter: those of a win condition, a family, or just one. */
static bool try_all_goals(struct learner *learner, bool must_equal_pieces)
{
    const pzs_game *game = learner->program->game;
    FOR_EACH (condition, game->wins)
        if (try_goals(learner, &condition->subject.objects, must_equal_pieces) ||
            (condition->has_place &&
             try_goals(learner, &condition->place.objects, must_equal_pieces)))
            return true;
    FOR_EACH (family, learner->proved->families)
        if (family->objects.count > 1 && try_goals(learner, &family->objects, must_equal_pieces))
            return true;
    for (int object = 0; object < game->objects.count; object++)
        if (try_goals(learner, &(int_vec){.at = &object, .count = 1}, must_equal_pieces))
            return true;
    return false;
}

bool learn_push_goals(struct learner *learner)
{
    struct push_puzzle *puzzle = learner->puzzle;
    if (read_goals(learner->program, &puzzle->piece_objects, puzzle->piece_count, puzzle->goals,
                   &puzzle->spare))
        return puzzle->spare >= 0;
    find_exits(learner);
    /* As many goals as pieces is by far the likeliest. */
    return try_all_goals(learner, true) || try_all_goals(learner, false);
}
