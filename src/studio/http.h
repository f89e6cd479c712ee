/* libmicrohttpd's callbacks. Their context is the studio. */
#ifndef PZS_STUDIO_HTTP_H
#define PZS_STUDIO_HTTP_H

#include "studio/state.h"

enum MHD_Result http_serve(void *context, struct MHD_Connection *connection, const char *url,
                           const char *method, const char *version, const char *upload,
                           size_t *upload_length, void **exchange);
void http_forget(void *context, struct MHD_Connection *connection, void **exchange,
                 enum MHD_RequestTerminationCode cause);

#endif
