/* Writes a game's own file again, with other levels. */
#include "lang/formats/glyphs.h"

#include <stdlib.h>

struct edit {
    struct span replaced;
    const char *text;
};

static int compare_edits(const void *a, const void *b)
{
    const struct span *x = a, *y = b;
    return x->start != y->start ? x->start - y->start : x->end - y->end;
}

static bool apply_edits(struct letterer *letterer, const char *levels, struct text *out)
{
    const struct layout *layout = &letterer->game->layout;
    VEC(struct edit) edits = {0};
    VEC_PUSH(&letterer->arena, edits,
             (struct edit){{layout->legend_end, layout->legend_end}, letterer->legend.bytes});
    VEC_PUSH(&letterer->arena, edits, (struct edit){layout->levels, levels});
    FOR_EACH (extension, layout->extensions)
        VEC_PUSH(&letterer->arena, edits, (struct edit){*extension, NULL});
    if (letterer->arena.failed)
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
    struct letterer letterer = {.game = game};
    struct text text = {0}, levels = {0};
    text_put(&levels, game->layout.has_levels_heading ? "" : "\nLEVELS\n\n");
    for (int i = 0; i < count; i++) {
        text_put(&levels, i ? "\n" : "");
        put_lettered_rows(boards[i], letter_board(&letterer, boards[i], NULL), 0, boards[i]->height,
                          &levels);
        text_put(&levels, "\n");
    }
    bool fits = apply_edits(&letterer, levels.bytes, &text) && !letterer.has_run_out;
    bool has_failed = letterer.arena.failed || levels.failed;
    *length = text.length;
    *out = fits && !has_failed ? text_take(&text) : NULL;
    text_release(&text);
    text_release(&levels);
    letterer_release(&letterer);
    return *out ? PZS_OK : fits || has_failed ? PZS_NO_MEMORY : PZS_BAD_ARGUMENT;
}
