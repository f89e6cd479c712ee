/* Writes a game's own file again, with other levels. */
#include "lang/board_text.h"

#include <stdlib.h>
#include <string.h>

struct new_glyph {
    int_vec tile;
    const char *text;
};

struct rewriter {
    const pzs_game *game;
    struct arena arena;
    struct text legend, levels;
    VEC(struct new_glyph) glyphs;
    uint32_t last_spare;
    bool has_run_out;
};

struct edit {
    struct span replaced;
    const char *text;
};

static const char *glyph_for(struct rewriter *rewriter, const int_vec *tile, int background)
{
    const char *text = glyph_for_tile(rewriter->game, tile, background);
    if (text && strcmp(text, ")") != 0)
        return text;
    FOR_EACH (glyph, rewriter->glyphs)
        if (glyph->tile.count == tile->count &&
            memcmp(glyph->tile.at, tile->at, (size_t)tile->count * sizeof(int)) == 0)
            return glyph->text;
    rewriter->last_spare = next_spare_glyph(rewriter->game, rewriter->last_spare);
    rewriter->has_run_out |= !rewriter->last_spare || !tile->count;
    text = invent_glyph(&rewriter->arena, rewriter->game, tile, MAX(rewriter->last_spare, 1),
                        &rewriter->legend);
    VEC_PUSH(&rewriter->arena, rewriter->glyphs, (struct new_glyph){*tile, text});
    return text;
}

static void put_level(struct rewriter *rewriter, const pzs_board *board)
{
    const pzs_game *game = rewriter->game;
    struct tiling tiling;
    if (!find_tiles(&rewriter->arena, board, &tiling))
        return;
    /* A glyph may leave out the background only if every cell has the usual one. */
    int area = board->width * board->height, background = game->background;
    if (background >= 0 && bits_count(board_plane(board, background), board_words(board)) < area)
        background = -1;
    const char **glyphs = ARENA_NEW(&rewriter->arena, const char *, tiling.tiles.count);
    for (int i = 0; glyphs && i < tiling.tiles.count; i++)
        glyphs[i] = glyph_for(rewriter, &tiling.tiles.at[i], background);
    for (int i = 0; !rewriter->arena.failed && i < area; i++) {
        text_put(&rewriter->levels, glyphs[tiling.cells[i]]);
        text_put(&rewriter->levels, (i + 1) % board->width ? "" : "\n");
    }
}

static int compare_edits(const void *a, const void *b)
{
    const struct span *x = a, *y = b;
    return x->start != y->start ? x->start - y->start : x->end - y->end;
}

static bool apply_edits(struct rewriter *rewriter, struct text *out)
{
    const struct layout *layout = &rewriter->game->layout;
    VEC(struct edit) edits = {0};
    VEC_PUSH(&rewriter->arena, edits,
             (struct edit){{layout->legend_end, layout->legend_end}, rewriter->legend.bytes});
    VEC_PUSH(&rewriter->arena, edits, (struct edit){layout->levels, rewriter->levels.bytes});
    FOR_EACH (extension, layout->extensions)
        VEC_PUSH(&rewriter->arena, edits, (struct edit){*extension, NULL});
    if (rewriter->arena.failed)
        return false;
    qsort(edits.at, (size_t)edits.count, sizeof *edits.at, compare_edits);
    struct recoder recoder;
    bool fits = true;
    recoder_init(&recoder, layout->bytes, layout->length, out);
    FOR_EACH (edit, edits) {
        recoder_advance(&recoder, edit->replaced.start, out);
        if (recoder.position < edit->replaced.start) /* The file has no final line end. */
            recoder_insert(&recoder, "\n", out);
        fits &= recoder_insert(&recoder, edit->text ? edit->text : "", out);
        recoder_advance(&recoder, edit->replaced.end, NULL);
    }
    recoder_advance(&recoder, INT32_MAX, out);
    return fits;
}

pzs_status pzs_game_write(const pzs_game *game, const pzs_board *const *boards, int count,
                          char **out, size_t *length)
{
    struct rewriter rewriter = {.game = game};
    struct text text = {0};
    text_put(&rewriter.levels, game->layout.has_levels_heading ? "" : "\nLEVELS\n\n");
    for (int i = 0; i < count; i++) {
        text_put(&rewriter.levels, i ? "\n" : "");
        put_level(&rewriter, boards[i]);
    }
    bool fits = apply_edits(&rewriter, &text) && !rewriter.has_run_out;
    bool has_failed = rewriter.arena.failed || rewriter.legend.failed || rewriter.levels.failed;
    *length = text.length;
    *out = fits && !has_failed ? text_take(&text) : NULL;
    text_release(&text);
    text_release(&rewriter.legend);
    text_release(&rewriter.levels);
    arena_release(&rewriter.arena);
    return *out ? PZS_OK : fits || has_failed ? PZS_NO_MEMORY : PZS_BAD_ARGUMENT;
}
