/* Counts a machine's work, so that a slow turn can be ended in its middle. */
#ifndef PZS_ENGINE_FUEL_H
#define PZS_ENGINE_FUEL_H

#include "pzs.h"

enum {
    FUEL_PER_POLL = 1 << 14, /* Some tens of microseconds. */
    MAX_POLLS_PER_MOVE = 1 << 16,
};

struct fuel {
    long until_poll;
    int polls;         /* In this move. */
    pzs_status status; /* Once it is not PZS_OK, every loop ends. */
    bool (*should_stop)(void *context);
    void *context;
};

static inline void fuel_begin_move(struct fuel *fuel)
{
    fuel->polls = 0;
    fuel->status = PZS_OK;
}

static inline void fuel_fail(struct fuel *fuel, pzs_status status)
{
    if (fuel->status == PZS_OK)
        fuel->status = status;
    fuel->until_poll = 0;
}

bool fuel_poll(struct fuel *fuel);

/* Whether the work may go on. */
static inline bool fuel_spend(struct fuel *fuel, long amount)
{
    return (fuel->until_poll -= amount) > 0 || fuel_poll(fuel);
}

#endif
