/* A board as a level to solve or play, though it is none of its game's. */
#include "engine/play.h"
#include "pzs/edit.h"
#include "search/solve.h"

pzs_status pzs_board_solve(const pzs_board *board, const char *seed,
                           const pzs_solve_options *options, pzs_solution **out)
{
    const pzs_solve_options defaults = {0};
    options = options ? options : &defaults;
    *out = NULL;
    if (!pzs_kernel_is_usable(options->kernel) || (unsigned)options->algorithm > PZS_GREEDY ||
        options->threads < 0)
        return PZS_BAD_ARGUMENT;
    return solve_board(board->game, board, seed, options, FOR_SOLUTION, out);
}

pzs_status pzs_board_play(const pzs_board *board, const char *seed, unsigned flags, pzs_play **out)
{
    enum program_mode mode = flags & PZS_PLAY_PLAIN ? PROGRAM_PLAIN : PROGRAM_EXACT;
    return play_start(program_new(board->game, board, mode), seed, flags, out);
}
