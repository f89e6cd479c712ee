/* Questions that take several searches, each of them of a reformulated game. */
#ifndef PZS_SEARCH_QUESTIONS_QUESTIONS_H
#define PZS_SEARCH_QUESTIONS_QUESTIONS_H

#include "pzs.h"

/* Whether these options, for this game, ask for more than one plain search. */
bool is_question(const pzs_game *game, const pzs_solve_options *options);
/* As solve_position, for such options. */
pzs_status answer_question(const pzs_play *play, const pzs_solve_options *options,
                           bool is_whole_level, pzs_solution **out);

#endif
