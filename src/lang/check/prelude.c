/* The options before the first section. */
#include "lang/check/palette.h"
#include "lang/compiler.h"
#include "pzs/player.h"

#include <string.h>

enum option_kind {
    FLAG,
    TEXT,
    COLOUR,
    SECONDS,
    SCREEN,
    PALETTE,
    UNUSED_FLAG,
    UNUSED_TEXT,
    /* The forks' own kinds. */
    RADIUS,
    SPRITE_SIZE,
    SMOOTH_SCREEN,
    OPEN,      /* It may have a value. Some other pass reads it, or it changes nothing here. */
    DECORATION /* Likewise, but a player of Next would see it. */
};

enum { MOST_COLOUR_CHANGES = 256 }; /* A palette has 24 names. */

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
    /* From here on, the forks'. */
    {"case_sensitive", FLAG, FIELD(case_sensitive)},
    {"level_select", FLAG, FIELD(level_select)},
    {"local_radius", RADIUS, FIELD(local_radius)},
    {"mouse_clicks", FLAG, FIELD(mouse_clicks)},
    {"nokeyboard", FLAG, FIELD(nokeyboard)},
    {"runtime_metadata_twiddling", FLAG, FIELD(runtime_metadata_twiddling)},
    {"skip_title_screen", FLAG, FIELD(skip_title_screen)},
    {"smoothscreen", SMOOTH_SCREEN, FIELD(smoothscreen)},
    {"sprite_size", SPRITE_SIZE, FIELD(sprite_size)},
    {"status_line", FLAG, FIELD(status_line)},
    {"mouse_drag", OPEN, 0},
    {"mouse_left", OPEN, 0},
    {"mouse_rdrag", OPEN, 0},
    {"mouse_right", OPEN, 0},
    {"mouse_rup", OPEN, 0},
    {"mouse_up", OPEN, 0},
    {"debug_switch", OPEN, 0},
    {"export_options", OPEN, 0},
    {"game_uri", OPEN, 0},
    {"puzzlescript", OPEN, 0},
    {"runtime_metadata_twiddling_debug", OPEN, 0},
    {"sitelock_hostname_whitelist", OPEN, 0},
    {"sitelock_origin_whitelist", OPEN, 0},
    {"smoothscreen_debug", OPEN, 0},
    {"level_title_style", OPEN, 0},
    {"show_level_title_in_menu", OPEN, 0},
    {"allow_undo_level", DECORATION, 0},
    {"animate_interval", DECORATION, 0},
    {"author_color", DECORATION, 0},
    {"auto_level_titles", DECORATION, 0},
    {"continue_is_level_select", DECORATION, 0},
    {"custom_font", DECORATION, 0},
    {"enable_pause", DECORATION, 0},
    {"font_size", DECORATION, 0},
    {"keyhint_color", DECORATION, 0},
    {"level_select_lock", DECORATION, 0},
    {"level_select_solve_symbol", DECORATION, 0},
    {"level_select_unlocked_ahead", DECORATION, 0},
    {"level_select_unlocked_rollover", DECORATION, 0},
    {"load_images", DECORATION, 0},
    {"message_text_align", DECORATION, 0},
    {"text_controls", DECORATION, 0},
    {"text_message_continue", DECORATION, 0},
    {"title_color", DECORATION, 0},
    {"tween_easing", DECORATION, 0},
    {"tween_length", DECORATION, 0},
    {"tween_snap", DECORATION, 0},
};

static const struct options default_options = {.title = "",
                                               .author = "",
                                               .homepage = "",
                                               .palette = DEFAULT_PALETTE,
                                               .text_colour = 0xffffff,
                                               .again_interval = 0.15,
                                               .key_repeat_interval = 0.15,
                                               .sprite_size = {SPRITE_SIDE, SPRITE_SIDE}};

static int option_count(const pzs_game *game)
{
    int count = 0;
    while (count < COUNT_OF(option_types) &&
           (game->is_fork || option_types[count].field != FIELD(case_sensitive)))
        count++;
    return count;
}

static const struct option_type *find_option(const pzs_game *game, const char *name)
{
    for (int i = 0, count = option_count(game); i < count; i++)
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

void note_simplified(struct compiler *compiler, struct span at)
{
    if (!compiler->has_noted_simplified)
        report_warning(
            &compiler->report, at,
            "pzs simplifies what only decorates a game, as this does: tweens, animations, "
            "fonts, canvas drawings, volumes and the looks of menus");
    compiler->has_noted_simplified = true;
}

bool read_fork_colour(const struct compiler *compiler, const char *text, uint32_t *colour)
{
    const char *name = text;
    FOR_EACH (change, compiler->colour_changes)
        text = strcmp(change->name, name) == 0 ? change->value : text;
    return palette_colour_with_alpha(compiler->game->options.palette, text, colour);
}

/* Gives the next word of `*text`, and moves on past it. */
static const char *next_word(struct compiler *compiler, const char **text)
{
    size_t length = strcspn(*text, " ");
    const char *first = arena_string(compiler->arena, *text, length);
    *text += length + strspn(*text + length, " ");
    return first ? first : "";
}

/* In a fork, pairs of a colour's name and its new value may follow the palette. */
static void read_palette(struct compiler *compiler, const char *text, struct span at)
{
    const char *name = compiler->game->is_fork ? next_word(compiler, &text) : text;
    if (palette_find(name) < 0)
        report_bad_palette(&compiler->report, at, name);
    else
        compiler->game->options.palette = palette_find(name);
    while (compiler->game->is_fork && *text &&
           compiler->colour_changes.count < MOST_COLOUR_CHANGES) {
        struct colour_change change = {.name = next_word(compiler, &text)};
        change.value = next_word(compiler, &text);
        if (!read_fork_colour(compiler, change.value, &(uint32_t){0}))
            report_bad_colour(&compiler->report, at, change.value);
        else
            VEC_PUSH(compiler->arena, compiler->colour_changes, change);
    }
}

static void read_colour(struct compiler *compiler, const char *text, struct span at, int32_t *out)
{
    int32_t colour = palette_colour(compiler->game->options.palette, text);
    uint32_t with_alpha;
    if (compiler->game->is_fork && read_fork_colour(compiler, text, &with_alpha))
        colour = with_alpha & OPAQUE ? (int32_t)(with_alpha & ~OPAQUE) : COLOUR_TRANSPARENT;
    if (colour == COLOUR_UNKNOWN)
        report_bad_colour(&compiler->report, at, text);
    else
        *out = colour;
}

static void read_sprite_size(struct compiler *compiler, const char *text, struct span at)
{
    struct screen size = {0};
    if (!read_screen(text, &size)) {
        double side = read_decimal(&text);
        size.width = size.height = *text ? 0 : (int)MIN(side, MAX_LEVEL_CELLS);
    }
    if (size.width < 1 || MAX(size.width, size.height) > MAX_SPRITE_SIDE)
        report_error(&compiler->report, at,
                     "expected a size such as 8 or 8x12, up to the limit of %d", MAX_SPRITE_SIDE);
    else
        compiler->game->options.sprite_size = size;
}

/* `[flick] WxH [IxJ] [SPEED]`. The camera jumps, so only the first size counts. */
static void read_smooth_screen(struct compiler *compiler, const char *text, struct span at,
                               struct smooth_screen *screen)
{
    const char *size = next_word(compiler, &text);
    screen->flicks = strcmp(size, "flick") == 0;
    if (read_screen(screen->flicks ? next_word(compiler, &text) : size, &screen->size))
        note_simplified(compiler, at);
    else
        report_warning(&compiler->report, at, "ignored: expected a size such as 20x15");
}

static void apply_option(struct compiler *compiler, const struct option_type *type,
                         const struct option_node *node, struct options *options)
{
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
        read_colour(compiler, value, at, field);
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
        read_palette(compiler, value, at);
        break;
    case RADIUS: {
        double radius = read_decimal(&value);
        options->has_local_radius = true;
        options->local_radius = (int)MIN(radius, MAX_LEVEL_CELLS);
        if (*value)
            report_error(report, at, "expected a number of cells");
        break;
    }
    case SPRITE_SIZE:
        read_sprite_size(compiler, value, at);
        break;
    case SMOOTH_SCREEN:
        read_smooth_screen(compiler, value, at, field);
        break;
    case DECORATION:
        note_simplified(compiler, node->key.at);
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
        if (!is_flag && type->kind < OPEN && !node->value.name &&
            !(compiler->game->is_fork && type->kind == TEXT)) {
            report_error(&compiler->report, node->key.at, "'%s' needs a value", type->name);
            continue;
        }
        if (is_flag && node->value.name)
            report_warning(&compiler->report, node->value.at, "'%s' takes no value", type->name);
        if (last)
            report_warning(&compiler->report, node->key.at, "'%s' is given again; the last counts",
                           type->name);
        if (last && type->kind == PALETTE)
            apply_option(compiler, type, last, &compiler->game->options);
        last = node;
    }
    if (last)
        apply_option(compiler, type, last, &compiler->game->options);
}

static void check_is_known(struct compiler *compiler, struct token key)
{
    struct suggestion suggestion = {.misspelt = name_text(compiler, key.name)};
    if (find_option(compiler->game, suggestion.misspelt))
        return;
    for (int i = 0, count = option_count(compiler->game); i < count; i++)
        suggestion_offer(&suggestion, option_types[i].name);
    suggestion_offer(&suggestion, "objects");
    (compiler->game->is_fork ? report_warning
                             : report_error)(&compiler->report, key.at, "there is no option '%s'%s",
                                             suggestion.misspelt, suggestion_phrase(&suggestion));
}

void check_prelude(struct compiler *compiler)
{
    struct options *options = &compiler->game->options;
    *options = default_options;
    FOR_EACH (node, compiler->tree.options)
        if (!report_is_full(&compiler->report))
            check_is_known(compiler, node->key);
    for (int i = 0, count = option_count(compiler->game); i < count; i++)
        check_option(compiler, &option_types[i]);
    options->is_realtime = options->realtime_interval > 0;
}

/* The value may also be `wipe`, for none, or `default`, for the prelude's. */
void read_option_change(struct compiler *compiler, struct option_node node,
                        struct option_change *change)
{
    static const size_t sizes[] = {[FLAG] = sizeof(bool),
                                   [COLOUR] = sizeof(int32_t),
                                   [SECONDS] = sizeof(double),
                                   [SCREEN] = sizeof(struct screen),
                                   [SMOOTH_SCREEN] = sizeof(struct smooth_screen),
                                   [DECORATION] = 0};
    pzs_game *game = compiler->game;
    const struct option_type *type = find_option(game, name_text(compiler, node.key.name));
    const char *value = name_text(compiler, node.value.name);
    if (!game->options.runtime_metadata_twiddling || !*value) {
        report_error(&compiler->report, node.key.at,
                     "a rule can change an option only to some value, and only in a game with the "
                     "option 'runtime_metadata_twiddling'");
        return;
    }
    if (!type || !sizes[type->kind]) {
        note_simplified(compiler, node.key.at);
        return;
    }
    struct options values = strcmp(value, "wipe") == 0 ? default_options : game->options;
    if (!has_word(" wipe default ", value))
        apply_option(compiler, type, &node, &values);
    game->changes_realtime |= type->field == FIELD(realtime_interval) &&
                              (values.realtime_interval > 0) != game->options.is_realtime;
    *change = (struct option_change){arena_copy(&game->arena, &values, 1, sizeof values),
                                     type->field, sizes[type->kind]};
}

double pzs_game_option(const pzs_game *game, const char *name)
{
    return option_value(game, &game->options, name);
}

double option_value(const pzs_game *game, const struct options *options, const char *name)
{
    const struct option_type *type = find_option(game, name);
    if (!type)
        return 0;
    const void *field = (const char *)options + type->field;
    if (type->kind == FLAG)
        return *(const bool *)field;
    if (type->kind == COLOUR)
        return *(const int32_t *)field;
    return type->kind == SECONDS ? *(const double *)field : 0;
}

const char *pzs_game_option_text(const pzs_game *game, const char *name)
{
    const struct option_type *type = find_option(game, name);
    if (!type || type->kind != TEXT)
        return NULL;
    return *(const char *const *)((const char *)&game->options + type->field);
}
