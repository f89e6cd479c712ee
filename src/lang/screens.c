/* The public view of what the forks add to a game. */
#include "lang/game.h"
#include "pzs/forks.h"

pzs_dialect pzs_game_dialect(const pzs_game *game)
{
    return game->is_fork ? PZS_DIALECT_NEXT : PZS_DIALECT_ORIGINAL;
}

void pzs_game_sprite_size(const pzs_game *game, int *width, int *height)
{
    *width = game->options.sprite_size.width;
    *height = game->options.sprite_size.height;
}

unsigned pzs_game_mouse(const pzs_game *game)
{
    return (game_has_mouse(game) ? PZS_MOUSE_CLICKS : 0U) |
           (game_has_drags(game) ? PZS_MOUSE_DRAGS : 0U);
}

static int arrive_at(const pzs_game *game, int screen)
{
    FOR_EACH (jump, game->jumps)
        if (jump->from == screen)
            return jump->to;
    return screen;
}

int pzs_game_first_screen(const pzs_game *game)
{
    return arrive_at(game, 0);
}

int pzs_game_level_screen(const pzs_game *game, int level)
{
    return level < 1 || level > game->levels.count
               ? -1
               : level - 1 + game->levels.at[level - 1].messages_before;
}

pzs_screen pzs_game_screen(const pzs_game *game, int screen)
{
    if (screen < 0 || screen >= game->levels.count + game->messages.count)
        return (pzs_screen){.next = screen};
    int levels_before = 0;
    for (int end = game->levels.count; levels_before < end;) {
        int middle = (levels_before + end) / 2;
        if (pzs_game_level_screen(game, middle + 1) < screen)
            levels_before = middle + 1;
        else
            end = middle;
    }
    pzs_screen result = {.next = arrive_at(game, screen + 1)};
    if (pzs_game_level_screen(game, levels_before + 1) == screen)
        result.level = levels_before + 1;
    else
        result.message = game->messages.at[screen - levels_before];
    return result;
}

const char *pzs_game_level_name(const pzs_game *game, int level)
{
    if (level < 1 || level > game->levels.count)
        return NULL;
    const struct level *entry = &game->levels.at[level - 1];
    return entry->title ? entry->title : entry->section;
}

const char *pzs_game_section(const pzs_game *game, int section, int *screen)
{
    if (section < 0 || section >= game->sections.count)
        return NULL;
    *screen = game->sections.at[section].screen;
    return game->sections.at[section].name;
}
