/* Deep Q-learning, in rounds: play some episodes, remember their steps, then learn from a random
 * sample of what is remembered. The result does not depend on the number of threads. */
#ifndef PZS_GENERATE_LEARN_TRAIN_H
#define PZS_GENERATE_LEARN_TRAIN_H

#include "generate/learn/agent.h"

/* Until either limit is reached, or the generation is stopped. A limit of 0 is none. The agent is
 * saved now and then, and at the end. */
pzs_status train(struct generation *generation, struct agent *agent, uint64_t episodes,
                 double seconds);

#endif
