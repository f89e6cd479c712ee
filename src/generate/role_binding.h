/* The objects of a game that pushes boxes onto goals, and drawing levels with them. */
#ifndef PZS_GENERATE_ROLE_BINDING_H
#define PZS_GENERATE_ROLE_BINDING_H

#include "generate/frame.h"

struct role_binding {
    int_vec floor, under_walls, wall, player, box, goal;
};

enum { HOLDS_WALL = 1, HOLDS_BOX = 2, HOLDS_GOAL = 4, HOLDS_PLAYER = 8 };

/* Takes the roles that the user names, and looks in the game's levels for the rest. It is a misfit
 * unless a trial level plays with them as in Sokoban. */
pzs_status bind_roles(struct generation *generation, struct role_binding *binding);
/* `cells` has what each holds, row by row, `stride` apart. NULL without memory. */
pzs_board *draw_with_roles(const pzs_game *game, const struct role_binding *binding,
                           const uint8_t *cells, int width, int height, int stride);

#endif
