/* Writing boards and verdicts as JSON, and reading what cJSON has parsed. */
#ifndef PZS_STUDIO_JSON_H
#define PZS_STUDIO_JSON_H

#include "base/json.h"
#include "pzs.h"

#include <cjson/cJSON.h>

void json_board(struct text *out, const char *key, const pzs_board *board);
void json_verdict(struct text *out, const char *key, pzs_verdict verdict);

const cJSON *json_field(const cJSON *object, const char *key); /* NULL if it is absent or null. */
int json_count(const cJSON *array);
/* False unless it is a whole number in the range. */
bool json_read_int(const cJSON *item, int low, int high, int *out);

/* The array may be NULL. */
#define FOR_EACH_ITEM(item, array) \
    for (const cJSON *item = (array) ? (array)->child : NULL; item; (item) = (item)->next)

#endif
