/* A deep Q-network for one construction: it values each step by the level that it will lead to. */
#ifndef PZS_GENERATE_LEARN_AGENT_H
#define PZS_GENERATE_LEARN_AGENT_H

#include "generate/learn/environment.h"
#include "generate/learn/network.h"

struct agent {
    const struct environment *environment;
    struct blas blas;
    struct network network;
    float *parameters;
    struct adam adam;
    uint64_t episodes; /* That it has been trained on. */
};

/* With random parameters, in the generation's arena. Close its `blas` even if that fails. */
pzs_status agent_init(struct agent *agent, struct generation *generation,
                      const struct environment *environment);
/* Fills the network's input for one state. */
void agent_view(const struct agent *agent, const struct generation *generation, const void *state,
                float *image);

/* One thread's room for choosing steps. */
struct actor {
    const struct agent *agent;
    struct pass pass;
    int *steps; /* The caller lists them. */
};

bool actor_init(struct actor *actor, struct arena *arena, const struct agent *agent);
/* The best of the first `count` steps. `value` may be NULL. */
int best_step(struct actor *actor, const struct generation *generation, const void *state,
              int count, float *value);

#endif
