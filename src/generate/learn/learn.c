/* Opening the learner loads or trains the network. A run then builds one level, by the step that
 * the network values most, or at a rate of `temperature` by a random one. */
#include "generate/learn/learn.h"

#include "generate/learn/agent_file.h"
#include "generate/learn/train.h"
#include "generate/longcat/longcat.h"

#include <limits.h>

enum { DEFAULT_RUNS = 1000, RUNS_AFTER_A_STOP = 50, LONGEST_TRAINING = 30 * 24 * 60 * 60 };

#define DEFAULT_TEMPERATURE 0.2
#define TRAINING_SHARE 0.8 /* Of a time limit; the rest is for making levels. */

struct policy {
    struct agent agent;
    double temperature;
};

struct scratch {
    struct actor actor;
    void *state;
};

const struct construction *const learnable[] = {
    &solution_down_construction, &puzzle_up_construction, &turtle_construction, NULL};
static const struct environment *const environments[] = {
    &solution_down_environment, &puzzle_up_environment, &turtle_environment};

static const struct environment *environment_for(const struct construction *construction)
{
    int i = 0;
    while (i + 1 < COUNT_OF(environments) && environments[i]->construction != construction)
        i++;
    return environments[i];
}

static pzs_status open_learner(struct generation *generation)
{
    struct policy *policy = ARENA_NEW(&generation->arena, struct policy, 1);
    if (!policy)
        return PZS_NO_MEMORY;
    generation->policy = policy;
    generation->default_runs = DEFAULT_RUNS;
    generation->least_runs = RUNS_AFTER_A_STOP;
    policy->temperature = parameter_number(generation, "temperature", DEFAULT_TEMPERATURE, 0, 1);
    int episodes = parameter_int(generation, "episodes", 0, 1, INT_MAX);
    double seconds = parameter_number(generation, "train-time", 0, 0.001, LONGEST_TRAINING);
    if (is_refused(generation))
        return PZS_BAD_ARGUMENT;
    struct agent *agent = &policy->agent;
    pzs_status status = agent_init(agent, generation, environment_for(generation->construction));
    if (status == PZS_OK)
        status = load_agent(generation, agent);
    if (status != PZS_OK)
        return status;
    if (!episodes && seconds <= 0) {
        if (agent->episodes)
            return PZS_OK;
        episodes = agent->environment->default_episodes;
    }
    double share = TRAINING_SHARE * generation->options->time_limit;
    if (share > 0 && (seconds <= 0 || share < seconds))
        seconds = share;
    return train(generation, agent, (uint64_t)episodes, seconds);
}

static struct scratch *scratch_of(struct worker *worker)
{
    const struct policy *policy = worker->generation->policy;
    if (worker->chooser_scratch)
        return worker->chooser_scratch;
    struct scratch *scratch = ARENA_NEW(&worker->arena, struct scratch, 1);
    if (scratch && actor_init(&scratch->actor, &worker->arena, &policy->agent) &&
        (scratch->state = new_state(worker)))
        return worker->chooser_scratch = scratch;
    worker->status = PZS_NO_MEMORY;
    return NULL;
}

static void make_level(struct worker *worker)
{
    struct generation *generation = worker->generation;
    const struct construction *construction = generation->construction;
    const struct policy *policy = generation->policy;
    struct scratch *scratch = scratch_of(worker);
    if (!scratch)
        return;
    struct actor *actor = &scratch->actor;
    void *state = scratch->state;
    construction->start(worker, state);
    for (int count; (count = construction->list_steps(worker, state, actor->steps));) {
        bool is_random = count == 1 || random_fraction(&worker->dice) < policy->temperature;
        construction->take_step(worker, state,
                                is_random ? actor->steps[random_below(&worker->dice, count)]
                                          : best_step(actor, generation, state, count, NULL));
    }
    offer_state(worker, state, score_state(worker, state));
    keep_working(generation, 1);
}

static void close_learner(struct generation *generation)
{
    struct policy *policy = generation->policy;
    blas_close(&policy->agent.blas);
}

static const pzs_parameter parameters[] = {
    {NETWORK_PARAMETER, "FILE",
     "learn: the network to use; it is made if need be, and saved in training",
     PZS_PARAMETER_KEPT_FILE},
    {"episodes", "N", "learn: train on this many more levels (default: only if the network is new)",
     PZS_PARAMETER_TEXT},
    {"train-time", "SECONDS", "learn: train for this much longer", PZS_PARAMETER_TEXT},
    {"temperature", "T", "learn: the share of steps that are random, from 0 to 1 (default 0.2)",
     PZS_PARAMETER_TEXT},
    {0},
};

const struct chooser learn_chooser = {
    .parameters = parameters,
    .work_name = "levels",
    .open = open_learner,
    .run = make_level,
    .close = close_learner,
};
