#include "search/heuristics/orders.h"

#include "search/core/open_list.h"
#include "search/heuristics/estimate.h"
#include "search/heuristics/novelty.h"

static int by_distance(const struct evaluation *evaluation)
{
    return 2 * evaluation->distance + evaluation->approach;
}

/* Best-first width search: Lipovetzky and Geffner, AAAI 2017. */
static int by_novelty(const struct evaluation *evaluation)
{
    return evaluation->width == NOT_NOVEL
               ? NOT_RANKED
               : evaluation->width * (KEY_COUNT / 2) + MIN(evaluation->distance, KEY_COUNT / 2 - 1);
}

/* Two steps for each doubling. */
static int log_scale(int count)
{
    if (count < 4)
        return count;
    int bits = 31 - __builtin_clz((unsigned)count);
    return 2 * bits + (count >> (bits - 1) & 1);
}

/* Count-based novelty: Rosa and Lipovetzky, ECAI 2024. */
static int by_rarity(const struct evaluation *evaluation)
{
    return log_scale(evaluation->rarity) * 256 + MIN(evaluation->distance, 255);
}

static int by_weighted_sum(const struct evaluation *evaluation)
{
    return evaluation->depth + evaluation->distance + evaluation->approach;
}

/* The paper's estimate is in half moves. */
static int by_astar(const struct evaluation *evaluation)
{
    return evaluation->distance + 2 * evaluation->depth;
}

static int by_greed(const struct evaluation *evaluation)
{
    return evaluation->distance;
}

const struct order distance_order = {{&rule_estimate}, 1, false, by_distance};
const struct order novelty_order = {{&rule_estimate, &novelty_heuristic}, 3, true, by_novelty};
const struct order rarity_order = {{&rule_estimate, &novelty_heuristic}, 2, false, by_rarity};
const struct order weighted_order = {{&rule_estimate}, 2, false, by_weighted_sum};
const struct order astar_order = {{&paper_estimate}, 1, false, by_astar};
const struct order greedy_order = {{&paper_estimate}, 1, false, by_greed};
