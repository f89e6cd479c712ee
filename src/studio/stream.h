/* A reply that a route writes while it runs. */
#ifndef PZS_STUDIO_STREAM_H
#define PZS_STUDIO_STREAM_H

#include "studio/routes.h"

/* Takes over the request. NULL if the route could not be started. */
struct MHD_Response *stream_response(struct request *request, struct MHD_Connection *connection,
                                     route_handler *route, int niceness);

#endif
