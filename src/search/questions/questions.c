#include "search/questions/questions.h"

#include "search/parts.h"
#include "search/questions/alternatives.h"
#include "search/questions/world.h"

static bool goes_by_stages(const pzs_game *game, const pzs_solve_options *options)
{
    part_set parts;
    return options->algorithm == PZS_AUTO && !options->shortest && !options->plain &&
           has_checkpoints(&game->code) && parse_parts(options->parts, &parts) &&
           has_part(parts, "stages");
}

bool is_question(const pzs_game *game, const pzs_solve_options *options)
{
    return options->solutions > 1 || goes_by_stages(game, options) ||
           (options->until_checkpoint && has_checkpoints(&game->code));
}

pzs_status answer_question(const pzs_play *play, const pzs_solve_options *options,
                           bool is_whole_level, pzs_solution **out)
{
    struct budget budget;
    pzs_solution *first = NULL;
    pzs_status status;
    budget_init(&budget, options);
    budget.is_whole_level = is_whole_level;
    if (options->until_checkpoint)
        status = solve_next_stage(&budget, play, &first);
    else if (goes_by_stages(play->program->game, options) && has_checkpoints(&play->program->code))
        status = solve_world(&budget, play, &first);
    else
        status = budget_solve(&budget, play, WHOLE_BUDGET, &first);
    if (status == PZS_OK && options->solutions > 1 && first->verdict == PZS_SOLVABLE)
        status = find_alternatives(&budget, play, first, out);
    else if (status == PZS_OK)
        status = budget_conclude(&budget, first, out);
    pzs_solution_free(first);
    return status;
}
