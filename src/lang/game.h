/* A compiled game. Nothing in it changes after pzs_compile. */
#ifndef PZS_LANG_GAME_H
#define PZS_LANG_GAME_H

#include "base/text.h"
#include "lang/bytecode.h"
#include "lang/syntax/source.h"
#include "pzs.h"

enum { SPRITE_SIDE = 5, SPRITE_PIXELS = SPRITE_SIDE * SPRITE_SIDE, MISSING_COLOUR = 0xff00ff };

#define OPAQUE 0xff000000U

/* A fork's sprite, in dots. It may reach out of its cell. Colours are 0xAARRGGBB. */
struct fork_sprite {
    int width, height;
    int x, y;             /* From the top left of the cell. */
    const uint32_t *dots; /* Row by row; NULL if all have `colour`. */
    uint32_t colour;
    const char *text;  /* If set, it is written in `colour`, and there are no dots. */
    double text_scale; /* Its height, as a share of the cell's; 0 to fit it in. */
};

/* Layers from `first_layer` on are drawn cell by cell: along `inner`, then `outer`. */
struct layer_group {
    int first_layer;
    enum movement inner, outer;
};

struct object {
    const char *name, *written_name; /* In lower case, and as its author wrote it. */
    int layer;
    int32_t sprite[SPRITE_PIXELS];
    const struct fork_sprite *picture; /* Only in a fork, where `sprite` is a thumbnail of it. */
};

/* The objects of which a cell needs one, or all. */
struct selector {
    int_vec objects;
    bool needs_all;
};

enum quantifier { WIN_NO, WIN_SOME, WIN_ALL };

struct win_condition {
    enum quantifier quantifier;
    struct selector subject, place;
    bool has_place; /* Without one, any object will do. */
    int line;
};

enum sound_trigger { SOUND_CANTMOVE, SOUND_MOVE, SOUND_CREATE, SOUND_DESTROY };

struct sound {
    enum sound_trigger trigger;
    int_vec objects;
    unsigned movements; /* A bit for each enum movement, then one for each button. */
    uint64_t seed;
};

struct event_sound {
    const char *event;
    uint64_t seed;
};

struct glyph {
    const char *text; /* One character, as its author wrote it; NULL if it has none. */
    int_vec objects;
};

struct level {
    int line, width, height;
    const int *cells;            /* Indexes of glyphs, column by column; -1 for nothing. */
    int_vec background;          /* For cells that have nothing on that layer. */
    int messages_before;         /* How many of the game's messages precede it. */
    const char *title, *section; /* A fork's; NULL if it has none. */
};

/* Each message and each level is a screen; see check/screens.c. */
struct game_section {
    const char *name;
    int screen;
};

struct jump {
    int from, to; /* Whoever comes to the one screen from that before it goes on to the other. */
};

struct link {
    int object;
    int first_screen; /* It holds for the levels from here on. */
    int target;
};

struct written_rule {
    int line;
    const char *text;
};

struct screen {
    int width, height; /* 0 if not asked for. */
};

struct options {
    const char *title, *author, *homepage;
    int palette;
    int32_t background_colour, text_colour;
    double again_interval, key_repeat_interval, realtime_interval;
    struct screen flickscreen, zoomscreen;
    bool is_realtime, run_rules_on_level_start, require_player_movement;
    bool noaction, noundo, norestart, norepeat_action, throttle_movement, scanline;
    /* The rest are the forks'. */
    struct smooth_screen {
        struct screen size;
        bool flicks;
    } smoothscreen;
    struct screen sprite_size;
    int local_radius;
    bool has_local_radius, mouse_clicks, nokeyboard, case_sensitive, runtime_metadata_twiddling;
    bool level_select, skip_title_screen, status_line;
};

/* A rule's new value for one option: so many bytes of `values`, at this offset. */
struct option_change {
    const struct options *values;
    size_t offset, size;
};

struct rule_effects {
    const char *section; /* After `goto`, */
    int screen;          /* and where that leads. */
    const char *status;
    struct option_change change;
    VEC(uint64_t) sounds; /* From `sfx11` on. */
};

enum { BUTTON_COUNT = 2 };

/* Each event of the right button follows that of the left. */
enum pointer_event {
    POINTER_PRESS,
    POINTER_DRAG = POINTER_PRESS + BUTTON_COUNT,
    POINTER_RELEASE = POINTER_DRAG + BUTTON_COUNT,
    POINTER_EVENTS = POINTER_RELEASE + BUTTON_COUNT
};

/* The mouse; see rules/pointer.c. No signal is on layer 0, so that stands for none. */
struct pointer {
    int layers[POINTER_EVENTS];   /* Of the signal for each event that runs a turn. */
    int objects[POINTER_EVENTS];  /* What such an event puts in its cell, or -1. */
    int first_click_layer;        /* Two follow for each layer before it. */
    bool is_tested[BUTTON_COUNT]; /* Some rule says `lclick`, or `rclick`. */
};

/* Places in the game's own file, as indexes of characters, for writing it back. */
struct layout {
    const char *bytes;
    size_t length;
    int legend_end;
    struct span levels;
    bool has_levels_heading, lacks_legend_heading;
    VEC(struct span) extensions; /* What the reference would not understand. */
};

struct pzs_game {
    struct arena arena;
    struct options options;
    VEC(struct object) objects;
    VEC(int_vec) layers;
    int background_layer; /* -1 if there is none. */
    struct selector player;
    struct code code, transformer;
    bool has_transformer; /* With no error. */
    int first_helper;     /* Objects from here on belong to the transformer. */
    int background;       /* What fills a level that names none, or -1. */
    struct layout layout;
    VEC(struct written_rule) written_rules;
    int rigid_group_count;
    VEC(struct win_condition) wins;
    VEC(struct sound) sounds;
    VEC(struct event_sound) event_sounds; /* As written; the last for an event counts. */
    bool has_sfx[SFX_COUNT];
    uint64_t sfx[SFX_COUNT];
    VEC(struct glyph) glyphs;
    VEC(uint32_t) one_letter_names; /* In lower case, whether or not they are glyphs. */
    VEC(struct level) levels;
    VEC(const char *) messages;

    /* The rest is for the forks. */
    bool is_fork;
    bool has_once, has_subroutines, has_exits; /* An exit is one of LEAVING_COMMANDS. */
    bool changes_realtime;                     /* By a rule. */
    struct pointer pointer;
    int vicinity_layer; /* Of the signal for the cells within `local_radius`; or 0. */
    VEC(struct layer_group) layer_groups;
    VEC(struct game_section) sections;
    VEC(struct jump) jumps;
    VEC(struct link) links;
};

/* A press in one cell and a release in another is a drag too. */
static inline bool game_has_drags(const pzs_game *game)
{
    for (int event = POINTER_DRAG; event < POINTER_EVENTS; event++)
        if (game->pointer.layers[event])
            return true;
    return false;
}

static inline bool game_has_mouse(const pzs_game *game)
{
    return game->pointer.layers[POINTER_PRESS] || game->pointer.layers[POINTER_PRESS + 1] ||
           game_has_drags(game);
}

/* Whether a turn can go as none in the original does. Reasoning that assumes five keys, groups that
 * run in order until they change nothing, or a level that ends only by a win, does not hold then.
 */
static inline bool game_has_fork_play(const pzs_game *game)
{
    return game_has_mouse(game) || game->vicinity_layer || game->has_once ||
           game->has_subroutines || game->has_exits;
}

/* Planes are numbered: objects, then five movements for each layer. */
static inline int movement_plane(const pzs_game *game, int layer, int movement)
{
    return game->objects.count + layer * MOVEMENT_COUNT + movement;
}

static inline int signal_plane(const pzs_game *game, int layer)
{
    return movement_plane(game, layer, MOVE_ACTION);
}

/* The layer whose signal stands for `lclick` or `rclick` on another. */
static inline int click_layer(const pzs_game *game, int layer, int button)
{
    return game->pointer.first_click_layer + layer * BUTTON_COUNT + button;
}

static inline int game_plane_count(const pzs_game *game)
{
    return movement_plane(game, game->layers.count, 0);
}

static inline bool is_movement_plane(const pzs_game *game, int plane)
{
    return plane >= game->objects.count;
}

static inline int plane_layer(const pzs_game *game, int plane)
{
    return is_movement_plane(game, plane) ? (plane - game->objects.count) / MOVEMENT_COUNT
                                          : game->objects.at[plane].layer;
}

static inline enum movement plane_movement(const pzs_game *game, int plane)
{
    return (enum movement)((plane - game->objects.count) % MOVEMENT_COUNT);
}

/* As pzs_game_option, for options that rules may have changed. */
double option_value(const pzs_game *game, const struct options *options, const char *name);
const char *movement_name(enum movement movement);
void disassemble(const pzs_game *game, const struct code *code, struct text *out);

#endif
