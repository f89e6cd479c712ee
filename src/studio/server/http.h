/* libmicrohttpd's callbacks. Their context is the server. */
#ifndef PZS_STUDIO_SERVER_HTTP_H
#define PZS_STUDIO_SERVER_HTTP_H

#include "studio/server/server.h"

enum MHD_Result http_serve(void *context, struct MHD_Connection *connection, const char *url,
                           const char *method, const char *version, const char *upload,
                           size_t *upload_length, void **exchange);
void http_forget(void *context, struct MHD_Connection *connection, void **exchange,
                 enum MHD_RequestTerminationCode cause);

#endif
