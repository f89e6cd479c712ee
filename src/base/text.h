/* Building text, and decoding it as people save it. Inside the library all text is UTF-8. */
#ifndef PZS_BASE_TEXT_H
#define PZS_BASE_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

enum { REPLACEMENT_CHARACTER = 0xfffd };

/* A zeroed text is empty. Like an arena, it remembers a failure. */
struct text {
    char *bytes; /* Ends with a zero byte, unless NULL. */
    size_t length, room;
    bool failed;
};

void text_add(struct text *text, const char *bytes, size_t length);
void text_put(struct text *text, const char *string);
void text_put_character(struct text *text, uint32_t character);
void text_printf(struct text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_vprintf(struct text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
/* Hands the string to the caller, who gives it to memory_free. NULL after a failure. */
char *text_take(struct text *text);
void text_release(struct text *text);

/* Appends UTF-8, UTF-16 or Windows-1252 as UTF-8, with no byte-order mark and every line end as a
 * line feed. False if the bytes hold a zero character, as no text does. */
bool text_decode(struct text *text, const char *bytes, size_t length);

/* Copies text that text_decode can read, while editing it in its own encoding and line ends. */
struct recoder {
    const char *at, *end;
    int position; /* Of `at`, in decoded characters. */
    int encoding;
    const char *line_end;
};

void recoder_init(struct recoder *recoder, const char *bytes, size_t length, struct text *out);
/* Moves on to a position, and copies what it passes unless `out` is NULL. */
void recoder_advance(struct recoder *recoder, int position, struct text *out);
/* False if the encoding lacks some character. */
bool recoder_insert(const struct recoder *recoder, const char *utf8, struct text *out);

/* Reads one character and moves on. A bad byte reads as REPLACEMENT_CHARACTER. */
uint32_t utf8_next(const char **cursor, const char *end);

/* Whether a terminal might act on it. Marks that reverse the direction of text can disguise a
 * line, so they count too. */
bool is_control_character(uint32_t c);

/* Reads digits with at most one point, and any spaces after them; 0 if there are none. */
double read_decimal(const char **text);

/* Edits that turn one string into the other, counting a swap of neighbours as one. Strings longer
 * than any sensible name are taken as far apart. */
int edit_distance(const char *a, const char *b);

#endif
