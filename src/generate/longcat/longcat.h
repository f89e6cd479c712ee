/* Johansson's constructions, for games that play like Longcat. */
#ifndef PZS_GENERATE_LONGCAT_LONGCAT_H
#define PZS_GENERATE_LONGCAT_LONGCAT_H

#include "generate/learn/environment.h"

extern const struct construction solution_down_construction, puzzle_up_construction,
    turtle_construction;
extern const struct environment solution_down_environment, puzzle_up_environment,
    turtle_environment;

#endif
