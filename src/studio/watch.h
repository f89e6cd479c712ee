/* Tells the page how a search for levels is going: often enough to look live, and no more. */
#ifndef PZS_STUDIO_WATCH_H
#define PZS_STUDIO_WATCH_H

#include "studio/request.h"

enum { LEVELS_SHOWN = 4 };

struct watch {
    struct request *request;
    bool shows_challenge; /* It is measured only where it is the objective. */
    struct text levels;   /* A JSON array of the best so far. */
    uint64_t sent_hash;
    double next_line; /* In the search's seconds. */
};

/* Empties `levels`, and opens its array. */
struct text *watch_open_levels(struct watch *watch);
/* Opens a level's object, with what every search knows of it. */
void watch_open_level(struct watch *watch, const pzs_board *board, const char *moves,
                      bool is_shortest);
bool watch_is_due(struct watch *watch, double seconds);
/* Adds the levels to the reply, unless the page has them. */
void watch_put_levels(struct watch *watch);

#endif
