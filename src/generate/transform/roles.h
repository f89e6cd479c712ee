/* What the things drawn in a level are for, as its compiled rules and win conditions show. */
#ifndef PZS_GENERATE_TRANSFORM_ROLES_H
#define PZS_GENERATE_TRANSFORM_ROLES_H

#include "engine/program.h"

enum role {
    ROLE_NONE, /* Plain floor, or decoration. */
    ROLE_PLAYER,
    ROLE_WALL,    /* The commonest thing that stands in the way. */
    ROLE_PIECE,   /* It changes, and that can affect winning. */
    ROLE_GOAL,    /* It is constant, and a win condition names it. */
    ROLE_FIXTURE, /* It is constant, and rules test for it or it is in the way. */
};

/* Objects with one role that the level always has together. */
struct thing {
    enum role role;
    int_vec objects;
    const word *cells;
    int count;
};

/* Things that a win condition wants on one another. */
struct pairing {
    const struct thing *subject, *place;
};

struct roles {
    struct arena arena;
    VEC(struct thing) things;
    VEC(struct pairing) pairings;
    const struct thing *wall; /* Or NULL. */
    int_vec ground;           /* What a bare cell has. */
    int_vec floor;            /* That part of it which a wall's cell lacks. */
    word *decoration;         /* The set of objects that cannot affect winning. */
};

/* They point into the board. Release their arena even if that fails. */
bool find_roles(const pzs_board *board, struct roles *roles);

#endif
