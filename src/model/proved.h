/* Facts about a level that follow from its rules, and so hold in every state that play can reach.
 */
#ifndef PZS_MODEL_PROVED_H
#define PZS_MODEL_PROVED_H

#include "engine/program.h"

enum object_role {
    OBJECT_ABSENT,     /* The level lacks it, and no rule can make it. */
    OBJECT_DECORATION, /* It cannot affect winning. */
    OBJECT_TERRAIN,    /* It never changes, and rules test for it. */
    OBJECT_OBSTACLE,   /* It never changes, and shares a layer with something that moves. */
    OBJECT_GOAL,       /* It never changes, and a win condition names it. */
    OBJECT_PIECE,      /* It may change, and that may affect winning. */
    OBJECT_PLAYER,
    OBJECT_DERIVED, /* Rules draw it afresh from the others. Only likely_role gives this. */
};

/* One thing in all its looks: players or pieces of one layer that rules turn into one another. */
struct family {
    int_vec objects;
    int layer;
    int count; /* As the level is drawn. */
    bool is_player;
    bool is_conserved; /* The count never changes. */
};

struct proved_facts {
    const struct program *program;
    enum object_role *roles; /* By object. */
    int *family_of;          /* By object; -1 unless it is a player or a piece that can change. */
    VEC(struct family) families;
};

/* Only a sliced program tells changing decoration from pieces. False if the arena fails. */
bool prove_facts(struct proved_facts *facts, struct arena *arena, const struct program *program);

bool is_named_by_win(const pzs_game *game, int object);
/* Whether a cell that holds the object has no room for something that moves. */
bool is_in_a_movers_way(const struct program *program, int object);

#endif
