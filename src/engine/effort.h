/* Counts a machine's work, so that a slow turn can be ended in its middle. */
#ifndef PZS_ENGINE_EFFORT_H
#define PZS_ENGINE_EFFORT_H

#include "pzs.h"

enum {
    EFFORT_PER_POLL = 1 << 14, /* Some tens of microseconds. */
    MAX_POLLS_PER_MOVE = 1 << 16,
};

struct effort {
    long until_poll;
    int polls;         /* In this move. */
    pzs_status status; /* Once it is not PZS_OK, every loop ends. */
    bool (*should_stop)(void *context);
    void *context;
};

static inline void effort_begin_move(struct effort *effort)
{
    effort->polls = 0;
    effort->status = PZS_OK;
}

static inline void effort_fail(struct effort *effort, pzs_status status)
{
    if (effort->status == PZS_OK)
        effort->status = status;
    effort->until_poll = 0;
}

bool effort_poll(struct effort *effort);

/* Whether the work may go on. */
static inline bool effort_spend(struct effort *effort, long amount)
{
    return (effort->until_poll -= amount) > 0 || effort_poll(effort);
}

#endif
