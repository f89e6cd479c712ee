/* The route's thread writes to one of a pair of sockets, and the connection's reads the other. */
#include "studio/server/stream.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

enum { BLOCK_BYTES = 1 << 15 };

struct stream {
    struct request *request;
    const struct route *route;
    int writer, lines, client; /* The two ends of the pair, and the connection. */
    pthread_t thread;
    bool is_running;
};

static void send_line(struct request *request, const char *line)
{
    const struct stream *stream = request->transport;
    while (*line && !request->is_abandoned) {
        ssize_t sent = send(stream->writer, line, strlen(line), MSG_NOSIGNAL);
        if (sent >= 0)
            line += sent;
        else if (errno != EINTR)
            request->is_abandoned = true;
    }
}

static void *run_route(void *context)
{
    struct stream *stream = context;
    /* On Linux this is for one thread, and those that it starts. */
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + stream->route->niceness);
    stream->route->handler(stream->request);
    json_bool(&stream->request->reply, "done", true);
    request_send_line(stream->request);
    shutdown(stream->writer, SHUT_WR);
    return NULL;
}

static ssize_t read_lines(void *context, uint64_t position, char *buffer, size_t room)
{
    (void)position;
    struct stream *stream = context;
    struct pollfd events[] = {{stream->lines, POLLIN, 0}, {stream->client, POLLRDHUP, 0}};
    while (poll(events, COUNT_OF(events), -1) < 0)
        if (errno != EINTR)
            return MHD_CONTENT_READER_END_WITH_ERROR;
    ssize_t length = events[1].revents ? -1 : read(stream->lines, buffer, room);
    return length > 0 ? length
           : length   ? MHD_CONTENT_READER_END_WITH_ERROR
                      : MHD_CONTENT_READER_END_OF_STREAM;
}

static void end_stream(void *context)
{
    struct stream *stream = context;
    stream->request->is_abandoned = true;
    shutdown(stream->lines, SHUT_RDWR);
    if (stream->is_running)
        pthread_join(stream->thread, NULL);
    close(stream->lines);
    close(stream->writer);
    request_free(stream->request);
    memory_free(stream);
}

struct MHD_Response *stream_response(const struct libraries *libraries, struct request *request,
                                     struct MHD_Connection *connection, const struct route *route)
{
    const union MHD_ConnectionInfo *info =
        libraries->MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD);
    struct stream *stream = memory_new(1, sizeof *stream);
    int pair[2];
    if (!stream || !info || socketpair(AF_UNIX, SOCK_STREAM, 0, pair) != 0) {
        request_free(request);
        memory_free(stream);
        return NULL;
    }
    *stream = (struct stream){request, route, pair[1], pair[0], info->connect_fd, 0, false};
    request->send = send_line;
    request->transport = stream;
    stream->is_running = pthread_create(&stream->thread, NULL, run_route, stream) == 0;
    struct MHD_Response *response =
        stream->is_running ? libraries->MHD_create_response_from_callback(
                                 MHD_SIZE_UNKNOWN, BLOCK_BYTES, read_lines, stream, end_stream)
                           : NULL;
    if (!response)
        end_stream(stream);
    return response;
}
