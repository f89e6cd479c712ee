/* The commands among a fork's levels: `section`, `level`, `title`, `goto` and `link`.
 *
 * Each message and each level is a screen, numbered in the order of the file. A command stands
 * before some screen. A `goto` among the levels takes up no screen: it is followed here, so that
 * each screen knows the one that comes after it. */
#include "lang/compiler.h"

#include <string.h>

enum { UNSEEN = -2, ON_PATH = -3 };

struct script {
    struct compiler *compiler;
    int screen_count;
    const char **texts; /* By command. */
    int *targets;       /* By command: for a `goto`, the screen at which it ends up. */
};

static bool is_command(const struct script *script, int index, const char *keyword)
{
    const struct compiler *compiler = script->compiler;
    return strcmp(name_text(compiler, compiler->tree.commands.at[index].key.name), keyword) == 0;
}

static int find_command(const struct script *script, const char *keyword, const char *text)
{
    for (int i = 0; i < script->compiler->tree.commands.count; i++)
        if (is_command(script, i, keyword) && strcasecmp(script->texts[i], text) == 0)
            return i;
    return -1;
}

/* The first `goto` from command `index` on that stands before this screen; or -1. */
static int goto_before(const struct script *script, int index, int screen)
{
    const struct tree *tree = &script->compiler->tree;
    for (; index < tree->commands.count && tree->commands.at[index].screen <= screen; index++)
        if (tree->commands.at[index].screen == screen && is_command(script, index, "goto"))
            return index;
    return -1;
}

static int enter_section(struct script *script, const char *name, struct span at);

static int follow_goto(struct script *script, int index)
{
    struct span at = script->compiler->tree.commands.at[index].text;
    if (script->targets[index] == ON_PATH) {
        report_error(&script->compiler->report, at, "this 'goto' leads back to itself");
        return script->screen_count;
    }
    if (script->targets[index] == UNSEEN) {
        script->targets[index] = ON_PATH;
        script->targets[index] = enter_section(script, script->texts[index], at);
    }
    return script->targets[index];
}

static int enter_after(struct script *script, int index)
{
    int screen = script->compiler->tree.commands.at[index].screen;
    int jump = goto_before(script, index, screen);
    return jump < 0 ? screen : follow_goto(script, jump);
}

static int enter_section(struct script *script, const char *name, struct span at)
{
    int index = find_command(script, "section", name);
    if (index >= 0)
        return enter_after(script, index);
    if (!script->compiler->has_level_file)
        report_error(&script->compiler->report, at, "there is no section '%s'", name);
    return script->screen_count;
}

/* A link may also lead to a level, by its name or as "Level 3". */
static int link_target(struct script *script, const char *name, struct span at)
{
    const pzs_game *game = script->compiler->game;
    if (find_command(script, "section", name) >= 0)
        return enter_section(script, name, at);
    const char *digits =
        strncmp(name, "Level ", strlen("Level ")) == 0 ? name + strlen("Level ") : "";
    double number = read_decimal(&digits);
    for (int i = 0; i < game->levels.count; i++) {
        const struct level *level = &game->levels.at[i];
        if (level->title ? strcmp(level->title, name) == 0 : number == i + 1)
            return i + level->messages_before;
    }
    report_error(&script->compiler->report, at, "there is no section or level '%s'", name);
    return script->screen_count;
}

static void read_link(struct script *script, int index)
{
    struct compiler *compiler = script->compiler;
    const struct command_node *node = &compiler->tree.commands.at[index];
    const struct symbol *symbol = &compiler->symbols[node->object.name];
    if (symbol->objects.count != 1) {
        report_error(&compiler->report, node->key.at,
                     "'link' needs one object, and then the section or level that it leads to");
        return;
    }
    VEC_PUSH(&compiler->game->arena, compiler->game->links,
             (struct link){symbol->objects.at[0], node->screen,
                           link_target(script, script->texts[index], node->text)});
}

static void name_levels(struct script *script)
{
    struct compiler *compiler = script->compiler;
    pzs_game *game = compiler->game;
    const char *section = NULL;
    for (int i = 0, next = 0; i < game->levels.count; i++) {
        struct level *level = &game->levels.at[i];
        for (; next < compiler->tree.commands.count &&
               compiler->tree.commands.at[next].screen <= i + level->messages_before;
             next++) {
            section = is_command(script, next, "section") ? script->texts[next] : section;
            level->title = is_command(script, next, "level") ? script->texts[next] : level->title;
        }
        level->section = section;
    }
}

static void read_command(struct script *script, int index)
{
    struct compiler *compiler = script->compiler;
    pzs_game *game = compiler->game;
    const struct command_node *node = &compiler->tree.commands.at[index];
    if (is_command(script, index, "section"))
        VEC_PUSH(&game->arena, game->sections,
                 (struct game_section){script->texts[index], enter_after(script, index)});
    else if (is_command(script, index, "link"))
        read_link(script, index);
    else if (is_command(script, index, "input"))
        report_fatal(
            &compiler->report, node->key.at,
            "pzs lacks the level command 'input' of PuzzleScript Next; give those moves to "
            "'pzs run' instead");
    else if (is_command(script, index, "goto") && goto_before(script, 0, node->screen) == index)
        VEC_PUSH(&game->arena, game->jumps,
                 (struct jump){node->screen, follow_goto(script, index)});
    else if (is_command(script, index, "goto"))
        follow_goto(script, index);
}

void link_screens(struct compiler *compiler)
{
    pzs_game *game = compiler->game;
    int count = compiler->tree.commands.count;
    if (count > MAX_LEVEL_COMMANDS) {
        report_fatal(&compiler->report, compiler->tree.commands.at[MAX_LEVEL_COMMANDS].key.at,
                     "the levels have more than the limit of %d commands", MAX_LEVEL_COMMANDS);
        return;
    }
    struct script script = {compiler, game->levels.count + game->messages.count,
                            ARENA_NEW(compiler->arena, const char *, count + 1),
                            ARENA_NEW(compiler->arena, int, count + 1)};
    for (int i = 0; i < count && !compiler->arena->failed; i++) {
        script.texts[i] =
            source_copy(&compiler->source, &game->arena, compiler->tree.commands.at[i].text);
        script.targets[i] = UNSEEN;
    }
    if (compiler->arena->failed || game->arena.failed)
        return;
    name_levels(&script);
    for (int i = 0; i < count; i++)
        read_command(&script, i);
    FOR_EACH (jump, compiler->gotos)
        jump->effects->screen = enter_section(&script, jump->effects->section, jump->at);
}
