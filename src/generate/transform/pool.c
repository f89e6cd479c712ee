/* The pool keeps one leader for each kind of level. A newcomer that is like a better leader is
 * turned away, and one that is like worse leaders takes their places. So the search breeds from
 * several ideas at once, and what it shows are not near copies of the best. */
#include "generate/transform/pool.h"

#include "generate/transform/mutator.h"

#include <math.h>

enum {
    USUAL_TOP = 4,
    LEAST_LEADERS = 6, /* Fewer would soon all be variants of one idea. */
    /* A program's outcomes are alike if they differ in less than a twelfth of their cells, but a
     * moved piece is two cells, and eight can be seen at a glance in a level of any size. */
    CELLS_PER_DIFFERENCE = 12,
    LEAST_DIFFERENCE = 3,
    MOST_DIFFERENCE = 8,
    ONE_IN_FOR_WORSE_PARENT = 4,
};

/* Under `auto`, a changed cell must earn its place: ten of them have to add a third. */
#define WORTH_KEPT_PER_CHANGE 0.97
/* A level that is no longer than the original is only a step on the way. */
#define WORTH_KEPT_IF_NO_LONGER 0.6
/* Two solutions are one if more than this share of their macro moves is common to both. */
#define MOST_OVERLAP 0.5

static bool has_target(const pzs_transform_options *options)
{
    return options->target_high > 0;
}

static uint64_t distance_from_target(const pzs_transform_options *options, uint64_t value)
{
    return value < options->target_low ? options->target_low - value
                                       : value - MIN(value, options->target_high);
}

static bool is_auto(const struct pool *pool)
{
    return pool->options->variation == PZS_VARY_AUTO;
}

/* Lower is better. Without a target, it is never less than minus the value. */
static double shortfall(const struct pool *pool, const struct proposal *proposal)
{
    if (has_target(pool->options))
        return (double)distance_from_target(pool->options, proposal->value);
    if (!is_auto(pool))
        return -(double)proposal->value;
    return -(double)proposal->value * pow(WORTH_KEPT_PER_CHANGE, proposal->shown.changed_cells) *
           (proposal->shown.length > pool->judge->original_length ? 1 : WORTH_KEPT_IF_NO_LONGER);
}

bool is_on_target(const pzs_transform_options *options, const struct proposal *proposal)
{
    return !has_target(options) || !distance_from_target(options, proposal->value);
}

static int most_leaders(const struct pool *pool)
{
    return MAX(pool->top, LEAST_LEADERS);
}

bool pool_init(struct pool *pool, const struct judge *judge)
{
    const pzs_transform_options *options = judge->options;
    const pzs_board *board = judge->original;
    int difference = board->width * board->height / CELLS_PER_DIFFERENCE;
    *pool =
        (struct pool){.options = options,
                      .judge = judge,
                      .top = options->top ? options->top : USUAL_TOP,
                      .least_difference = MAX(LEAST_DIFFERENCE, MIN(difference, MOST_DIFFERENCE))};
    return VEC_RESERVE(&pool->arena, pool->leaders, most_leaders(pool) + 1) &&
           VEC_RESERVE(&pool->arena, pool->runners_up, pool->top + 1);
}

void pool_release(struct pool *pool)
{
    FOR_EACH (proposal, pool->leaders)
        proposal_free(*proposal);
    FOR_EACH (proposal, pool->runners_up)
        proposal_free(*proposal);
    arena_release(&pool->arena);
}

/* Gives the proposal that no longer fits, or NULL. */
static struct proposal *insert(const struct pool *pool, struct proposal **list, int *count,
                               int most, struct proposal *proposal)
{
    int place = (*count)++;
    for (; place && shortfall(pool, list[place - 1]) > shortfall(pool, proposal); place--)
        list[place] = list[place - 1];
    list[place] = proposal;
    return *count > most ? list[--*count] : NULL;
}

/* `auto` would rather show fewer levels than two with one solution. */
static void demote(struct pool *pool, struct proposal *proposal)
{
    proposal_free(is_auto(pool) ? proposal
                                : insert(pool, pool->runners_up.at, &pool->runners_up.count,
                                         pool->top, proposal));
}

bool are_alike(const struct pool *pool, const struct proposal *a, const struct proposal *b)
{
    if (is_auto(pool))
        return solution_overlap(&a->challenge, &b->challenge) > MOST_OVERLAP ||
               (a->shown.length == b->shown.length &&
                a->challenge.points == b->challenge.points); /* As for a mirror image. */
    return count_changed_cells(a->shown.board, b->shown.board) < pool->least_difference;
}

void pool_offer(struct pool *pool, struct proposal *proposal)
{
    pool->has_news = true;
    FOR_EACH (leader, pool->leaders) {
        if (shortfall(pool, *leader) <= shortfall(pool, proposal) &&
            are_alike(pool, *leader, proposal)) {
            demote(pool, proposal);
            return;
        }
    }
    int kept = 0;
    FOR_EACH (leader, pool->leaders) {
        if (are_alike(pool, *leader, proposal))
            demote(pool, *leader);
        else
            pool->leaders.at[kept++] = *leader;
    }
    pool->leaders.count = kept;
    proposal_free(
        insert(pool, pool->leaders.at, &pool->leaders.count, most_leaders(pool), proposal));
}

uint64_t pool_floor(const struct pool *pool)
{
    if (pool->leaders.count < most_leaders(pool))
        return 0;
    double gap = shortfall(pool, VEC_LAST(pool->leaders));
    return (uint64_t)MAX(has_target(pool->options) ? (double)pool->options->target_low - gap : -gap,
                         0);
}

const struct proposal *pool_pick_parent(const struct pool *pool, const struct proposal *original,
                                        struct random *dice)
{
    if (!pool->leaders.count)
        return NULL;
    int first = random_below(dice, pool->leaders.count),
        second = random_below(dice, pool->leaders.count);
    const struct proposal *parent = pool->leaders.at[MIN(first, second)];
    /* Breeding only from levels worse than the original can lead away from it for good. */
    bool is_worse = original && shortfall(pool, parent) > shortfall(pool, original);
    return is_worse && random_below(dice, ONE_IN_FOR_WORSE_PARENT) ? NULL : parent;
}

bool pool_is_satisfied(const struct pool *pool)
{
    return has_target(pool->options) && pool->leaders.count >= pool->top &&
           is_on_target(pool->options, pool->leaders.at[pool->top - 1]);
}

static int list_from(const struct pool *pool, struct proposal **list, int size,
                     struct proposal **best, int count)
{
    for (int i = 0; i < size && count < pool->top && is_on_target(pool->options, list[i]); i++)
        best[count++] = list[i];
    return count;
}

int pool_list_best(const struct pool *pool, struct proposal **best)
{
    int count = list_from(pool, pool->leaders.at, pool->leaders.count, best, 0);
    return list_from(pool, pool->runners_up.at, pool->runners_up.count, best, count);
}

int pool_take_best(struct pool *pool, struct proposal **best)
{
    int leaders = list_from(pool, pool->leaders.at, pool->leaders.count, best, 0);
    int count = pool_list_best(pool, best);
    for (int i = 0; i < count; i++)
        *(i < leaders ? &pool->leaders.at[i] : &pool->runners_up.at[i - leaders]) = NULL;
    pool->has_news = false;
    return count;
}
