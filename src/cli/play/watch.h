/* Loading the game's files, and again when they are saved. */
#ifndef PZS_CLI_PLAY_WATCH_H
#define PZS_CLI_PLAY_WATCH_H

#include "cli/play/session.h"

struct watch {
    const char *game_path, *levels_path; /* Either may be NULL. */
    uint64_t loaded, seen;               /* Hashes of the files' times and sizes. */
    int errors;                          /* In the game that is running. */
    struct text error;                   /* Why the latest files are not running. */
};

pzs_game *watch_load(struct watch *watch); /* Prints the errors. */
/* Call it several times a second. True if there was a change. It may complain. */
bool watch_poll(struct watch *watch, struct session *session);

#endif
