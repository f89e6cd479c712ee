/* Lets every thread run its own copy of an algorithm that uses only one, until some copy wins.
 *
 * A copy tries the inputs in another order, so its ties fall otherwise, and it soon searches other
 * states. The time that a hard level takes varies so much with such luck that two copies do about
 * as well as one of twice the speed. Each has its own space and limits, so they share nothing that
 * changes. The algorithm must replay what it finds and prove nothing. */
#ifndef PZS_SEARCH_ALGORITHMS_RACE_H
#define PZS_SEARCH_ALGORITHMS_RACE_H

#include "search/algorithms/algorithm.h"

enum { MAX_RUNNERS = 64 };

struct race {
    const struct algorithm *algorithm;
    struct task task;
    void *first; /* It runs on the caller's thread, in the task's own space. */
    enum progress progress;
    int steps;
    struct thread_pool thread_pool;
    struct runner *runners[MAX_RUNNERS]; /* By thread, from 1. NULL once one has dropped out. */
    double round_end;
    void *winner;
};

/* But for the first, these fit the table of an algorithm whose search is a `struct race`. */
enum progress race_start(struct race *race, const struct algorithm *algorithm,
                         const struct task *task);
enum progress race_step(void *context);
bool race_trace(void *context, struct text *moves);
void race_add_heat(const void *context, uint64_t *heat);
void race_release(void *context);

#endif
