/* The public view of a compiled game. */
#include "lang/game.h"

void pzs_game_free(pzs_game *game)
{
    if (game)
        arena_release(&game->arena);
    memory_free(game);
}

const char *pzs_game_title(const pzs_game *game)
{
    return game->options.title;
}

int pzs_game_level_count(const pzs_game *game)
{
    return game->levels.count;
}

int pzs_game_level_line(const pzs_game *game, int level)
{
    return level >= 1 && level <= game->levels.count ? game->levels.at[level - 1].line : 0;
}

int pzs_game_object_count(const pzs_game *game)
{
    return game->objects.count;
}

const char *pzs_game_object_name(const pzs_game *game, int object)
{
    return object >= 0 && object < game->objects.count ? game->objects.at[object].name : NULL;
}
