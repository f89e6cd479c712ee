#include "engine/effort.h"

bool effort_poll(struct effort *effort)
{
    effort->polls += 1 + (int)(-effort->until_poll / EFFORT_PER_POLL);
    effort->until_poll = effort->status == PZS_OK ? EFFORT_PER_POLL : 0;
    if (effort->polls > MAX_POLLS_PER_MOVE)
        effort_fail(effort, PZS_MOVE_TOO_LONG);
    else if (effort->should_stop && effort->should_stop(effort->context))
        effort_fail(effort, PZS_STOPPED);
    return effort->status == PZS_OK;
}
