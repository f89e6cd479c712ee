#include "search/macros/trials.h"

#include <string.h>

void trials_release(struct trials *trials)
{
    if (!trials->model)
        return;
    region_release(&trials->queue, &trials->model->space->limits->memory);
    region_release(&trials->new_worlds, &trials->model->space->limits->memory);
}

bool trials_reserve(struct trials *trials, size_t more)
{
    struct trial *queue = trials->queue.at;
    if (trials->first > trials_waiting(trials)) {
        memmove(queue, queue + trials->first, trials_waiting(trials) * sizeof *queue);
        trials->end -= trials->first;
        trials->first = 0;
    }
    return space_grow(trials->model->space, &trials->queue, (trials->end + more) * sizeof *queue);
}

static bool prepare(struct trials *trials)
{
    struct space *space = trials->model->space;
    return walk_model_prepare(trials->model, BATCH_JOBS) &&
           space_reserve(space, trials->worlds, BATCH_JOBS) &&
           space_grow(space, &trials->new_worlds, BATCH_JOBS * (size_t)space->words * sizeof(word));
}

static void put_jobs(const struct trials *trials, struct worker *worker)
{
    const struct walk_model *model = trials->model;
    const struct trial *queue = (const struct trial *)trials->queue.at + trials->first;
    for (int job = 0; job < trials->result_count; job++) {
        const word *world = store_state(trials->worlds, queue[job].world),
                   *place = store_state(&model->places, queue[job].place);
        for (int i = 0; i < model->words; i++)
            model->scratch[i] = world[i] | place[i];
        worker_put(worker, model->scratch, model->words, (node)job,
                   model->space->inputs[queue[job].input]);
    }
}

static void read_result(struct trials *trials, const struct batch *batch, int job, bool has_won)
{
    struct walk_model *model = trials->model;
    struct trial trial = ((const struct trial *)trials->queue.at)[trials->first + (size_t)job];
    struct trial_result *result = &trials->results[job];
    const word *before = store_state(trials->worlds, trial.world);
    word *after = plane_at(trials->new_worlds.at, model->words, job);
    *result =
        (struct trial_result){trial, has_won ? TRIAL_WON : TRIAL_WALKED, trial.place, after, 0};
    if (batch->hashes[job] && !has_won) {
        for (int i = 0; i < model->words; i++)
            after[i] = batch->to[i * BATCH_JOBS + job];
        result->place = place_of(model, after);
        trials->has_too_many_places |= result->place == NO_PLACE;
        bits_remove(after, model->avatar, model->words);
        if (!bits_equal(after, before, model->words)) {
            result->outcome = TRIAL_ACTED;
            result->world_hash = state_hash(after, trials->worlds->loose_words, model->words, 1);
            store_prefetch(trials->worlds, result->world_hash);
        }
    }
    /* An act teaches nothing, unless it was taken for a walk. */
    if (result->outcome == TRIAL_WALKED || trial.is_check)
        learn_move(model, trial.place, trial.input, before,
                   result->outcome == TRIAL_WALKED ? result->place : NO_PLACE);
}

bool trials_run(struct trials *trials)
{
    struct space *space = trials->model->space;
    struct worker *worker = space->workers[0];
    trials->result_count = (int)MIN(trials_waiting(trials), BATCH_JOBS);
    if (!prepare(trials))
        return false;
    if (worker_begin(space, worker)) {
        put_jobs(trials, worker);
        worker_run(space, worker, true);
    }
    node winner = worker->win.from;
    /* A wrong prediction can make up a state, so what is met here must not be reported. */
    worker->win.from = worker->endless.from = NO_NODE;
    worker->endless_count = worker->too_long_count = 0;
    if (!space_collect(space) || !prepare(trials))
        return false;
    if (!batch_widen(&worker->batch, space->words)) {
        space->status = PZS_NO_MEMORY;
        return false;
    }
    for (int job = 0; job < trials->result_count; job++)
        read_result(trials, &worker->batch, job, (node)job == winner);
    trials->first += (size_t)trials->result_count;
    return !trials->has_too_many_places;
}
