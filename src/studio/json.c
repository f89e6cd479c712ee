#include "studio/json.h"

#include <math.h>
#include <string.h>

static void put_quoted(struct text *out, const char *value)
{
    text_put(out, "\"");
    for (const char *end = value + strlen(value); value < end;) {
        uint32_t character = utf8_next(&value, end);
        if (character == '"' || character == '\\' || character == '\n')
            text_put(out, character == '"' ? "\\\"" : character == '\n' ? "\\n" : "\\\\");
        else if (character < ' ')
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
    json_raw(out, key, value ? "" : "null");
    if (value)
        put_quoted(out, value);
}

void json_number(struct text *out, const char *key, double value)
{
    json_raw(out, key, isfinite(value) ? "" : "null");
    if (isfinite(value))
        text_printf(out, "%.17g", value);
}

void json_bool(struct text *out, const char *key, bool value)
{
    json_raw(out, key, value ? "true" : "false");
}

void json_board(struct text *out, const char *key, const pzs_board *board)
{
    char *json = NULL;
    if (board && pzs_board_json(board, &json) == PZS_OK)
        json_raw(out, key, json);
    else
        out->failed = true;
    pzs_string_free(json);
}

void json_verdict(struct text *out, const char *key, pzs_verdict verdict)
{
    static const char *const names[] = {
        [PZS_UNKNOWN] = "unknown", [PZS_SOLVABLE] = "solvable", [PZS_UNSOLVABLE] = "unsolvable"};
    json_string(out, key, names[verdict]);
}

const cJSON *json_field(const cJSON *object, const char *key)
{
    FOR_EACH_ITEM (item, object)
        if (item->string && strcmp(item->string, key) == 0)
            return item->type == cJSON_NULL ? NULL : item;
    return NULL;
}

int json_count(const cJSON *array)
{
    int count = 0;
    FOR_EACH_ITEM (item, array)
        count++;
    return count;
}

bool json_read_int(const cJSON *item, int low, int high, int *out)
{
    if (!item || item->type != cJSON_Number || !(item->valuedouble >= low) ||
        item->valuedouble > high || item->valuedouble != item->valueint)
        return false;
    *out = item->valueint;
    return true;
}
