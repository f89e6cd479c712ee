/* What keys and the mouse do, and when. */
#ifndef PZS_CLI_PLAY_CONTROLS_H
#define PZS_CLI_PLAY_CONTROLS_H

#include "cli/play/scenes.h"

enum { MOST_WAITING_KEYS = 1024 };

struct order {
    char letter;
    struct mouse_event mouse; /* If the letter says so. */
};

struct controls {
    struct session *session;
    struct display *display;
    pzs_solve_options *search;
    struct order waiting[MOST_WAITING_KEYS]; /* From `first` on, in a ring. */
    int first, count;
    char last_move;
    bool is_dragging;
    int drag_x, drag_y;
    double last_order_time, last_move_time, last_action_time;
    bool quits;
};

/* Waits that long for a key, and takes in all that have come. */
void controls_read(struct controls *controls, double seconds);
/* Carries out those that the game is ready for. True if there were any. */
bool controls_obey(struct controls *controls);

#endif
