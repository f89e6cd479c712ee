#include "search/strategy.h"

#include "search/algorithms/best_first.h"
#include "search/algorithms/shorten.h"
#include "search/algorithms/walk_search.h"
#include "search/cheapest.h"
#include "search/core/heat.h"
#include "search/pruning/static_proof.h"

enum {
    /* Small levels get a shortest solution without being asked. */
    OPENING_TURNS = 20000,
    /* With --shortest: when to look for any solution, as an upper bound, and for how long. */
    STATES_BEFORE_BOUND = 1 << 21,
    STATES_FOR_BOUND = 1 << 20,
    LEAST_SHORTENING_TURNS = 100000,
};

#define SHARE_BEFORE_BOUND 0.3
#define SHARE_WITH_BOUND 0.6

struct strategy {
    struct space *space;
    struct limits *limits;
    struct finding *finding;
    struct knowledge knowledge;
    struct breadth breadth;
    uint64_t bound_until; /* The states at which a search for an upper bound gives up, or 0. */
    bool wants_strict_search;
    uint64_t *heat;
};

void finding_release(struct finding *finding)
{
    text_release(&finding->moves);
    text_release(&finding->reason);
    text_release(&finding->endless_path);
    *finding = (struct finding){0};
}

static void retire_store(struct strategy *strategy, struct store *store)
{
    if (strategy->heat)
        add_heat(strategy->space, store, strategy->heat);
    store_release(store);
}

static bool is_guesswork(const struct space *space)
{
    return space->loose_words && space->met_chance;
}

static void conclude_exhausted(struct strategy *strategy, const struct store *store,
                               const char *how)
{
    struct finding *finding = strategy->finding;
    node dead = 0;
    for (node index = 0; index < store->count; index++)
        dead += (*store_link(store, index) & LINK_DEAD) != 0;
    if (is_guesswork(strategy->space)) {
        strategy->wants_strict_search = true;
    } else if (strategy->space->met_chance) {
        text_put(&finding->reason,
                 "no moves win with this seed, but chance may allow a win with another");
    } else if (strategy->space->too_long_count) {
        text_put(&finding->reason, "no win was found, but some moves were too long to follow");
    } else {
        finding->verdict = PZS_UNSOLVABLE;
        text_printf(&finding->reason, "the search ran out of states after %u%s", store->count, how);
        if (dead)
            text_printf(&finding->reason, "; in %u of them some piece can never reach a goal",
                        dead);
    }
}

/* Takes over the moves. */
static void conclude_won(struct finding *finding, struct text *moves, bool is_traced,
                         const char *algorithm)
{
    if (is_traced) {
        text_release(&finding->moves);
        *finding =
            (struct finding){.verdict = PZS_SOLVABLE, .algorithm = algorithm, .moves = *moves};
    } else {
        text_release(moves);
    }
}

/* Whether the search has come to an end. */
static bool conclude(struct strategy *strategy, enum progress progress, struct store *store,
                     struct step win, const char *algorithm)
{
    struct finding *finding = strategy->finding;
    struct text moves = {0};
    if (finding->verdict != PZS_SOLVABLE)
        finding->algorithm = algorithm;
    if (progress == SEARCH_EXHAUSTED)
        conclude_exhausted(strategy, store, "");
    if (progress == SEARCH_WON)
        conclude_won(finding, &moves, space_trace(strategy->space, store, win, &moves), algorithm);
    return progress != SEARCH_PAUSED;
}

static enum progress step_breadth(struct strategy *strategy)
{
    enum progress progress = breadth_step(&strategy->breadth);
    if (!strategy->space->too_long_count && !is_guesswork(strategy->space))
        strategy->limits->lower_bound =
            MAX(strategy->limits->lower_bound, strategy->breadth.depth + 1);
    return progress;
}

static bool may_go_on(const struct strategy *strategy, enum progress progress)
{
    const struct limits *limits = strategy->limits;
    return progress == SEARCH_PAUSED &&
           (!strategy->bound_until ||
            (limits->states < strategy->bound_until && limits_used(limits) < SHARE_WITH_BOUND));
}

/* It carries on from the breadth-first search if given one, and else starts afresh. */
static bool run_best_first(struct strategy *strategy, struct breadth *opening,
                           pzs_algorithm algorithm)
{
    static const char *const names[] = {"portfolio", "bfs", "astar", "greedy"};
    struct store fresh = {0}, *store = opening ? &opening->store : &fresh;
    struct best_first search = {0};
    bool is_ready =
        (opening || space_plant(strategy->space, store)) &&
        best_first_init(&search, strategy->space, store, opening ? opening->next : 0, algorithm);
    enum progress progress = is_ready ? SEARCH_PAUSED : SEARCH_STOPPED;
    while (may_go_on(strategy, progress))
        progress = best_first_step(&search);
    bool has_ended = conclude(strategy, progress, store, search.win, names[algorithm]);
    best_first_release(&search);
    retire_store(strategy, store);
    return has_ended;
}

static bool run_walk_search(struct strategy *strategy, const struct walks *walks)
{
    struct walk_search search;
    struct text moves = {0};
    enum progress progress =
        walk_search_init(&search, strategy->space, walks) ? SEARCH_PAUSED : SEARCH_STOPPED;
    while (may_go_on(strategy, progress))
        progress = walk_search_step(&search);
    strategy->finding->algorithm = "walks";
    if (progress == SEARCH_EXHAUSTED)
        conclude_exhausted(strategy, &search.fronts[search.side].store,
                           search.side == FORWARD
                               ? ", each a walk and a push on from one where no piece was stuck"
                               : ", going backward from the win by whole walks and pushes");
    if (progress == SEARCH_WON)
        conclude_won(strategy->finding, &moves, walk_search_trace(&search, &moves), "walks");
    if (strategy->heat)
        add_walk_heat(&search, strategy->heat);
    walk_search_release(&search);
    return progress != SEARCH_PAUSED;
}

static bool run_portfolio(struct strategy *strategy, struct breadth *opening)
{
    struct walks walks;
    /* A start that meets the win conditions is won by any idle move, which is no push. */
    if (strategy->breadth.depth == 0 || !find_walks(&walks, &strategy->knowledge.deadlocks))
        return run_best_first(strategy, opening, PZS_AUTO);
    if (opening)
        retire_store(strategy, &opening->store);
    return run_walk_search(strategy, &walks);
}

static void shorten_finding(struct strategy *strategy)
{
    struct limits *limits = strategy->limits;
    if (strategy->finding->verdict != PZS_SOLVABLE || limits->purpose == FOR_VERDICT)
        return;
    shorten(strategy->space, &strategy->finding->moves,
            MAX((uint64_t)LEAST_SHORTENING_TURNS, limits->turns / 4), limits->lower_bound);
}

static void find_any(struct strategy *strategy)
{
    struct breadth *breadth = &strategy->breadth;
    enum progress progress = SEARCH_PAUSED;
    while (progress == SEARCH_PAUSED && strategy->limits->turns < OPENING_TURNS)
        progress = step_breadth(strategy);
    if (conclude(strategy, progress, &breadth->store, breadth->win, "bfs"))
        return;
    run_portfolio(strategy, breadth);
    shorten_finding(strategy);
}

/* Breadth-first search raises the lower bound, until it wins or meets the upper bound. */
static void find_shortest(struct strategy *strategy, bool wants_bound)
{
    struct limits *limits = strategy->limits;
    struct finding *finding = strategy->finding;
    enum progress progress = SEARCH_PAUSED;
    while (progress == SEARCH_PAUSED && (finding->verdict != PZS_SOLVABLE ||
                                         (size_t)limits->lower_bound < finding->moves.length)) {
        progress = step_breadth(strategy);
        bool is_due = limits->states >= STATES_BEFORE_BOUND ||
                      limits_used(limits) >= SHARE_BEFORE_BOUND ||
                      limits->memory.used > limits->memory.limit / 4;
        if (progress != SEARCH_PAUSED || !wants_bound || !is_due)
            continue;
        wants_bound = false;
        strategy->bound_until = limits->states + STATES_FOR_BOUND;
        bool is_settled = run_portfolio(strategy, NULL);
        shorten_finding(strategy);
        if (limits->stop == STOP_MEMORY) /* That memory is free again. */
            limits->stop = NOT_STOPPED;
        else if (is_settled && finding->verdict != PZS_SOLVABLE)
            return;
    }
    conclude(strategy, progress, &strategy->breadth.store, strategy->breadth.win, "bfs");
}

static bool is_lost_at_start(struct strategy *strategy)
{
    const struct store *store = &strategy->breadth.store;
    if (!knowledge_prepare(&strategy->knowledge, store)) {
        strategy->space->status = PZS_NO_MEMORY;
        return true;
    }
    const struct errand *errand =
        find_deadlock(&strategy->knowledge.deadlocks, store_state(store, 0), NULL,
                      strategy->knowledge.scratch[0]);
    if (!errand || strategy->space->met_chance)
        return false;
    describe_deadlock(strategy->space->program, errand, &strategy->finding->reason);
    strategy->finding->verdict = PZS_UNSOLVABLE;
    strategy->finding->algorithm = "analysis";
    return true;
}

static void search(struct strategy *strategy)
{
    const pzs_solve_options *options = strategy->limits->options;
    bool is_auto = options->algorithm == PZS_AUTO;
    if (is_auto && is_hopeless(strategy->space->program, &strategy->finding->reason)) {
        strategy->finding->verdict = PZS_UNSOLVABLE;
        strategy->finding->algorithm = "analysis";
        return;
    }
    if (strategy->limits->purpose == FOR_LEAST_COST) {
        struct text moves = {0};
        conclude_won(strategy->finding, &moves, find_cheapest(strategy->space, &moves), "cheapest");
        return;
    }
    if (options->algorithm == PZS_ASTAR || options->algorithm == PZS_GREEDY) {
        run_best_first(strategy, NULL, options->algorithm);
        if (!options->shortest || strategy->finding->verdict != PZS_SOLVABLE)
            return;
    }
    if (!knowledge_init(&strategy->knowledge, strategy->space, is_auto && !options->plain,
                        NO_ESTIMATES) ||
        !breadth_init(&strategy->breadth, strategy->space, &strategy->knowledge.pruner) ||
        is_lost_at_start(strategy))
        return;
    if (is_auto && !options->shortest)
        find_any(strategy);
    else
        find_shortest(strategy, is_auto);
}

void run_strategy(struct space *space, struct finding *finding, uint64_t *heat)
{
    const pzs_solve_options *options = space->limits->options;
    space->loose_words = space->program->has_chance && !options->shortest && !options->plain &&
                         options->algorithm != PZS_BFS && space->limits->purpose != FOR_LEAST_COST;
    for (bool goes_on = true; goes_on; space->loose_words = 0) {
        struct strategy strategy = {.space = space, .limits = space->limits, .finding = finding};
        strategy.heat = heat;
        search(&strategy);
        retire_store(&strategy, &strategy.breadth.store);
        breadth_release(&strategy.breadth);
        knowledge_release(&strategy.knowledge);
        goes_on = strategy.wants_strict_search;
    }
    finding->endless_count = space->endless_count;
    text_add(&finding->endless_path, space->endless_path.bytes, space->endless_path.length);
}
