/* Starting and stopping. */
#include "studio/routes.h"
#include "studio/server/guard.h"
#include "studio/server/http.h"

#include <errno.h>
#include <netinet/in.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { PORTS_TO_TRY = 10 };
#define SEARCH_MEMORY ((uint64_t)2 << 30) /* A few searches at once still fit a laptop. */

/* Gives the socket, or -1. */
static int listen_on(int wanted, int *port)
{
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)wanted),
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t length = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (listener < 0)
        return -1;
    if (setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        bind(listener, (struct sockaddr *)&address, length) == 0 &&
        listen(listener, MAX_CONNECTIONS) == 0 &&
        getsockname(listener, (struct sockaddr *)&address, &length) == 0) {
        *port = ntohs(address.sin_port);
        return listener;
    }
    int cause = errno;
    close(listener);
    errno = cause;
    return -1;
}

/* A browser keeps unsaved work by port, so the same one is taken on each run if possible. */
static int open_port(struct server *server)
{
    if (server->studio.options.port != STUDIO_PORT_NOT_GIVEN)
        return listen_on(server->studio.options.port, &server->port);
    int listener = -1;
    for (int i = 0; i <= PORTS_TO_TRY && listener < 0; i++)
        listener =
            listen_on(i < PORTS_TO_TRY ? STUDIO_USUAL_PORT + i : STUDIO_ANY_PORT, &server->port);
    return listener;
}

static bool serve(struct server *server, struct text *why)
{
    if (!make_token(server->token)) {
        text_printf(why, "cannot make a token: %s", strerror(errno));
        return false;
    }
    int listener = open_port(server);
    if (listener < 0) {
        text_printf(why, "cannot listen on 127.0.0.1:%d: %s", MAX(server->studio.options.port, 0),
                    strerror(errno));
        return false;
    }
    snprintf(server->address, sizeof server->address, "http://127.0.0.1:%d/%s/", server->port,
             server->token);
    server->daemon = server->libraries.MHD_start_daemon(
        MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_ITC, 0, NULL, NULL,
        http_serve, server, MHD_OPTION_LISTEN_SOCKET, listener, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)MAX_CONNECTIONS, MHD_OPTION_NOTIFY_COMPLETED, http_forget, NULL, MHD_OPTION_END);
    if (!server->daemon) {
        text_put(why, "libmicrohttpd could not start");
        close(listener);
    }
    return server->daemon;
}

struct server *studio_start(const struct studio_options *options, struct text *why)
{
    struct server *server = memory_new(1, sizeof *server);
    if (!server) {
        text_put(why, pzs_status_text(PZS_NO_MEMORY));
        return NULL;
    }
    studio_init(&server->studio, options, SEARCH_MEMORY);
    if ((!options->path || check_game_file(options->path, why)) &&
        open_libraries(&server->libraries, why) && serve(server, why))
        return server;
    studio_stop(server);
    return NULL;
}

const char *studio_address(const struct server *server)
{
    return server->address;
}

void studio_stop(struct server *server)
{
    if (server->daemon)
        server->libraries.MHD_stop_daemon(server->daemon);
    studio_release(&server->studio);
    memory_free(server);
}
