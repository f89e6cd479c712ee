/* The routes, as a WebAssembly module. */
#include "studio/wasm/entry.h"

#include "studio/routes.h"

#include <string.h>

char *allocate(size_t length)
{
    return memory_new(length, 1);
}

static void poll_page(struct request *request)
{
    request->is_abandoned = page_is_abandoned();
}

static void send_line(struct request *request, const char *line)
{
    page_reply(request->status, line, strlen(line));
    poll_page(request);
}

static void answer(struct request *request, const struct route *route)
{
    request->send = send_line;
    request->poll = poll_page;
    if (!route)
        request_fail(request, STATUS_NOT_FOUND, "The studio has no such route.");
    else if (!request->failed)
        route->handler(request);
    if (route && route->niceness)
        json_bool(&request->reply, "done", true);
    request_send_line(request);
}

void serve(char *bytes, size_t length, unsigned search_mebibytes)
{
    static struct studio studio; /* It holds the plays in progress. */
    if (!studio.options.threads)
        studio_init(&studio, &(struct studio_options){.threads = 1}, 0);
    studio.search_memory = (uint64_t)search_mebibytes << 20;
    size_t start = strlen(bytes) + 1;
    struct request *request =
        request_new(&studio, &(struct text){.bytes = bytes + start, .length = length - start - 1});
    if (request)
        answer(request, find_route(bytes));
    request_free(request);
    memory_free(bytes);
}
