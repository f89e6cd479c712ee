/* A reply that a route writes while it runs. */
#ifndef PZS_STUDIO_SERVER_STREAM_H
#define PZS_STUDIO_SERVER_STREAM_H

#include "studio/routes.h"
#include "studio/server/libraries.h"

/* Takes over the request. NULL if the route could not be started. */
struct MHD_Response *stream_response(const struct libraries *libraries, struct request *request,
                                     struct MHD_Connection *connection, const struct route *route);

#endif
