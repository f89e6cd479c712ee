/* Each is far above what real games use. docs/language.md states them. */
#ifndef PZS_LANG_LIMITS_H
#define PZS_LANG_LIMITS_H

enum {
    MAX_ERRORS_TO_RUN = 5, /* The reference's. */
    MAX_RIGID_GROUPS = 30, /* The reference's. */
    MAX_COMMENT_DEPTH = 1000,
    MAX_OBJECTS = 4096,
    MAX_LAYERS = 1024,
    MAX_LEGEND_MEMBERS = 1 << 20, /* In all definitions, once nested ones are written out. */
    MAX_LEVEL_CELLS = 1 << 20,
    MAX_CELLS_IN_ALL_LEVELS = 1 << 25,
    MAX_RULE_WORDS = 2048,
    MAX_RULE_PARTS = 64,
    MAX_RULE_COUNT = 1000000, /* After `choose` or `cost`. */
    MAX_EXPANDED_RULES = 1 << 19,
    MAX_EXPANDED_TERMS = 1 << 24,
    MAX_TAGGED_NAMES = 1 << 21, /* That a fork's tags expand to, in all. */
    MAX_SPRITE_SIDE = 1024,
    MAX_DOTS_IN_ALL_SPRITES = 1 << 25,
    MAX_LEVEL_COMMANDS = 4096,
    MAX_SUBROUTINES = 1024,
};

#endif
