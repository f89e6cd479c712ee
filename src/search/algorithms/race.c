#include "search/algorithms/race.h"

#include "base/clock.h"

enum {
    STEPS_ALONE = 16, /* Many levels are won before threads would pay for their start. */
    /* No round takes this many states on one thread, so it cannot pass a limit that is further. */
    STATES_PER_ROUND = 1 << 16,
};

/* Long beside a step, since a thread that is done waits for the others' steps to end. */
#define ROUND_SECONDS 0.005

struct runner {
    pzs_solve_options options;
    struct limits limits;
    struct machine machine;
    struct level_start start;
    struct space space;
    struct task task;
    void *search;
    enum progress progress;
    size_t bytes; /* Taken from the race's allowance. */
};

enum progress race_start(struct race *race, const struct algorithm *algorithm,
                         const struct task *task)
{
    race->algorithm = algorithm;
    race->task = *task;
    thread_pool_init(&race->thread_pool);
    race->winner = race->first = memory_new(1, algorithm->size);
    if (!race->first)
        task->space->status = PZS_NO_MEMORY;
    return race->first ? algorithm->start(race->first, task) : SEARCH_STOPPED;
}

static void drop_runner(struct race *race, int index)
{
    struct runner *runner = race->runners[index];
    if (!runner)
        return;
    if (runner->search)
        race->algorithm->release(runner->search);
    space_release(&runner->space);
    machine_release(&runner->machine);
    race->task.space->limits->memory.used -= runner->bytes;
    memory_free(runner->search);
    memory_free(runner);
    race->runners[index] = NULL;
}

/* Takes the `index`th order of the inputs, with the last order first, as the most unlike. */
static void reorder_inputs(struct space *space, int index)
{
    for (int i = 0, count = space->input_count, rest = index - 1; i < count; i++) {
        int choices = count - i, from = count - 1 - rest % choices;
        uint8_t input = space->inputs[from];
        for (; from > i; from--)
            space->inputs[from] = space->inputs[from - 1];
        space->inputs[i] = input;
        rest /= choices;
    }
}

static bool start_runner(struct race *race, struct runner *runner, int index)
{
    const struct space *space = race->task.space;
    const struct level_start *start = race->task.start;
    runner->options = *space->limits->options;
    runner->options.on_progress = NULL;
    runner->options.max_states = 0;
    runner->options.threads = 1;
    runner->options.memory_limit = space->limits->memory.limit / (size_t)space->limits->threads + 1;
    limits_init(&runner->limits, &runner->options);
    runner->limits.started = space->limits->started;
    runner->start = (struct level_start){&runner->machine, start->state, start->seed};
    runner->task = race->task;
    runner->task.space = &runner->space;
    runner->task.start = &runner->start;
    if (!machine_init(&runner->machine, start->machine->program, start->seed))
        return false;
    runner->machine.fuel = (struct fuel){.should_stop = limits_poll, .context = &runner->limits};
    machine_set_state(&runner->machine, start->state);
    if (space_init(&runner->space, &runner->limits, space->program, &runner->machine,
                   start->seed) != PZS_OK ||
        !space_is_usable(&runner->space) ||
        !(runner->search = memory_new(1, race->algorithm->size)))
        return false;
    runner->space.loose_words = space->loose_words;
    reorder_inputs(&runner->space, index);
    return race->algorithm->start(runner->search, &runner->task) == SEARCH_PAUSED;
}

/* A runner that cannot start is no failure: the first one goes on. */
static void hire(struct race *race)
{
    int wanted = MIN(race->task.space->limits->threads, MAX_RUNNERS);
    while (race->thread_pool.size < wanted && thread_pool_grow(&race->thread_pool)) {
        int index = race->thread_pool.size - 1;
        race->runners[index] = memory_new(1, sizeof(struct runner));
        if (race->runners[index] && !start_runner(race, race->runners[index], index))
            drop_runner(race, index);
    }
}

static void run_round(void *context, int member)
{
    struct race *race = context;
    struct runner *runner = race->runners[member];
    if (member && !runner)
        return;
    enum progress *progress = member ? &runner->progress : &race->progress;
    do
        *progress = race->algorithm->step(member ? runner->search : race->first);
    while (*progress == SEARCH_PAUSED && clock_seconds() < race->round_end);
    for (int i = 1; !member && *progress != SEARCH_PAUSED && i < race->thread_pool.size; i++)
        if (race->runners[i])
            race->runners[i]->limits.stop = STOP_CALLER;
}

/* Charges the race for what the runner has spent, and tells whether it may go on. */
static bool settle(struct limits *limits, struct runner *runner)
{
    limits->states += runner->limits.states;
    limits->turns += runner->limits.turns;
    limits->work += runner->limits.work;
    runner->limits.states = runner->limits.turns = runner->limits.work = 0;
    limits->memory.used -= runner->bytes;
    /* The last quarter is left to the searches that cannot drop out. */
    bool has_room =
        limits->memory.used + runner->limits.memory.used < limits->memory.limit / 4 * 3 &&
        allowance_take(&limits->memory, runner->limits.memory.used);
    runner->bytes = has_room ? runner->limits.memory.used : 0;
    return has_room && runner->progress == SEARCH_PAUSED;
}

enum progress race_step(void *context)
{
    struct race *race = context;
    struct limits *limits = race->task.space->limits;
    uint64_t most = limits->options->max_states;
    if (limits->threads == 1 || race->steps++ < STEPS_ALONE ||
        (most && limits->states + (uint64_t)limits->threads * STATES_PER_ROUND > most))
        return race->algorithm->step(race->first);
    hire(race);
    race->round_end = clock_seconds() + ROUND_SECONDS;
    thread_pool_run(&race->thread_pool, run_round, race);
    for (int i = 1; i < race->thread_pool.size; i++) {
        struct runner *runner = race->runners[i];
        if (!runner || settle(limits, runner))
            continue;
        if (runner->progress == SEARCH_WON && race->progress != SEARCH_WON) {
            race->winner = runner->search;
            race->progress = SEARCH_WON;
        } else {
            drop_runner(race, i);
        }
    }
    return race->progress;
}

bool race_trace(void *context, struct text *moves)
{
    struct race *race = context;
    return race->algorithm->trace(race->winner, moves);
}

void race_add_heat(const void *context, uint64_t *heat)
{
    const struct race *race = context;
    if (race->first)
        race->algorithm->add_heat(race->first, heat);
}

void race_release(void *context)
{
    struct race *race = context;
    for (int i = 1; i < race->thread_pool.size; i++)
        drop_runner(race, i);
    thread_pool_release(&race->thread_pool);
    if (race->first)
        race->algorithm->release(race->first);
    memory_free(race->first);
}
