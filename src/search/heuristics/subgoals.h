/* Conditions to steer by, beyond a game's own win conditions. They are guesses, for heuristics
 * only.
 *
 * Many games win by a command, or by an object that a rule makes at the end. Working backward from
 * there through the rules, past objects that the level does not start with, leads to a rule that
 * wants two things brought together; that is regression, as in planning. */
#ifndef PZS_SEARCH_HEURISTICS_SUBGOALS_H
#define PZS_SEARCH_HEURISTICS_SUBGOALS_H

#include "search/core/view.h"

typedef VEC(struct win_condition) subgoals;

/* They live in the arena, which tells of a failure. */
subgoals find_subgoals(struct arena *arena, const struct atoms *atoms);

#endif
