/* The public view of a game's objects and glyphs, for editors. */
#include "lang/game.h"
#include "pzs/edit.h"

#include <string.h>

int pzs_game_find_object(const pzs_game *game, const char *name)
{
    FOR_EACH (object, game->objects)
        if (strcmp(object->name, name) == 0)
            return (int)(object - game->objects.at);
    return -1;
}

const char *pzs_game_object_written_name(const pzs_game *game, int object)
{
    return pzs_game_object_name(game, object) ? game->objects.at[object].written_name : NULL;
}

int pzs_game_object_layer(const pzs_game *game, int object)
{
    return pzs_game_object_name(game, object) ? game->objects.at[object].layer : -1;
}

int pzs_game_background(const pzs_game *game)
{
    return game->background;
}

int pzs_game_glyph_count(const pzs_game *game)
{
    return game->glyphs.count;
}

const char *pzs_game_glyph_text(const pzs_game *game, int glyph)
{
    return glyph >= 0 && glyph < game->glyphs.count ? game->glyphs.at[glyph].text : NULL;
}

const int *pzs_game_glyph_objects(const pzs_game *game, int glyph, int *count)
{
    bool exists = glyph >= 0 && glyph < game->glyphs.count;
    *count = exists ? game->glyphs.at[glyph].objects.count : 0;
    return exists ? game->glyphs.at[glyph].objects.at : NULL;
}
