#include "studio/json.h"

#include <string.h>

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
