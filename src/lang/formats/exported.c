#include "lang/formats/exported.h"

#include "base/memory.h"
#include "lang/formats/record.h"
#include "pzs.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\n"

enum { OPENING_BYTES = 256, ESCAPE_LENGTH = 6 };

enum wrapping wrapping_of(const char *bytes, size_t length)
{
    /* Dropping the zeros and marks reads the ASCII of every encoding alike. */
    char opening[OPENING_BYTES + 1] = "";
    for (size_t i = 0, kept = 0; i < MIN(length, OPENING_BYTES); i++)
        if (bytes[i] > ' ' && bytes[i] <= '~')
            opening[kept++] = bytes[i];
    if (strncasecmp(opening, "<!doctypehtml", 13) == 0 || strncasecmp(opening, "<html", 5) == 0 ||
        strncmp(opening, "<!--", 4) == 0)
        return WRAPPING_PAGE;
    return opens_record(opening) ? WRAPPING_RECORD : WRAPPING_NONE;
}

/* The inside of the last string that comes after `name` and `mark`; or NULL. */
static const char *last_string_after(const char *page, const char *name, char mark)
{
    const char *found = NULL;
    for (const char *at = page; (at = strstr(at, name));) {
        at += strlen(name);
        at += strspn(at, BLANKS);
        if (*at != mark)
            continue;
        at += 1 + strspn(at + 1, BLANKS);
        found = *at == '"' ? at + 1 : found;
    }
    return found;
}

/* The value of \uXXXX, or -1. */
static long unit_at(const char *at)
{
    char digits[5] = "";
    if (strncmp(at, "\\u", 2) != 0)
        return -1;
    memcpy(digits, at + 2, strnlen(at + 2, 4));
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtol(digits, NULL, 16) : -1;
}

static const char *put_escape(const char *at, struct text *out)
{
    static const char letters[] = "nrtbfv", meanings[] = "\n\r\t\b\f\v";
    long unit = unit_at(at);
    if (unit < 0) {
        const char *letter = strchr(letters, at[1]);
        text_add(out, letter ? &meanings[letter - letters] : at + 1, 1);
        return at + 2;
    }
    long low = (unit & 0xfc00) == 0xd800 ? unit_at(at + ESCAPE_LENGTH) : -1;
    if (low >= 0 && (low & 0xfc00) == 0xdc00) {
        unit = 0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff);
        at += ESCAPE_LENGTH;
    }
    text_put_character(out, unit >> 11 == 0xd800 >> 11 ? REPLACEMENT_CHARACTER : (uint32_t)unit);
    return at + ESCAPE_LENGTH;
}

/* False if the string never ends. */
static bool put_string(const char *at, struct text *out)
{
    for (;;) {
        size_t plain = strcspn(at, "\\\"");
        text_add(out, at, plain);
        at += plain;
        if (*at != '\\' || !at[1])
            return *at == '"';
        at = put_escape(at, out);
    }
}

static bool extract_page(const char *page, struct text *out)
{
    const char *string = last_string_after(page, "sourceCode", '=');
    if (!string) /* As Pattern:Script has it. */
        string = last_string_after(page, "compile(-1", ',');
    return string && put_string(string, out);
}

bool extract_game(const char *bytes, size_t length, struct text *out)
{
    struct text decoded = {0};
    bool is_whole = text_decode(&decoded, bytes, length) && !decoded.failed &&
                    (wrapping_of(bytes, length) == WRAPPING_PAGE ? extract_page : extract_record)(
                        decoded.bytes, out);
    out->failed |= decoded.failed;
    text_release(&decoded);
    return is_whole && !out->failed;
}

bool is_export_without_source(const char *bytes, size_t length)
{
    struct text page = {0};
    bool is_old = text_decode(&page, bytes, length) && !page.failed && page.bytes &&
                  strstr(page.bytes, "loadableGameDat");
    text_release(&page);
    return is_old;
}

pzs_status pzs_page_source(const char *page, size_t length, char **out)
{
    struct text embedded = {0}, source = {0};
    bool is_game = length <= PZS_MAX_SOURCE_BYTES && wrapping_of(page, length) &&
                   extract_game(page, length, &embedded) &&
                   text_decode(&source, embedded.bytes, embedded.length);
    *out = is_game ? text_take(&source) : NULL;
    pzs_status status = *out                         ? PZS_OK
                        : is_game || embedded.failed ? PZS_NO_MEMORY
                                                     : PZS_BAD_ARGUMENT;
    text_release(&embedded);
    text_release(&source);
    return status;
}
