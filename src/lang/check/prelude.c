/* The options before the first section. */
#include "lang/check/palette.h"
#include "lang/compiler.h"
#include "pzs/player.h"

#include <string.h>

enum option_kind { FLAG, TEXT, COLOUR, SECONDS, SCREEN, PALETTE, UNUSED_FLAG, UNUSED_TEXT };

#define FIELD(name) offsetof(struct options, name)

static const struct option_type {
    const char *name;
    enum option_kind kind;
    size_t field;
} option_types[] = {
    /* The palette comes first, since colours depend on it. */
    {"color_palette", PALETTE, FIELD(palette)},
    {"title", TEXT, FIELD(title)},
    {"author", TEXT, FIELD(author)},
    {"homepage", TEXT, FIELD(homepage)},
    {"background_color", COLOUR, FIELD(background_colour)},
    {"text_color", COLOUR, FIELD(text_colour)},
    {"again_interval", SECONDS, FIELD(again_interval)},
    {"key_repeat_interval", SECONDS, FIELD(key_repeat_interval)},
    {"realtime_interval", SECONDS, FIELD(realtime_interval)},
    {"flickscreen", SCREEN, FIELD(flickscreen)},
    {"zoomscreen", SCREEN, FIELD(zoomscreen)},
    {"run_rules_on_level_start", FLAG, FIELD(run_rules_on_level_start)},
    {"require_player_movement", FLAG, FIELD(require_player_movement)},
    {"noaction", FLAG, FIELD(noaction)},
    {"noundo", FLAG, FIELD(noundo)},
    {"norestart", FLAG, FIELD(norestart)},
    {"norepeat_action", FLAG, FIELD(norepeat_action)},
    {"throttle_movement", FLAG, FIELD(throttle_movement)},
    {"scanline", FLAG, FIELD(scanline)},
    {"debug", UNUSED_FLAG, 0},
    {"verbose_logging", UNUSED_FLAG, 0},
    {"youtube", UNUSED_TEXT, 0},
};

static const struct option_type *find_option(const char *name)
{
    for (int i = 0; i < COUNT_OF(option_types); i++)
        if (strcmp(option_types[i].name, name) == 0)
            return &option_types[i];
    return NULL;
}

static bool read_screen(const char *text, struct screen *screen)
{
    double width = read_decimal(&text);
    if (*text != 'x')
        return false;
    text += 1 + strspn(text + 1, " ");
    double height = read_decimal(&text);
    if (*text || !(width >= 1 && height >= 1))
        return false;
    *screen = (struct screen){(int)MIN(width, MAX_LEVEL_CELLS), (int)MIN(height, MAX_LEVEL_CELLS)};
    return true;
}

static void apply_option(struct compiler *compiler, const struct option_type *type,
                         const struct option_node *node)
{
    struct options *options = &compiler->game->options;
    struct report *report = &compiler->report;
    void *field = (char *)options + type->field;
    const char *value = name_text(compiler, node->value.name);
    struct span at = node->value.at;
    switch (type->kind) {
    case FLAG:
        *(bool *)field = true;
        break;
    case TEXT:
        *(const char **)field = source_copy(&compiler->source, &compiler->game->arena, at);
        break;
    case COLOUR:
        if (palette_colour(options->palette, value) == COLOUR_UNKNOWN)
            report_bad_colour(report, at, value);
        else
            *(int32_t *)field = palette_colour(options->palette, value);
        break;
    case SECONDS:
        *(double *)field = read_decimal(&value);
        if (*value)
            report_warning(report, at, "expected a number of seconds, such as 0.1");
        break;
    case SCREEN:
        if (!read_screen(value, field))
            report_warning(report, at, "ignored: expected a size such as 20x15");
        break;
    case PALETTE:
        if (palette_find(value) < 0)
            report_bad_palette(report, at, value);
        else
            options->palette = palette_find(value);
        break;
    default:
        break;
    }
}

static void check_option(struct compiler *compiler, const struct option_type *type)
{
    int name = names_find(&compiler->names, type->name);
    bool is_flag = type->kind == FLAG || type->kind == UNUSED_FLAG;
    const struct option_node *last = NULL;
    FOR_EACH (node, compiler->tree.options) {
        if (node->key.name != name)
            continue;
        if (!is_flag && !node->value.name) {
            report_error(&compiler->report, node->key.at, "'%s' needs a value", type->name);
            continue;
        }
        if (is_flag && node->value.name)
            report_warning(&compiler->report, node->value.at, "'%s' takes no value", type->name);
        if (last)
            report_warning(&compiler->report, node->key.at, "'%s' is given again; the last counts",
                           type->name);
        if (last && type->kind == PALETTE)
            apply_option(compiler, type, last);
        last = node;
    }
    if (last)
        apply_option(compiler, type, last);
}

static void check_is_known(struct compiler *compiler, struct token key)
{
    struct suggestion suggestion = {.misspelt = name_text(compiler, key.name)};
    if (find_option(suggestion.misspelt))
        return;
    for (int i = 0; i < COUNT_OF(option_types); i++)
        suggestion_offer(&suggestion, option_types[i].name);
    suggestion_offer(&suggestion, "objects");
    report_error(&compiler->report, key.at, "there is no option '%s'%s", suggestion.misspelt,
                 suggestion_phrase(&suggestion));
}

void check_prelude(struct compiler *compiler)
{
    struct options *options = &compiler->game->options;
    *options = (struct options){.title = "",
                                .author = "",
                                .homepage = "",
                                .palette = DEFAULT_PALETTE,
                                .text_colour = 0xffffff,
                                .again_interval = 0.15,
                                .key_repeat_interval = 0.15};
    FOR_EACH (node, compiler->tree.options)
        if (!report_is_full(&compiler->report))
            check_is_known(compiler, node->key);
    for (int i = 0; i < COUNT_OF(option_types); i++)
        check_option(compiler, &option_types[i]);
    options->is_realtime = options->realtime_interval > 0;
}

double pzs_game_option(const pzs_game *game, const char *name)
{
    const struct option_type *type = find_option(name);
    if (!type)
        return 0;
    const void *field = (const char *)&game->options + type->field;
    if (type->kind == FLAG)
        return *(const bool *)field;
    if (type->kind == COLOUR)
        return *(const int32_t *)field;
    return type->kind == SECONDS ? *(const double *)field : 0;
}

const char *pzs_game_option_text(const pzs_game *game, const char *name)
{
    const struct option_type *type = find_option(name);
    if (!type || type->kind != TEXT)
        return NULL;
    return *(const char *const *)((const char *)&game->options + type->field);
}
