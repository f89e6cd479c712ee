#include "search/algorithms/breadth_first.h"

enum { MAX_ROUND = 1 << 16 };

bool breadth_init(struct breadth *search, struct space *space, const struct visitor *visitor)
{
    *search = (struct breadth){.space = space, .visitor = visitor, .layer_end = 1};
    search->round = memory_resize(NULL, MAX_ROUND * sizeof(node));
    if (!search->round)
        space->status = PZS_NO_MEMORY;
    return search->round && space_plant(space, &search->store);
}

void breadth_release(struct breadth *search)
{
    store_release(&search->store);
    memory_free(search->round);
    search->round = NULL;
}

enum progress breadth_step(struct breadth *search)
{
    struct store *store = &search->store;
    int most = limits_grant(search->space->limits,
                            MIN(MAX_ROUND, space_round_size(search->space, store))),
        count = 0;
    if (!most)
        return SEARCH_STOPPED;
    for (; count < most && search->next < search->layer_end; search->next++) {
        search->round[count] = search->next;
        count += !(*store_link(store, search->next) & LINK_DEAD);
    }
    bool may_go_on =
        space_expand(search->space, store, search->round, count, search->visitor, &search->win);
    if (search->win.from != NO_NODE)
        return SEARCH_WON;
    if (!may_go_on)
        return SEARCH_STOPPED;
    if (search->next == search->layer_end) {
        search->layer_end = store->count;
        search->depth++;
    }
    return search->next == store->count ? SEARCH_EXHAUSTED : SEARCH_PAUSED;
}
