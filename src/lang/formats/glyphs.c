#include "lang/formats/glyphs.h"

#include "lang/formats/board_text.h"

#include <string.h>

static int background_of(const pzs_game *game, const int_vec *objects)
{
    FOR_EACH (object, *objects)
        if (game->objects.at[*object].layer == game->background_layer)
            return *object;
    return -1;
}

static bool stands_for(const pzs_game *game, const struct glyph *glyph, const int_vec *tile,
                       int background)
{
    FOR_EACH (object, glyph->objects)
        if (!int_vec_has(tile, *object))
            return false;
    bool is_implied = background_of(game, &glyph->objects) < 0;
    if (is_implied && background >= 0 && !int_vec_has(tile, background))
        return false;
    return glyph->objects.count + (is_implied && background >= 0) == tile->count;
}

/* One of our own making, other than `unwanted`. */
static struct glyph invented_glyph(struct letterer *letterer, const int_vec *tile,
                                   const char *unwanted)
{
    const pzs_game *game = letterer->game;
    FOR_EACH (glyph, letterer->invented)
        if (glyph->text && stands_for(game, glyph, tile, -1) && strcmp(glyph->text, unwanted) != 0)
            return *glyph;
    if (!letterer->legend.length && game->layout.lacks_legend_heading)
        text_put(&letterer->legend, "LEGEND\n");
    letterer->last_spare = next_spare_glyph(game, letterer->last_spare);
    letterer->has_run_out |= !letterer->last_spare || !tile->count;
    struct glyph glyph = {
        invent_glyph(&letterer->arena, game, tile, MAX(letterer->last_spare, 1), &letterer->legend),
        *tile};
    VEC_PUSH(&letterer->arena, letterer->invented, glyph);
    return glyph;
}

static struct glyph choose_glyph(struct letterer *letterer, const int_vec *tile, int background)
{
    const pzs_game *game = letterer->game;
    FOR_EACH (glyph, game->glyphs)
        if (glyph->text && strcmp(glyph->text, ")") != 0 &&
            stands_for(game, glyph, tile, background))
            return *glyph;
    return invented_glyph(letterer, tile, "");
}

/* What the author wrote in a cell, if that stands for the tile; else a glyph with no text. */
static struct glyph old_glyph(const pzs_game *game, const struct written_level *old, int x, int y,
                              const int_vec *tile, int background)
{
    const struct level *level = old ? old->level : NULL;
    int index =
        level && x < level->width && y < level->height ? level->cells[x * level->height + y] : -1;
    if (index < 0 || !stands_for(game, &game->glyphs.at[index], tile, background))
        return (struct glyph){0};
    return (struct glyph){old->cells[y * level->width + x], game->glyphs.at[index].objects};
}

static struct glyph glyph_for_new_cell(struct letterer *letterer, const struct written_level *old,
                                       const int_vec *tile, int background)
{
    for (int i = 0; old && i < old->level->width * old->level->height; i++) {
        struct glyph glyph = old_glyph(letterer->game, old, i % old->level->width,
                                       i / old->level->width, tile, background);
        if (glyph.text)
            return glyph;
    }
    return choose_glyph(letterer, tile, background);
}

/* Whether the lexer would take a line of these glyphs for something other than a row. */
static bool is_misread(const pzs_game *game, const char *const *row, int width)
{
    static const char *const openings[] = {
        ")", "message", "transform", "generation",
        /* The rest matter only to the forks. */
        "=", "//", "goto", "level", "link", "section", "title", "input", "objects", "legend",
        "sounds", "collisionlayers", "rules", "winconditions", "tags", "mappings"};
    enum { ORIGINAL_OPENINGS = 4 };
    int equals = 0;
    while (equals < width && strcmp(row[equals], "=") == 0)
        equals++;
    for (int i = 0; i < (game->is_fork ? COUNT_OF(openings) : ORIGINAL_OPENINGS); i++) {
        int x = 0;
        while (x < width && openings[i][x] && strncasecmp(row[x], openings[i] + x, 1) == 0)
            x++;
        if (!openings[i][x])
            return true;
    }
    return equals == width;
}

/* A glyph that names no background gets the first that the level names, column by column, or else
 * the game's. False if that would not be `background`, which such glyphs were chosen for. */
static bool letter_on(struct letterer *letterer, const pzs_board *board,
                      const struct tiling *tiling, const struct written_level *old, int background,
                      const char **cells)
{
    const pzs_game *game = letterer->game;
    struct glyph *by_tile = ARENA_NEW(&letterer->arena, struct glyph, tiling->tiles.count);
    int area = board->width * board->height;
    int *named = ARENA_NEW(&letterer->arena, int, area); /* Each glyph's background. */
    for (int i = 0; i < area && !letterer->arena.failed; i++) {
        int x = i / board->height, y = i % board->height,
            index = tiling->cells[y * board->width + x];
        const int_vec *tile = &tiling->tiles.at[index];
        struct glyph glyph = old_glyph(game, old, x, y, tile, background);
        if (!glyph.text && !by_tile[index].text)
            by_tile[index] = glyph_for_new_cell(letterer, old, tile, background);
        glyph = glyph.text ? glyph : by_tile[index];
        cells[y * board->width + x] = glyph.text;
        named[i] = background_of(game, &glyph.objects);
    }
    for (int y = 0; y < board->height && !letterer->arena.failed; y++) {
        int first = y * board->width;
        if (!is_misread(game, cells + first, board->width))
            continue;
        const int_vec *tile = &tiling->tiles.at[tiling->cells[first]];
        cells[first] = invented_glyph(letterer, tile, cells[first]).text;
        named[y] = background_of(game, tile);
    }
    int first_named = -1;
    bool is_implied = false;
    for (int i = 0; i < area && !letterer->arena.failed; i++) {
        is_implied |= named[i] < 0;
        first_named = first_named < 0 ? named[i] : first_named;
    }
    return !is_implied || (first_named < 0 ? game->background : first_named) == background;
}

const char *const *letter_board(struct letterer *letterer, const pzs_board *board,
                                const struct written_level *old)
{
    const pzs_game *game = letterer->game;
    struct tiling tiling;
    const char **cells = ARENA_NEW(&letterer->arena, const char *, board->width * board->height);
    if (!find_tiles(&letterer->arena, board, &tiling))
        return NULL;
    /* With the last of these every glyph names its background, which always works. */
    const int backgrounds[] = {old && old->level->background.count ? old->level->background.at[0]
                                                                   : game->background,
                               background_of(game, &tiling.tiles.at[0]), -1};
    const struct letterer before = *letterer;
    for (int i = 0; i < COUNT_OF(backgrounds); i++) {
        letterer->invented.count = before.invented.count;
        letterer->legend.length = before.legend.length;
        letterer->last_spare = before.last_spare;
        text_put(&letterer->legend, "");
        if (letter_on(letterer, board, &tiling, old, backgrounds[i], cells))
            break;
    }
    return letterer->arena.failed || letterer->legend.failed ? NULL : cells;
}

void put_lettered_rows(const pzs_board *board, const char *const *glyphs, int first, int end,
                       struct text *out)
{
    out->failed |= !glyphs;
    for (int i = first * board->width; glyphs && i < end * board->width; i++) {
        text_put(out, i > first * board->width && i % board->width == 0 ? "\n" : "");
        text_put(out, glyphs[i]);
    }
}

void letterer_release(struct letterer *letterer)
{
    text_release(&letterer->legend);
    arena_release(&letterer->arena);
}
