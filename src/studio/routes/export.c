/* The game as a web page. */
#include "pzs/player.h"
#include "studio/games.h"
#include "studio/routes.h"

void route_export(struct request *request)
{
    const pzs_game *game = game_argument(request);
    const char *player = text_argument(request, "player");
    if (request->failed)
        return;
    char *page;
    size_t length;
    pzs_status status = pzs_game_export(game, player, &page, &length);
    if (status == PZS_BAD_ARGUMENT)
        request_fail(request, STATUS_UNPROCESSABLE, "'player' is not the page of pzs's player.");
    if (request_check(request, status))
        json_string(&request->reply, "page", page);
    pzs_string_free(page);
}
