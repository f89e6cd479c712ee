#ifndef PZS_GENERATE_OPENING_H
#define PZS_GENERATE_OPENING_H

#include "generate/session.h"

/* Checks the options, then finds and opens the parts. Close them even if that fails. */
pzs_status open_parts(struct session *session);
void close_parts(struct session *session);

#endif
