/* The shares roughly follow how many levels of published games each order solves alone. The weights
 * within a key matter little: each only has to put its terms on a like scale. */
#include "search/heuristics/orders.h"

#include "search/core/open_list.h"
#include "search/heuristics/census.h"
#include "search/heuristics/enclosure.h"
#include "search/heuristics/estimate.h"
#include "search/heuristics/novelty.h"
#include "search/heuristics/traps.h"

/* The heuristics that add up to `distance`. */
#define DISTANCE &rule_estimate, &enclosure_heuristic, &trap_heuristic

static int by_distance(const struct evaluation *evaluation)
{
    return 2 * (evaluation->distance + evaluation->spread) + evaluation->approach;
}

const struct order distance_order = {{DISTANCE}, 1, 1, .key = by_distance};

static int by_weighted_sum(const struct evaluation *evaluation)
{
    return evaluation->depth + evaluation->distance + evaluation->approach;
}

const struct order weighted_order = {{DISTANCE}, 1, 0, .key = by_weighted_sum};

/* Best-first width search: Lipovetzky and Geffner, AAAI 2017. */
static int by_novelty(const struct evaluation *evaluation)
{
    int width = evaluation->width[BY_DISTANCE];
    return width == NOT_NOVEL
               ? NOT_RANKED
               : width * (KEY_COUNT / 2) + MIN(evaluation->distance, KEY_COUNT / 2 - 1);
}

const struct order novelty_order = {
    {DISTANCE, &novelty_by_distance}, 4, 4, .is_partial = true, .key = by_novelty};

/* There may be no end of new censuses, so here the width is only a part of the distance. */
static int by_novel_progress(const struct evaluation *evaluation)
{
    int width = evaluation->width[BY_CENSUS];
    return width == NOT_NOVEL ? NOT_RANKED : evaluation->distance + evaluation->spread + 4 * width;
}

const struct order progress_order = {{DISTANCE, &census_heuristic, &novelty_by_census},
                                     2,
                                     3,
                                     .is_partial = true,
                                     .key = by_novel_progress};

/* Count-based novelty: Rosa and Lipovetzky, ECAI 2024. */
static int by_rarity(const struct evaluation *evaluation)
{
    return count_then(evaluation->rarity, evaluation->distance);
}

const struct order rarity_order = {{DISTANCE, &novelty_by_distance}, 2, 0, .key = by_rarity};

static int rarity_of(const struct evaluation *evaluation)
{
    return log_scale(evaluation->rarity);
}

static word census_of(const struct evaluation *evaluation)
{
    return evaluation->census;
}

/* With no better guide, the more that has been taken, opened or filled, the better. */
static int by_change(const struct evaluation *evaluation)
{
    return MAX(0, 128 + evaluation->distance / 2 - evaluation->change);
}

const struct order census_order = {{DISTANCE, &census_heuristic, &novelty_by_distance},
                                   2,
                                   2,
                                   .key = rarity_of,
                                   .group = census_of,
                                   .tie = by_change};

/* Rare facts keep the beam varied, and room to walk keeps it out of dead ends. */
static int by_promise(const struct evaluation *evaluation)
{
    int room = evaluation->area ? log_scale(evaluation->area->size) : 0;
    return evaluation->distance + evaluation->spread + 2 * (log_scale(evaluation->rarity) - room);
}

static int depth_of(const struct evaluation *evaluation)
{
    return evaluation->depth;
}

static word layer_of(const struct evaluation *evaluation)
{
    return (word)evaluation->depth;
}

const struct order beam_order = {
    {DISTANCE, &novelty_by_distance}, 0, 2, .key = by_promise, .group = layer_of, .tie = depth_of};

/* The paper's estimate is in half moves. */
static int by_astar(const struct evaluation *evaluation)
{
    return evaluation->distance + 2 * evaluation->depth;
}

static int by_greed(const struct evaluation *evaluation)
{
    return evaluation->distance;
}

const struct order astar_order = {{&paper_estimate}, 1, .key = by_astar};
const struct order greedy_order = {{&paper_estimate}, 1, .key = by_greed};
