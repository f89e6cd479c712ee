/* Changes to a text's levels. The reply has the new text, and describes it as `compile` does. */
#include "pzs/edit.h"
#include "studio/games.h"
#include "studio/routes.h"

#include <string.h>

static void reply_with_edit(struct request *request, pzs_status status, char *text)
{
    if (status == PZS_BAD_ARGUMENT)
        request_fail(request, STATUS_UNPROCESSABLE,
                     "The text would not be read back as these levels. Mend its errors, or make "
                     "this change in the source.");
    if (request_check(request, status)) {
        json_string(&request->reply, "text", text);
        describe_text(request, text);
    }
    pzs_string_free(text);
}

void route_splice(struct request *request)
{
    const pzs_game *game = game_argument(request);
    if (!game)
        return;
    int count = pzs_game_level_count(game), first = int_argument(request, "first", 1, count + 1),
        removed = int_argument(request, "removed", 0, count + 1 - first);
    FOR_EACH_ITEM (board, json_field(request->arguments, "boards"))
        if (!read_board(request, board))
            break;
    if (request->failed)
        return;
    char *text;
    size_t length;
    pzs_status status = pzs_game_splice_with_messages(game, first, removed,
                                                      (const pzs_board *const *)request->boards.at,
                                                      request->boards.count, &text, &length);
    reply_with_edit(request, status, text);
}

void route_reorder(struct request *request)
{
    const pzs_game *game = game_argument(request);
    if (!game)
        return;
    int level = level_argument(request),
        to = int_argument(request, "to", 1, pzs_game_level_count(game));
    char *text;
    size_t length;
    pzs_status status = pzs_game_move_with_messages(game, level, to, &text, &length);
    reply_with_edit(request, status, text);
}

static void compile_collection(struct request *request)
{
    const char *text = text_argument(request, "text");
    size_t length;
    const char *file = bytes_from_hex(request, text_argument(request, "file"), &length);
    const pzs_source sources[] = {{PZS_SOURCE_GAME, text, strlen(text)},
                                  {PZS_SOURCE_LEVELS, file, length}};
    compile_strictly(request, sources, COUNT_OF(sources), "the file");
}

void route_import(struct request *request)
{
    compile_collection(request);
    if (request->failed)
        return;
    int cells = 0;
    json_open(&request->reply, "boards", '[');
    for (int level = 1; level <= pzs_game_level_count(request->game); level++) {
        const pzs_board *board = level_board(request, level);
        if (!board ||
            !check_cells(request, cells += pzs_board_width(board) * pzs_board_height(board)))
            return;
        json_board(&request->reply, NULL, board);
    }
    json_close(&request->reply, ']');
}
