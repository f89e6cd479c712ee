/* The opened file. A version is a hash of its bytes, and a save names the one that it replaces.
 * A file that the page opened itself comes with each request as "file", and goes back so. */
#include "base/hash.h"
#include "base/recode.h"
#include "pzs/edit.h"
#include "studio/routes.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct game_file {
    struct text bytes, decoded;
    char version[17]; /* Empty if there is no file. */
};

static void set_version(struct game_file *file, const char *bytes, size_t length)
{
    snprintf(file->version, sizeof file->version, "%016" PRIx64, hash_bytes(bytes, length));
}

/* These give NULL, or what is wrong. */
static const char *read_bytes(int descriptor, struct text *bytes)
{
    struct stat facts;
    char buffer[1 << 14];
    if (fstat(descriptor, &facts) != 0 || !S_ISREG(facts.st_mode))
        return "it is not a regular file";
    for (ssize_t length = 1; length;) {
        if ((length = read(descriptor, buffer, sizeof buffer)) < 0)
            return strerror(errno);
        text_add(bytes, buffer, (size_t)length);
        if (bytes->length > PZS_MAX_SOURCE_BYTES)
            return "it is larger than the limit of 16 MiB";
    }
    return bytes->failed ? strerror(ENOMEM) : NULL;
}

static const char *read_game_file(const char *path, struct game_file *file)
{
    *file = (struct game_file){0};
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return errno == ENOENT ? NULL : strerror(errno);
    const char *trouble = read_bytes(descriptor, &file->bytes);
    close(descriptor);
    if (trouble)
        return trouble;
    set_version(file, file->bytes.bytes, file->bytes.length);
    if (pzs_file_is_wrapped(file->bytes.bytes, file->bytes.length))
        return "it is a web page or a record; take its game out with "
               "'pzs check FILE --dump-source > game.pzs'";
    if (!text_decode(&file->decoded, file->bytes.bytes, file->bytes.length))
        return "it is not a text file";
    return file->decoded.failed ? strerror(ENOMEM) : NULL;
}

static void game_file_release(struct game_file *file)
{
    text_release(&file->bytes);
    text_release(&file->decoded);
}

bool check_game_file(const char *path, struct text *why)
{
    struct game_file file;
    const char *trouble = read_game_file(path, &file);
    if (trouble)
        text_printf(why, "cannot edit %s: %s", path, trouble);
    game_file_release(&file);
    return !trouble;
}

/* Such a file may be an exported page, which the studio's own may not. */
static bool take_from_page(struct request *request, struct game_file *file)
{
    const char *name = has_argument(request, "name") ? text_argument(request, "name") : "the file";
    size_t length;
    const char *bytes = bytes_from_hex(request, text_argument(request, "file"), &length);
    text_add(&file->bytes, bytes, length);
    set_version(file, bytes, length);
    char *source = NULL;
    if (pzs_file_is_wrapped(bytes, length) && pzs_page_source(bytes, length, &source) != PZS_OK)
        return request_fail(request, STATUS_UNPROCESSABLE, "Cannot open %s: it holds no game.",
                            name);
    if (source)
        text_put(&file->decoded, source);
    else if (!text_decode(&file->decoded, bytes, length))
        request_fail(request, STATUS_UNPROCESSABLE, "Cannot open %s: it is not a text file.", name);
    if (source && !request->failed)
        json_bool(&request->reply, "is_wrapped", true);
    pzs_string_free(source);
    return request_check(request,
                         file->bytes.failed || file->decoded.failed ? PZS_NO_MEMORY : PZS_OK);
}

/* Release the file even if that fails. */
static bool read_for(struct request *request, struct game_file *file)
{
    const char *path = request->studio->options.path;
    *file = (struct game_file){0};
    if (has_argument(request, "file"))
        return take_from_page(request, file);
    if (!path)
        return request_fail(request, STATUS_FORBIDDEN, "The studio was started with no file.");
    const char *trouble = read_game_file(path, file);
    if (trouble)
        request_fail(request, STATUS_UNPROCESSABLE, "Cannot read %s: %s.", path, trouble);
    return !request->failed;
}

void route_read(struct request *request)
{
    struct game_file file;
    const char *known = has_argument(request, "version") ? text_argument(request, "version") : NULL;
    if (read_for(request, &file)) {
        json_string(&request->reply, "version", file.version);
        if (!known || strcmp(known, file.version) != 0)
            json_string(&request->reply, "text", file.decoded.bytes ? file.decoded.bytes : "");
    }
    game_file_release(&file);
}

static void write_text(struct request *request, struct game_file *file, const char *text)
{
    const struct studio_options *options = &request->studio->options;
    struct text recoded = {0};
    bool fits = text_recode(&recoded, file->bytes.bytes, file->bytes.length, text);
    const char *bytes = fits ? recoded.bytes : text;
    size_t length = fits ? recoded.length : strlen(text);
    if (recoded.failed)
        request_check(request, PZS_NO_MEMORY);
    else if (length > PZS_MAX_SOURCE_BYTES)
        request_fail(request, STATUS_TOO_LARGE, "The game is larger than the limit of 16 MiB.");
    else if (pzs_file_is_wrapped(bytes, length))
        request_fail(request, STATUS_UNPROCESSABLE, "This is a web page or a record, not a game.");
    else if (has_argument(request, "file"))
        json_bytes(&request->reply, "file", bytes, length);
    else if ((*file->version && access(options->path, W_OK) != 0) ||
             !options->write_file(options->path, bytes, length))
        request_fail(request, STATUS_FAILED, "Cannot write %s: %s.", options->path,
                     strerror(errno));
    if (!request->failed) {
        set_version(file, bytes, length);
        json_string(&request->reply, "version", file->version);
        json_bool(&request->reply, "became_utf8", !fits);
    }
    text_release(&recoded);
}

void route_save(struct request *request)
{
    struct game_file file;
    const char *text = text_argument(request, "text"), *version = text_argument(request, "version");
    pthread_mutex_lock(&request->studio->file_mutex);
    if (read_for(request, &file) && *file.version && strcmp(version, file.version) != 0)
        request_fail(request, STATUS_CONFLICT, "Another program has changed the file.");
    if (!request->failed)
        write_text(request, &file, text);
    pthread_mutex_unlock(&request->studio->file_mutex);
    game_file_release(&file);
}
