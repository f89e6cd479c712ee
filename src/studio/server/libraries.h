/* libmicrohttpd, which is opened when the studio starts. It brings GnuTLS with it, and no other
 * command should wait for that to load. */
#ifndef PZS_STUDIO_SERVER_LIBRARIES_H
#define PZS_STUDIO_SERVER_LIBRARIES_H

#include "base/text.h"

#include <microhttpd.h>

#define HTTP_FUNCTIONS(X)                \
    X(MHD_add_response_header)           \
    X(MHD_create_response_from_buffer)   \
    X(MHD_create_response_from_callback) \
    X(MHD_destroy_response)              \
    X(MHD_get_connection_info)           \
    X(MHD_lookup_connection_value)       \
    X(MHD_queue_response)                \
    X(MHD_start_daemon)                  \
    X(MHD_stop_daemon)

struct libraries {
#define AS_FIELD(name) __typeof__(name) *name;
    HTTP_FUNCTIONS(AS_FIELD)
#undef AS_FIELD
};

/* It stays open until the program ends. */
bool open_libraries(struct libraries *libraries, struct text *why);

#endif
