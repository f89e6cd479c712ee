#include "lang/formats/board_text.h"

#include "base/json.h"
#include <string.h>
#include <utf8proc.h>

/* Cells are told apart one object at a time, so the work follows the bits that are set. */
struct tile_node {
    int parent, object;
    int child; /* The node for this one's objects and the latest object seen. */
    int tile;  /* From 1. */
};

bool find_tiles(struct arena *arena, const pzs_board *board, struct tiling *out)
{
    int area = board->width * board->height, words = words_for(area);
    VEC(struct tile_node) nodes = {0};
    int *node_of = ARENA_NEW(arena, int, area);
    *out = (struct tiling){.cells = ARENA_NEW(arena, int, area)};
    VEC_PUSH(arena, nodes, (struct tile_node){.object = -1});
    for (int object = 0; object < board->game->objects.count; object++) {
        FOR_EACH_BIT (cell, board->planes + (size_t)object * (size_t)words, words) {
            if (!VEC_RESERVE(arena, nodes, nodes.count + 1) || arena->failed)
                return false;
            struct tile_node *node = &nodes.at[node_of[cell.index]];
            if (nodes.at[node->child].object != object) {
                node->child = nodes.count;
                nodes.at[nodes.count++] =
                    (struct tile_node){.parent = node_of[cell.index], .object = object};
            }
            node_of[cell.index] = node->child;
        }
    }
    for (int i = 0; i < area && !arena->failed; i++) {
        struct tile_node *node =
            &nodes.at[node_of[i % board->width * board->height + i / board->width]];
        if (!node->tile) {
            int count = 0;
            for (const struct tile_node *at = node; at->object >= 0; at = &nodes.at[at->parent])
                count++;
            int_vec tile = {ARENA_NEW(arena, int, count), count, count};
            for (const struct tile_node *at = node; tile.at && at->object >= 0;
                 at = &nodes.at[at->parent])
                tile.at[--count] = at->object;
            VEC_PUSH(arena, out->tiles, tile);
            node->tile = out->tiles.count;
        }
        out->cells[i] = node->tile - 1;
    }
    return !arena->failed;
}

const char *glyph_for_tile(const pzs_game *game, const int_vec *tile, int background)
{
    FOR_EACH (glyph, game->glyphs) {
        bool is_within = glyph->text != NULL, has_background = false;
        FOR_EACH (object, glyph->objects) {
            is_within = is_within && int_vec_has(tile, *object);
            has_background |= game->objects.at[*object].layer == game->background_layer;
        }
        int implied = !has_background && int_vec_has(tile, background);
        if (is_within && glyph->objects.count + implied == tile->count)
            return glyph->text;
    }
    return NULL;
}

static bool is_spare(const pzs_game *game, uint32_t character)
{
    if (character < 0x80
            ? strchr(game->is_fork ? "()[]|=^v<>+/:;" : "()[]|=^v<>+", (int)character) != NULL
            : utf8proc_category((int32_t)character) != UTF8PROC_CATEGORY_LL &&
                  utf8proc_category((int32_t)character) != UTF8PROC_CATEGORY_LO)
        return false;
    if ((uint32_t)utf8proc_tolower((int32_t)character) != character)
        return false;
    FOR_EACH (taken, game->one_letter_names)
        if (*taken == character)
            return false;
    return true;
}

uint32_t next_spare_glyph(const pzs_game *game, uint32_t previous)
{
    static const uint32_t ranges[][2] = {{'a', 'z'},     {'0', '9'},      {'!', '/'},
                                         {':', '@'},     {0xe0, 0xfe},    {0x3b1, 0x3c1},
                                         {0x430, 0x44f}, {0x4e00, 0x9fa5}};
    bool is_past = !previous;
    for (int i = 0; i < COUNT_OF(ranges); i++) {
        bool holds_previous = previous >= ranges[i][0] && previous <= ranges[i][1];
        is_past |= holds_previous;
        for (uint32_t c = holds_previous ? previous + 1 : ranges[i][0];
             is_past && c <= ranges[i][1]; c++)
            if (is_spare(game, c))
                return c;
    }
    return 0;
}

static int first_background(const pzs_board *board, const struct tiling *tiling)
{
    FOR_EACH (tile, tiling->tiles)
        FOR_EACH (object, *tile)
            if (board->game->objects.at[*object].layer == board->game->background_layer)
                return *object;
    return -1;
}

const char *invent_glyph(struct arena *arena, const pzs_game *game, const int_vec *tile,
                         uint32_t character, struct text *legend)
{
    size_t start = legend->length;
    text_put_character(legend, character);
    const char *glyph =
        legend->failed ? "" : arena_string(arena, legend->bytes + start, legend->length - start);
    FOR_EACH (object, *tile)
        text_printf(legend, " %s %s", object == tile->at ? "=" : "and",
                    game->objects.at[*object].written_name);
    text_put(legend, tile->count ? "\n" : " = nothing\n");
    return glyph;
}

static void put_board_glyphs(const pzs_board *board, struct text *out)
{
    struct arena arena = {0};
    struct text key = {0};
    struct tiling tiling;
    const char **glyphs = find_tiles(&arena, board, &tiling)
                              ? ARENA_NEW(&arena, const char *, tiling.tiles.count)
                              : NULL;
    int background = glyphs ? first_background(board, &tiling) : -1;
    uint32_t spare = 0;
    for (int i = 0; glyphs && i < tiling.tiles.count; i++) {
        glyphs[i] = glyph_for_tile(board->game, &tiling.tiles.at[i], background);
        if (!glyphs[i]) {
            spare = next_spare_glyph(board->game, spare);
            glyphs[i] =
                invent_glyph(&arena, board->game, &tiling.tiles.at[i], spare ? spare : '?', &key);
        }
    }
    for (int i = 0; glyphs && !arena.failed && i < board->width * board->height; i++) {
        text_put(out, glyphs[tiling.cells[i]]);
        text_put(out, (i + 1) % board->width ? "" : "\n");
    }
    text_add(out, key.bytes, key.length);
    out->failed |= arena.failed || key.failed;
    text_release(&key);
    arena_release(&arena);
}

/* A trace writes every cell after every move, and json_int would go through printf for each. */
static void put_number(struct text *out, int number)
{
    if (number >= 10)
        put_number(out, number / 10);
    text_add(out, &(char){(char)('0' + number % 10)}, 1);
}

static void put_board_json(const pzs_board *board, struct text *out)
{
    struct arena arena = {0};
    struct tiling tiling;
    if (find_tiles(&arena, board, &tiling)) {
        json_open(out, NULL, '{');
        json_open(out, "tiles", '[');
        FOR_EACH (tile, tiling.tiles) {
            json_open(out, NULL, '[');
            FOR_EACH (object, *tile)
                json_string(out, NULL, board->game->objects.at[*object].name);
            json_close(out, ']');
        }
        json_close(out, ']');
        json_open(out, "rows", '[');
        for (int y = 0; y < board->height; y++) {
            json_open(out, NULL, '[');
            for (int x = 0; x < board->width; x++) {
                text_put(out, x ? "," : "");
                put_number(out, tiling.cells[y * board->width + x]);
            }
            json_close(out, ']');
        }
        json_close(out, ']');
        json_close(out, '}');
    }
    out->failed |= arena.failed;
    arena_release(&arena);
}

static pzs_status describe(const pzs_board *board, void (*put)(const pzs_board *, struct text *),
                           char **out)
{
    struct text text = {0};
    put(board, &text);
    *out = text_take(&text);
    return *out ? PZS_OK : PZS_NO_MEMORY;
}

pzs_status pzs_board_text(const pzs_board *board, char **out)
{
    return describe(board, put_board_glyphs, out);
}

pzs_status pzs_board_json(const pzs_board *board, char **out)
{
    return describe(board, put_board_json, out);
}
