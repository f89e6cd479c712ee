#include "cli/level_sheet.h"

#include "cli/cli.h"
#include "cli/sheet.h"

/* At rest; or after one turn, if it never rests; or as drawn, if it cannot start. */
static pzs_board *first_seen(const pzs_board *level, const char *seed)
{
    pzs_play *play;
    pzs_board *board;
    if (pzs_board_play(level, seed, 0, &play) == PZS_OK ||
        pzs_board_play(level, seed, PZS_PLAY_LIVE, &play) == PZS_OK)
        pzs_play_board(play, &board);
    else
        pzs_board_copy(level, &board);
    pzs_play_free(play);
    return or_exit(board);
}

bool write_level_sheet(const char *path, const pzs_board *const *levels,
                       const char *const *captions, int count, const char *seed)
{
    pzs_board **seen = or_exit(memory_new((size_t)count + 1, sizeof(pzs_board *)));
    for (int i = 0; i < count; i++)
        seen[i] = first_seen(levels[i], seed);
    bool is_written = write_sheet(path, (const pzs_board *const *)seen, captions, count, 0);
    for (int i = 0; i < count; i++)
        pzs_board_free(seen[i]);
    memory_free(seen);
    return is_written;
}
