/* The best levels so far. Which they are does not depend on the order in which they came. */
#ifndef PZS_GENERATE_SHORTLIST_H
#define PZS_GENERATE_SHORTLIST_H

#include "generate/frame.h"

struct entry {
    pzs_generated_level shown; /* It owns the board and the moves. */
    uint64_t place_in_run;     /* Orders the offers of one run. */
    pzs_fact facts[MAX_FACTS];
};

struct shortlist {
    struct arena arena;
    int top;
    VEC(struct entry *) entries;
    const struct entry *last; /* Nothing worse can get in. NULL until there are enough. */
};

void entry_free(struct entry *entry);

bool shortlist_admits(const struct shortlist *list, const struct entry *entry);
/* Takes over the entry, even when it fails. */
bool shortlist_add(struct shortlist *list, struct entry *entry);
/* Leaves at most `top` entries, one for each key, best first. */
void shortlist_trim(struct shortlist *list);
void shortlist_release(struct shortlist *list);

#endif
