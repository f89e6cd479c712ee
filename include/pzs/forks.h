/* libpzs: games of the forks PuzzleScript Plus, PuzzleScript Next and Pattern:Script, which all run
 * as in Next. Every function here also takes games of the original dialect. */
#ifndef PZS_FORKS_H
#define PZS_FORKS_H

#include "pzs.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum pzs_dialect { PZS_DIALECT_AUTO, PZS_DIALECT_ORIGINAL, PZS_DIALECT_NEXT } pzs_dialect;

/* As pzs_compile_sources, which is this with PZS_DIALECT_AUTO. */
pzs_status pzs_compile_dialect(const pzs_source *sources, int count, pzs_dialect dialect,
                               pzs_diags *diags, pzs_game **out);
pzs_dialect pzs_game_dialect(const pzs_game *game); /* Never PZS_DIALECT_AUTO. */

/* The dots of a cell, from `sprite_size`. A picture has `scale` pixels for each. */
void pzs_game_sprite_size(const pzs_game *game, int *width, int *height);

/* The mouse
 *
 * Its moves name a cell, from 0,0 at the top left. [X,Y] is a left click, and {X,Y} a right one.
 * A drag is several moves: [X,Y> or {X,Y> presses a button, <X,Y> drags it into a cell, and <X,Y]
 * or <X,Y} lets it go. pzs_play_move takes such a move one character at a time, and makes it at the
 * last. It gives PZS_BAD_ARGUMENT for a cell outside the level, or a game without a mouse. */

enum pzs_mouse_flag {
    PZS_MOUSE_CLICKS = 1, /* The game takes the mouse. */
    PZS_MOUSE_DRAGS = 2   /* It tells a drag or a release from a press. */
};

unsigned pzs_game_mouse(const pzs_game *game);
/* The characters of the first move: 0 if there is none, or if it is a mouse move spelt wrongly. */
size_t pzs_move_length(const char *moves);
int pzs_move_count(const char *moves);

/* Screens
 *
 * Each message and each level of LEVELS is a screen. They count from 0. */

typedef struct pzs_screen { /* This one is yours to declare; it will not grow. */
    const char *message;    /* NULL for a level. */
    int level;              /* 0 for a message. Past the last screen there is neither. */
    int next;               /* The screen that follows, after any `goto` among the levels. */
} pzs_screen;

int pzs_game_first_screen(const pzs_game *game);
pzs_screen pzs_game_screen(const pzs_game *game, int screen);
int pzs_game_level_screen(const pzs_game *game, int level); /* -1 if there is no such level. */
/* Its name after `level`, or else its section's; NULL if it has neither. */
const char *pzs_game_level_name(const pzs_game *game, int level);
/* Sections count from 0. Gives the name, and the screen at which it starts; NULL past the last. */
const char *pzs_game_section(const pzs_game *game, int section, int *screen);

/* Plays */

typedef enum pzs_exit { PZS_EXIT_NONE, PZS_EXIT_GOTO, PZS_EXIT_LINK, PZS_EXIT_QUIT } pzs_exit;

/* How a rule has left the level. Moves then do nothing. For `goto` and `link` it sets *screen,
 * unless `screen` is NULL. */
pzs_exit pzs_play_exit(const pzs_play *play, int *screen);
/* Comes back from a `link` whose level has been won, with one turn that has no input and cannot
 * win. From then on pzs_play_moves no longer replays. */
pzs_status pzs_play_return(pzs_play *play);
/* As pzs_game_option, after any changes by the game's rules. */
double pzs_play_option(const pzs_play *play, const char *name);
const char *pzs_play_status(const pzs_play *play); /* The text of `status`, or an empty one. */

#ifdef __cplusplus
}
#endif

#endif
