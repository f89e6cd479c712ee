/* The file that keeps a network, with all that its training needs to go on. docs/learning.md gives
 * the format. */
#ifndef PZS_GENERATE_LEARN_AGENT_FILE_H
#define PZS_GENERATE_LEARN_AGENT_FILE_H

#include "generate/learn/agent.h"

#define NETWORK_PARAMETER "network"

/* Both do nothing if the user named no file. An empty one leaves the agent as it is. */
pzs_status load_agent(struct generation *generation, struct agent *agent);
pzs_status save_agent(struct generation *generation, const struct agent *agent);

#endif
