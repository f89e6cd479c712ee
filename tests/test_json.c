/* The writer of JSON. */
#include "support.h"

#include "base/json.h"

#include <math.h>

Test(json, commas_and_keys_fall_into_place)
{
    struct text out = {0};
    for (int line = 0; line < 2; line++) {
        json_open(&out, NULL, '{');
        json_string(&out, "ends in [", "{");
        json_open(&out, "list", '[');
        json_int(&out, NULL, -line);
        json_uint(&out, NULL, UINT64_MAX);
        json_string(&out, NULL, NULL);
        json_close(&out, ']');
        json_bool(&out, "is", line);
        json_close(&out, '}');
        text_put(&out, "\n");
    }
    cr_expect_str_eq(out.bytes,
                     "{\"ends in [\":\"{\",\"list\":[0,18446744073709551615,null],\"is\":false}\n"
                     "{\"ends in [\":\"{\",\"list\":[-1,18446744073709551615,null],\"is\":true}\n");
    text_release(&out);
}

Test(json, any_bytes_become_harmless_text)
{
    struct text out = {0};
    json_string(&out, NULL, "\"\\\n\033\xe2\x80\xae\xe2\x80\xac\xc3\xa9\xff");
    cr_expect_str_eq(out.bytes, "\"\\\"\\\\\\u000a\\u001b\\u202e\\u202c\xc3\xa9\xef\xbf\xbd\"");
    text_release(&out);
}

Test(json, numbers_are_exact_or_null)
{
    struct text out = {0};
    static const double values[] = {0.1, 0.1 + 0.2, -3, 1e300, NAN, INFINITY};
    for (int i = 0; i < COUNT_OF(values); i++)
        json_number(&out, NULL, values[i]);
    json_fixed(&out, NULL, 2.0 / 3, 3);
    json_fixed(&out, NULL, NAN, 3);
    json_hex(&out, NULL, 0xabc);
    cr_expect_str_eq(out.bytes,
                     "0.1,0.30000000000000004,-3,1e+300,null,null,0.667,null,\"0000000000000abc\"");
    text_release(&out);
}
