/* The one way in which the program writes a file. Each function complains if it fails. */
#ifndef PZS_CLI_WRITE_H
#define PZS_CLI_WRITE_H

#include <stdbool.h>
#include <stddef.h>

/* Replaces the file in one step, or leaves it as it was and sets errno. Links stay links, a
 * read-only file is refused, and "-", /dev/stdout, devices and pipes are written as streams. */
bool write_file(const char *path, const char *bytes, size_t length);
/* With `keeps_backup`, it first copies the old file to the first free name of PATH.~1~, PATH.~2~
 * and so on, and says so. */
bool write_file_keeping(const char *path, const char *bytes, size_t length, bool keeps_backup);
/* Whether write_file could succeed, so that a long run can fail at its start. */
bool check_writable(const char *path);

/* Keeps standard output for the file "-". What the command prints goes to standard error. */
void reserve_standard_output(void);

bool is_standard_stream(const char *path); /* "-"; it may be NULL. */
bool is_file_with_text(const char *path);  /* A regular file that is not empty. */
/* Whether writing there replaces a file, as against adding to a stream. */
bool would_replace(const char *path);
/* The absolute name that a write reaches, after any links. The caller gives it to memory_free. */
char *final_path(const char *path);

#endif
