/* Who may be served. Any web page that the user visits can send requests to loopback. */
#ifndef PZS_STUDIO_SERVER_GUARD_H
#define PZS_STUDIO_SERVER_GUARD_H

#include "studio/server/server.h"

struct refusal {
    unsigned status; /* 0 for none. */
    const char *reason;
};

bool make_token(char token[TOKEN_LENGTH + 1]);
/* Judges a request by its head. Unless it is refused, *path is what follows "/TOKEN". */
struct refusal check_request(const struct server *server, struct MHD_Connection *connection,
                             const char *url, const char **path);

#endif
