/* What the player sees: the title, a message, a level or the keys, above a line of status. */
#ifndef PZS_CLI_PLAY_SCENES_H
#define PZS_CLI_PLAY_SCENES_H

#include "cli/play/board_view.h"
#include "cli/play/session.h"

struct display {
    struct canvas canvas;
    enum look look;
    struct placement placement; /* Of the level that was painted last. */
    bool shows_keys;
};

/* `warning` shows whenever the session has no note. It may be NULL. */
void show_scene(struct display *display, const struct session *session, const char *warning);

#endif
