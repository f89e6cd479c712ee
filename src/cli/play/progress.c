#include "cli/play/progress.h"

#include "base/hash.h"
#include "cli/cli.h"
#include "cli/moves.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FORMAT_VERSION = 1 };

static uint64_t hash_place(uint64_t hash, const char *path)
{
    char *place = path ? realpath(path, NULL) : NULL;
    if (place)
        hash = hash_step(hash, hash_bytes(place, strlen(place)));
    free(place);
    return hash;
}

/* A game is known by where it is, so that edits keep its progress; failing that, by its title. */
static char *choose_path(const pzs_game *game, const char *game_path, const char *levels_path)
{
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME"),
               *title = pzs_game_title(game);
    bool has_state = state && *state == '/';
    if (!has_state && (!home || !*home))
        return NULL;
    bool has_place = game_path && strcmp(game_path, "-") != 0 && is_file_with_text(game_path);
    uint64_t hash = has_place ? hash_place(0, game_path)
                              : hash_step(hash_bytes(title, strlen(title)),
                                          pzs_game_level_fingerprint(game, 1));
    struct text path = {0};
    text_printf(&path, "%s%s/pzs/%016" PRIx64 ".progress", has_state ? state : home,
                has_state ? "" : "/.local/state", hash_place(hash, levels_path));
    return or_exit(text_take(&path));
}

static bool read_field(const char **text, const char *name, int base, uint64_t *value)
{
    size_t length = strlen(name);
    char *end;
    if (strncmp(*text, name, length) != 0)
        return false;
    *value = strtoull(*text + length, &end, base);
    bool is_read = end != *text + length;
    *text = end + strspn(end, " \n");
    return is_read;
}

static void parse(struct progress *progress, const pzs_game *game, const char *text)
{
    uint64_t version = 0, level, fingerprint;
    if (read_field(&text, "pzs-progress ", 10, &version) && version > FORMAT_VERSION) {
        complain("%s has version %" PRIu64 ", but this pzs knows only %d; it is left as it is, and "
                 "progress is not saved",
                 progress->path, version, FORMAT_VERSION);
        memory_free(progress->path);
        progress->path = NULL;
    } else if (version && read_field(&text, "level ", 10, &level) && level >= 1 &&
               level <= INT32_MAX && read_field(&text, "fingerprint ", 16, &fingerprint) &&
               read_field(&text, "board ", 16, &progress->board) &&
               !text[strspn(text, MOVE_LETTERS MOVE_POINTS MOVE_BLANKS)]) {
        progress->level = find_level(game, (int)level, fingerprint);
        progress->fingerprint = pzs_game_level_fingerprint(game, progress->level);
        text_add(&progress->moves, text, strcspn(text, " \t\n"));
    } else {
        complain("%s is damaged, so the game starts afresh", progress->path);
    }
}

void progress_open(struct progress *progress, const pzs_game *game, const char *game_path,
                   const char *levels_path)
{
    *progress = (struct progress){.path = choose_path(game, game_path, levels_path)};
    struct input_file file;
    struct text text = {0};
    if (!progress->path || !is_file_with_text(progress->path) || !read_input(progress->path, &file))
        return;
    bool is_text = text_decode(&text, file.text.bytes, file.text.length);
    parse(progress, game, is_text && text.bytes ? text.bytes : "");
    text_release(&text);
    text_release(&file.text);
}

void progress_release(struct progress *progress)
{
    memory_free(progress->path);
    text_release(&progress->moves);
}

/* Writing the file tells of a failure. */
static void make_folders(char *path)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
}

bool progress_save(struct progress *progress)
{
    if (!progress->path || !progress->is_unsaved)
        return true;
    if (!progress->level) {
        progress->is_unsaved = unlink(progress->path) != 0 && errno != ENOENT && errno != ENOTDIR;
        if (progress->is_unsaved)
            complain("cannot remove %s: %s", progress->path, strerror(errno));
        return !progress->is_unsaved;
    }
    struct text text = {0};
    text_printf(&text,
                "pzs-progress %d\nlevel %d\nfingerprint %016" PRIx64 "\nboard %016" PRIx64 "\n",
                FORMAT_VERSION, progress->level, progress->fingerprint, progress->board);
    text_add(&text, progress->moves.bytes, progress->moves.length);
    text_put(&text, "\n");
    make_folders(progress->path);
    progress->is_unsaved =
        !write_file(progress->path, or_exit(text.failed ? NULL : text.bytes), text.length);
    text_release(&text);
    return !progress->is_unsaved;
}

void progress_set_level(struct progress *progress, const pzs_game *game, int level)
{
    text_release(&progress->moves);
    progress->level = level;
    progress->fingerprint = pzs_game_level_fingerprint(game, level);
    progress->board = 0;
    progress->is_unsaved = true;
}

static uint64_t hash_board(const pzs_play *play)
{
    char *board;
    pzs_play_json(play, &board);
    uint64_t hash = hash_bytes(board, strlen(or_exit(board)));
    pzs_string_free(board);
    return hash;
}

void progress_set_checkpoint(struct progress *progress, const pzs_play *play)
{
    text_release(&progress->moves);
    text_put(&progress->moves, pzs_play_moves(play));
    or_exit(progress->moves.bytes);
    progress->board = hash_board(play);
    progress->is_unsaved = true;
}

bool progress_is_at(const struct progress *progress, const pzs_play *play)
{
    return progress->board == hash_board(play);
}

int find_level(const pzs_game *game, int level, uint64_t fingerprint)
{
    int count = pzs_game_level_count(game);
    if (pzs_game_level_fingerprint(game, level) != fingerprint)
        for (int other = 1; other <= count; other++)
            if (pzs_game_level_fingerprint(game, other) == fingerprint)
                return other;
    return MIN(level, count);
}
