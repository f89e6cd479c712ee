#include "search/algorithms/macro_search.h"

#include "search/algorithms/breadth_first.h"
#include "search/algorithms/race.h"
#include "search/core/heat.h"
#include "search/heuristics/agenda.h"
#include "search/macros/avatar.h"
#include "search/macros/unfold.h"
#include "search/pruning/pruning.h"

enum {
    MAX_WALK_INPUTS = 8, /* A game of clicks has no walks. */
    MAX_FALSE_WINS = 8,  /* Each costs a new start; so many mean that the model does not fit. */
    UNPREDICTED_WORK = 1,
};

/* How a node was reached from its parent. */
struct origin {
    node world;
    uint16_t place, acted_at;
    uint8_t input;
};

/* Each world has two sets of places. */
enum { COVERED, EXPANDED, SETS_PER_WORLD };

struct macro_search {
    struct arena arena;
    struct task task;
    struct space *space;
    struct walk_model model;
    struct trials trials;
    struct pruner pruner;
    struct agenda agenda;
    /* A node's state has the avatar in all of its area at once, which is what novelty should see.
     */
    struct store nodes, worlds;
    struct region origins, sets, scratch;
    int set_words, false_wins;
    int_vec distances; /* By place: the estimate with the avatar there, in the first world. */
    uint16_t queue[MAX_PLACES];
    struct text moves;
};

static word *set_of(const struct macro_search *search, node world, int which)
{
    return (word *)search->sets.at +
           ((size_t)world * SETS_PER_WORLD + (size_t)which) * (size_t)search->set_words;
}

static struct origin *origin_of(const struct macro_search *search, node index)
{
    return (struct origin *)search->origins.at + index;
}

enum scratch { STATE, PARENT, AREA, SCRATCH_STATES };

static word *compose(const struct macro_search *search, enum scratch into, const word *world,
                     int place)
{
    word *state = plane_at(search->scratch.at, search->model.words, (int)into);
    const word *avatar = store_state(&search->model.places, (node)place);
    for (int i = 0; i < search->model.words; i++)
        state[i] = world[i] | avatar[i];
    return state;
}

static bool prepare(struct macro_search *search)
{
    struct space *space = search->space;
    int set_words = MAX(search->set_words, 1);
    while (set_words * 64 < (int)search->model.places.count)
        set_words += (set_words + 1) / 2;
    if (!space_reserve(space, &search->nodes, BATCH_JOBS) ||
        !space_grow(space, &search->origins, search->nodes.room * sizeof(struct origin)) ||
        !space_grow(space, &search->scratch,
                    SCRATCH_STATES * (size_t)space->words * sizeof(word)) ||
        !space_grow(space, &search->sets,
                    search->worlds.room * sizeof(word) * SETS_PER_WORLD * (size_t)set_words))
        return false;
    if (set_words > search->set_words)
        widen_rows(search->sets.at, (size_t)search->worlds.count * SETS_PER_WORLD,
                   search->set_words, set_words);
    search->set_words = set_words;
    if (!pruner_prepare(&search->pruner, &search->nodes) ||
        !agenda_prepare(&search->agenda, &search->nodes) ||
        !VEC_RESERVE(&search->arena, search->distances, search->model.places.count)) {
        space->limits->stop = STOP_MEMORY;
        return false;
    }
    for (int_vec *known = &search->distances; known->count < (int)search->model.places.count;
         known->count++)
        known->at[known->count] = agenda_distance(
            &search->agenda, store_state(&search->model.places, (node)known->count));
    search->space->limits->stored = MAX(search->space->limits->stored, search->nodes.count);
    return true;
}

/* Lists in the queue the places that are predicted to be in reach, and that no node has covered. */
static int cover(struct macro_search *search, const word *world, word *covered, int place)
{
    const struct walk_model *model = &search->model;
    int end = 1;
    search->queue[0] = (uint16_t)place;
    for (int head = 0; head < end; head++) {
        uint16_t from = search->queue[head];
        const struct edge *edges = edge_at(model, from, 0);
        /* Most edges lead back into the area, and sorting them out needs no branch. */
        unsigned open = 0;
        for (int input = 0; input < model->input_count; input++) {
            bool has_several = edges[input].lead == NO_PLACE;
            open |=
                (unsigned)(has_several | !bit_test(covered, has_several ? from : edges[input].lead))
                << input;
        }
        for (; open; open &= open - 1) {
            uint16_t to;
            for (uint32_t at = edges[lowest_bit(open)].first_case;
                 at && (to = case_at(model, at)->to) != from; at = case_at(model, at)->next) {
                if (!bit_test(covered, to) && case_fits(model, at, world)) {
                    bit_set(covered, to);
                    search->queue[end++] = to;
                    break;
                }
            }
        }
    }
    return end;
}

static void add_node(struct macro_search *search, node parent, struct origin origin)
{
    const struct walk_model *model = &search->model;
    const word *world = store_state(&search->worlds, origin.world);
    word *covered = set_of(search, origin.world, COVERED);
    if (bit_test(covered, origin.place))
        return;
    bit_set(covered, origin.place);
    if (search->nodes.count && search->pruner.count &&
        is_dead_state(&search->pruner, 0, compose(search, STATE, world, origin.place),
                      compose(search, PARENT,
                              store_state(&search->worlds, origin_of(search, parent)->world),
                              origin.acted_at)))
        return;
    int size = cover(search, world, covered, origin.place), best = origin.place;
    word *area = plane_at(search->scratch.at, model->words, AREA);
    FOR_EACH_IN (place, search->queue, 0, size)
        best = search->distances.at[*place] < search->distances.at[best] ? *place : best;
    for (int i = 0, words = model->words; i < words; i++) {
        const word *places = store_state(&model->places, 0) + i;
        word flips = model->flips[i], there = 0;
        for (int n = 0; model->avatar[i] && n < size; n++)
            there |= places[(ptrdiff_t)search->queue[n] * words] ^ flips;
        area[i] = world[i] | ((there ^ flips) & model->avatar[i]);
    }
    node count = search->nodes.count,
         index = store_add(&search->nodes, area, 1,
                           state_hash(area, search->nodes.loose_words, model->words, 1), parent);
    if (index < count)
        return;
    *origin_of(search, index) = origin;
    search->space->limits->work += (uint64_t)(2 + size / 16);
    agenda_rank(&search->agenda, 0, &search->nodes, index,
                &(struct area){compose(search, STATE, world, best), model->avatar, size});
}

/* Whether a case should be checked against the engine: early on, and then now and again. */
static bool is_due(uint32_t uses)
{
    return uses == 2 || uses == 16 || uses % 256 == 64;
}

/* Follows the predicted walks from a place, and leaves every other move to the engine. */
static bool expand(struct macro_search *search, node index, int place)
{
    const struct walk_model *model = &search->model;
    node number = origin_of(search, index)->world;
    const word *world = store_state(&search->worlds, number);
    word *expanded = set_of(search, number, EXPANDED);
    if (bit_test(expanded, place))
        return true;
    if (!trials_reserve(&search->trials, (size_t)model->edges.count))
        return false;
    bit_set(expanded, place);
    search->queue[0] = (uint16_t)place;
    int end = 1;
    for (int head = 0; head < end; head++) {
        for (int input = 0; input < model->input_count; input++) {
            struct walk_case *walk = predict_walk(model, search->queue[head], input, world);
            if (!walk || is_due(++walk->uses))
                trials_add(&search->trials, index, number, search->queue[head], input, walk);
            if (!walk)
                continue;
            if (!bit_test(expanded, walk->to)) {
                bit_set(expanded, walk->to);
                search->queue[end++] = walk->to;
            }
        }
    }
    search->space->limits->work += (uint64_t)(end / 8);
    bits_or(set_of(search, number, COVERED), expanded, search->set_words);
    return true;
}

static void forget_nodes(struct macro_search *search)
{
    struct allowance *memory = &search->space->limits->memory;
    agenda_release(&search->agenda);
    store_release(&search->nodes);
    store_release(&search->worlds);
    region_release(&search->sets, memory);
    search->trials.first = search->trials.end = 0;
}

/* Starts from the first world, and keeps what the model has learned. */
static enum progress plant(struct macro_search *search)
{
    struct space *space = search->space;
    forget_nodes(search);
    store_init(&search->nodes, &space->limits->memory);
    search->nodes.loose_words = space->loose_words;
    if (!agenda_init(&search->agenda, &search->task, true))
        return SEARCH_STOPPED;
    if (!search->agenda.order_count)
        return SEARCH_GAVE_UP;
    if (!walk_model_prepare(&search->model, 1) || !space_plant(space, &search->worlds))
        return SEARCH_STOPPED;
    place_of(&search->model, store_state(&search->worlds, 0));
    if (!prepare(search))
        return SEARCH_STOPPED;
    add_node(search, 0, (struct origin){0});
    return agenda_open(&search->agenda, &search->nodes, 0) ? SEARCH_PAUSED : SEARCH_STOPPED;
}

static enum progress start(void *context, const struct task *task)
{
    struct macro_search *search = context;
    struct space *space = search->space = task->space;
    search->task = *task;
    search->trials.model = &search->model;
    search->trials.worlds = &search->worlds;
    search->model.space = space;
    if (!task->prefix || space->input_count > MAX_WALK_INPUTS || space->limits->options->plain)
        return SEARCH_GAVE_UP;
    const word *avatar = find_avatar(&search->arena, task->prefix->space, &task->prefix->store);
    if (search->arena.failed)
        space->status = PZS_NO_MEMORY;
    if (!avatar)
        return search->arena.failed ? SEARCH_STOPPED : SEARCH_GAVE_UP;
    return walk_model_init(&search->model, space, avatar) &&
                   pruner_init(&search->pruner, space, task->parts, false)
               ? plant(search)
               : SEARCH_STOPPED;
}

static bool has_stopped(const struct macro_search *search)
{
    return !space_is_usable(search->space);
}

static bool unfolds_to_win(struct macro_search *search, const struct macro_move *path, int length,
                           bool predicts)
{
    size_t made;
    bool wins = false;
    text_release(&search->moves);
    if (!has_stopped(search) && unfold(&search->trials, path, length, predicts, &search->moves))
        search->space->status = replay_from_start(search->task.start, &search->moves, &made, &wins);
    return wins;
}

/* A win that does not replay rests on a wrong prediction, and so may any other node. */
static enum progress check_win(struct macro_search *search, struct trial last)
{
    int length = 1;
    for (node at = last.owner; at; at = store_parent(&search->nodes, at))
        length++;
    struct macro_move *path = memory_new((size_t)length, sizeof *path);
    if (!path) {
        search->space->status = PZS_NO_MEMORY;
        return SEARCH_STOPPED;
    }
    struct origin next = {.acted_at = last.place, .input = last.input};
    node at = last.owner;
    for (int i = length - 1; i >= 0; i--, at = store_parent(&search->nodes, at)) {
        struct origin origin = *origin_of(search, at);
        path[i] = (struct macro_move){origin.world, origin.place, next.acted_at, next.input};
        next = origin;
    }
    bool wins =
        unfolds_to_win(search, path, length, true) || unfolds_to_win(search, path, length, false);
    memory_free(path);
    if (wins || has_stopped(search))
        return wins ? SEARCH_WON : SEARCH_STOPPED;
    if (++search->false_wins == MAX_FALSE_WINS || search->trials.has_too_many_places)
        return SEARCH_GAVE_UP;
    search->model.mistakes += search->false_wins;
    walk_model_widens(&search->model);
    return plant(search);
}

static enum progress take_results(struct macro_search *search)
{
    const struct trials *trials = &search->trials;
    node worlds[BATCH_JOBS];
    for (int i = 0; i < trials->result_count; i++) {
        const struct trial_result *result = &trials->results[i];
        if (result->outcome == TRIAL_WON)
            return check_win(search, result->trial);
        worlds[i] = result->outcome == TRIAL_ACTED
                        ? store_add(&search->worlds, result->world, 1, result->world_hash, 0)
                        : result->trial.world;
        __builtin_prefetch(set_of(search, worlds[i], COVERED));
    }
    for (int i = 0; i < trials->result_count; i++) {
        const struct trial_result *result = &trials->results[i];
        struct trial trial = result->trial;
        if (result->outcome == TRIAL_ACTED)
            add_node(search, trial.owner,
                     (struct origin){worlds[i], (uint16_t)result->place, trial.place, trial.input});
        else if (!expand(search, trial.owner, result->place))
            return SEARCH_STOPPED;
        /* Where walks cannot be predicted, other algorithms should get more of the time. */
        if (result->outcome == TRIAL_WALKED && !trial.is_check)
            search->space->limits->work += UNPREDICTED_WORK;
    }
    if (walk_model_widens(&search->model))
        return plant(search);
    return agenda_open(&search->agenda, &search->nodes, search->agenda.first_new) ? SEARCH_PAUSED
                                                                                  : SEARCH_STOPPED;
}

static enum progress step(void *context)
{
    struct macro_search *search = context;
    struct limits *limits = search->space->limits;
    int allowed = limits_grant(limits, BATCH_JOBS);
    if (!allowed)
        return SEARCH_STOPPED;
    for (node index; allowed-- && trials_waiting(&search->trials) < BATCH_JOBS &&
                     (index = agenda_next(&search->agenda, &search->nodes)) != NO_NODE;
         limits->states++)
        if (!expand(search, index, origin_of(search, index)->place))
            return SEARCH_STOPPED;
    if (!trials_waiting(&search->trials))
        return allowed < 0 ? SEARCH_PAUSED : SEARCH_GAVE_UP;
    if (!trials_run(&search->trials) || !prepare(search))
        return has_stopped(search) ? SEARCH_STOPPED : SEARCH_GAVE_UP;
    return take_results(search);
}

static bool trace(void *context, struct text *moves)
{
    struct macro_search *search = context;
    *moves = search->moves;
    search->moves = (struct text){0};
    return true;
}

static void heat_up(const void *context, uint64_t *heat)
{
    const struct macro_search *search = context;
    add_heat(search->space, &search->nodes, heat);
}

static void release(void *context)
{
    struct macro_search *search = context;
    struct allowance *memory = &search->space->limits->memory;
    forget_nodes(search);
    region_release(&search->origins, memory);
    region_release(&search->scratch, memory);
    trials_release(&search->trials);
    walk_model_release(&search->model);
    pruner_release(&search->pruner);
    text_release(&search->moves);
    arena_release(&search->arena);
}

static const struct algorithm on_one_thread = {.size = sizeof(struct macro_search),
                                               .start = start,
                                               .step = step,
                                               .trace = trace,
                                               .add_heat = heat_up,
                                               .release = release};

static enum progress start_race(void *race, const struct task *task)
{
    return race_start(race, &on_one_thread, task);
}

/* Where it applies, it solves about twice as many hard levels as single moves do for the same work.
 * But single moves win other levels, and can prove, so they keep a third. */
const struct algorithm macro_algorithm = {.label = "macros",
                                          .size = sizeof(struct race),
                                          .share = 2,
                                          .start = start_race,
                                          .step = race_step,
                                          .trace = race_trace,
                                          .add_heat = race_add_heat,
                                          .release = race_release};
