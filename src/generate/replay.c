#include "generate/replay.h"

#include "engine/play.h"

pzs_status replay_board(const pzs_board *board, const char *seed, const char *moves, int *length)
{
    pzs_play *play;
    int made = 0;
    pzs_status status = play_start(program_new(board->game, board, PROGRAM_EXACT), seed, 0, &play);
    while (status == PZS_OK && moves[made] && !pzs_play_won(play))
        status = pzs_play_move(play, moves[made++]);
    *length = status == PZS_OK && pzs_play_won(play) ? made : 0;
    pzs_play_free(play);
    return status == PZS_NO_MEMORY ? status : PZS_OK;
}
