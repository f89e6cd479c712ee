#include "generate/learn/agent.h"

#include <string.h>

pzs_status agent_init(struct agent *agent, struct generation *generation,
                      const struct environment *environment)
{
    struct image_shape input = {environment->view_side(generation), VIEW_CHANNELS};
    struct random dice = dice_for_stream(generation, UINT64_MAX);
    struct arena *arena = &generation->arena;
    agent->environment = environment;
    if (!blas_open(&agent->blas))
        return refuse(generation,
                      "learning needs BLIS, and %s cannot be opened (Debian: "
                      "libblis4-serial)",
                      BLAS_LIBRARY);
    network_plan(&agent->network, &agent->blas, input, generation->most_steps);
    agent->parameters = ARENA_NEW(arena, float, agent->network.parameter_count);
    agent->adam.mean = ARENA_NEW(arena, float, agent->network.parameter_count);
    agent->adam.square = ARENA_NEW(arena, float, agent->network.parameter_count);
    if (arena->failed)
        return PZS_NO_MEMORY;
    network_randomise(&agent->network, agent->parameters, &dice);
    return PZS_OK;
}

void agent_view(const struct agent *agent, const struct generation *generation, const void *state,
                float *image)
{
    memset(image, 0, (size_t)agent->network.input_count * sizeof *image);
    agent->environment->view(generation, state, image);
}

bool actor_init(struct actor *actor, struct arena *arena, const struct agent *agent)
{
    actor->agent = agent;
    actor->steps = ARENA_NEW(arena, int, agent->network.output_count);
    return pass_init(&actor->pass, arena, &agent->network, 1);
}

int best_step(struct actor *actor, const struct generation *generation, const void *state,
              int count, float *value)
{
    agent_view(actor->agent, generation, state, actor->pass.input);
    const float *values = pass_forward(&actor->pass, actor->agent->parameters);
    int best = actor->steps[0];
    for (int i = 1; i < count; i++)
        if (values[actor->steps[i]] > values[best])
            best = actor->steps[i];
    if (value)
        *value = values[best];
    return best;
}
