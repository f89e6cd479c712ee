/* What the page can ask for. docs/studio.md gives the arguments and the replies. */
#ifndef PZS_STUDIO_ROUTES_H
#define PZS_STUDIO_ROUTES_H

#include "studio/request.h"

typedef void route_handler(struct request *request);

/* A route with a niceness is a search. It runs on a thread of its own, which gives way to typing
 * and playing, and answers with a line at a time until it ends or the connection is closed.
 * In a browser with no server it runs in a worker. */
#define ROUTES(X)   \
    X(about, 0)     \
    X(read, 0)      \
    X(save, 0)      \
    X(compile, 0)   \
    X(splice, 0)    \
    X(reorder, 0)   \
    X(import, 0)    \
    X(preset, 0)    \
    X(play, 0)      \
    X(move, 0)      \
    X(trace, 0)     \
    X(steps, 0)     \
    X(change, 0)    \
    X(replay, 2)    \
    X(roles, 6)     \
    X(explore, 8)   \
    X(gif, 0)       \
    X(export, 0)    \
    X(hint, 2)      \
    X(solve, 2)     \
    X(judge, 2)     \
    X(transform, 8) \
    X(generate, 8)

#define AS_DECLARATION(name, niceness) route_handler route_##name;
ROUTES(AS_DECLARATION)
#undef AS_DECLARATION

struct route {
    const char *name;
    route_handler *handler;
    int niceness;
};

const struct route *find_route(const char *name); /* NULL if there is none. */

/* Adds the "diagnostics" and the "game" of a text to the reply. */
void describe_text(struct request *request, const char *text);
/* Adds "methods". */
void describe_methods(struct text *out);
/* Whether the studio's file is missing, or is one that it can edit. */
bool check_game_file(const char *path, struct text *why);

#endif
