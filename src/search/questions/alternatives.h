#ifndef PZS_SEARCH_QUESTIONS_ALTERNATIVES_H
#define PZS_SEARCH_QUESTIONS_ALTERNATIVES_H

#include "search/questions/budget.h"

/* Concludes the budget with `first`, which must be solvable, and solutions that differ from it. */
pzs_status find_alternatives(struct budget *budget, const pzs_play *play, const pzs_solution *first,
                             pzs_solution **out);

#endif
