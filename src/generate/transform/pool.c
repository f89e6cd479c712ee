#include "generate/transform/pool.h"

#include "generate/transform/sample.h"

enum {
    USUAL_TOP = 4,
    LEAST_LEADERS = 6,
    CELLS_PER_DIFFERENCE =
        12, /* Levels are alike if they differ in less than this part of their cells. */
    LEAST_DIFFERENCE = 3,
    MOST_DIFFERENCE = 8,
    ONE_IN_FOR_WORSE_PARENT = 4,
};

static bool has_target(const pzs_transform_options *options)
{
    return options->target_high > 0;
}

/* Lower is better. */
static uint64_t shortfall(const pzs_transform_options *options, const struct candidate *candidate)
{
    uint64_t value = candidate->value;
    if (!has_target(options))
        return UINT64_MAX - value;
    return value < options->target_low ? options->target_low - value
                                       : value - MIN(value, options->target_high);
}

bool is_on_target(const pzs_transform_options *options, const struct candidate *candidate)
{
    return !has_target(options) || !shortfall(options, candidate);
}

static int most_leaders(const struct pool *pool)
{
    return MAX(pool->top, LEAST_LEADERS);
}

bool pool_init(struct pool *pool, const pzs_board *board, const pzs_transform_options *options)
{
    int difference = board->width * board->height / CELLS_PER_DIFFERENCE;
    *pool =
        (struct pool){.options = options,
                      .top = options->top ? options->top : USUAL_TOP,
                      .least_difference = MAX(LEAST_DIFFERENCE, MIN(difference, MOST_DIFFERENCE))};
    return VEC_RESERVE(&pool->arena, pool->leaders, most_leaders(pool) + 1) &&
           VEC_RESERVE(&pool->arena, pool->runners_up, pool->top + 1);
}

void pool_release(struct pool *pool)
{
    FOR_EACH (candidate, pool->leaders)
        candidate_free(*candidate);
    FOR_EACH (candidate, pool->runners_up)
        candidate_free(*candidate);
    arena_release(&pool->arena);
}

/* Gives the candidate that no longer fits, or NULL. */
static struct candidate *insert(const struct pool *pool, struct candidate **list, int *count,
                                int most, struct candidate *candidate)
{
    int place = (*count)++;
    for (; place && shortfall(pool->options, list[place - 1]) > shortfall(pool->options, candidate);
         place--)
        list[place] = list[place - 1];
    list[place] = candidate;
    return *count > most ? list[--*count] : NULL;
}

static void demote(struct pool *pool, struct candidate *candidate)
{
    candidate_free(
        insert(pool, pool->runners_up.at, &pool->runners_up.count, pool->top, candidate));
}

static bool are_alike(const struct pool *pool, const struct candidate *a, const struct candidate *b)
{
    return count_changed_cells(a->shown.board, b->shown.board) < pool->least_difference;
}

void pool_offer(struct pool *pool, struct candidate *candidate)
{
    pool->has_news = true;
    FOR_EACH (leader, pool->leaders) {
        if (shortfall(pool->options, *leader) <= shortfall(pool->options, candidate) &&
            are_alike(pool, *leader, candidate)) {
            demote(pool, candidate);
            return;
        }
    }
    int kept = 0;
    FOR_EACH (leader, pool->leaders) {
        if (are_alike(pool, *leader, candidate))
            demote(pool, *leader);
        else
            pool->leaders.at[kept++] = *leader;
    }
    pool->leaders.count = kept;
    candidate_free(
        insert(pool, pool->leaders.at, &pool->leaders.count, most_leaders(pool), candidate));
}

uint64_t pool_floor(const struct pool *pool)
{
    if (pool->leaders.count < most_leaders(pool))
        return 0;
    uint64_t gap = shortfall(pool->options, VEC_LAST(pool->leaders)),
             low = pool->options->target_low;
    return has_target(pool->options) ? low - MIN(low, gap) : VEC_LAST(pool->leaders)->value;
}

const pzs_board *pool_pick_parent(const struct pool *pool, const struct candidate *original,
                                  struct random *dice)
{
    if (!pool->leaders.count)
        return NULL;
    int first = random_below(dice, pool->leaders.count),
        second = random_below(dice, pool->leaders.count);
    const struct candidate *parent = pool->leaders.at[MIN(first, second)];
    /* Breeding only from levels worse than the original can lead away from it for good. */
    bool is_worse =
        original && shortfall(pool->options, parent) > shortfall(pool->options, original);
    return is_worse && random_below(dice, ONE_IN_FOR_WORSE_PARENT) ? NULL : parent->shown.board;
}

bool pool_is_satisfied(const struct pool *pool)
{
    return has_target(pool->options) && pool->leaders.count >= pool->top &&
           is_on_target(pool->options, pool->leaders.at[pool->top - 1]);
}

static int list_from(const struct pool *pool, struct candidate **list, int size,
                     struct candidate **best, int count)
{
    for (int i = 0; i < size && count < pool->top && is_on_target(pool->options, list[i]); i++)
        best[count++] = list[i];
    return count;
}

int pool_list_best(const struct pool *pool, struct candidate **best)
{
    int count = list_from(pool, pool->leaders.at, pool->leaders.count, best, 0);
    return list_from(pool, pool->runners_up.at, pool->runners_up.count, best, count);
}

int pool_take_best(struct pool *pool, struct candidate **best)
{
    int leaders = list_from(pool, pool->leaders.at, pool->leaders.count, best, 0);
    int count = pool_list_best(pool, best);
    for (int i = 0; i < count; i++)
        *(i < leaders ? &pool->leaders.at[i] : &pool->runners_up.at[i - leaders]) = NULL;
    pool->has_news = false;
    return count;
}
