/* How far a player has got, kept under the XDG state folder. docs/play.md gives the format. */
#ifndef PZS_CLI_PLAY_PROGRESS_H
#define PZS_CLI_PLAY_PROGRESS_H

#include "base/text.h"
#include "pzs/player.h"

struct progress {
    char *path; /* NULL if it is not to be kept. */
    int level;  /* 0 if there is none. */
    uint64_t fingerprint;
    struct text moves; /* Up to the checkpoint. */
    uint64_t board;    /* A hash of where they lead. */
    bool is_unsaved;
};

/* Either path may be NULL. Complains of a file that it cannot use. */
void progress_open(struct progress *progress, const pzs_game *game, const char *game_path,
                   const char *levels_path);
void progress_release(struct progress *progress);
bool progress_save(struct progress *progress); /* Complains if it fails. */

void progress_set_level(struct progress *progress, const pzs_game *game, int level);
void progress_set_checkpoint(struct progress *progress, const pzs_play *play);
bool progress_is_at(const struct progress *progress, const pzs_play *play);

/* The level with that fingerprint, which edits may have moved; else the one with that number, or
 * the last. */
int find_level(const pzs_game *game, int level, uint64_t fingerprint);

#endif
