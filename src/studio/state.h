/* What the threads of a running studio share. */
#ifndef PZS_STUDIO_STATE_H
#define PZS_STUDIO_STATE_H

#include "pzs.h"
#include "studio/libraries.h"
#include "studio/studio.h"

#include <pthread.h>

enum {
    MAX_REQUEST_BYTES = 24 << 20, /* Room for the largest game, with its escapes. */
    MAX_CONNECTIONS = 64,
    MAX_PLAYS = 8,
    TOKEN_LENGTH = 32,
};

struct playtest {
    uint64_t id, last_use; /* 0 if the place is free. */
    pzs_game *game;
    pzs_play *play;
};

struct studio {
    struct studio_options options;
    struct libraries libraries;
    struct MHD_Daemon *daemon;
    int port;
    char token[TOKEN_LENGTH + 1], address[TOKEN_LENGTH + 32];
    pthread_mutex_t file_mutex;
    pthread_mutex_t play_mutex; /* For the rest. */
    uint64_t play_clock;
    struct playtest plays[MAX_PLAYS];
};

#endif
