/* Writing JSON, and reading what cJSON has parsed. */
#ifndef PZS_STUDIO_JSON_H
#define PZS_STUDIO_JSON_H

#include "base/text.h"
#include "pzs.h"

#include <cjson/cJSON.h>

/* Each puts a comma if one is due, and then the key, unless that is NULL as it is in an array. */
void json_open(struct text *out, const char *key, char bracket);
void json_close(struct text *out, char bracket);
void json_string(struct text *out, const char *key, const char *value); /* NULL is null. */
void json_number(struct text *out, const char *key, double value);
void json_bool(struct text *out, const char *key, bool value);
void json_raw(struct text *out, const char *key, const char *json);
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
