/* A whole game in progress: its title, messages and levels, and their timing. It knows no keys and
 * no screen. */
#ifndef PZS_CLI_PLAY_SESSION_H
#define PZS_CLI_PLAY_SESSION_H

#include "cli/play/progress.h"
#include "cli/play/record.h"
#include "pzs/forks.h"

enum scene { SCENE_TITLE, SCENE_MENU, SCENE_MESSAGE, SCENE_LEVEL };

/* A level that waits while one that it links to is played. */
struct link {
    struct link *outer;
    pzs_play *play;
    int level;
};

struct session {
    pzs_game *game;
    const char *seed;
    struct progress progress;
    struct record record;

    enum scene scene;
    bool continues;    /* The choice on the title screen. */
    int level;         /* One past the last for the closing messages. */
    int message_index; /* Among those before that level. */
    int section;       /* The choice in the menu. */
    const char *message;
    pzs_play *play; /* NULL between levels. */
    struct link *link;
    struct text note; /* For the player, until the next key. */

    double due;       /* Of the next `again` turn, step of the solution, or end of a win's pause. */
    double next_tick; /* In a real-time game. */
    bool is_paused;   /* The ticks are, until the next move. */

    struct text plan; /* Moves that are known to win from here. */
    bool plan_is_fewest, follows_plan;
};

void session_release(struct session *session);
void session_note(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);

void session_show_title(struct session *session);
void session_show_menu(struct session *session); /* The title screen, in a game without sections. */
void session_start_level(struct session *session, int level);
/* The action key, on the title screen, the menu or a message. */
void session_confirm(struct session *session);
/* Makes the first of these moves. */
void session_move(struct session *session, const char *moves);
/* Runs the rest of a move at once. Whether the level is then waiting for the next. */
bool session_settle(struct session *session);
/* Takes over the game, and replays the moves so far in it, unless its level cannot start. */
bool session_change_game(struct session *session, pzs_game *game);

bool session_level_is_over(const struct session *session); /* Won, or left by a rule. */
bool session_is_occupied(const struct session *session);   /* With `again` turns, or its end. */
double session_next_time(const struct session *session);   /* When session_advance has work. */
void session_advance(struct session *session);
void session_record(struct session *session); /* Brings the record up to date. */

#endif
