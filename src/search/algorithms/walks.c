#include "search/algorithms/walks.h"

#include "engine/optimise/specialise.h"

/* The direction in which the rule has a moving player pass its movement to the piece in front of
 * it, if it does just that; else -1. */
static int push_direction(const struct program *program, const struct rule *rule, int player,
                          int piece)
{
    const struct code *code = &program->code;
    const pzs_game *game = program->game;
    const struct segment *segment = &code->segments.at[rule_first_segment(code, rule)];
    if (rule_segment_count(code, rule) != 1 || segment->length != 2 ||
        segment->writes - segment->tests != 3 || rule->is_rigid)
        return -1;
    int way = -1, player_cell = -1, piece_cell = -1, moving_cell = -1, sets = 0;
    FOR_EACH_TEST (op, code, segment) {
        if (op->code != OP_REQUIRE)
            return -1;
        if (op->operand == player)
            player_cell = op->cell;
        if (op->operand == piece)
            piece_cell = op->cell;
        if (is_movement_plane(game, op->operand) &&
            plane_layer(game, op->operand) == plane_layer(game, piece)) {
            way = (int)plane_movement(game, op->operand);
            moving_cell = op->cell;
        }
    }
    if (player_cell < 0 || piece_cell != 1 - player_cell || moving_cell != player_cell ||
        way != ((int)rule->direction ^ player_cell))
        return -1;
    FOR_EACH_WRITE (op, code, segment) {
        bool is_push = op->operand == movement_plane(game, plane_layer(game, piece), way);
        if (op->cell != piece_cell || op->code != (is_push ? OP_SET : OP_CLEAR) ||
            !is_movement_plane(game, op->operand))
            return -1;
        sets += is_push;
    }
    return sets ? way : -1;
}

static bool only_pushes(const struct program *program, int player, int piece)
{
    const struct code *code = &program->code;
    if (program->has_chance || program->command_bits & DECISIVE_COMMANDS ||
        code->first_late_group != code->groups.count ||
        plane_layer(program->game, player) != plane_layer(program->game, piece))
        return false;
    FOR_EACH (rule, code->rules)
        if (push_direction(program, rule, player, piece) < 0)
            return false;
    return true;
}

/* The one object of a selector that the level has, if it varies; else -1. */
static int only_object(const struct program *program, const struct selector *selector)
{
    int found = -1;
    FOR_EACH (object, selector->objects) {
        if (program->kinds[*object] == PLANE_ABSENT && !selector->needs_all)
            continue;
        if (found >= 0 || !is_varying(program, *object))
            return -1;
        found = *object;
    }
    return found;
}

static void measure_side(struct arena *arena, const struct program *program, struct walk_side *side)
{
    word *goal = ARENA_NEW(arena, word, program->words);
    uint16_t *table = ARENA_NEW(arena, uint16_t, program->cells);
    int *queue = ARENA_NEW(arena, int, program->cells), number = 0;
    side->goal_count = bits_count(side->errand.goals, program->words);
    side->distances = ARENA_NEW(arena, uint16_t, side->goal_count * program->cells);
    side->goal_numbers = ARENA_NEW(arena, int, program->cells);
    side->errand.dead_cells =
        arena_copy(arena, program->everywhere, (size_t)program->words, sizeof(word));
    if (arena->failed)
        return;
    FOR_EACH_BIT (cell, side->errand.goals, program->words) {
        bit_set(goal, cell.index);
        measure_distances(program, &side->errand.motion, goal, table, queue);
        bit_clear(goal, cell.index);
        for (int from = 0; from < program->cells; from++) {
            side->distances[from * side->goal_count + number] = table[from];
            if (table[from] != FAR_AWAY)
                bit_clear(side->errand.dead_cells, from);
        }
        side->goal_numbers[cell.index] = number++;
    }
}

static void make_sides(struct walks *walks, struct arena *arena, const struct errand *errand)
{
    const struct program *program = walks->program;
    struct walk_side *forward = &walks->sides[FORWARD], *backward = &walks->sides[BACKWARD];
    forward->errand = *errand;
    backward->errand = (struct errand){.goals = walks->pieces};
    for (int way = 0; way < DIRECTION_COUNT; way++) {
        int step = program->step[way];
        word *ahead = forward->from[way] = new_planes(arena, 1, program->words);
        word *back = backward->from[way ^ 1] = new_planes(arena, 1, program->words);
        if (arena->failed)
            return;
        FOR_EACH (leap, errand->motion.leaps)
            if (leap->distance == step)
                bits_or(ahead, leap->from, program->words);
        for (int i = 0; i < program->words; i++)
            back[i] = bits_from(ahead, i * 64 - step);
        VEC_PUSH(arena, backward->errand.motion.leaps, (struct leap){-step, back, {-2 * step}, 1});
    }
    measure_side(arena, program, forward);
    measure_side(arena, program, backward);
}

bool find_walks(struct walks *walks, const struct deadlocks *deadlocks)
{
    const struct views *views = deadlocks->views;
    const struct program *program = views->program;
    if (deadlocks->errands.count != 1 || program->game->wins.count != 1 ||
        program->varying.count != 2 || program->words > MAX_WALK_WORDS || program->height < 2 ||
        program->height >= 64)
        return false;
    const struct errand *errand = deadlocks->errands.at;
    int player = only_object(program, &program->game->player),
        piece = only_object(program, errand->pieces);
    if (player < 0 || piece < 0 || player == piece || !only_pushes(program, player, piece))
        return false;
    *walks =
        (struct walks){.program = program,
                       .floor = new_planes(views->arena, 1, program->words),
                       .pieces = (word *)origin_plane(views->atoms, piece),
                       .player = bits_first(origin_plane(views->atoms, player), program->words)};
    walks->piece_count = bits_count(walks->pieces, program->words);
    int goal_count = bits_count(errand->goals, program->words);
    if (!walks->floor || bits_count(origin_plane(views->atoms, player), program->words) != 1 ||
        MAX(walks->piece_count, goal_count) > MAX_WALK_PIECES)
        return false;
    /* A start that meets the win condition is won by any move that counts, which is no push. */
    int placed = 0;
    FOR_EACH_BIT (cell, walks->pieces, program->words)
        placed += bit_test(errand->goals, cell.index);
    if (placed >= walks->piece_count - errand->spare)
        return false;
    walks->has_one_end = !errand->spare && goal_count == walks->piece_count;
    bits_copy(walks->floor, program->everywhere, program->words);
    FOR_EACH (mover, program->movers)
        if (mover->layer == plane_layer(program->game, player))
            bits_remove(walks->floor, mover->fixed, program->words);
    make_sides(walks, views->arena, errand);
    return !views->arena->failed;
}

bool put_step(const struct walks *walks, const word *before, const word *after, int *player,
              struct text *moves)
{
    const struct program *program = walks->program;
    word left[MAX_WALK_WORDS], entered[MAX_WALK_WORDS], start[MAX_WALK_WORDS] = {0};
    word open[DIRECTION_COUNT][MAX_WALK_WORDS];
    struct leap steps[DIRECTION_COUNT];
    for (int way = 0; way < DIRECTION_COUNT; way++) {
        steps[way] = (struct leap){.distance = program->step[way], .from = open[way]};
        for (int i = 0; i < program->words; i++) {
            open[way][i] = walks->floor[i] & ~before[i] & program->has_neighbour[way][i];
            left[i] = before[i] & ~after[i];
            entered[i] = after[i] & ~before[i];
        }
    }
    int piece = bits_first(left, program->words),
        step = bits_first(entered, program->words) - piece;
    uint16_t distances[MAX_WALK_WORDS * 64];
    int queue[MAX_WALK_WORDS * 64];
    bit_set(start, piece - step);
    measure_distances(program, &(struct motion){.leaps = {steps, DIRECTION_COUNT, 0}}, start,
                      distances, queue);
    if (distances[*player] == FAR_AWAY)
        return false;
    while (*player != piece) {
        int way = 0, left_to_go = distances[*player];
        while (left_to_go ? !bit_test(open[way], *player) ||
                                distances[*player + program->step[way]] != left_to_go - 1
                          : program->step[way] != step)
            way++;
        text_add(moves, &INPUT_LETTERS[way], 1);
        *player += program->step[way];
    }
    return true;
}
