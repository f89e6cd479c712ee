#ifndef PZS_SEARCH_SOLUTION_H
#define PZS_SEARCH_SOLUTION_H

#include "pzs.h"

/* A solution for pzs_solution_free, with its own copy of all that `fields` points to. */
pzs_status solution_new(const pzs_solution *fields, pzs_solution **out);

#endif
