#include "cli/play/watch.h"

#include "base/hash.h"
#include "cli/cli.h"

#include <sys/stat.h>

/* 0 while a file is away, as it may be in the middle of a save. */
static uint64_t stamp(const struct watch *watch)
{
    const char *paths[] = {watch->game_path, watch->levels_path};
    uint64_t hash = 1;
    for (int i = 0; i < COUNT_OF(paths); i++) {
        struct stat file = {0};
        if (paths[i] && stat(paths[i], &file) != 0)
            return 0;
        const int64_t facts[] = {(int64_t)file.st_ino, file.st_size, file.st_ctim.tv_sec,
                                 file.st_ctim.tv_nsec};
        FOR_EACH_IN (fact, facts, 0, COUNT_OF(facts))
            hash = hash_step(hash, (uint64_t)*fact);
    }
    return hash;
}

/* Gives their number, and describes the first. */
static int find_errors(struct game_files files, const pzs_diags *diags, struct text *first)
{
    int errors = 0;
    for (int i = 0; i < pzs_diags_count(diags); i++) {
        const pzs_diag *diag = pzs_diags_at(diags, i);
        if (diag->is_error && !errors++)
            text_printf(first, "Not reloaded: %s:%d:%d: error: %s",
                        (diag->source && files.levels ? files.levels : files.game)->name,
                        diag->line, diag->column, diag->message);
    }
    return errors;
}

static pzs_game *load(struct watch *watch, bool is_first, int *errors)
{
    struct input_file source = {0}, levels = {0};
    struct game_files files = {.game = &source, .levels = watch->levels_path ? &levels : NULL};
    pzs_game *game = NULL;
    text_release(&watch->error);
    if (read_game(watch->game_path, &source) &&
        (!files.levels || read_input(watch->levels_path, &levels))) {
        pzs_diags *diags;
        game = compile_files(files, &diags);
        *errors = find_errors(files, diags, &watch->error);
        if (is_first)
            print_diags(files, diags, false);
        if (is_first && !game)
            complain("cannot run %s: the errors leave nothing to run", source.name);
        pzs_diags_free(diags);
    }
    text_release(&source.text);
    text_release(&levels.text);
    return game;
}

pzs_game *watch_load(struct watch *watch)
{
    watch->loaded = watch->seen = stamp(watch);
    pzs_game *game = load(watch, true, &watch->errors);
    text_release(&watch->error);
    return game;
}

bool watch_poll(struct watch *watch, struct session *session)
{
    uint64_t now = stamp(watch), before = watch->seen;
    watch->seen = now;
    if (!now || now != before || now == watch->loaded) /* A file must lie still first. */
        return false;
    watch->loaded = now;
    int errors = 0;
    pzs_game *game = load(watch, false, &errors);
    text_release(&session->note);
    /* Old games run in spite of errors, so only more of them make a game worse. */
    if (!game || errors > watch->errors || !pzs_game_level_count(game)) {
        pzs_game_free(game);
        return true;
    }
    text_release(&watch->error);
    if (session_change_game(session, game))
        watch->errors = errors;
    return true;
}
