#include "engine/fuel.h"

bool fuel_poll(struct fuel *fuel)
{
    fuel->polls += 1 + (int)(-fuel->until_poll / FUEL_PER_POLL);
    fuel->until_poll = fuel->status == PZS_OK ? FUEL_PER_POLL : 0;
    if (fuel->polls > MAX_POLLS_PER_MOVE)
        fuel_fail(fuel, PZS_MOVE_TOO_LONG);
    else if (fuel->should_stop && fuel->should_stop(fuel->context))
        fuel_fail(fuel, PZS_STOPPED);
    return fuel->status == PZS_OK;
}
