/* The avatar is what a walk moves: the players or a cursor, and what goes with them, such as a
 * facing sprite or a clock. All else on the board is the world.
 *
 * Any choice is safe, since a move counts as a walk only if it leaves the world as it was. A good
 * one makes most moves walks, and yet leaves the avatar few placings. */
#ifndef PZS_SEARCH_MACROS_AVATAR_H
#define PZS_SEARCH_MACROS_AVATAR_H

#include "search/core/space.h"

/* Judges by the moves that led to the sample's states. It gives a set of indexes into the program's
 * varying objects; or NULL, if walks are too rare or the arena fails. */
const word *find_avatar(struct arena *arena, const struct space *space, const struct store *sample);

#endif
