#include "base/text.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

static bool make_room(struct text *text, size_t more)
{
    if (text->failed)
        return false;
    if (text->length + more < text->room)
        return true;
    size_t room = MAX(2 * text->room, text->length + more + 64);
    char *grown = memory_resize(text->bytes, room);
    if (!grown) {
        text->failed = true;
        return false;
    }
    text->bytes = grown;
    text->room = room;
    return true;
}

void text_add(struct text *text, const char *bytes, size_t length)
{
    if (!make_room(text, length))
        return;
    if (length)
        memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_put(struct text *text, const char *string)
{
    text_add(text, string, strlen(string));
}

void text_put_character(struct text *text, uint32_t character)
{
    utf8proc_uint8_t bytes[4];
    text_add(text, (char *)bytes, (size_t)utf8proc_encode_char((int32_t)character, bytes));
}

void text_vprintf(struct text *text, const char *format, va_list arguments)
{
    va_list measured;
    va_copy(measured, arguments);
    int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length >= 0 && make_room(text, (size_t)length))
        text->length +=
            (size_t)vsnprintf(text->bytes + text->length, (size_t)length + 1, format, arguments);
}

void text_printf(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

char *text_take(struct text *text)
{
    text_add(text, "", 0);
    char *bytes = NULL;
    if (!text->failed) {
        bytes = text->bytes;
        text->bytes = NULL;
    }
    text_release(text);
    return bytes;
}

void text_release(struct text *text)
{
    memory_free(text->bytes);
    *text = (struct text){0};
}

uint32_t utf8_next(const char **cursor, const char *end)
{
    const utf8proc_uint8_t *bytes = (const utf8proc_uint8_t *)*cursor;
    int32_t character = *bytes;
    utf8proc_ssize_t used =
        character < 0x80 ? 1 : utf8proc_iterate(bytes, end - *cursor, &character);
    *cursor += MAX(used, 1);
    return used > 0 ? (uint32_t)character : REPLACEMENT_CHARACTER;
}

bool is_control_character(uint32_t c)
{
    return c < 0x20 || (c >= 0x7f && c < 0xa0) || (c >= 0x2028 && c <= 0x202e) ||
           (c >= 0x2066 && c <= 0x2069);
}

enum encoding { UTF8, UTF16_LITTLE, UTF16_BIG, WINDOWS_1252 };

static enum encoding detect_encoding(const unsigned char *bytes, size_t length)
{
    if (length >= 2 && bytes[0] == 0xff && bytes[1] == 0xfe)
        return UTF16_LITTLE;
    if (length >= 2 && bytes[0] == 0xfe && bytes[1] == 0xff)
        return UTF16_BIG;
    size_t zeros[2] = {0, 0}, good = 0, bad = 0;
    for (size_t i = 0; i < length; i++) {
        if (!bytes[i]) {
            zeros[i & 1]++;
        } else if (bytes[i] >= 0x80) {
            int32_t character;
            utf8proc_ssize_t used =
                utf8proc_iterate(bytes + i, (utf8proc_ssize_t)(length - i), &character);
            good += used > 0;
            bad += used <= 0;
            i += used > 0 ? (size_t)used - 1 : 0;
        }
    }
    if (MAX(zeros[0], zeros[1]) > length / 4)
        return zeros[1] > zeros[0] ? UTF16_LITTLE : UTF16_BIG;
    /* A stray byte in a file that is otherwise UTF-8 should not garble the rest. */
    return bad > good ? WINDOWS_1252 : UTF8;
}

static uint32_t utf16_unit(const char *at, enum encoding encoding)
{
    uint32_t first = (unsigned char)at[0], second = (unsigned char)at[1];
    return encoding == UTF16_BIG ? first << 8 | second : second << 8 | first;
}

static uint32_t utf16_next(const char **cursor, const char *end, enum encoding encoding)
{
    if (end - *cursor < 2) {
        *cursor = end;
        return REPLACEMENT_CHARACTER;
    }
    uint32_t unit = utf16_unit(*cursor, encoding);
    *cursor += 2;
    if ((unit & 0xf800) != 0xd800)
        return unit;
    uint32_t low = end - *cursor >= 2 ? utf16_unit(*cursor, encoding) : 0;
    if (unit >= 0xdc00 || (low & 0xfc00) != 0xdc00)
        return REPLACEMENT_CHARACTER;
    *cursor += 2;
    return 0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff);
}

static uint32_t next_character(const char **cursor, const char *end, enum encoding encoding)
{
    static const uint16_t beyond_latin_1[32] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    if (encoding == UTF8)
        return utf8_next(cursor, end);
    if (encoding != WINDOWS_1252)
        return utf16_next(cursor, end, encoding);
    uint32_t byte = (unsigned char)*(*cursor)++;
    return byte >= 0x80 && byte < 0xa0 ? beyond_latin_1[byte - 0x80] : byte;
}

bool text_decode(struct text *text, const char *bytes, size_t length)
{
    enum encoding encoding = detect_encoding((const unsigned char *)bytes, length);
    const char *start = bytes, *end = bytes + length;
    make_room(text, length);
    for (uint32_t previous = 0; bytes < end;) {
        const char *plain = bytes;
        while (encoding == UTF8 && bytes < end && (signed char)*bytes > '\r')
            bytes++;
        if (bytes > plain) {
            text_add(text, plain, (size_t)(bytes - plain));
            previous = 0;
            continue;
        }
        uint32_t character = next_character(&bytes, end, encoding);
        if (!character)
            return false;
        bool is_mark = character == 0xfeff && plain == start;
        if (!is_mark && !(character == '\n' && previous == '\r'))
            text_put_character(text, character == '\r' ? '\n' : character);
        previous = character;
    }
    text_add(text, "", 0);
    return true;
}

void recoder_init(struct recoder *recoder, const char *bytes, size_t length, struct text *out)
{
    enum encoding encoding = detect_encoding((const unsigned char *)bytes, length);
    const char *at = bytes, *end = bytes + length;
    *recoder = (struct recoder){bytes, end, 0, (int)encoding, "\n"};
    if (length && next_character(&at, end, encoding) == 0xfeff) {
        text_add(out, bytes, (size_t)(at - bytes));
        recoder->at = at;
    }
    uint32_t character = 0;
    for (at = bytes; at < end && character != '\r' && character != '\n';)
        character = next_character(&at, end, encoding);
    if (character == '\r')
        recoder->line_end = at < end && next_character(&at, end, encoding) == '\n' ? "\r\n" : "\r";
}

void recoder_advance(struct recoder *recoder, int position, struct text *out)
{
    enum encoding encoding = (enum encoding)recoder->encoding;
    const char *start = recoder->at;
    for (; recoder->position < position && recoder->at < recoder->end; recoder->position++) {
        bool is_return = next_character(&recoder->at, recoder->end, encoding) == '\r';
        const char *after = recoder->at;
        if (is_return && after < recoder->end &&
            next_character(&after, recoder->end, encoding) == '\n')
            recoder->at = after;
    }
    if (out)
        text_add(out, start, (size_t)(recoder->at - start));
}

static bool put_encoded(struct text *out, uint32_t character, enum encoding encoding)
{
    if (encoding == UTF8) {
        text_put_character(out, character);
    } else if (encoding == WINDOWS_1252) {
        for (int value = 1; value <= 0xff; value++) {
            const char byte = (char)value, *at = &byte;
            if (next_character(&at, at + 1, encoding) == character) {
                text_add(out, &byte, 1);
                return true;
            }
        }
        return false;
    } else if (character > 0xffff) {
        put_encoded(out, 0xd800 + ((character - 0x10000) >> 10), encoding);
        put_encoded(out, 0xdc00 + (character & 0x3ff), encoding);
    } else {
        const char bytes[] = {(char)(character >> 8), (char)character, (char)(character >> 8)};
        text_add(out, bytes + (encoding == UTF16_LITTLE), 2);
    }
    return true;
}

bool recoder_insert(const struct recoder *recoder, const char *utf8, struct text *out)
{
    bool fits = true;
    for (const char *end = utf8 + strlen(utf8); utf8 < end;) {
        uint32_t character = utf8_next(&utf8, end);
        for (const char *c = recoder->line_end; character == '\n' && *c; c++)
            put_encoded(out, (uint32_t)*c, (enum encoding)recoder->encoding);
        fits &= character == '\n' || put_encoded(out, character, (enum encoding)recoder->encoding);
    }
    return fits;
}

/* Not strtod, whose decimal point depends on the locale. */
double read_decimal(const char **text)
{
    double value = 0, scale = 1;
    for (bool in_fraction = false;; ++*text) {
        if (**text >= '0' && **text <= '9') {
            value = value * 10 + (**text - '0');
            scale *= in_fraction ? 10 : 1;
        } else if (**text == '.' && !in_fraction) {
            in_fraction = true;
        } else {
            *text += strspn(*text, " ");
            return value / scale;
        }
    }
}

int edit_distance(const char *a, const char *b)
{
    enum { LONGEST = 64 };
    size_t a_length = strlen(a), b_length = strlen(b);
    if (a_length >= LONGEST || b_length >= LONGEST)
        return LONGEST;
    int cost[LONGEST][LONGEST];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            int best = (int)(i + j);
            if (i && j) {
                best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
                best = MIN(best, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}
