/* Two solutions can differ in every move and still be the same idea, when the player only walks
 * another way. They can also move the same pieces to the same cells and be different ideas, when
 * the order is what the level is about. Pairs of consecutive events tell both cases apart. */
#include "generate/mechanics/plot.h"

#include "base/hash.h"
#include "lang/board.h"

#include <stdlib.h>
#include <string.h>

/* The watched objects in their cells, hashed so that the change from one board to the next is the
 * exclusive or of their hashes, whatever else the boards hold. */
static bool hash_board(const pzs_play *play, const name_vec *watched, uint64_t *hash)
{
    pzs_board *board;
    if (pzs_play_board(play, &board) != PZS_OK)
        return false;
    *hash = 0;
    for (int i = 0; i < watched->count; i++) {
        int object = pzs_game_find_object(board->game, watched->at[i]);
        if (object >= 0)
            FOR_EACH_BIT (cell, board_plane(board, object), board_words(board))
                *hash ^= hash_mix((uint64_t)(i + 1) << 32 | (uint64_t)cell.index);
    }
    pzs_board_free(board);
    return true;
}

static int compare_links(const void *a, const void *b)
{
    uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

bool trace_plot(struct plot *plot, struct arena *arena, const pzs_game *game, int level,
                const char *seed, const char *moves, const name_vec *watched)
{
    *plot = (struct plot){0};
    pzs_play *play;
    uint64_t before = 0, after = 0, last_event = 0;
    bool is_traced =
        pzs_play_new(game, level, seed, 0, &play) == PZS_OK && hash_board(play, watched, &before);
    for (; is_traced && *moves; moves++, before = after) {
        is_traced = pzs_play_move(play, *moves) == PZS_OK && hash_board(play, watched, &after);
        if (after != before) {
            VEC_PUSH(arena, plot->links, hash_step(hash_mix(last_event), after ^ before));
            last_event = after ^ before;
        }
    }
    pzs_play_free(play);
    if (plot->links.count)
        qsort(plot->links.at, (size_t)plot->links.count, sizeof(uint64_t), compare_links);
    return is_traced && !arena->failed;
}

double plot_novelty(const struct plot *plot, const struct plot *old)
{
    int fresh = 0;
    FOR_EACH (link, plot->links)
        fresh += !old->links.count || !bsearch(link, old->links.at, (size_t)old->links.count,
                                               sizeof(uint64_t), compare_links);
    return plot->links.count ? (double)fresh / plot->links.count : 0;
}
