#include "search/strategy.h"

#include "search/breadth.h"

void finding_release(struct finding *finding)
{
    text_release(&finding->moves);
    text_release(&finding->reason);
    text_release(&finding->endless_path);
    *finding = (struct finding){0};
}

static void conclude_exhausted(const struct space *space, const struct store *store,
                               struct finding *finding)
{
    if (space->met_chance) {
        text_put(&finding->reason,
                 "no moves win with this seed, but chance may allow a win with another");
    } else if (space->too_long_count) {
        text_put(&finding->reason, "no win was found, but some moves were too long to follow");
    } else {
        finding->verdict = PZS_UNSOLVABLE;
        text_printf(&finding->reason, "none of the %u reachable states wins", store->count);
    }
}

void run_strategy(struct space *space, struct finding *finding)
{
    struct breadth search;
    enum progress progress = breadth_init(&search, space, NULL) ? SEARCH_PAUSED : SEARCH_STOPPED;
    finding->algorithm = "bfs";
    while (progress == SEARCH_PAUSED) {
        progress = breadth_step(&search);
        if (!space->too_long_count)
            space->limits->lower_bound = search.depth + 1;
    }
    if (progress == SEARCH_WON && space_trace(space, &search.store, search.win, &finding->moves))
        finding->verdict = PZS_SOLVABLE;
    if (progress == SEARCH_EXHAUSTED)
        conclude_exhausted(space, &search.store, finding);
    finding->endless_count = space->endless_count;
    text_add(&finding->endless_path, space->endless_path.bytes, space->endless_path.length);
    breadth_release(&search);
}
