/* The one writer of JSON. It appends to a text, which remembers a failure.
 *
 *     json_open(&out, NULL, '{');
 *     json_int(&out, "level", 3);
 *     json_open(&out, "rules", '[');
 *     json_int(&out, NULL, 41);
 *     json_close(&out, ']');
 *     json_close(&out, '}');                   {"level":3,"rules":[41]}
 *
 * Each function but json_close first puts a comma, unless the text is empty or ends in a bracket
 * that opens or in a line feed. Then it puts the key, which is NULL in an array and at the top. */
#ifndef PZS_BASE_JSON_H
#define PZS_BASE_JSON_H

#include "base/text.h"

void json_open(struct text *out, const char *key, char bracket);
void json_close(struct text *out, char bracket);

/* NULL gives null. The result is valid UTF-8 and safe to show in a terminal, whatever the bytes. */
void json_string(struct text *out, const char *key, const char *value);
void json_bool(struct text *out, const char *key, bool value);
void json_int(struct text *out, const char *key, int64_t value);
void json_uint(struct text *out, const char *key, uint64_t value);
/* Sixteen hexadecimal digits in a string, for hashes, which JavaScript's numbers would round. */
void json_hex(struct text *out, const char *key, uint64_t value);

/* These two write a point in any locale, and null for a value that is not finite. json_number
 * writes enough digits to read back as the same double. */
void json_number(struct text *out, const char *key, double value);
void json_fixed(struct text *out, const char *key, double value, int decimals);

/* A value that is JSON already, as pzs_board_json gives. */
void json_raw(struct text *out, const char *key, const char *json);

#endif
