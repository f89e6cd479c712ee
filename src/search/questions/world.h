/* Levels with checkpoints. The caller frees *out, whatever the status. */
#ifndef PZS_SEARCH_QUESTIONS_WORLD_H
#define PZS_SEARCH_QUESTIONS_WORLD_H

#include "search/questions/stage.h"

pzs_status solve_next_stage(struct budget *budget, const pzs_play *play, pzs_solution **out);
/* Tries the level both as a whole and stage by stage. */
pzs_status solve_world(struct budget *budget, const pzs_play *play, pzs_solution **out);

#endif
