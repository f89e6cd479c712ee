/* Writes a game's own file again, with other levels. */
#include "lang/formats/glyphs.h"
#include "pzs/forks.h"

#include <stdlib.h>
#include <string.h>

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

/* The boards' game may have a variant or a program laid over it, so objects go by name. */
static bool is_same_board(const pzs_board *meant, const pzs_board *got)
{
    if (got->width != meant->width || got->height != meant->height)
        return false;
    int words = board_words(got);
    for (int object = 0; object < got->game->objects.count; object++) {
        int own = pzs_game_find_object(meant->game, got->game->objects.at[object].name);
        if (own < 0 ? bits_any(board_plane(got, object), words)
                    : !bits_equal(board_plane(got, object), board_plane(meant, own), words))
            return false;
    }
    return true;
}

/* Loads the new text, so that no level is ever written as some other board. */
static pzs_status check_written(const pzs_game *game, const struct text *text,
                                const pzs_board *const *boards, int count)
{
    pzs_game *written;
    pzs_status status =
        pzs_compile_dialect(&(pzs_source){PZS_SOURCE_GAME, text->bytes, text->length}, 1,
                            pzs_game_dialect(game), NULL, &written);
    if (status != PZS_OK)
        return status == PZS_NO_MEMORY ? status : PZS_BAD_ARGUMENT;
    if (written->levels.count != count)
        status = PZS_BAD_ARGUMENT;
    for (int i = 0; i < count && status == PZS_OK; i++) {
        pzs_board *got = board_of_level(written, &written->levels.at[i]);
        status = !got ? PZS_NO_MEMORY : is_same_board(boards[i], got) ? PZS_OK : PZS_BAD_ARGUMENT;
        pzs_board_free(got);
    }
    pzs_game_free(written);
    return status;
}

/* A rule's `goto` needs its section, and a section needs a screen. */
static void put_sections(const pzs_game *game, struct text *levels)
{
    FOR_EACH (section, game->sections) {
        bool is_named = false;
        FOR_EACH (rule, game->code.rules)
            is_named |= rule->command_bits & COMMAND_BIT(GOTO) &&
                        strcasecmp(rule->effects->section, section->name) == 0;
        if (is_named)
            text_printf(levels, "\nsection %s\nmessage %s\n", section->name, section->name);
    }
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
    put_sections(game, &levels);
    bool fits = apply_edits(&letterer, levels.bytes, &text) && !letterer.has_run_out;
    pzs_status status = letterer.arena.failed || levels.failed || text.failed ? PZS_NO_MEMORY
                        : fits ? check_written(game, &text, boards, count)
                               : PZS_BAD_ARGUMENT;
    *length = text.length;
    *out = status == PZS_OK ? text_take(&text) : NULL;
    text_release(&text);
    text_release(&levels);
    letterer_release(&letterer);
    return status == PZS_OK && !*out ? PZS_NO_MEMORY : status;
}
