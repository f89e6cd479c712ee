#include "studio/routes.h"

#include <string.h>

/* An exported game only plays, so the linker can leave all the searches out of it. */
#ifdef PLAYER_ONLY
#undef ROUTES
#define ROUTES(X) X(compile, 0) X(play, 0) X(move, 0)
#endif

const struct route *find_route(const char *name)
{
#define AS_ROW(name, niceness) {#name, route_##name, niceness},
    static const struct route routes[] = {ROUTES(AS_ROW)};
    FOR_EACH_IN (route, routes, 0, COUNT_OF(routes))
        if (strcmp(name, route->name) == 0)
            return route;
    return NULL;
}
