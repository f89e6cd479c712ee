/* The studio over HTTP: what the threads of its server share. */
#ifndef PZS_STUDIO_SERVER_SERVER_H
#define PZS_STUDIO_SERVER_SERVER_H

#include "studio/server/libraries.h"
#include "studio/state.h"

enum {
    MAX_REQUEST_BYTES = 24 << 20, /* Room for the largest game, with its escapes. */
    MAX_CONNECTIONS = 64,         /* A browser opens six at most, so this allows ten browsers. */
    TOKEN_LENGTH = 32,            /* Hexadecimal digits, for 128 random bits. */
};

struct server {
    struct studio studio;
    struct libraries libraries;
    struct MHD_Daemon *daemon;
    int port;
    char token[TOKEN_LENGTH + 1], address[TOKEN_LENGTH + 32];
};

#endif
