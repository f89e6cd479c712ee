#include "studio/request.h"

#include <string.h>

/* cJSON would cut a string short there, and a save would lose the rest. */
static bool has_zero_character(const struct text *body)
{
    if (strlen(body->bytes) < body->length)
        return true;
    for (const char *at = body->bytes; (at = strchr(at, '\\')) && at[1]; at += 2)
        if (strncmp(at + 1, "u0000", 5) == 0)
            return true;
    return false;
}

struct request *request_new(struct studio *studio, const struct text *body)
{
    struct request *request = memory_new(1, sizeof *request);
    if (!request)
        return NULL;
    *request = (struct request){.studio = studio, .status = STATUS_OK};
    json_open(&request->reply, NULL, '{');
    if (body->length)
        request->arguments = cJSON_ParseWithLength(body->bytes, body->length);
    if (body->failed)
        request_check(request, PZS_NO_MEMORY);
    else if (!request->arguments || request->arguments->type != cJSON_Object)
        request_fail(request, STATUS_BAD_REQUEST, "The request is not a JSON object.");
    else if (has_zero_character(body))
        request_fail(request, STATUS_BAD_REQUEST, "The text holds a zero character.");
    return request;
}

void request_free(struct request *request)
{
    if (!request)
        return;
    FOR_EACH (board, request->boards)
        pzs_board_free(*board);
    pzs_game_free(request->game);
    cJSON_Delete(request->arguments);
    text_release(&request->reply);
    arena_release(&request->arena);
    memory_free(request);
}

bool request_fail(struct request *request, unsigned status, const char *format, ...)
{
    if (request->failed)
        return false;
    struct text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    request->failed = true;
    request->status = status;
    text_release(&request->reply);
    json_open(&request->reply, NULL, '{');
    json_string(&request->reply, "error", message.bytes);
    request->reply.failed |= message.failed;
    text_release(&message);
    return false;
}

bool request_check(struct request *request, pzs_status status)
{
    if (request->arena.failed)
        status = PZS_NO_MEMORY;
    if (status != PZS_OK)
        request_fail(request,
                     status == PZS_NO_MEMORY || status == PZS_INTERNAL_ERROR ? STATUS_FAILED
                                                                             : STATUS_UNPROCESSABLE,
                     "That could not be done: %s.", pzs_status_text(status));
    return !request->failed;
}

const char *request_finish(struct request *request)
{
    text_put(&request->reply, "}\n");
    if (!request->reply.failed)
        return request->reply.bytes;
    request->status = STATUS_FAILED;
    return "{\"error\":\"The studio is out of memory.\"}\n";
}

void request_send_line(struct request *request)
{
    request->send(request, request_finish(request));
    text_release(&request->reply);
    json_open(&request->reply, NULL, '{');
}

bool request_is_wanted(void *context, pzs_progress *progress)
{
    (void)progress;
    struct request *request = context;
    if (request->poll)
        request->poll(request);
    return !request->is_abandoned;
}

bool has_argument(const struct request *request, const char *name)
{
    return json_field(request->arguments, name);
}

const char *text_argument(struct request *request, const char *name)
{
    const cJSON *item = json_field(request->arguments, name);
    if (item && item->type == cJSON_String)
        return item->valuestring;
    request_fail(request, STATUS_BAD_REQUEST, "'%s' must be a string.", name);
    return "";
}

int int_argument(struct request *request, const char *name, int low, int high)
{
    int value = low;
    if (!json_read_int(json_field(request->arguments, name), low, high, &value))
        request_fail(request, STATUS_BAD_REQUEST, "'%s' must be a whole number from %d to %d.",
                     name, low, high);
    return value;
}

double seconds_argument(struct request *request)
{
    const cJSON *item = json_field(request->arguments, "seconds");
    if (item && item->type == cJSON_Number && item->valuedouble > 0 &&
        item->valuedouble <= MAX_SECONDS)
        return item->valuedouble;
    request_fail(request, STATUS_BAD_REQUEST, "'seconds' must be above 0, and at most %d.",
                 MAX_SECONDS);
    return 1;
}

bool flag_argument(const struct request *request, const char *name)
{
    const cJSON *item = json_field(request->arguments, name);
    return item && item->type == cJSON_True;
}

int choice_argument(struct request *request, const char *name, const char *choices)
{
    if (!has_argument(request, name))
        return 0;
    const char *value = text_argument(request, name), *choice = choices;
    for (int place = 0; *choice; place++) {
        size_t length = strcspn(choice, "|");
        if (length == strlen(value) && strncmp(choice, value, length) == 0)
            return place;
        choice += length + (choice[length] == '|');
    }
    request_fail(request, STATUS_BAD_REQUEST, "'%s' must be one of %s.", name, choices);
    return 0;
}

static const char hex[] = "0123456789abcdef";

const char *bytes_from_hex(struct request *request, const char *digits, size_t *length)
{
    size_t count = strlen(digits);
    char *bytes = ARENA_NEW(&request->arena, char, count / 2 + 1);
    *length = 0;
    if (count % 2 || digits[strspn(digits, hex)])
        request_fail(request, STATUS_BAD_REQUEST, "A file must be sent in hexadecimal.");
    if (!request_check(request, PZS_OK))
        return "";
    for (; *digits; digits += 2)
        bytes[(*length)++] =
            (char)((strchr(hex, digits[0]) - hex) * 16 + (strchr(hex, digits[1]) - hex));
    return bytes;
}

void json_bytes(struct text *out, const char *key, const char *bytes, size_t length)
{
    json_raw(out, key, "\"");
    for (size_t i = 0; i < length; i++)
        text_add(out, (char[]){hex[(bytes[i] >> 4) & 15], hex[bytes[i] & 15]}, 2);
    text_put(out, "\"");
}
