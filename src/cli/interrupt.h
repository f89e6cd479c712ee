/* Ending a run early, with what it knows. */
#ifndef PZS_CLI_INTERRUPT_H
#define PZS_CLI_INTERRUPT_H

#include <stdbool.h>

/* From now on the first Ctrl-C, SIGTERM or SIGHUP is only noted. A second ends the program in the
 * usual way. */
void catch_interrupt(void);
void interrupt(void);       /* As if by Ctrl-C. */
bool was_interrupted(void); /* Or the results can no longer be written. */

#endif
