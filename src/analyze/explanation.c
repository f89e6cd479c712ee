#include "analyze/explanation.h"

#include "model/goals.h"
#include "model/push_puzzle.h"

/* Starting the level and proving its puzzle are given up after this many polls, which is some
 * tenths of a second. */
enum { MAX_POLLS = 2000 };

static bool has_taken_too_long(void *polls)
{
    return ++*(int *)polls > MAX_POLLS;
}

static void find_pushing(struct explanation *explanation)
{
    struct model *model = &explanation->model;
    struct machine machine;
    struct push_puzzle puzzle;
    int polls = 0;
    model->arena.failed |= !machine_init(&machine, model->sliced, "0");
    machine.fuel = (struct fuel){.should_stop = has_taken_too_long, .context = &polls};
    if (!model->arena.failed && machine_start(&machine) == PZS_OK &&
        learn_push_puzzle(&puzzle, &model->arena, &model->proved, &machine)) {
        explanation->pushing = prove_push_puzzle(&puzzle, &machine) ? PUSH_PUZZLE_PROVED
                               : puzzle.is_whole_game               ? PUSH_PUZZLE_OBSERVED
                                                                    : PUSH_PUZZLE_IN_PART;
        explanation->floor_cells = bits_count(puzzle.floor, model->sliced->words);
        explanation->pieces = puzzle.piece_count;
        explanation->goal_cells = puzzle.goal_count;
    }
    model->arena.failed |= machine.arena.failed;
    machine_release(&machine);
}

static void add_goal(struct explanation *explanation, const struct win_condition *condition)
{
    const struct program *program = explanation->model.sliced;
    struct arena *arena = &explanation->model.arena;
    struct goal goal;
    word *room = ARENA_NEW(arena, word, program->words);
    if (!room || !prove_goal(&goal, arena, program, condition))
        return;
    /* Where the pieces can get to: from their cells, by one move after another. */
    select_cells(program, program->start, moving_side(program, condition), room);
    for (bool grew = true; grew;) {
        grew = false;
        FOR_EACH (move, goal.motion.moves) {
            FOR_EACH_BIT (cell, room, program->words) {
                if (bit_test(move->from, cell.index) &&
                    !bit_test(room, cell.index + move->distance)) {
                    bit_set(room, cell.index + move->distance);
                    grew = true;
                }
            }
        }
    }
    int cells = bits_count(room, program->words);
    bits_and(room, goal.dead_cells, program->words);
    VEC_PUSH(arena, explanation->goals,
             (struct dead_cells){condition->line, bits_count(room, program->words), cells});
}

static void list_obstacles(struct explanation *explanation)
{
    const struct model *model = &explanation->model;
    const struct program *program = model->sliced;
    bool has_dead_cells = false, is_pushing = explanation->pushing >= PUSH_PUZZLE_OBSERVED,
         wins_by_rule = program->command_bits & COMMAND_BIT(WIN);
    FOR_EACH (goal, explanation->goals)
        has_dead_cells |= goal->dead > 0;
    const struct {
        bool holds;
        const char *sentence;
    } obstacles[] = {
        {program->has_chance, "Chance affects play, so running out of states may prove nothing."},
        {wins_by_rule,
         "A rule can command a win, so no state can be dropped for failing the win conditions."},
        {!wins_by_rule && !has_dead_cells && !is_pushing,
         "No cell is known to be dead, so lost states may be searched to their end."},
        {!is_pushing && 2 * model->observed.walks < model->observed.changes,
         "Most moves change more than the player, so few can be merged into walks."},
        {program->mode != PROGRAM_SLICED,
         "Decoration cannot be set aside, so states that only look different count as different."},
        {explanation->pushing == PUSH_PUZZLE_OBSERVED,
         "The push puzzle is not proved to be the whole game, so it can find a solution but not "
         "show that there is none."},
    };
    FOR_EACH_IN (obstacle, obstacles, 0, COUNT_OF(obstacles))
        if (obstacle->holds)
            VEC_PUSH(&explanation->model.arena, explanation->obstacles, obstacle->sentence);
}

bool explanation_init(struct explanation *explanation, const pzs_board *board)
{
    *explanation = (struct explanation){0};
    if (!model_init(&explanation->model, board))
        return false;
    find_pushing(explanation);
    FOR_EACH (condition, board->game->wins)
        add_goal(explanation, condition);
    list_obstacles(explanation);
    return !explanation->model.arena.failed;
}
