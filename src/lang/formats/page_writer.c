/* Puts a game into the player's page. The source becomes a JavaScript string called sourceCode, as
 * in the original editor's exports, so exported.c and other tools can take it out again. */
#include "base/json.h"
#include "lang/game.h"
#include "pzs/player.h"

#include <string.h>

#define GAME_START "<script id=\"pzs-game\">"

/* No '<' is left, so the text cannot end its script or open a comment. Nor can it seem to set
 * sourceCode again. */
static void put_script_string(struct text *out, const char *string)
{
    struct text json = {0};
    json_string(&json, NULL, string);
    out->failed |= json.failed;
    for (const char *at = json.bytes; at && *at; at++) {
        if (*at == '<' || strncmp(at, "Code", 4) == 0)
            text_printf(out, "\\u%04x", *at);
        else
            text_add(out, at, 1);
    }
    text_release(&json);
}

static void put_html_text(struct text *out, const char *string)
{
    for (; *string; string++) {
        if (*string == '<' || *string == '&')
            text_printf(out, "&#%d;", *string);
        else
            text_add(out, string, 1);
    }
}

/* Copies from *at to just past `start`, and moves *at on to `end`. False if either is missing. */
static bool open_slot(struct text *out, const char **at, const char *start, const char *end)
{
    const char *inside = strstr(*at, start), *after = inside ? strstr(inside, end) : NULL;
    if (after) {
        text_add(out, *at, (size_t)(inside - *at) + strlen(start));
        *at = after;
    }
    return after;
}

static bool fill_page(struct text *out, const char *player, const char *title, const char *source)
{
    if (!open_slot(out, &player, "<title>", "</title>"))
        return false;
    put_html_text(out, title);
    if (!open_slot(out, &player, GAME_START, "</script>"))
        return false;
    text_put(out, "var sourceCode = ");
    put_script_string(out, source);
    text_put(out, ";");
    text_put(out, player);
    return true;
}

pzs_status pzs_game_export(const pzs_game *game, const char *player, char **out, size_t *length)
{
    struct text source = {0}, page = {0};
    text_add(&source, "", 0);
    bool fits = text_decode(&source, game->layout.bytes, game->layout.length) && !source.failed &&
                fill_page(&page, player, pzs_game_title(game), source.bytes);
    bool has_failed = source.failed || page.failed;
    *length = fits && !has_failed ? page.length : 0;
    *out = *length ? text_take(&page) : NULL;
    text_release(&source);
    text_release(&page);
    return *out ? PZS_OK : fits || has_failed ? PZS_NO_MEMORY : PZS_BAD_ARGUMENT;
}
