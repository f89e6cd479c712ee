#include "generate/learn/episode.h"

#include <string.h>

/* The lambda of Peng's Q(lambda): how far a target trusts what really followed, and not the
 * network. It carries the last step's reward to the first in one episode. */
#define TRUST_IN_OUTCOME 0.85
#define UNSOLVABLE_MERIT (-1.0)

/* A score is negative when it misses a target, but even then beats no level at all. */
double merit_of(double score)
{
    return score == NO_SCORE ? UNSOLVABLE_MERIT : score < 0 ? score / (1 - score) : log1p(score);
}

static double promise_of(const struct subject *subject, const void *state)
{
    return subject->promise ? subject->promise(state) : 0;
}

void set_targets(struct episode *episode, struct yardstick yardstick, double discount)
{
    double future = (merit_of(episode->score) - yardstick.mean) / yardstick.unit;
    for (int i = episode->choices.count - 1; i >= 0; i--) {
        struct choice *choice = &episode->choices.at[i];
        choice->target = (float)(choice->reward + discount * future);
        future = TRUST_IN_OUTCOME * choice->target + (1 - TRUST_IN_OUTCOME) * choice->best_value;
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
    struct draft_level level = {0};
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
    const struct subject *subject = actor->agent->subject;
    const struct construction *construction = subject->construction;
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
        double promise = promise_of(subject, state);
        construction->take_step(&worker, state, choice.step);
        add_reward(episode, promise_of(subject, state) - promise);
    }
    return score_episode(&worker, state, episode);
}
