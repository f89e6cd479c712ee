#include "studio/games.h"

#include "pzs/edit.h"

#include <string.h>

pzs_status compile_for(struct request *request, const pzs_source *sources, int count,
                       pzs_diags *diags)
{
    for (; request->boards.count; request->boards.count--)
        pzs_board_free(VEC_LAST(request->boards));
    pzs_game_free(request->game);
    return pzs_compile_sources(sources, count, diags, &request->game);
}

const pzs_game *compile_strictly(struct request *request, const pzs_source *sources, int count,
                                 const char *second_name)
{
    pzs_diags *diags = pzs_diags_new();
    pzs_status status = diags ? compile_for(request, sources, count, diags) : PZS_NO_MEMORY;
    for (int i = 0; diags && i < pzs_diags_count(diags); i++) {
        const pzs_diag *diag = pzs_diags_at(diags, i);
        if (diag->is_error && diag->source)
            request_fail(request, STATUS_UNPROCESSABLE, "Line %d of %s: %s.", diag->line,
                         second_name, diag->message);
    }
    pzs_diags_free(diags);
    return request_check(request, status) ? request->game : NULL;
}

bool check_cells(struct request *request, int cells)
{
    return cells <= MAX_CELLS_SHOWN ||
           request_fail(request, STATUS_UNPROCESSABLE,
                        "The levels have more than the studio's limit of %d cells in all.",
                        MAX_CELLS_SHOWN);
}

const pzs_game *game_argument(struct request *request)
{
    const char *text = text_argument(request, "text");
    return compile_strictly(request, &(pzs_source){PZS_SOURCE_GAME, text, strlen(text)}, 1, "");
}

const pzs_game *game_with_program(struct request *request)
{
    if (!has_argument(request, "program"))
        return game_argument(request);
    const char *text = text_argument(request, "text"), *program = text_argument(request, "program");
    const pzs_source sources[] = {{PZS_SOURCE_GAME, text, strlen(text)},
                                  {PZS_SOURCE_PROGRAM, program, strlen(program)}};
    return compile_strictly(request, sources, COUNT_OF(sources), "the program");
}

int level_argument(struct request *request)
{
    return int_argument(request, "level", 1,
                        request->game ? pzs_game_level_count(request->game) : 1);
}

static pzs_board *keep_board(struct request *request, pzs_status status, pzs_board *board)
{
    if (status == PZS_OK)
        VEC_PUSH(&request->arena, request->boards, board);
    if (status == PZS_OK && (!request->boards.count || VEC_LAST(request->boards) != board))
        pzs_board_free(board);
    return request_check(request, status) ? board : NULL;
}

const pzs_board *level_board(struct request *request, int level)
{
    if (request->failed)
        return NULL;
    pzs_board *board;
    pzs_status status = pzs_board_new(request->game, level, &board);
    return keep_board(request, status, board);
}

static int_vec read_tile(struct request *request, const cJSON *names)
{
    int_vec objects = {0};
    FOR_EACH_ITEM (name, names) {
        const char *text = name->type == cJSON_String ? name->valuestring : "";
        int object = pzs_game_find_object(request->game, text);
        if (object < 0)
            request_fail(request, STATUS_UNPROCESSABLE, "The game has no object called '%s'.",
                         text);
        VEC_PUSH(&request->arena, objects, object);
    }
    return objects;
}

static bool fill_row(pzs_board *board, int y, const cJSON *row, const int_vec *tiles, int count)
{
    int x = 0, tile;
    FOR_EACH_ITEM (cell, row) {
        if (!tiles || !json_read_int(cell, 0, count - 1, &tile))
            return false;
        FOR_EACH (object, tiles[tile])
            pzs_board_set(board, x, y, *object, true);
        x++;
    }
    return x == pzs_board_width(board);
}

const pzs_board *read_board(struct request *request, const cJSON *json)
{
    const cJSON *rows = json_field(json, "rows");
    VEC(int_vec) tiles = {0};
    FOR_EACH_ITEM (names, json_field(json, "tiles")) {
        int_vec tile = read_tile(request, names);
        VEC_PUSH(&request->arena, tiles, tile);
    }
    pzs_board *board;
    pzs_status status = pzs_board_blank(request->game, rows ? json_count(rows->child) : 0,
                                        json_count(rows), &board);
    if (status == PZS_BAD_ARGUMENT)
        request_fail(request, STATUS_BAD_REQUEST, "A board needs from 1 to 1048576 cells.");
    board = keep_board(request, status, board);
    int y = 0;
    FOR_EACH_ITEM (row, board ? rows : NULL)
        if (!fill_row(board, y++, row, tiles.at, tiles.count))
            request_fail(request, STATUS_BAD_REQUEST,
                         "A board's rows must be equally long, and list places in its tiles.");
    return request->failed ? NULL : board;
}

const bool *frozen_argument(struct request *request, const pzs_board *board)
{
    const cJSON *cells = json_field(request->arguments, "frozen");
    if (!board || !cells)
        return NULL;
    int area = pzs_board_width(board) * pzs_board_height(board), index;
    bool *frozen = ARENA_NEW(&request->arena, bool, area);
    FOR_EACH_ITEM (cell, frozen ? cells : NULL) {
        if (json_read_int(cell, 0, area - 1, &index))
            frozen[index] = true;
        else
            request_fail(request, STATUS_BAD_REQUEST, "'frozen' must list cells of the level.");
    }
    return request_check(request, PZS_OK) ? frozen : NULL;
}
