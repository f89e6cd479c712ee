#include "engine/camera.h"

int first_player(const pzs_board *board)
{
    const struct selector *player = &board->game->player;
    for (int i = 0; player->objects.count && i < board_words(board); i++) {
        word cells = player->needs_all ? ~(word)0 : 0;
        FOR_EACH (object, player->objects) {
            word here = board_plane(board, *object)[i];
            cells = player->needs_all ? cells & here : cells | here;
        }
        if (cells)
            return i * 64 + lowest_bit(cells);
    }
    return -1;
}

static int screen_start(int player, int screen, int level, bool flicks)
{
    return flicks ? player / screen * screen : MAX(MIN(player - screen / 2, level - screen), 0);
}

void camera_follow(const pzs_board *board, pzs_view *view)
{
    camera_follow_with(&board->game->options, board, view);
}

void camera_follow_with(const struct options *options, const pzs_board *board, pzs_view *view)
{
    bool flicks = options->flickscreen.width > 0;
    struct screen screen = flicks ? options->flickscreen : options->zoomscreen;
    if (!screen.width) {
        flicks = options->smoothscreen.flicks;
        screen = options->smoothscreen.size;
    }
    if (!screen.width)
        view->x = view->y = 0;
    view->width = screen.width ? screen.width : board->width;
    view->height = screen.width ? screen.height : board->height;
    int cell = screen.width ? first_player(board) : -1;
    if (cell < 0)
        return;
    view->x = screen_start(cell / board->height, screen.width, board->width, flicks);
    view->y = screen_start(cell % board->height, screen.height, board->height, flicks);
}
