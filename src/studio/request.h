/* One call of a route: its arguments, and its reply. A request remembers its first failure, and
 * the functions that read arguments give something harmless after one, so a route may read all that
 * it needs and test `failed` once. */
#ifndef PZS_STUDIO_REQUEST_H
#define PZS_STUDIO_REQUEST_H

#include "base/memory.h"
#include "studio/json.h"
#include "studio/state.h"

#include <stdatomic.h>

enum { MAX_SECONDS = 86400 };

/* Those of HTTP, whatever the transport. */
enum {
    STATUS_OK = 200,
    STATUS_BAD_REQUEST = 400,
    STATUS_FORBIDDEN = 403,
    STATUS_NOT_FOUND = 404,
    STATUS_CONFLICT = 409,
    STATUS_GONE = 410,
    STATUS_TOO_LARGE = 413,
    STATUS_UNPROCESSABLE = 422,
    STATUS_FAILED = 500,
};

struct request {
    struct studio *studio;
    cJSON *arguments;
    struct text reply; /* An object that has been opened. */
    unsigned status;
    bool failed;
    struct arena arena;
    pzs_game *game; /* These are freed with the request. */
    VEC(pzs_board *) boards;
    atomic_bool is_abandoned; /* Nobody waits for the reply any more. */
    /* For a search, the transport sets these. Either may find that the request is abandoned, and
     * `poll` is NULL if the transport learns that on a thread of its own. */
    void (*send)(struct request *request, const char *line);
    void (*poll)(struct request *request);
    void *transport;
};

struct request *request_new(struct studio *studio, const struct text *body); /* Or NULL. */
void request_free(struct request *request);
/* The reply becomes {"error": MESSAGE}. It gives false. */
bool request_fail(struct request *request, unsigned status, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Fails the request unless the status is PZS_OK. Gives whether the request is still good. */
bool request_check(struct request *request, pzs_status status);
/* Closes the reply's object, and gives the line. */
const char *request_finish(struct request *request);
/* Sends the reply so far as one line of a stream, and opens another. */
void request_send_line(struct request *request);
/* For pzs_solve_options, with the request as its context. */
bool request_is_wanted(void *context, pzs_progress *progress);

bool has_argument(const struct request *request, const char *name);
const char *text_argument(struct request *request, const char *name);
int int_argument(struct request *request, const char *name, int low, int high);
double seconds_argument(struct request *request); /* "seconds". */
bool flag_argument(const struct request *request, const char *name);
/* The place of its value in "a|b|c"; 0 if it is absent. */
int choice_argument(struct request *request, const char *name, const char *choices);
/* A file's bytes are sent in hexadecimal, so that its encoding reaches the library as it is. */
const char *bytes_from_hex(struct request *request, const char *digits, size_t *length);
void json_bytes(struct text *out, const char *key, const char *bytes, size_t length);

#endif
