/* A game's own names, and what the things behind them do. Roles come from the model of its levels,
 * never from what a name says. */
#ifndef PZS_GENERATE_MECHANICS_VOCABULARY_H
#define PZS_GENERATE_MECHANICS_VOCABULARY_H

#include "generate/mechanics/wording.h"
#include "lang/formats/outline.h"
#include "lang/game.h"

/* What an object was in at least one level. */
enum trait {
    TRAIT_PRESENT = 1 << 0, /* It can appear. */
    TRAIT_DRAWN = 1 << 1,   /* It is there from the start. */
    TRAIT_PLAYER = 1 << 2,  /* Or it stays with the player. */
    TRAIT_PIECE = 1 << 3,   /* It changes, bears on winning, and is not redrawn from others. */
    TRAIT_MOBILE = 1 << 4,  /* A piece that travels. */
    TRAIT_PUSHED = 1 << 5,
    TRAIT_OBSTACLE = 1 << 6, /* It never changes, and is on a layer with something that moves. */
    TRAIT_TERRAIN = 1 << 7,  /* It never changes, and rules test for it. */
    TRAIT_GOAL = 1 << 8,
    TRAIT_FLOOR = 1 << 9, /* A player or a piece stood on it in a solution. */
    TRAIT_SEEN = 1 << 10, /* It was on the board between moves, so it is no mere marker. */
};

/* An object, or a synonym or property of the legend. */
struct noun {
    const char *text, *key;
    int_vec objects; /* Those that can appear. */
    int uses;        /* In rules and win conditions. */
};

typedef VEC(const struct noun *) noun_vec;

struct vocabulary {
    struct arena *arena;
    const pzs_game *game;
    struct outline outline;
    unsigned *traits;   /* By object. */
    bool *rule_matters; /* By written rule: it can bear on winning some level. */
    VEC(struct noun) nouns;
    const struct noun *player; /* It may be NULL. */
    /* Few names that cover the objects of each kind, the most used first. */
    noun_vec movers;   /* Pieces that travel. */
    noun_vec fixtures; /* Obstacles, and pieces that stay put, on the layer of a player or mover. */
    noun_vec goals;
};

struct solved_level {
    int level;
    const char *moves;
};

/* Learns from a sample of these levels. False without memory; release it either way. */
bool vocabulary_init(struct vocabulary *vocabulary, struct arena *arena, const pzs_game *game,
                     const char *seed, const struct solved_level *levels, int count);
void vocabulary_release(struct vocabulary *vocabulary);

const struct noun *find_noun(const struct vocabulary *vocabulary, const char *key); /* Or NULL. */
/* Whether any of its objects has any of the traits. The noun may be NULL. */
bool noun_has(const struct vocabulary *vocabulary, const struct noun *noun, unsigned traits);
bool nouns_overlap(const struct noun *a, const struct noun *b); /* Either may be NULL. */
/* Words for a cell that the thing can enter, such as "no Wall no Crate no Player". */
const char *free_cell_for(const struct vocabulary *vocabulary, const struct noun *noun);

#endif
