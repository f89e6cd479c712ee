/* A cell as one character. */
#include "engine/play.h"
#include "pzs/render.h"

#include <string.h>

static uint32_t first_character(const char *text)
{
    return utf8_next(&text, text + strlen(text));
}

/* -1 if the cell is empty. */
static int main_object(const pzs_play *play, int x, int y)
{
    const pzs_game *game = play->program->game;
    bool is_covered[SPRITE_PIXELS] = {0};
    int best = -1, best_rank = -1;
    for (int object = game->objects.count - 1; object >= 0; object--) {
        if (!pzs_play_has(play, x, y, object))
            continue;
        if (int_vec_has(&game->player.objects, object))
            return object;
        int dots = 0;
        for (int i = 0; i < SPRITE_PIXELS; i++) {
            bool is_opaque = game->objects.at[object].sprite[i] >= 0;
            dots += is_opaque && !is_covered[i];
            is_covered[i] |= is_opaque;
        }
        /* The background beats only what cannot be seen. */
        int rank = game->objects.at[object].layer == game->background_layer ? 1 : 2 * dots;
        best = rank > best_rank ? object : best;
        best_rank = MAX(best_rank, rank);
    }
    return best;
}

uint32_t pzs_draw_glyph(const pzs_play *play, int x, int y)
{
    const pzs_game *game = play->program->game;
    int object = main_object(play, x, y);
    if (object < 0)
        return ' ';
    const struct glyph *best = NULL;
    FOR_EACH (glyph, game->glyphs) {
        bool fits = glyph->text && int_vec_has(&glyph->objects, object);
        FOR_EACH (part, glyph->objects)
            fits = fits && pzs_play_has(play, x, y, *part);
        if (fits && (!best || glyph->objects.count > best->objects.count))
            best = glyph;
    }
    if (best)
        return first_character(best->text);
    if (game->objects.at[object].layer == game->background_layer)
        return '.';
    return int_vec_has(&game->player.objects, object)
               ? 'P'
               : first_character(game->objects.at[object].name);
}
