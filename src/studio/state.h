/* What lasts from one request to the next, whichever transport brings them. */
#ifndef PZS_STUDIO_STATE_H
#define PZS_STUDIO_STATE_H

#include "pzs.h"
#include "studio/studio.h"

#include <pthread.h>

enum { MAX_PLAYS = 8 }; /* One for each open tab. The page replays one that has been dropped. */

struct playtest {
    uint64_t id, last_use; /* 0 if the place is free. */
    pzs_game *game;
    pzs_play *play;
};

struct studio {
    struct studio_options options;
    uint64_t search_memory; /* The limit for each search, in bytes. */
    pthread_mutex_t file_mutex;
    pthread_mutex_t play_mutex; /* For the rest. */
    uint64_t play_clock;
    struct playtest plays[MAX_PLAYS];
};

void studio_init(struct studio *studio, const struct studio_options *options,
                 uint64_t search_memory);
void studio_release(struct studio *studio);
void end_playtest(struct playtest *playtest);

#endif
