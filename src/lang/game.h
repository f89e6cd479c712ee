/* A compiled game. Nothing in it changes after pzs_compile. */
#ifndef PZS_LANG_GAME_H
#define PZS_LANG_GAME_H

#include "base/text.h"
#include "lang/bytecode.h"
#include "lang/syntax/source.h"
#include "pzs.h"

enum { SPRITE_PIXELS = 25 };

struct object {
    const char *name, *written_name; /* In lower case, and as its author wrote it. */
    int layer;
    int32_t sprite[SPRITE_PIXELS];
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
    unsigned movements; /* A bit for each enum movement. */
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
    const int *cells;    /* Indexes of glyphs, column by column; -1 for nothing. */
    int_vec background;  /* For cells that have nothing on that layer. */
    int messages_before; /* How many of the game's messages precede it. */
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
};

/* Places in the game's own file, as indexes of characters, for writing it back. */
struct layout {
    const char *bytes;
    size_t length;
    int legend_end;
    struct span levels;
    bool has_levels_heading;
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
};

/* Planes are numbered: objects, then five movements for each layer. */
static inline int movement_plane(const pzs_game *game, int layer, int movement)
{
    return game->objects.count + layer * MOVEMENT_COUNT + movement;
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

const char *movement_name(enum movement movement);
void disassemble(const pzs_game *game, const struct code *code, struct text *out);

#endif
