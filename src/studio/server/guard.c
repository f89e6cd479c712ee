#include "studio/server/guard.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

bool make_token(char token[TOKEN_LENGTH + 1])
{
    unsigned char bytes[TOKEN_LENGTH / 2];
    if (getentropy(bytes, sizeof bytes) != 0)
        return false;
    for (size_t i = 0; i < sizeof bytes; i++)
        snprintf(token + 2 * i, 3, "%02x", bytes[i]);
    return true;
}

/* Takes the same time wherever the first difference is. */
static bool has_token(const struct server *server, const char *url)
{
    if (url[0] != '/' || strcspn(url + 1, "/") != TOKEN_LENGTH)
        return false;
    volatile int difference = 0;
    for (int i = 0; i < TOKEN_LENGTH; i++)
        difference |= url[1 + i] ^ server->token[i];
    return !difference;
}

/* Another name that leads here is somebody else's, who could then read our replies. */
static bool is_our_host(const struct server *server, const char *host)
{
    char by_number[32], by_name[32];
    snprintf(by_number, sizeof by_number, "127.0.0.1:%d", server->port);
    snprintf(by_name, sizeof by_name, "localhost:%d", server->port);
    return host && (strcmp(host, by_number) == 0 || strcasecmp(host, by_name) == 0);
}

static bool is_our_origin(const char *origin, const char *host)
{
    static const char scheme[] = "http://";
    return strncmp(origin, scheme, strlen(scheme)) == 0 &&
           strcasecmp(origin + strlen(scheme), host) == 0;
}

static const char *header(const struct server *server, struct MHD_Connection *connection,
                          const char *name)
{
    return server->libraries.MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

struct refusal check_request(const struct server *server, struct MHD_Connection *connection,
                             const char *url, const char **path)
{
    const char *host = header(server, connection, "Host"),
               *origin = header(server, connection, "Origin"),
               *length = header(server, connection, "Content-Length");
    if (!is_our_host(server, host))
        return (struct refusal){MHD_HTTP_FORBIDDEN, "The Host is not this studio's."};
    if (origin && !is_our_origin(origin, host))
        return (struct refusal){MHD_HTTP_FORBIDDEN, "The Origin is not this studio's."};
    if (!has_token(server, url))
        return (struct refusal){MHD_HTTP_FORBIDDEN,
                                "The token is missing or wrong. Open the address that pzs studio "
                                "printed; each run has a new one."};
    if (header(server, connection, "Transfer-Encoding"))
        return (struct refusal){MHD_HTTP_LENGTH_REQUIRED, "A request must give its length."};
    if (length && strtoull(length, NULL, 10) > MAX_REQUEST_BYTES)
        return (struct refusal){MHD_HTTP_CONTENT_TOO_LARGE,
                                "The request is larger than the limit of 24 MiB."};
    *path = url + 1 + TOKEN_LENGTH;
    return (struct refusal){0};
}
