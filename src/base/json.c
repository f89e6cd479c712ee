#include "base/json.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void put_quoted(struct text *out, const char *value)
{
    text_put(out, "\"");
    for (const char *end = value + strlen(value); value < end;) {
        uint32_t character = utf8_next(&value, end);
        if (character == '"' || character == '\\')
            text_printf(out, "\\%c", (int)character);
        else if (is_control_character(character))
            text_printf(out, "\\u%04x", character);
        else
            text_put_character(out, character);
    }
    text_put(out, "\"");
}

static void put_key(struct text *out, const char *key)
{
    if (out->length && !strchr("[{\n", out->bytes[out->length - 1]))
        text_put(out, ",");
    if (key) {
        put_quoted(out, key);
        text_put(out, ":");
    }
}

void json_raw(struct text *out, const char *key, const char *json)
{
    put_key(out, key);
    text_put(out, json);
}

void json_open(struct text *out, const char *key, char bracket)
{
    put_key(out, key);
    text_add(out, &bracket, 1);
}

void json_close(struct text *out, char bracket)
{
    text_add(out, &bracket, 1);
}

void json_string(struct text *out, const char *key, const char *value)
{
    put_key(out, key);
    if (value)
        put_quoted(out, value);
    else
        text_put(out, "null");
}

void json_bool(struct text *out, const char *key, bool value)
{
    json_raw(out, key, value ? "true" : "false");
}

void json_int(struct text *out, const char *key, int64_t value)
{
    put_key(out, key);
    text_printf(out, "%" PRId64, value);
}

void json_uint(struct text *out, const char *key, uint64_t value)
{
    put_key(out, key);
    text_printf(out, "%" PRIu64, value);
}

void json_hex(struct text *out, const char *key, uint64_t value)
{
    put_key(out, key);
    text_printf(out, "\"%016" PRIx64 "\"", value);
}

/* The library's host may have set a locale in which printf writes a comma, or a longer sign, for
 * the decimal point. Mends the number that was printed from `start` on. */
static void restore_point(struct text *out, size_t start)
{
    if (out->failed)
        return;
    char *point = out->bytes + start + strspn(out->bytes + start, "-0123456789");
    if (!*point || *point == 'e')
        return;
    size_t width = strcspn(point, "0123456789");
    *point = '.';
    memmove(point + 1, point + width, strlen(point + width) + 1);
    out->length -= width - 1;
}

void json_fixed(struct text *out, const char *key, double value, int decimals)
{
    json_raw(out, key, isfinite(value) ? "" : "null");
    size_t start = out->length;
    if (isfinite(value))
        text_printf(out, "%.*f", decimals, value);
    restore_point(out, start);
}

void json_number(struct text *out, const char *key, double value)
{
    json_raw(out, key, isfinite(value) ? "" : "null");
    size_t start = out->length;
    /* Fifteen digits show 0.1 as 0.1, and seventeen tell any two doubles apart. */
    for (int digits = 15; isfinite(value) && digits <= 17; digits++) {
        out->length = start;
        text_printf(out, "%.*g", digits, value);
        if (out->failed || strtod(out->bytes + start, NULL) == value)
            break;
    }
    restore_point(out, start);
}
