/* The words that the forks add to a rule, outside its brackets. They are taken out of the node
 * before it is read, so the reader knows only the reference's. */
#include "lang/check/tags.h"
#include "lang/rules/rule.h"
#include "pzs/player.h"

#include <string.h>

void add_command(struct rule *rule, int command)
{
    if (!(rule->command_bits >> command & 1))
        rule->commands[rule->command_count++] = (uint8_t)command;
    rule->command_bits |= 1U << command;
}

static bool take_prefix(struct compiler *compiler, struct token token, struct source_rule *rule)
{
    const char *text = name_text(compiler, token.name);
    const struct tag *tag = find_tag(compiler, text);
    if (token.name == KW_GLOBAL)
        rule->is_global = true;
    else if (token.name == KW_ONCE)
        compiler->game->has_once = rule->common.is_once = true;
    else if (tag && !tag->from && token.name != KW_HORIZONTAL && token.name != KW_VERTICAL)
        VEC_PUSH(compiler->arena, rule->prefixes, token.name);
    else
        return false;
    return true;
}

static bool is_further_sound(const char *text)
{
    return strncmp(text, "sfx", 3) == 0 && text[3] && !text[3 + strspn(text + 3, "0123456789")];
}

/* False if the word is none of the commands that only a player notices. */
static bool read_effect(struct compiler *compiler, struct token token, struct token argument,
                        struct rule_effects *effects)
{
    pzs_game *game = compiler->game;
    const char *text = name_text(compiler, token.name);
    uint64_t seed;
    if (strcmp(text, "status") == 0) {
        effects->status = source_copy(&compiler->source, &game->arena, argument.at);
    } else if (has_word(CHANGEABLE_OPTIONS, text)) {
        read_option_change(compiler, (struct option_node){token, argument}, &effects->change);
    } else if (strncmp(text, "afx", 3) == 0) {
        note_simplified(compiler, token.at);
    } else if (token.name < KEYWORD_COUNT || !is_further_sound(text)) {
        return false;
    } else if (pzs_game_sound(game, text, &seed)) {
        VEC_PUSH(&game->arena, effects->sounds, seed);
    }
    return true;
}

/* How many items the command takes up; 0 if it is none of the forks'. */
static int take_command(struct compiler *compiler, const struct rule_node *node, int index,
                        struct source_rule *rule, struct rule_effects *effects)
{
    static const int commands[][2] = {{KW_UNDO, COMMAND_UNDO},
                                      {KW_NOSAVE, COMMAND_NOSAVE},
                                      {KW_QUIT, COMMAND_QUIT},
                                      {KW_LINK, COMMAND_LINK}};
    struct token token = node->items.at[index].token, argument = VEC_LAST(node->items).token;
    const char *text = name_text(compiler, token.name);
    bool has_argument = index + 2 == node->items.count &&
                        has_word(" status log goto gosub" CHANGEABLE_OPTIONS, text);
    if (!has_argument && compiler->symbols[token.name].is_declared)
        return 0;
    for (int i = 0; i < COUNT_OF(commands); i++) {
        if (token.name == commands[i][0]) {
            add_command(&rule->common, commands[i][1]);
            compiler->game->has_exits |= token.name != KW_NOSAVE;
            return 1;
        }
    }
    if (has_argument && token.name == KW_GOSUB) {
        rule->gosub = argument;
        add_command(&rule->common, COMMAND_GOSUB);
    } else if (has_argument && token.name == KW_GOTO) {
        effects->section = source_copy(&compiler->source, &compiler->game->arena, argument.at);
        VEC_PUSH(compiler->arena, compiler->gotos, (struct pending_goto){effects, argument.at});
        add_command(&rule->common, COMMAND_GOTO);
        compiler->game->has_exits = true;
    } else if (has_argument && strcmp(text, "log") == 0) {
        rule->logs = true; /* It concerns Next's console. */
    } else if (read_effect(compiler, token, has_argument ? argument : (struct token){0}, effects)) {
        add_command(&rule->common, COMMAND_EFFECTS);
    } else {
        return 0;
    }
    return 1 + has_argument;
}

void take_fork_words(struct compiler *compiler, struct rule_node *node, struct source_rule *rule)
{
    struct rule_effects *effects = NULL;
    bool in_prefix = true, is_after_arrow = false;
    int kept = 0;
    for (int i = 0; i < node->items.count;) {
        struct rule_item item = node->items.at[i];
        in_prefix &= !item.cells.count;
        is_after_arrow |= item.token.name == KW_ARROW;
        int taken = in_prefix && take_prefix(compiler, item.token, rule);
        if (!taken && is_after_arrow && !item.cells.count && item.token.name >= KW_UNDO &&
            item.token.name != KW_ARROW) {
            effects = effects ? effects : ARENA_NEW(&compiler->game->arena, struct rule_effects, 1);
            taken = effects ? take_command(compiler, node, i, rule, effects) : 0;
        }
        if (!taken)
            node->items.at[kept++] = item;
        i += MAX(taken, 1);
    }
    node->items.count = kept;
    rule->common.effects = effects;
}
