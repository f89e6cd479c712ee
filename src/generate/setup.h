/* Finding, opening and closing the construction and the chooser of a generation. */
#ifndef PZS_GENERATE_SETUP_H
#define PZS_GENERATE_SETUP_H

#include "generate/session.h"

/* Checks the options, then finds and opens the parts. Close them even if that fails. */
pzs_status open_parts(struct session *session);
void close_parts(struct session *session);

#endif
