#include "cli/cli.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utf8proc.h>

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
    text_release(&message);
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

static bool write_and_close(FILE *file, const char *bytes, size_t length, bool syncs)
{
    if (!file)
        return false;
    bool is_written = fwrite(bytes, 1, length, file) == length && fflush(file) == 0 &&
                      (!syncs || fsync(fileno(file)) == 0);
    int cause = errno;
    bool is_closed = fclose(file) == 0;
    errno = is_written ? errno : cause;
    return is_written && is_closed;
}

static bool replace_file(const char *path, mode_t mode, const char *bytes, size_t length)
{
    struct text name = {0};
    text_printf(&name, "%s.XXXXXX", path);
    char *temporary = or_exit(text_take(&name));
    int descriptor = mkstemp(temporary);
    bool is_done = descriptor >= 0 && fchmod(descriptor, mode) == 0 &&
                   write_and_close(fdopen(descriptor, "wb"), bytes, length, true) &&
                   rename(temporary, path) == 0;
    int cause = errno;
    if (!is_done && descriptor >= 0)
        unlink(temporary);
    memory_free(temporary);
    errno = cause;
    return is_done;
}

bool is_file_with_text(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && S_ISREG(facts.st_mode) && facts.st_size > 0;
}

bool write_file(const char *path, const char *bytes, size_t length)
{
    struct stat old;
    bool exists = stat(path, &old) == 0, is_done;
    if (exists && !S_ISREG(old.st_mode)) { /* A device or a pipe must not be replaced. */
        is_done = write_and_close(fopen(path, "wb"), bytes, length, false);
    } else {
        mode_t mask = umask(0);
        umask(mask);
        char *target = exists ? realpath(path, NULL) : NULL; /* So that a link stays a link. */
        is_done = replace_file(target ? target : path, exists ? old.st_mode & 0777 : 0666 & ~mask,
                               bytes, length);
        free(target);
    }
    if (!is_done)
        complain("cannot write %s: %s", path, strerror(errno));
    return is_done;
}
