/* What a game says and sounds outside its rules. */
#include "lang/game.h"
#include "pzs/player.h"

#include <string.h>

const char *pzs_game_message(const pzs_game *game, int level, int index)
{
    if (level < 1 || level > game->levels.count + 1 || index < 0)
        return NULL;
    int first = level > 1 ? game->levels.at[level - 2].messages_before : 0;
    int end = level <= game->levels.count ? game->levels.at[level - 1].messages_before
                                          : game->messages.count;
    return index < end - first ? game->messages.at[first + index] : NULL;
}

bool pzs_game_sound(const pzs_game *game, const char *event, uint64_t *seed)
{
    for (int i = game->event_sounds.count - 1; i >= 0; i--) {
        if (strcmp(game->event_sounds.at[i].event, event) == 0) {
            *seed = game->event_sounds.at[i].seed;
            return true;
        }
    }
    return false;
}
