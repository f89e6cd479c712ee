/* From an HTTP request to an asset or a route, and back. */
#include "studio/server/http.h"

#include "studio/assets.h"
#include "studio/server/guard.h"
#include "studio/server/stream.h"

#include <string.h>

#define PLAIN_TEXT "text/plain; charset=utf-8"

/* A request whose head has been accepted. */
struct exchange {
    const struct route *route;
    const char *asset;
    bool wants_player;
    struct text body;
};

static enum MHD_Result send_response(const struct server *server, struct MHD_Connection *connection,
                                     unsigned status, const char *type,
                                     struct MHD_Response *response)
{
    const char *const headers[][2] = {
        {"Content-Type", type},
        {"Cache-Control", "no-store"},
        {"Content-Security-Policy",
         "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
        {"Cross-Origin-Resource-Policy", "same-origin"},
        {"Referrer-Policy", "same-origin"}, /* The address holds the token. */
        {"X-Content-Type-Options", "nosniff"},
    };
    const struct libraries *libraries = &server->libraries;
    if (!response)
        return MHD_NO;
    enum MHD_Result result = MHD_YES;
    for (int i = 0; i < COUNT_OF(headers) && result == MHD_YES; i++)
        result = libraries->MHD_add_response_header(response, headers[i][0], headers[i][1]);
    if (result == MHD_YES)
        result = libraries->MHD_queue_response(connection, status, response);
    libraries->MHD_destroy_response(response);
    return result;
}

static struct MHD_Response *text_response(const struct server *server, const char *text)
{
    return server->libraries.MHD_create_response_from_buffer(strlen(text), (void *)text,
                                                             MHD_RESPMEM_MUST_COPY);
}

/* The page's links are relative, so its address must end in a slash. */
static enum MHD_Result redirect(const struct server *server, struct MHD_Connection *connection)
{
    struct MHD_Response *response = text_response(server, "");
    if (response)
        server->libraries.MHD_add_response_header(response, "Location", server->address);
    return send_response(server, connection, MHD_HTTP_SEE_OTHER, PLAIN_TEXT, response);
}

static struct refusal find_target(const char *method, const char *path, struct exchange *exchange)
{
    static const char folder[] = "/api/";
    if (strncmp(path, folder, strlen(folder)) == 0)
        exchange->route = find_route(path + strlen(folder));
    if (!exchange->route)
        exchange->asset = find_asset(path[1] ? path + 1 : "index.html");
    exchange->wants_player = strcmp(path, "/player.html") == 0;
    if (!exchange->route && !exchange->asset && !exchange->wants_player)
        return (struct refusal){MHD_HTTP_NOT_FOUND, "The studio has nothing at this address."};
    if (strcmp(method, exchange->route ? "POST" : "GET") != 0)
        return (struct refusal){MHD_HTTP_METHOD_NOT_ALLOWED, "Routes take POST, and files GET."};
    return (struct refusal){0};
}

static enum MHD_Result begin(const struct server *server, struct MHD_Connection *connection,
                             const char *url, const char *method, void **out)
{
    struct exchange exchange = {0};
    const char *path = "";
    struct refusal refusal = check_request(server, connection, url, &path);
    if (!refusal.status && !*path)
        return redirect(server, connection);
    if (!refusal.status)
        refusal = find_target(method, path, &exchange);
    if (refusal.status)
        return send_response(server, connection, refusal.status, PLAIN_TEXT,
                             text_response(server, refusal.reason));
    if (!(*out = memory_new(1, sizeof exchange)))
        return MHD_NO;
    memcpy(*out, &exchange, sizeof exchange);
    return MHD_YES;
}

static enum MHD_Result call_route(struct server *server, struct MHD_Connection *connection,
                                  const struct exchange *exchange)
{
    const struct route *route = exchange->route;
    struct request *request = request_new(&server->studio, &exchange->body);
    if (!request)
        return MHD_NO;
    if (route->niceness && !request->failed)
        return send_response(server, connection, MHD_HTTP_OK, "application/x-ndjson",
                             stream_response(&server->libraries, request, connection, route));
    if (!request->failed)
        route->handler(request);
    struct MHD_Response *response = text_response(server, request_finish(request));
    unsigned status = request->status;
    request_free(request);
    return send_response(server, connection, status, "application/json", response);
}

/* As plain text, since the page only hands it on to the route `export`. */
static enum MHD_Result send_player(const struct server *server, struct MHD_Connection *connection)
{
    struct text text = {0};
    unsigned status = server->studio.options.read_player(&text) ? STATUS_OK : STATUS_NOT_FOUND;
    struct MHD_Response *response = text.failed ? NULL : text_response(server, text.bytes);
    text_release(&text);
    return send_response(server, connection, status, PLAIN_TEXT, response);
}

enum MHD_Result http_serve(void *context, struct MHD_Connection *connection, const char *url,
                           const char *method, const char *version, const char *upload,
                           size_t *upload_length, void **exchange)
{
    (void)version;
    struct server *server = context;
    struct exchange *current = *exchange;
    if (!current)
        return begin(server, connection, url, method, exchange);
    if (*upload_length) {
        text_add(&current->body, upload, *upload_length);
        *upload_length = 0;
        return current->body.length <= MAX_REQUEST_BYTES ? MHD_YES : MHD_NO;
    }
    if (current->route)
        return call_route(server, connection, current);
    if (current->wants_player)
        return send_player(server, connection);
    return send_response(server, connection, MHD_HTTP_OK, asset_type(current->asset),
                         text_response(server, asset_text(current->asset)));
}

void http_forget(void *context, struct MHD_Connection *connection, void **exchange,
                 enum MHD_RequestTerminationCode cause)
{
    (void)context, (void)connection, (void)cause;
    struct exchange *current = *exchange;
    if (current)
        text_release(&current->body);
    memory_free(current);
    *exchange = NULL;
}
