/* A file is replaced by writing a temporary one beside it, syncing that, and renaming it, so a
 * crash or a full disk leaves the old file whole. A rename would cut a hard link, and needs a
 * folder that may be written; in those two cases the file is written in place, as cp does. */
#include "cli/write.h"

#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 }; /* As Linux follows. */

static int reserved_output = STDOUT_FILENO;

bool is_standard_stream(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

bool is_file_with_text(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && S_ISREG(facts.st_mode) && facts.st_size > 0;
}

void reserve_standard_output(void)
{
    fflush(stdout);
    reserved_output = dup(STDOUT_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
}

static char *joined(const char *folder, const char *name)
{
    struct text path = {0};
    text_printf(&path, "%s%s%s", folder, *folder ? "/" : "", name);
    return or_exit(text_take(&path));
}

static char *folder_of(const char *path)
{
    char *copy = joined("", path), *folder = joined("", dirname(copy));
    memory_free(copy);
    return folder;
}

/* With links resolved in all but the last part. */
static char *in_real_folder(const char *path)
{
    const char *slash = strrchr(path, '/');
    char real[PATH_MAX], *folder = folder_of(path);
    char *result =
        realpath(folder, real) ? joined(real, slash ? slash + 1 : path) : joined("", path);
    memory_free(folder);
    return result;
}

/* Where /dev/stdout and /dev/fd/N lead. The file behind it belongs to whoever opened it. */
static bool is_descriptor(const char *final)
{
    return fnmatch("/proc/*/fd/*", final, FNM_PATHNAME) == 0;
}

char *final_path(const char *path)
{
    char *final = in_real_folder(path), target[PATH_MAX];
    for (int links = 0; links < MOST_LINKS && !is_descriptor(final); links++) {
        ssize_t length = readlink(final, target, sizeof target - 1);
        if (length <= 0)
            break;
        target[length] = '\0';
        char *folder = folder_of(final), *next = joined(*target == '/' ? "" : folder, target);
        memory_free(final);
        final = in_real_folder(next);
        memory_free(next);
        memory_free(folder);
    }
    return final;
}

/* The open descriptor that the path stands for, or -1. */
static int named_descriptor(const char *path)
{
    if (is_standard_stream(path))
        return reserved_output;
    char *final = final_path(path);
    int descriptor = is_descriptor(final) ? (int)strtol(strrchr(final, '/') + 1, NULL, 10) : -1;
    memory_free(final);
    struct stat named, open;
    bool is_ours = descriptor >= 0 && stat(path, &named) == 0 && fstat(descriptor, &open) == 0 &&
                   named.st_dev == open.st_dev && named.st_ino == open.st_ino;
    return is_ours ? descriptor : -1;
}

bool would_replace(const char *path)
{
    struct stat facts;
    return named_descriptor(path) < 0 && (stat(path, &facts) != 0 || S_ISREG(facts.st_mode));
}

/* Sets errno if not. The superuser may write any file, but one marked read-only is meant to stay.
 */
static bool is_writable(const char *path)
{
    struct stat facts;
    if (named_descriptor(path) >= 0)
        return true;
    if (stat(path, &facts) == 0) {
        errno = S_ISDIR(facts.st_mode) ? EISDIR : EACCES;
        return !S_ISDIR(facts.st_mode) && (facts.st_mode & 0222) && access(path, W_OK) == 0;
    }
    if (errno != ENOENT || !*path)
        return false;
    char *final = final_path(path), *folder = folder_of(final);
    int cause = access(folder, W_OK | X_OK) != 0 ? errno : 0;
    memory_free(folder);
    memory_free(final);
    errno = !cause && path[strlen(path) - 1] == '/' ? EISDIR : cause;
    return !errno;
}

static bool fail_to_write(const char *path)
{
    int cause = errno;
    complain("cannot write %s: %s", is_standard_stream(path) ? "standard output" : path,
             strerror(cause));
    errno = cause;
    return false;
}

bool check_writable(const char *path)
{
    return is_writable(path) || fail_to_write(path);
}

static bool write_all(int descriptor, const char *bytes, size_t length)
{
    while (length) {
        ssize_t written = write(descriptor, bytes, length);
        if (written < 0 && errno != EINTR)
            return false;
        bytes += MAX(written, 0);
        length -= (size_t)MAX(written, 0);
    }
    return true;
}

/* Keeps the errno of the first failure. */
static bool close_after(int descriptor, bool is_written)
{
    int cause = errno;
    bool is_closed = close(descriptor) == 0;
    errno = is_written ? errno : cause;
    return is_written && is_closed;
}

static bool write_stream(const char *path, const char *bytes, size_t length)
{
    fflush(stdout);
    int descriptor = named_descriptor(path);
    if (descriptor >= 0)
        return write_all(descriptor, bytes, length);
    descriptor = open(path, O_WRONLY | O_CLOEXEC);
    return descriptor >= 0 && close_after(descriptor, write_all(descriptor, bytes, length));
}

/* The room is taken first, so that a full disk is met before any old byte is changed. */
static bool write_in_place(const char *path, const char *bytes, size_t length)
{
    int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    bool has_room = !length || fallocate(descriptor, FALLOC_FL_KEEP_SIZE, 0, (off_t)length) == 0 ||
                    errno == EOPNOTSUPP;
    return close_after(descriptor, has_room && write_all(descriptor, bytes, length) &&
                                       ftruncate(descriptor, (off_t)length) == 0 &&
                                       fsync(descriptor) == 0);
}

/* `old` is NULL for a new file. Only the superuser may give a file away, so that may fail. */
static bool take_attributes(int descriptor, const struct stat *old)
{
    mode_t mask = umask(0);
    umask(mask);
    if (old && fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old->st_gid) != 0)
        errno = 0;
    return fchmod(descriptor, old ? old->st_mode & 0777 : 0666 & ~mask) == 0;
}

static bool copy_contents(const char *path, int to)
{
    int from = open(path, O_RDONLY | O_CLOEXEC);
    struct stat facts;
    if (from < 0)
        return false;
    char buffer[1 << 14];
    bool is_good = fstat(from, &facts) == 0 && take_attributes(to, &facts);
    for (ssize_t length = 1; is_good && length > 0;) {
        length = read(from, buffer, sizeof buffer);
        is_good = length >= 0 && write_all(to, buffer, (size_t)length);
    }
    return close_after(from, is_good && fsync(to) == 0);
}

static bool back_up_file(const char *path)
{
    struct text name = {0};
    int descriptor = -1;
    for (int number = 1; descriptor < 0 && (number == 1 || errno == EEXIST); number++) {
        text_release(&name);
        text_printf(&name, "%s.~%d~", path, number);
        descriptor = open(or_exit(name.bytes), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    }
    bool is_done = descriptor >= 0 && close_after(descriptor, copy_contents(path, descriptor));
    int cause = errno;
    if (is_done)
        complain("the old %s is kept as %s", path, name.bytes);
    else
        complain("cannot keep the old %s as %s", path, name.bytes);
    if (!is_done && descriptor >= 0)
        unlink(name.bytes);
    text_release(&name);
    errno = cause;
    return is_done;
}

static bool replace_file(const char *path, const char *bytes, size_t length, bool keeps_backup)
{
    char *final = final_path(path);
    struct stat old;
    bool exists = stat(final, &old) == 0, is_done = false, is_renamed = false;
    char *folder = folder_of(final), *temporary = joined(folder, ".pzs-XXXXXX");
    int descriptor = mkstemp(temporary);
    if (descriptor < 0) {
        is_done =
            exists && errno == EACCES && !keeps_backup && write_in_place(final, bytes, length);
    } else if (close_after(descriptor, take_attributes(descriptor, exists ? &old : NULL) &&
                                           write_all(descriptor, bytes, length) &&
                                           fsync(descriptor) == 0) &&
               (!keeps_backup || back_up_file(path))) {
        if (exists && old.st_nlink > 1)
            is_done = write_in_place(final, bytes, length);
        else
            is_done = is_renamed = rename(temporary, final) == 0;
    }
    int cause = errno;
    if (descriptor >= 0 && !is_renamed)
        unlink(temporary);
    memory_free(temporary);
    memory_free(folder);
    memory_free(final);
    errno = cause;
    return is_done;
}

bool write_file_keeping(const char *path, const char *bytes, size_t length, bool keeps_backup)
{
    return (is_writable(path) &&
            (would_replace(path) ? replace_file(path, bytes, length, keeps_backup)
                                 : write_stream(path, bytes, length))) ||
           fail_to_write(path);
}

bool write_file(const char *path, const char *bytes, size_t length)
{
    return write_file_keeping(path, bytes, length, false);
}
