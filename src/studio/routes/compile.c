/* A text's diagnostics, and what the page needs to draw and edit its game. */
#include "pzs/edit.h"
#include "pzs/forks.h"
#include "pzs/player.h"
#include "pzs/render.h"
#include "pzs/swap.h"
#include "studio/games.h"
#include "studio/routes.h"

#include <string.h>

static void put_diagnostics(struct text *out, const pzs_diags *diags, int source)
{
    json_open(out, "diagnostics", '[');
    for (int i = 0; i < pzs_diags_count(diags); i++) {
        const pzs_diag *diag = pzs_diags_at(diags, i);
        if (diag->source != source)
            continue;
        json_open(out, NULL, '{');
        json_string(out, "severity", diag->is_error ? "error" : "warning");
        json_number(out, "line", diag->line);
        json_number(out, "column", diag->column);
        json_number(out, "length", diag->length);
        json_string(out, "message", diag->message);
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void put_sprite(struct text *out, const pzs_game *game, int object)
{
    pzs_image *image;
    out->failed |= pzs_draw_objects(game, &object, 1, 1, &image) != PZS_OK;
    json_open(out, "sprite", '[');
    for (int i = 0; image && i < image->width * image->height; i++) {
        const uint8_t *rgba = image->rgba + 4 * i;
        json_number(out, NULL, rgba[3] ? rgba[0] << 16 | rgba[1] << 8 | rgba[2] : -1);
    }
    json_close(out, ']');
    pzs_image_free(image);
}

static void put_objects(struct text *out, const pzs_game *game)
{
    json_open(out, "objects", '[');
    for (int object = 0; object < pzs_game_object_count(game); object++) {
        json_open(out, NULL, '{');
        json_string(out, "name", pzs_game_object_name(game, object));
        json_string(out, "label", pzs_game_object_written_name(game, object));
        json_number(out, "layer", pzs_game_object_layer(game, object));
        put_sprite(out, game, object);
        json_close(out, '}');
    }
    json_close(out, ']');
    json_string(out, "background", pzs_game_object_name(game, pzs_game_background(game)));
}

static void put_glyphs(struct text *out, const pzs_game *game)
{
    json_open(out, "glyphs", '[');
    for (int glyph = 0, count; glyph < pzs_game_glyph_count(game); glyph++) {
        const int *objects = pzs_game_glyph_objects(game, glyph, &count);
        json_open(out, NULL, '{');
        json_string(out, "text", pzs_game_glyph_text(game, glyph));
        json_open(out, "objects", '[');
        FOR_EACH_IN (object, objects, 0, count)
            json_string(out, NULL, pzs_game_object_name(game, *object));
        json_close(out, ']');
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void put_rules(struct text *out, const pzs_game *game)
{
    json_open(out, "rules", '[');
    for (int rule = 0; rule < pzs_game_rule_count(game); rule++) {
        json_open(out, NULL, '{');
        json_number(out, "line", pzs_game_rule_line(game, rule));
        json_string(out, "text", pzs_game_rule_text(game, rule));
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void put_options(struct text *out, const pzs_game *game)
{
    static const char *const options[] = {"again_interval",    "key_repeat_interval",
                                          "realtime_interval", "background_color",
                                          "noaction",          "noundo",
                                          "norestart",         "norepeat_action",
                                          "throttle_movement", "text_color",
                                          "nokeyboard",        "level_select"};
    static const char *const events[] = {"showmessage", "closemessage", "titlescreen", "startgame",
                                         "endgame"};
    json_open(out, "options", '{');
    for (int i = 0; i < COUNT_OF(options); i++)
        json_number(out, options[i], pzs_game_option(game, options[i]));
    json_close(out, '}');
    json_open(out, "sounds", '{');
    uint64_t seed;
    for (int i = 0; i < COUNT_OF(events); i++)
        if (pzs_game_sound(game, events[i], &seed))
            json_number(out, events[i], (double)seed);
    json_close(out, '}');
}

static void put_messages(struct text *out, const char *key, const pzs_game *game, int level)
{
    json_open(out, key, '[');
    for (int i = 0; pzs_game_message(game, level, i); i++)
        json_string(out, NULL, pzs_game_message(game, level, i));
    json_close(out, ']');
}

/* Gives their number of cells, or stops once that is too many. */
static int put_levels(struct text *out, const pzs_game *game)
{
    int cells = 0;
    json_open(out, "levels", '[');
    for (int level = 1; level <= pzs_game_level_count(game) && cells <= MAX_CELLS_SHOWN; level++) {
        pzs_board *board;
        if (pzs_board_new(game, level, &board) == PZS_OK)
            cells += pzs_board_width(board) * pzs_board_height(board);
        json_open(out, NULL, '{');
        json_number(out, "line", pzs_game_level_line(game, level));
        json_board(out, "board", board);
        uint64_t signature = 0;
        out->failed |= pzs_game_level_signature(game, level, &signature) != PZS_OK;
        json_hex(out, "signature", signature);
        put_messages(out, "messages", game, level);
        json_close(out, '}');
        pzs_board_free(board);
    }
    json_close(out, ']');
    return cells;
}

/* The order in which a player meets the messages and the levels. */
static void put_screens(struct text *out, const pzs_game *game)
{
    json_int(out, "first_screen", pzs_game_first_screen(game));
    json_open(out, "screens", '[');
    for (int i = 0;; i++) {
        pzs_screen screen = pzs_game_screen(game, i);
        if (!screen.message && !screen.level)
            break;
        json_open(out, NULL, '{');
        json_string(out, "message", screen.message);
        json_int(out, "level", screen.level);
        json_int(out, "next", screen.next);
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void put_fork_facts(struct text *out, const pzs_game *game)
{
    int width, height, screen;
    pzs_game_sprite_size(game, &width, &height);
    json_int(out, "sprite_width", width);
    json_int(out, "sprite_height", height);
    json_bool(out, "takes_clicks", pzs_game_mouse(game) & PZS_MOUSE_CLICKS);
    json_bool(out, "takes_drags", pzs_game_mouse(game) & PZS_MOUSE_DRAGS);
    json_open(out, "sections", '[');
    const char *name;
    for (int i = 0; (name = pzs_game_section(game, i, &screen)); i++) {
        json_open(out, NULL, '{');
        json_string(out, "name", name);
        json_int(out, "screen", screen);
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void put_game(struct request *request)
{
    const pzs_game *game = request->game;
    struct text *out = &request->reply;
    json_open(out, "game", '{');
    json_string(out, "title", pzs_game_title(game));
    json_string(out, "author", pzs_game_option_text(game, "author"));
    json_string(out, "homepage", pzs_game_option_text(game, "homepage"));
    put_screens(out, game);
    put_fork_facts(out, game);
    json_bool(out, "has_program", pzs_game_has_program(game));
    put_options(out, game);
    put_objects(out, game);
    put_glyphs(out, game);
    put_rules(out, game);
    int cells = put_levels(out, game);
    json_close(out, '}');
    check_cells(request, cells);
}

/* Of the program, if there is one. Gives whether there is a game. */
static bool diagnose(struct request *request, const char *text, const char *program)
{
    const pzs_source sources[] = {{PZS_SOURCE_GAME, text, strlen(text)},
                                  {PZS_SOURCE_PROGRAM, program, program ? strlen(program) : 0}};
    pzs_diags *diags = pzs_diags_new();
    pzs_status status =
        diags ? compile_for(request, sources, program ? 2 : 1, diags) : PZS_NO_MEMORY;
    if (request_check(request, status == PZS_UNPLAYABLE ? PZS_OK : status))
        put_diagnostics(&request->reply, diags, program != NULL);
    pzs_diags_free(diags);
    return !request->failed && request->game;
}

void describe_text(struct request *request, const char *text)
{
    if (diagnose(request, text, NULL))
        put_game(request);
}

void route_compile(struct request *request)
{
    const char *text = text_argument(request, "text");
    if (has_argument(request, "program"))
        diagnose(request, text, text_argument(request, "program"));
    else
        describe_text(request, text);
}
