/* With only two objectives, non-dominated sorting needs no comparison of all pairs. Once
 * individuals are sorted by the first objective, one can be dominated only by an earlier one, and
 * each front is summed up by its latest member. */
#include "generate/evolve/rank.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

typedef bool precedes(const struct standing *a, const struct standing *b);

/* A merge sort. Unlike qsort it is stable everywhere, and inlines its test. */
static inline void sort(struct standing *items, int count, struct standing *spare, precedes *test)
{
    struct standing *from = items, *to = spare;
    for (int width = 1; width < count; width *= 2) {
        for (int first = 0; first < count; first += 2 * width) {
            int middle = MIN(first + width, count), end = MIN(middle + width, count);
            for (int i = first, left = first, right = middle; i < end; i++) {
                bool takes_right =
                    left == middle || (right < end && test(&from[right], &from[left]));
                to[i] = from[takes_right ? right++ : left++];
            }
        }
        struct standing *merged = to;
        to = from;
        from = merged;
    }
    if (from != items)
        memcpy(items, from, (size_t)count * sizeof *items);
}

static bool has_better_objectives(const struct standing *a, const struct standing *b)
{
    int first_difference = a->objectives[0] == b->objectives[0];
    return a->objectives[first_difference] > b->objectives[first_difference];
}

static bool is_ranked_higher(const struct standing *a, const struct standing *b)
{
    return a->front != b->front ? a->front < b->front : a->crowding > b->crowding;
}

/* In order of objectives, one belongs to the first front whose latest member does not dominate it:
 * that is, whose latest member has a lower second objective, or is its equal. */
static void assign_fronts(struct standing *standings, int count, struct standing *latest)
{
    int front_count = 0;
    FOR_EACH_IN (standing, standings, 0, count) {
        if (standing != standings && !has_better_objectives(standing - 1, standing)) {
            standing->front = standing[-1].front;
        } else {
            standing->front = 0;
            while (standing->front < front_count &&
                   latest[standing->front].objectives[1] >= standing->objectives[1])
                standing->front++;
            front_count = MAX(front_count, standing->front + 1);
            latest[standing->front] = *standing;
        }
        standing->crowding = 0;
    }
}

/* One objective falls along a front as the other rises, so the neighbours are the same for both. */
static void measure_crowding(struct standing *front, int count)
{
    for (int i = 0, next; i < count; i = next) {
        for (next = i + 1; next < count && !has_better_objectives(&front[i], &front[next]);)
            next++;
        if (i == 0 || next == count) {
            front[i].crowding = HUGE_VAL;
            continue;
        }
        for (int k = 0; k < OBJECTIVE_COUNT; k++)
            front[i].crowding += (front[i - 1].objectives[k] - front[next].objectives[k]) /
                                 (front[0].objectives[k] - front[count - 1].objectives[k]);
    }
}

void rank_standings(struct standing *standings, int count, struct standing *scratch)
{
    sort(standings, count, scratch, has_better_objectives);
    assign_fronts(standings, count, scratch);
    sort(standings, count, scratch, is_ranked_higher);
    for (int first = 0, end; first < count; first = end) {
        for (end = first + 1; end < count && standings[end].front == standings[first].front;)
            end++;
        measure_crowding(standings + first, end - first);
    }
    sort(standings, count, scratch, is_ranked_higher);
}
