/* The hint, and playing the solution. */
#ifndef PZS_CLI_PLAY_ADVICE_H
#define PZS_CLI_PLAY_ADVICE_H

#include "cli/play/session.h"

/* Leaves a note, and a plan if one is found. */
void advise(struct session *session, const pzs_solve_options *options, bool plays_it);

#endif
