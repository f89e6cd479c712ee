/* The public view of a compiled game. */
#include "lang/game.h"

#include "base/hash.h"

#include <string.h>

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

uint64_t pzs_game_level_fingerprint(const pzs_game *game, int number)
{
    if (number < 1 || number > game->levels.count)
        return 0;
    const struct level *level = &game->levels.at[number - 1];
    uint64_t hash = (uint64_t)level->width;
    for (int cell = 0; cell < level->width * level->height && level->cells[cell] >= 0; cell++) {
        uint64_t names = 0; /* A sum, so that their order does not matter. */
        FOR_EACH (object, game->glyphs.at[level->cells[cell]].objects) {
            const char *name = game->objects.at[*object].name;
            names += strcmp(name, "background") == 0 ? 0 : hash_bytes(name, strlen(name));
        }
        hash = hash_step(hash, names);
    }
    return hash;
}

int pzs_game_object_count(const pzs_game *game)
{
    return game->objects.count;
}

const char *pzs_game_object_name(const pzs_game *game, int object)
{
    return object >= 0 && object < game->objects.count ? game->objects.at[object].name : NULL;
}

int pzs_game_rule_count(const pzs_game *game)
{
    return game->written_rules.count;
}

int pzs_game_rule_line(const pzs_game *game, int rule)
{
    return rule >= 0 && rule < game->written_rules.count ? game->written_rules.at[rule].line : 0;
}

const char *pzs_game_rule_text(const pzs_game *game, int rule)
{
    return pzs_game_rule_line(game, rule) ? game->written_rules.at[rule].text : NULL;
}

pzs_status pzs_game_without_rule(const pzs_game *game, int rule, pzs_game **out)
{
    *out = NULL;
    int line = pzs_game_rule_line(game, rule);
    pzs_game *copy = line ? memory_new(1, sizeof *copy) : NULL;
    if (!copy)
        return line ? PZS_NO_MEMORY : PZS_BAD_ARGUMENT;
    *copy = *game;
    copy->arena = (struct arena){0};
    struct code *code = &copy->code;
    memset(&code->rules, 0, sizeof code->rules);
    memset(&code->groups, 0, sizeof code->groups);
    FOR_EACH (from, game->code.groups) {
        struct group group = *from;
        group.first_rule = code->rules.count;
        FOR_EACH_RULE (kept, &game->code, from)
            if (kept->line != line)
                VEC_PUSH(&copy->arena, code->rules, *kept);
        group.rule_count = code->rules.count - group.first_rule;
        VEC_PUSH(&copy->arena, code->groups, group);
    }
    if (copy->arena.failed) {
        pzs_game_free(copy);
        return PZS_NO_MEMORY;
    }
    *out = copy;
    return PZS_OK;
}

bool pzs_game_has_program(const pzs_game *game)
{
    return game->has_transformer;
}
