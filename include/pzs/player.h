/* libpzs: what it takes to show a game to a person. A whole game is its title, then for each level
 * the messages before it and a play of it, then the closing messages. */
#ifndef PZS_PLAYER_H
#define PZS_PLAYER_H

#include "pzs.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Games */

/* An option of the prelude, by its name there, or its default: seconds for "again_interval",
 * "key_repeat_interval" and "realtime_interval" (0 unless the game runs in real time), 0xRRGGBB for
 * "background_color" and "text_color" (-1 if transparent), and 1 or 0 for a switch such as
 * "noundo". Any other name gives 0. */
double pzs_game_option(const pzs_game *game, const char *name);
/* "title", "author" or "homepage"; empty if the game has none. Any other name gives NULL. */
const char *pzs_game_option_text(const pzs_game *game, const char *name);
/* The messages just before a level, from 0; NULL past the last. The closing messages come before
 * the level after the last. */
const char *pzs_game_message(const pzs_game *game, int level, int index);
/* Whether an event of the SOUNDS section, such as "titlescreen" or "sfx0", has a seed. */
bool pzs_game_sound(const pzs_game *game, const char *event, uint64_t *seed);

/* A web page that plays the game, and from which pzs_compile reads it again. `player` is the text
 * of the player.html that is installed with pzs, or of any page that this function has made; for
 * another text it gives PZS_BAD_ARGUMENT. The game must have been compiled from one file. The
 * caller gives *out to pzs_string_free. */
pzs_status pzs_game_export(const pzs_game *game, const char *player, char **out, size_t *length);

/* Plays */

/* A flag for pzs_play_new. That call and pzs_play_move then run one turn only, and pzs_play_step
 * runs each `again` turn, for ever if they never end. Events are those of the last turn. Their
 * sounds include "startlevel", "endlevel", "undo", "restart" and "cancel".
 *
 * While the play is busy, 'z' and 's' first take back the unfinished move, and other moves do
 * nothing. */
enum { PZS_PLAY_LIVE = 4 };

bool pzs_play_is_busy(const pzs_play *play); /* An `again` turn is due. */
/* Both do nothing unless the play is busy. A failure takes back the whole move; if that was the
 * level's opening, the play stays busy, and can only be freed. */
pzs_status pzs_play_step(pzs_play *play);
pzs_status pzs_play_finish(pzs_play *play); /* All that are due, as a play that is not live does. */

/* Moves that lead here from the start, with the same seed. A busy play's last is unfinished. Valid
 * until the play changes. */
const char *pzs_play_moves(const pzs_play *play);
/* How many of those it takes to reach the latest checkpoint; 0 if there is none. To restore a
 * checkpoint, make those moves in a new play. */
size_t pzs_play_checkpoint(const pzs_play *play);

/* A copy, with the undo history, which may outlive the original and move to another thread.
 * On PZS_OK the caller owns *out; on any other status *out is NULL. */
pzs_status pzs_play_clone(const pzs_play *play, pzs_play **out);
/* The present board. The caller owns *out likewise. */
pzs_status pzs_play_board(const pzs_play *play, pzs_board **out);

typedef struct pzs_view { /* In cells. This one is yours to declare; it will not grow. */
    int x, y, width, height;
} pzs_view;

/* What `flickscreen` or `zoomscreen` shows, or else the whole level. It may reach past the level's
 * right and bottom edges. */
pzs_view pzs_play_view(const pzs_play *play);
/* The first cell that holds a player, column by column; false if there is none. */
bool pzs_play_find_player(const pzs_play *play, int *x, int *y);

/* Solving from the present position. A busy play is PZS_BAD_ARGUMENT. */

/* As pzs_solve. `heat` is NULL, or has a number for each cell, row by row. To each is added how
 * many of the states that the search stored have the player there; or, if no player ever moves,
 * how many were reached by a change there. */
pzs_status pzs_play_solve(const pzs_play *play, const pzs_solve_options *options, uint64_t *heat,
                          pzs_solution **out);

typedef struct pzs_hint {
    pzs_verdict verdict; /* Of the present position. */
    const char *reason;  /* Why it is unsolvable or unknown; or empty. */
    /* Moves that win from here, or empty if none were found. From an unsolvable position they start
     * with 'z' `undos` times, or failing that with 's'. */
    const char *moves;
    int undos;
    bool is_fewest; /* With one undo fewer, the level is proved lost. */
} pzs_hint;

/* `options` may be NULL. Its time limit is for the whole hint, and its other limits for each
 * position tried. On PZS_OK the caller owns *out; on any other status *out is NULL. */
pzs_status pzs_play_hint(const pzs_play *play, const pzs_solve_options *options, pzs_hint **out);
void pzs_hint_free(pzs_hint *hint);

#ifdef __cplusplus
}
#endif

#endif
