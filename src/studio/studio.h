/* The studio: a server on loopback for the page that is embedded in it. The page holds the text
 * being edited and sends it with each request, so all that lasts here is the plays in progress. */
#ifndef PZS_STUDIO_STUDIO_H
#define PZS_STUDIO_STUDIO_H

#include "base/text.h"

enum { STUDIO_USUAL_PORT = 7417, STUDIO_ANY_PORT = 0, STUDIO_PORT_NOT_GIVEN = -1 };

struct studio_options {
    const char *path; /* The only file that is read or written; it need not exist. Or NULL. */
    const char *seed;
    int port, threads;
    /* Replaces the file in one step. Sets errno if it fails. */
    bool (*write_file)(const char *path, const char *bytes, size_t length);
    /* Appends the page into which games are exported; or gives false, and appends why not. */
    bool (*read_player)(struct text *out);
};

struct server;

/* Serves on other threads until it is stopped. If it gives NULL, `why` says why. */
struct server *studio_start(const struct studio_options *options, struct text *why);
const char *studio_address(const struct server *server); /* With the token. */
void studio_stop(struct server *server);

#endif
