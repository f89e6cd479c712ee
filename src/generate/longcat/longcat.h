/* Johansson's constructions, for games that play like Longcat. */
#ifndef PZS_GENERATE_LONGCAT_LONGCAT_H
#define PZS_GENERATE_LONGCAT_LONGCAT_H

#include "generate/learn/subject.h"

extern const struct construction solution_down_construction, puzzle_up_construction,
    turtle_construction;
extern const struct subject solution_down_subject, puzzle_up_subject, turtle_subject;

#endif
