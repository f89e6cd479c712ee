/* A level's inputs. The keys come first, and then the level's own table of clicks, so an input
 * fits in a byte. Inside the library a sequence of moves has one character for each input. Only
 * spell_moves turns that into what users read, in which a click is [X,Y]. */
#ifndef PZS_ENGINE_INPUTS_H
#define PZS_ENGINE_INPUTS_H

#include "engine/program.h"

enum { INPUT_TICK = MOVEMENT_COUNT, INPUT_COUNT }; /* The keys, after those of enum movement. */
enum { MAX_INPUTS = 255 };                         /* As many as there are characters. */

extern const char input_letters[MAX_INPUTS + 1];
#define INPUT_LETTERS input_letters
#define KEY_LETTERS "udlrxt"

/* A move of the mouse. A click is both a press and a release. */
struct pointer_move {
    bool presses, releases; /* A drag does neither. */
    int button, x, y;       /* A drag has the button that is down. */
};

/* Gives the length of the move at `text`; 0 if there is none, and -1 if the text ends too soon. */
int read_pointer_move(const char *text, struct pointer_move *move);

/* Fills in the program's table of clicks. False without memory. */
bool find_clicks(struct program *program);
/* The inputs that a search tries. Gives their number. */
int level_inputs(const struct program *program, uint8_t inputs[MAX_INPUTS]);
/* What a player can do that those leave out, so that a search of them proves nothing; or NULL. */
const char *untried_inputs(const struct program *program);

void spell_input(const struct program *program, int input, struct text *out);
/* Rewrites the moves as users read them. */
void spell_moves(const struct program *program, struct text *moves);
/* Reads a move as users write it, and goes past it. -1 if it is none of the level's inputs. */
int read_input_move(const struct program *program, const char **moves);

#endif
