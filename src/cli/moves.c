#include "cli/moves.h"

#include "cli/output.h"

#include <string.h>

bool check_moves(const struct usage *usage, const char *moves)
{
    size_t good = strspn(moves, MOVE_LETTERS MOVE_BLANKS);
    if (moves[good])
        usage_error(usage, "character %zu of --moves is not one of u d l r x t z s", good + 1);
    return !moves[good];
}

void complain_of_move(const pzs_game *game, const char *name, int level, int turn, char move,
                      pzs_status status)
{
    int line = pzs_game_level_line(game, level);
    if (turn)
        complain("%s:%d: level %d stops at move %d (%c): %s", name, line, level, turn, move,
                 pzs_status_text(status));
    else
        complain("%s:%d: level %d cannot start: %s", name, line, level, pzs_status_text(status));
}
