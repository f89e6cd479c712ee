/* The training loop of train.h.
 *
 * It repeats exactly on any number of threads for two reasons. Each episode draws on its own stream
 * of random numbers, and the episodes of a round are remembered in their order. A batch is always
 * cut into the same slices, whose gradients are added in their order. */
#include "generate/learn/train.h"

#include "base/clock.h"
#include "base/parallel_for.h"
#include "generate/learn/agent_file.h"
#include "generate/learn/episode.h"

#include <inttypes.h>
#include <string.h>

enum {
    EPISODES_PER_ROUND = 16,
    BASELINE_ROUNDS = 8,
    REPLAY_ROOM = 16384, /* Targets are set when a step is played, so they must not grow old. */
    SLICES = 4,          /* Of a batch, each for one thread. */
    SLICE_SIZE = 16,
    BATCH_SIZE = SLICES * SLICE_SIZE,
    SECONDS_BETWEEN_SAVES = 30
};

/* The share of random steps falls from all to the least over this many episodes. It never reaches
 * 0, as levels are later made at a temperature too. */
#define EXPLORING_EPISODES 1000.0
#define LEAST_EXPLORATION 0.2
#define LEARNING_RATE 0.001
#define RECENT_WEIGHT 0.002 /* Of one episode, in the means that are shown. */

struct replay {
    char *states;
    struct choice *choices;
    uint64_t added;
};

struct slice {
    struct pass pass;
    int picks[SLICE_SIZE]; /* From the replay. */
    float *gradient;
};

struct moving_average {
    double sum, weight;
};

struct trainer {
    struct generation *generation;
    struct agent *agent;
    struct arena arena;
    struct thread_pool thread_pool;
    struct actor actors[EPISODES_PER_ROUND]; /* By member of the thread pool. */
    struct episode episodes[EPISODES_PER_ROUND];
    struct replay replay;
    struct slice slices[SLICES];
    struct baseline baseline;
    int baseline_round;
    int replays_due; /* One for each step played: more teach less than new episodes would. */
    struct moving_average solvable, score;
};

static bool trainer_init(struct trainer *trainer, struct generation *generation,
                         struct agent *agent)
{
    struct arena *arena = &trainer->arena;
    trainer->generation = generation;
    trainer->agent = agent;
    start_threads(&trainer->thread_pool, MIN(generation->threads, EPISODES_PER_ROUND));
    for (int i = 0; i < trainer->thread_pool.size; i++)
        actor_init(&trainer->actors[i], arena, agent);
    FOR_EACH_IN (slice, trainer->slices, 0, SLICES) {
        pass_init(&slice->pass, arena, &agent->network, SLICE_SIZE);
        slice->gradient = ARENA_NEW(arena, float, agent->network.parameter_count);
    }
    trainer->replay.states = arena_alloc(arena, REPLAY_ROOM, generation->state_size);
    trainer->replay.choices = ARENA_NEW(arena, struct choice, REPLAY_ROOM);
    return !arena->failed;
}

static void trainer_free(struct trainer *trainer)
{
    thread_pool_release(&trainer->thread_pool);
    FOR_EACH_IN (episode, trainer->episodes, 0, EPISODES_PER_ROUND)
        arena_release(&episode->arena);
    arena_release(&trainer->arena);
    memory_free(trainer);
}

static pzs_status play(void *context, int index, int member)
{
    struct trainer *trainer = context;
    uint64_t number = trainer->agent->episodes + (uint64_t)index;
    return play_episode(trainer->generation, &trainer->actors[member],
                        dice_for_stream(trainer->generation, UINT64_MAX - 1 - 2 * number),
                        fmax(LEAST_EXPLORATION, 1 - (double)number / EXPLORING_EPISODES),
                        &trainer->episodes[index]);
}

/* The dice are not the user's, so that a training that resumes has the same baseline. */
static pzs_status play_at_random(void *context, int index, int member)
{
    struct trainer *trainer = context;
    int number = trainer->baseline_round * EPISODES_PER_ROUND + index;
    return play_episode(trainer->generation, &trainer->actors[member],
                        (struct random){hash_mix((uint64_t)number)}, 1, &trainer->episodes[index]);
}

static pzs_status find_baseline(struct trainer *trainer)
{
    const double count = BASELINE_ROUNDS * EPISODES_PER_ROUND, least_deviation = 0.01;
    double mean = 0, mean_square = 0;
    for (; trainer->baseline_round < BASELINE_ROUNDS; trainer->baseline_round++) {
        pzs_status status =
            parallel_for(&trainer->thread_pool, EPISODES_PER_ROUND, play_at_random, trainer);
        if (status != PZS_OK || !keep_working(trainer->generation, 0))
            return status == PZS_OK ? PZS_STOPPED : status;
        FOR_EACH_IN (episode, trainer->episodes, 0, EPISODES_PER_ROUND) {
            mean += utility_of(episode->score) / count;
            mean_square += pow(utility_of(episode->score), 2) / count;
        }
    }
    double deviation = sqrt(fmax(0, mean_square - mean * mean));
    trainer->baseline = (struct baseline){mean, deviation < least_deviation ? 1 : 2 * deviation};
    return PZS_OK;
}

static void add_to_mean(struct moving_average *mean, double value)
{
    mean->sum += RECENT_WEIGHT * (value - mean->sum);
    mean->weight += RECENT_WEIGHT * (1 - mean->weight);
}

static double mean_of(struct moving_average mean)
{
    return mean.weight > 0 ? mean.sum / mean.weight : 0;
}

static void remember(struct trainer *trainer, struct episode *episode)
{
    struct replay *replay = &trainer->replay;
    size_t size = trainer->generation->state_size;
    set_targets(episode, trainer->baseline, trainer->agent->environment->discount);
    for (int i = 0; i < episode->choices.count; i++) {
        size_t slot = replay->added++ % REPLAY_ROOM;
        replay->choices[slot] = episode->choices.at[i];
        memcpy(replay->states + slot * size, episode->states.at + (size_t)i * size, size);
    }
    trainer->replays_due += episode->choices.count;
    add_to_mean(&trainer->solvable, episode->score != NO_SCORE);
    if (episode->score != NO_SCORE)
        add_to_mean(&trainer->score, episode->score);
}

/* Of the mean squared error, in which only the step that was taken counts. */
static pzs_status find_gradient(void *context, int index, int member)
{
    struct trainer *trainer = context;
    const struct agent *agent = trainer->agent;
    struct slice *slice = &trainer->slices[index];
    int width = agent->network.output_count;
    (void)member;
    for (int i = 0; i < SLICE_SIZE; i++)
        agent_view(agent, trainer->generation,
                   trainer->replay.states +
                       (size_t)slice->picks[i] * trainer->generation->state_size,
                   slice->pass.input + i * agent->network.input_count);
    float *values = pass_forward(&slice->pass, agent->parameters);
    for (int i = 0; i < SLICE_SIZE; i++, values += width) {
        const struct choice *choice = &trainer->replay.choices[slice->picks[i]];
        float error = values[choice->step] - choice->target;
        memset(values, 0, (size_t)width * sizeof *values);
        values[choice->step] = 2 * error / BATCH_SIZE;
    }
    pass_backward(&slice->pass, agent->parameters, slice->gradient);
    return PZS_OK;
}

static void learn_from_batch(struct trainer *trainer, struct random *dice)
{
    struct agent *agent = trainer->agent;
    int count = agent->network.parameter_count;
    float *gradient = trainer->slices[0].gradient;
    FOR_EACH_IN (slice, trainer->slices, 0, SLICES)
        for (int i = 0; i < SLICE_SIZE; i++)
            slice->picks[i] = random_below(dice, (int)MIN(trainer->replay.added, REPLAY_ROOM));
    parallel_for(&trainer->thread_pool, SLICES, find_gradient, trainer);
    for (int i = 1; i < SLICES; i++)
        add_floats(gradient, trainer->slices[i].gradient, count);
    adam_step(&agent->adam, agent->parameters, gradient, count, LEARNING_RATE);
}

/* Gives PZS_STOPPED if the generation is to end. A stop may have cut a measure short, so that
 * round teaches nothing. */
static pzs_status train_round(struct trainer *trainer, int episodes)
{
    struct generation *generation = trainer->generation;
    struct agent *agent = trainer->agent;
    struct random dice = dice_for_stream(generation, UINT64_MAX - 2 - 2 * agent->episodes);
    pzs_status status = parallel_for(&trainer->thread_pool, episodes, play, trainer);
    if (status != PZS_OK || !keep_working(generation, 0))
        return status == PZS_OK ? PZS_STOPPED : status;
    for (int i = 0; i < episodes; i++)
        remember(trainer, &trainer->episodes[i]);
    agent->episodes += (uint64_t)episodes;
    set_stage(generation, "training: %" PRIu64 " episodes, mean score %.2f", agent->episodes,
              mean_of(trainer->score));
    for (; trainer->replays_due >= BATCH_SIZE; trainer->replays_due -= BATCH_SIZE) {
        learn_from_batch(trainer, &dice);
        if (!keep_working(generation, 0))
            return PZS_STOPPED;
    }
    return PZS_OK;
}

static pzs_status train_until(struct trainer *trainer, uint64_t last_episode, double deadline)
{
    struct agent *agent = trainer->agent;
    double last_saved = clock_seconds();
    pzs_status status = find_baseline(trainer);
    while (status == PZS_OK && agent->episodes < last_episode && clock_seconds() < deadline) {
        status = train_round(trainer, (int)MIN(last_episode - agent->episodes, EPISODES_PER_ROUND));
        if (status == PZS_OK && clock_seconds() > last_saved + SECONDS_BETWEEN_SAVES) {
            status = save_agent(trainer->generation, agent);
            last_saved = clock_seconds();
        }
    }
    return status == PZS_STOPPED ? PZS_OK : status;
}

pzs_status train(struct generation *generation, struct agent *agent, uint64_t episodes,
                 double seconds)
{
    /* A file that cannot be written is better found now than after the work. */
    pzs_status status = save_agent(generation, agent);
    if (status != PZS_OK)
        return status;
    struct trainer *trainer = memory_new(1, sizeof *trainer);
    if (!trainer)
        return PZS_NO_MEMORY;
    uint64_t first = agent->episodes;
    double started = clock_seconds();
    status = trainer_init(trainer, generation, agent)
                 ? train_until(trainer, episodes ? first + episodes : UINT64_MAX,
                               seconds > 0 ? started + seconds : HUGE_VAL)
                 : PZS_NO_MEMORY;
    if (status == PZS_OK)
        status = save_agent(generation, agent);
    set_stage(generation, "%s", "");
    add_note(generation,
             "trained for %" PRIu64 " episodes (%" PRIu64 " in all) in %.1f s; of the latest, "
             "%.0f%% were solvable, with a mean score of %.2f",
             agent->episodes - first, agent->episodes, clock_seconds() - started,
             100 * mean_of(trainer->solvable), mean_of(trainer->score));
    trainer_free(trainer);
    return status;
}
