/* Plays one episode, and computes its Q(lambda) returns from the last step to the first.
 *
 * Only the finished level has a score. Steps on the way are rewarded by the change in the
 * environment's potential, where it has one (reward shaping). */
#include "generate/learn/episode.h"

#include <string.h>

/* The lambda of Peng's Q(lambda): how far a target trusts what really followed, and not the
 * network. It carries the last step's reward to the first in one episode. */
#define LAMBDA 0.85
#define UNSOLVABLE_UTILITY (-1.0)

/* A score is negative when it misses a target, but even then beats no level at all. */
double utility_of(double score)
{
    return score == NO_SCORE ? UNSOLVABLE_UTILITY : score < 0 ? score / (1 - score) : log1p(score);
}

static double potential_of(const struct environment *environment, const void *state)
{
    return environment->potential ? environment->potential(state) : 0;
}

void set_targets(struct episode *episode, struct baseline baseline, double discount)
{
    double future = (utility_of(episode->score) - baseline.mean) / baseline.unit;
    for (int i = episode->choices.count - 1; i >= 0; i--) {
        struct choice *choice = &episode->choices.at[i];
        choice->target = (float)(choice->reward + discount * future);
        future = LAMBDA * choice->target + (1 - LAMBDA) * choice->best_value;
    }
}

static void add_reward(struct episode *episode, double reward)
{
    if (episode->choices.count)
        VEC_LAST(episode->choices).reward += (float)reward;
}

/* Gives a copy of the last state, which follows it; or a blank if there is none. */
static void *push_state(struct episode *episode, size_t size)
{
    if (!VEC_RESERVE(&episode->arena, episode->states, (size_t)episode->states.count + size))
        return NULL;
    char *state = episode->states.at + episode->states.count;
    if (episode->states.count)
        memcpy(state, state - size, size);
    episode->states.count += (int)size;
    return state;
}

static pzs_status score_episode(struct worker *worker, const void *state, struct episode *episode)
{
    struct candidate level = {0};
    worker->generation->construction->draw(worker, state, &level);
    episode->score = NO_SCORE;
    if (level.board && worker->status == PZS_OK)
        worker->status = measure_board(worker->generation, level.board, &episode->score);
    pzs_board_free(level.board);
    text_release(&level.moves);
    return worker->status;
}

pzs_status play_episode(struct generation *generation, struct actor *actor, struct random dice,
                        double exploration, struct episode *episode)
{
    const struct environment *environment = actor->agent->environment;
    const struct construction *construction = environment->construction;
    struct worker worker = {.generation = generation, .dice = dice};
    episode->choices.count = episode->states.count = 0;
    void *state = push_state(episode, generation->state_size);
    if (!state)
        return PZS_NO_MEMORY;
    construction->start(&worker, state);
    for (int count; (count = construction->list_steps(&worker, state, actor->steps));) {
        struct choice choice = {.step = actor->steps[0]};
        if (count > 1) {
            choice.step = best_step(actor, generation, state, count, &choice.best_value);
            if (random_fraction(&worker.dice) < exploration)
                choice.step = actor->steps[random_below(&worker.dice, count)];
            VEC_PUSH(&episode->arena, episode->choices, choice);
            state = push_state(episode, generation->state_size);
            if (!state || episode->arena.failed)
                return PZS_NO_MEMORY;
        }
        double potential = potential_of(environment, state);
        construction->take_step(&worker, state, choice.step);
        add_reward(episode, potential_of(environment, state) - potential);
    }
    return score_episode(&worker, state, episode);
}
