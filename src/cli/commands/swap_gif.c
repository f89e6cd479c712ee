/* An animation of a level's old and new solution, side by side and move for move. */
#include "cli/cli.h"
#include "cli/commands/swap.h"
#include "pzs/forks.h"

enum {
    SIDES = 2,
    PANEL_PIXELS = 320, /* So that the pair fits a page at its natural size. */
    MAX_SCALE = 8,
    MAX_FRAMES = 200, /* A longer solution skips moves, which keeps drawing well under a second. */
};

#define SECONDS_FOR_A_MOVE 0.2
#define SECONDS_AT_EACH_END 1.2

struct film {
    pzs_play *plays[SIDES];
    const char *moves[SIDES]; /* Those still to make. */
    int lengths[SIDES];
    int level, scale;
};

static pzs_status add_frame(const struct film *film, pzs_gif *gif, double seconds)
{
    pzs_image *panels[SIDES] = {0}, *sheet = NULL;
    char captions[SIDES][64];
    pzs_status status = PZS_OK;
    for (int i = 0; i < SIDES && status == PZS_OK; i++) {
        snprintf(captions[i], sizeof captions[i], "Level %d, %s rules\n%d moves", film->level,
                 i ? "new" : "old", film->lengths[i]);
        status = pzs_draw_play(film->plays[i], film->scale, 0, &panels[i]);
    }
    if (status == PZS_OK)
        status = pzs_draw_sheet((const pzs_image *const *)panels,
                                (const char *const[]){captions[0], captions[1]}, SIDES, &sheet);
    if (status == PZS_OK)
        status = pzs_gif_add(gif, sheet, seconds);
    pzs_image_free(sheet);
    for (int i = 0; i < SIDES; i++)
        pzs_image_free(panels[i]);
    return status;
}

static pzs_status shoot(struct film *film, const pzs_game *game, pzs_gif *gif)
{
    int length = MAX(film->lengths[0], film->lengths[1]), across, down;
    pzs_view view = pzs_play_view(film->plays[0]);
    pzs_game_sprite_size(game, &across, &down);
    film->scale = PANEL_PIXELS / MAX(across * view.width, down * view.height);
    film->scale = MAX(1, MIN(film->scale, MAX_SCALE));
    pzs_status status = add_frame(film, gif, SECONDS_AT_EACH_END);
    for (int made = 1; made <= length && status == PZS_OK; made++) {
        for (int i = 0; i < SIDES && status == PZS_OK; i++)
            for (size_t left = pzs_move_length(film->moves[i]); left && status == PZS_OK; left--)
                status = pzs_play_move(film->plays[i], *film->moves[i]++);
        if (status == PZS_OK && (made == length || made % (length / MAX_FRAMES + 1) == 0))
            status =
                add_frame(film, gif, made == length ? SECONDS_AT_EACH_END : SECONDS_FOR_A_MOVE);
    }
    return status;
}

bool write_comparison_gif(const char *path, const pzs_game *game, const pzs_game *variant,
                          const pzs_proposal *proposal, const char *seed)
{
    struct film film = {
        .moves = {proposal->old_moves, proposal->new_moves},
        .lengths = {pzs_move_count(proposal->old_moves), pzs_move_count(proposal->new_moves)},
        .level = proposal->level};
    pzs_gif *gif = or_exit(pzs_gif_new());
    char *bytes = NULL;
    size_t length = 0;
    pzs_status status = pzs_play_new(game, film.level, seed, 0, &film.plays[0]);
    if (status == PZS_OK)
        status = pzs_play_new(variant, film.level, seed, 0, &film.plays[1]);
    if (status == PZS_OK)
        status = shoot(&film, game, gif);
    if (status == PZS_OK)
        status = pzs_gif_finish(gif, &bytes, &length);
    if (status != PZS_OK)
        complain("cannot draw %s: %s", path, pzs_status_text(status));
    bool is_written = status == PZS_OK && write_file(path, bytes, length);
    pzs_string_free(bytes);
    pzs_gif_free(gif);
    for (int i = 0; i < SIDES; i++)
        pzs_play_free(film.plays[i]);
    return is_written;
}
