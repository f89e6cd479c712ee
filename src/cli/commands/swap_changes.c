/* Turns --replace, --without and --add into the variant file that says the same. */
#include "cli/cli.h"
#include "cli/commands/swap.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The line's number, or 0 after a complaint. */
static int put_line(const struct flag_use *use, const pzs_game *game, const char *game_name,
                    struct text *changes)
{
    char *end, *quoted = NULL;
    long line = strtol(use->values[0], &end, 10);
    if (*end || line < 1 || line > INT_MAX) {
        complain("--%s needs the number of a line, not '%s'", use->name, use->values[0]);
        return 0;
    }
    if (pzs_game_quote_line(game, (int)line, &quoted) == PZS_BAD_ARGUMENT) {
        int rules = pzs_game_rule_count(game);
        complain("%s:%ld: this line holds no rule, win condition, layer, legend line or option",
                 game_name, line);
        if (rules)
            complain("the game's rules are on lines %d to %d", pzs_game_rule_line(game, 0),
                     pzs_game_rule_line(game, rules - 1));
        return 0;
    }
    text_printf(changes, "%s %s\n", use->name, (char *)or_exit(quoted));
    pzs_string_free(quoted);
    return (int)line;
}

/* Each line of the text follows the verb. False, after a complaint, if it has none. */
static bool put_rules(const struct flag_use *use, const char *verb, const char *rules,
                      struct text *changes)
{
    size_t before = changes->length;
    while (*(rules += strspn(rules, " \t\r\n"))) {
        int length = (int)strcspn(rules, "\r\n");
        text_printf(changes, "%-7s %.*s\n", verb, length, rules);
        rules += length;
    }
    if (changes->length == before)
        complain("--%s needs a rule, not an empty text", use->name);
    return changes->length > before;
}

static bool is_rule_line(const pzs_game *game, int line)
{
    for (int rule = 0; rule < pzs_game_rule_count(game); rule++)
        if (pzs_game_rule_line(game, rule) == line)
            return true;
    return false;
}

bool changes_from_flags(const struct flag_uses *uses, const pzs_game *game, const char *game_name,
                        struct text *changes, struct ruleset *ruleset, struct arena *arena)
{
    struct text name = {0};
    bool is_sound = true;
    text_put(changes, "CHANGES\n");
    for (int i = 0; i < uses->count && is_sound; i++) {
        const struct flag_use *use = &uses->at[i];
        text_put(changes, "\n");
        text_put(&name, i ? ", " : "");
        if (strcmp(use->name, "add") == 0) {
            is_sound = put_rules(use, "add", use->values[0], changes);
            text_put(&name, "added rule");
            continue;
        }
        int line = put_line(use, game, game_name, changes);
        bool replaces = strcmp(use->name, "replace") == 0;
        is_sound = line && (!replaces || put_rules(use, "with", use->values[1], changes));
        text_printf(&name, replaces ? "new line %d" : "without line %d", line);
        ruleset->rule_line = !replaces && uses->count == 1 && is_rule_line(game, line) ? line : 0;
    }
    or_exit(changes->failed || name.failed ? NULL : changes);
    ruleset->name = or_exit(arena_string(arena, name.bytes, name.length));
    text_release(&name);
    return is_sound;
}
