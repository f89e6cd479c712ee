/* libmicrohttpd and cJSON, opened when the studio starts so that no other command waits for them.
 */
#ifndef PZS_STUDIO_LIBRARIES_H
#define PZS_STUDIO_LIBRARIES_H

#include "base/text.h"

#include <cjson/cJSON.h>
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

#define JSON_FUNCTIONS(X) \
    X(cJSON_Delete)       \
    X(cJSON_ParseWithLength)

struct libraries {
#define AS_FIELD(name) __typeof__(name) *name;
    HTTP_FUNCTIONS(AS_FIELD)
    JSON_FUNCTIONS(AS_FIELD)
#undef AS_FIELD
};

/* They stay open until the program ends. */
bool open_libraries(struct libraries *libraries, struct text *why);

#endif
