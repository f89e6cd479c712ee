/* The chooser that runs Monte Carlo tree search. A run is a fixed number of simulations.
 *
 * There is no opponent, and only the best level counts. So a branch that has been searched to its
 * ends is closed, and the root moves down the best line as the simulations are spent. */
#include "base/region.h"
#include "generate/frame.h"

#include <string.h>

#define SELECTIONS "ucb1|ucb-tuned|ucb-v"
#define LEAST_REWARD 0.1f /* Of the worst level that has a score; the best has 1, a failure 0. */

enum selection { UCB1, UCB_TUNED, UCB_V };

enum {
    QUICK_SIMULATIONS = 500000, /* For a construction's own objective. */
    SOLVER_SIMULATIONS = 2000,  /* For a measure, which takes a search. */
    QUICK_POLL =
        256, /* Simulations between readings of the clock, when each takes a microsecond. */
    DEFAULT_STEPS = 32, /* For a construction that does not say how long its levels take. */
    RECORDS = 32, /* Earlier bests that are kept, to fill the results when there are few runs. */
    PATIENCE = 8, /* How many times as long the root waits before it leaves the best line. */
    MOST_DEPTH = 1 << 12,
};

struct mcts_policy {
    enum selection selection;
    float exploration;
    int simulations, poll;
    bool keeps_root, offers_improvements;
};

/* Scores are scaled to rewards only when they are compared, as the scale keeps changing. */
struct node {
    float scored_share, score,
        square;           /* Means over its visits; the first, of having a score at all. */
    float inverse_visits; /* 1 / visits. */
    uint32_t visits;
    uint32_t first_child; /* 0 until it is expanded. */
    int step;
    int open, untried; /* Children: those in play come first, and the untried follow them. */
};

/* A level that was the best when it was found. */
struct record {
    void *state;
    double score;
};

struct tree {
    struct region region;
    struct allowance allowance;
    struct node *nodes;
    uint32_t count, root;
    int *steps;
    void *initial_state, *root_state, *state;
    struct record records[RECORDS]; /* A ring. */
    unsigned record_count;
    double best, worst;
    float slope, offset; /* From a score to a reward. */
    uint32_t path[MOST_DEPTH];
    struct line line; /* The best in this tree, and how much of it the root has followed. */
    int followed;
    double line_score;
};

static float mean_reward(const struct tree *tree, const struct node *node)
{
    return tree->slope * node->score + tree->offset * node->scored_share;
}

static float reward_variance(const struct tree *tree, const struct node *node, float mean)
{
    float a = tree->slope, b = tree->offset,
          variance = a * a * node->square + 2 * a * b * node->score + b * b * node->scored_share -
                     mean * mean;
    return MAX(variance, 0);
}

/* The bounds of Auer and others (2002), and of Audibert and others (2007). */
ALWAYS_INLINE uint32_t select_by(enum selection selection, const struct mcts_policy *policy,
                                 const struct tree *tree, const struct node *parent)
{
    float log_visits = logf((float)parent->visits), highest = -HUGE_VALF;
    uint32_t chosen = parent->first_child;
    for (uint32_t i = chosen; i < parent->first_child + (uint32_t)parent->open; i++) {
        const struct node *child = &tree->nodes[i];
        float mean = mean_reward(tree, child), log_ratio = log_visits * child->inverse_visits,
              bonus;
        if (selection == UCB1) {
            bonus = sqrtf(2 * log_ratio);
        } else if (selection == UCB_TUNED) {
            float spread = reward_variance(tree, child, mean) + sqrtf(2 * log_ratio);
            bonus = sqrtf(log_ratio * MIN(spread, 0.25f));
        } else {
            bonus = sqrtf(2 * reward_variance(tree, child, mean) * log_ratio) + 3 * log_ratio;
        }
        float bound = mean + policy->exploration * bonus;
        chosen = bound > highest ? i : chosen;
        highest = MAX(bound, highest);
    }
    return chosen;
}

static void swap_nodes(struct node *a, struct node *b)
{
    struct node kept = *a;
    *a = *b;
    *b = kept;
}

static uint32_t choose_child(struct worker *worker, struct tree *tree, struct node *parent)
{
    const struct mcts_policy *policy = worker->generation->policy;
    if (parent->untried) {
        uint32_t next = parent->first_child + (uint32_t)parent->open++;
        swap_nodes(&tree->nodes[next],
                   &tree->nodes[next + (uint32_t)random_below(&worker->dice, parent->untried--)]);
        return next;
    }
    return parent->open == 1                ? parent->first_child
           : policy->selection == UCB1      ? select_by(UCB1, policy, tree, parent)
           : policy->selection == UCB_TUNED ? select_by(UCB_TUNED, policy, tree, parent)
                                            : select_by(UCB_V, policy, tree, parent);
}

static bool make_room(struct tree *tree, int more)
{
    size_t bytes = (tree->count + (size_t)more) * sizeof(struct node);
    if (tree->count > UINT32_MAX / 2 ||
        (bytes > tree->region.bytes && !region_grow(&tree->region, &tree->allowance, bytes)))
        return false;
    tree->nodes = tree->region.at;
    return true;
}

/* A tree that has filled its memory stops growing. False if the state has no step left. */
static bool expand(struct worker *worker, struct tree *tree, struct node *node)
{
    int count = worker->generation->construction->list_steps(worker, tree->state, tree->steps);
    if (count && make_room(tree, count)) {
        node->first_child = tree->count;
        node->untried = count;
        for (int i = 0; i < count; i++)
            tree->nodes[tree->count++] = (struct node){.step = tree->steps[i]};
    }
    return count;
}

static void note_score(struct worker *worker, struct tree *tree, double score)
{
    const struct mcts_policy *policy = worker->generation->policy;
    if (score == NO_SCORE || (score <= tree->best && score >= tree->worst))
        return;
    if (score > tree->best) {
        struct record *record = &tree->records[tree->record_count++ % RECORDS];
        memcpy(record->state, tree->state, worker->generation->state_size);
        record->score = score;
        if (policy->offers_improvements)
            offer_state(worker, tree->state, score);
    }
    tree->best = MAX(tree->best, score);
    tree->worst = MIN(tree->worst, score);
    double range = tree->best - tree->worst;
    tree->slope = range > 0 ? (float)((1 - LEAST_REWARD) / range) : 0;
    tree->offset = 1 - tree->slope * (float)tree->best;
}

static void back_up(struct tree *tree, int depth, double score)
{
    float scored_share = score == NO_SCORE ? 0 : 1, value = score == NO_SCORE ? 0 : (float)score;
    for (int i = 0; i <= depth; i++) {
        struct node *node = &tree->nodes[tree->path[i]];
        node->inverse_visits = 1 / (float)++node->visits;
        node->scored_share += (scored_share - node->scored_share) * node->inverse_visits;
        node->score += (value - node->score) * node->inverse_visits;
        node->square += (value * value - node->square) * node->inverse_visits;
    }
}

/* Takes the path's last node out of play, and any that this leaves with no child. False if that
 * reaches the root. */
static bool close_branch(struct tree *tree, int depth)
{
    for (; depth; depth--) {
        struct node *parent = &tree->nodes[tree->path[depth - 1]],
                    *last_open = &tree->nodes[parent->first_child + (uint32_t)--parent->open];
        tree->nodes[tree->path[depth]] = *last_open;
        *last_open = last_open[parent->untried];
        if (parent->open + parent->untried)
            return true;
    }
    return false;
}

/* False once everything below the root has been seen. */
static bool simulate(struct worker *worker, struct tree *tree)
{
    const struct generation *generation = worker->generation;
    struct node *node = &tree->nodes[tree->path[0] = tree->root];
    int depth = 0;
    bool is_end = false;
    worker->line.count = 0;
    memcpy(tree->state, tree->root_state, generation->state_size);
    while (node->visits && depth + 1 < MOST_DEPTH) {
        is_end = !node->first_child && !expand(worker, tree, node);
        if (!node->first_child)
            break;
        node = &tree->nodes[tree->path[++depth] = choose_child(worker, tree, node)];
        add_step(&worker->line, node->step);
        generation->construction->take_step(worker, tree->state, node->step);
    }
    if (!is_end && worker->status == PZS_OK)
        play_out(worker, tree->state);
    double score = worker->status == PZS_OK ? score_state(worker, tree->state) : NO_SCORE;
    if (score > tree->line_score) {
        tree->line = worker->line;
        tree->line_score = score;
        tree->followed = 0;
    }
    note_score(worker, tree, score);
    back_up(tree, depth, score);
    return !is_end || close_branch(tree, depth);
}

/* The line's last step leads to a finished level, which leaves nothing to search. */
static const struct node *child_on_line(const struct tree *tree, const struct node *root)
{
    FOR_EACH_IN (child, tree->nodes, root->first_child, root->open)
        if (tree->followed + 1 < tree->line.count &&
            child->step == tree->line.steps[tree->followed])
            return child;
    return NULL;
}

static const struct node *most_visited_child(const struct tree *tree, const struct node *root)
{
    const struct node *chosen = NULL;
    FOR_EACH_IN (child, tree->nodes, root->first_child, root->open)
        if (child->scored_share > 0 && (!chosen || child->visits > chosen->visits))
            chosen = child;
    return chosen;
}

/* Once all its children have been tried: toward the best level, if the way there is still open. */
static bool move_root(struct worker *worker, struct tree *tree, bool may_stray)
{
    const struct node *root = &tree->nodes[tree->root];
    if (!root->first_child || root->untried)
        return false;
    const struct node *chosen = child_on_line(tree, root);
    if (!chosen && !may_stray)
        return false;
    tree->followed = chosen ? tree->followed + 1 : tree->line.count;
    if (!chosen && !(chosen = most_visited_child(tree, root)))
        return false;
    tree->root = (uint32_t)(chosen - tree->nodes);
    worker->generation->construction->take_step(worker, tree->root_state, chosen->step);
    return true;
}

/* Gives how many of the simulations are left when the tree is exhausted; none after a stop. */
static int grow_tree(struct worker *worker, struct tree *tree, int left)
{
    struct generation *generation = worker->generation;
    const struct mcts_policy *policy = generation->policy;
    int steps = generation->typical_steps ? generation->typical_steps : DEFAULT_STEPS, at_root = 0,
        unreported = 0;
    memcpy(tree->root_state, tree->initial_state, generation->state_size);
    tree->nodes[tree->root = 0] = (struct node){0};
    tree->count = 1;
    tree->line.count = tree->followed = 0;
    tree->line_score = NO_SCORE;
    for (bool is_open = true; is_open && left;) {
        is_open = simulate(worker, tree);
        left--;
        if (++unreported == policy->poll || !is_open || !left) {
            if (!keep_working(generation, (uint64_t)unreported) || worker->status != PZS_OK)
                return 0;
            unreported = 0;
        }
        if (is_open && !policy->keeps_root && ++at_root > left / steps &&
            move_root(worker, tree, at_root / PATIENCE > left / steps))
            at_root = 0;
    }
    return left;
}

static struct tree *find_tree(struct worker *worker)
{
    struct tree *tree = worker->chooser_scratch;
    if (tree || !(tree = worker->chooser_scratch = ARENA_NEW(&worker->arena, struct tree, 1)))
        return tree;
    tree->allowance.limit = worker->generation->memory_for_each / 2; /* The rest is for solving. */
    tree->steps = ARENA_NEW(&worker->arena, int, worker->generation->most_steps);
    tree->initial_state = new_state(worker);
    tree->root_state = new_state(worker);
    tree->state = new_state(worker);
    for (int i = 0; i < RECORDS; i++)
        tree->records[i].state = new_state(worker);
    if (!make_room(tree, 1))
        worker->status = PZS_NO_MEMORY;
    return worker->arena.failed || worker->status != PZS_OK ? NULL : tree;
}

static void search(struct worker *worker)
{
    const struct mcts_policy *policy = worker->generation->policy;
    struct tree *tree = find_tree(worker);
    if (!tree)
        return;
    tree->best = NO_SCORE;
    tree->worst = HUGE_VAL;
    tree->slope = tree->offset = 0;
    tree->record_count = 0;
    worker->generation->construction->start(worker, tree->initial_state);
    for (int left = policy->simulations; left && worker->status == PZS_OK;)
        left = grow_tree(worker, tree, left);
    unsigned wanted = policy->offers_improvements ? 0 : is_short_of_runs(worker) ? RECORDS : 1;
    for (unsigned i = 1; i <= MIN(wanted, tree->record_count); i++) {
        const struct record *record = &tree->records[(tree->record_count - i) % RECORDS];
        offer_state(worker, record->state, record->score);
    }
}

static void release_tree(struct worker *worker)
{
    struct tree *tree = worker->chooser_scratch;
    region_release(&tree->region, &tree->allowance);
}

static pzs_status open_mcts(struct generation *generation)
{
    struct mcts_policy *policy = ARENA_NEW(&generation->arena, struct mcts_policy, 1);
    if (!(generation->policy = policy))
        return PZS_NO_MEMORY;
    bool is_quick = generation->has_own_objective && generation->has_quick_score;
    policy->selection =
        (enum selection)parameter_choice(generation, "selection", SELECTIONS, UCB_V);
    policy->exploration = (float)parameter_number(generation, "exploration", 1, 0, 1000);
    policy->simulations =
        parameter_int(generation, "simulations", is_quick ? QUICK_SIMULATIONS : SOLVER_SIMULATIONS,
                      1, 2000000000);
    policy->poll = is_quick ? QUICK_POLL : 1;
    policy->keeps_root = parameter_text(generation, "fixed-root", NULL);
    policy->offers_improvements = parameter_text(generation, "improvements", NULL);
    return PZS_OK;
}

static const pzs_parameter parameters[] = {
    {"selection", SELECTIONS, "mcts: the bound that picks a branch (default ucb-v)",
     PZS_PARAMETER_TEXT},
    {"exploration", "X", "mcts: a factor on the bound's bonus (default 1)", PZS_PARAMETER_TEXT},
    {"simulations", "N", "mcts: in each run (default 500000, or 2000 if each needs a search)",
     PZS_PARAMETER_TEXT},
    {"fixed-root", NULL, "mcts: start every simulation from the first step, as in the paper",
     PZS_PARAMETER_SWITCH},
    {"improvements", NULL, "mcts: keep each level that was a run's best, not only the last",
     PZS_PARAMETER_SWITCH},
    {0},
};

const struct chooser mcts_chooser = {.parameters = parameters,
                                     .work_name = "simulations",
                                     .open = open_mcts,
                                     .run = search,
                                     .dismiss = release_tree};
