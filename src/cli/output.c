#include "cli/cli.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

static _Thread_local char latest_complaint[1024];

static void print_character(FILE *file, uint32_t character)
{
    utf8proc_uint8_t bytes[4];
    fwrite(bytes, 1, (size_t)utf8proc_encode_char((int32_t)character, bytes), file);
}

static void print_safely(FILE *file, const char *text, bool keeps_lines)
{
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t c = utf8_next(&text, end);
        bool is_kept = !is_control_character(c) || (keeps_lines && c == '\n');
        print_character(file, is_kept ? c : c == '\t' ? ' ' : REPLACEMENT_CHARACTER);
    }
}

void print_line_safely(FILE *file, const char *text)
{
    print_safely(file, text, false);
}

void print_lines_safely(FILE *file, const char *text)
{
    print_safely(file, text, true);
}

void print_json_string(FILE *file, const char *text)
{
    struct text json = {0};
    json_string(&json, NULL, text);
    fputs(or_exit(json.failed ? NULL : json.bytes), file);
    text_release(&json);
}

void print_json_line(struct text *object)
{
    json_close(object, '}');
    puts(or_exit(object->failed ? NULL : object->bytes));
    text_release(object);
}

void print_xml_text(FILE *file, const char *text)
{
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t c = utf8_next(&text, end);
        if (c < 0x80 && strchr("<>&\"'", (int)c))
            fprintf(file, "&#%u;", c);
        else
            print_character(file, is_control_character(c) || c == 0xfffe || c == 0xffff
                                      ? REPLACEMENT_CHARACTER
                                      : c);
    }
}

int display_width(const char *text)
{
    int width = 0;
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t c = utf8_next(&text, end);
        width += is_control_character(c) ? 1 : utf8proc_charwidth((int32_t)c);
    }
    return width;
}

void print_padded(FILE *file, const char *text, int width)
{
    print_line_safely(file, text);
    fprintf(file, "%*s", MAX(0, width - display_width(text)), "");
}

void complain(const char *format, ...)
{
    struct text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    fflush(stdout);
    fputs("pzs: ", stderr);
    print_line_safely(stderr, message.bytes && !message.failed ? message.bytes : "out of memory");
    fputc('\n', stderr);
    snprintf(latest_complaint, sizeof latest_complaint, "%s", message.bytes ? message.bytes : "");
    text_release(&message);
}

const char *last_complaint(void)
{
    return latest_complaint;
}

void *or_exit(void *memory)
{
    if (!memory) {
        complain("out of memory");
        exit(EXIT_TROUBLE);
    }
    return memory;
}

int finish_output(int status)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    complain("cannot write the results: %s", strerror(errno ? errno : EIO));
    return EXIT_TROUBLE;
}
