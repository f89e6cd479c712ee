/* Moves as an animation, with a frame for each turn. */
#include "pzs/player.h"
#include "pzs/render.h"

/* Time to take in the level, and to see how it ended before the animation starts again. */
#define OPENING_SECONDS 0.8
#define CLOSING_SECONDS 1.6

static double frame_seconds(const pzs_game *game, const pzs_play *play, char next_move,
                            double delay)
{
    double tick = pzs_game_option(game, "realtime_interval");
    if (pzs_play_is_busy(play))
        return pzs_game_option(game, "again_interval");
    if (!next_move)
        return CLOSING_SECONDS;
    if (!*pzs_play_moves(play))
        return OPENING_SECONDS;
    return next_move == 't' && tick > 0 ? tick : delay;
}

pzs_status pzs_gif_add_moves(pzs_gif *gif, const pzs_game *game, int level, const char *seed,
                             const char *moves, int scale, unsigned flags, double delay)
{
    pzs_play *play;
    pzs_status status = pzs_play_new(game, level, seed, PZS_PLAY_LIVE, &play);
    while (status == PZS_OK) {
        pzs_image *frame;
        if ((status = pzs_draw_play(play, scale, flags, &frame)) == PZS_OK)
            status = pzs_gif_add(gif, frame, frame_seconds(game, play, *moves, delay));
        pzs_image_free(frame);
        if (status != PZS_OK || (!*moves && !pzs_play_is_busy(play)))
            break;
        status = pzs_play_is_busy(play) ? pzs_play_step(play) : pzs_play_move(play, *moves++);
    }
    pzs_play_free(play);
    return status;
}
