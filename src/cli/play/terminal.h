/* The terminal, through ncurses: its modes, its keys, and giving it back whatever happens. ncurses
 * has no true colour on most terminals, so canvas.c paints the cells. */
#ifndef PZS_CLI_PLAY_TERMINAL_H
#define PZS_CLI_PLAY_TERMINAL_H

#include <stdbool.h>

enum colours { COLOURS_AUTO, COLOURS_TRUE, COLOURS_256, COLOURS_NONE };

/* Other keys are their bytes. */
enum { NO_KEY = -1, ESCAPE_KEY = 27, UP_KEY = 0x100, DOWN_KEY, LEFT_KEY, RIGHT_KEY, MOUSE_KEY };

struct mouse_event {
    enum { MOUSE_PRESS, MOUSE_DRAG, MOUSE_RELEASE } kind;
    bool is_right;
    int column, row;
};

struct terminal_facts {
    int columns, rows;
    enum colours colours;
    bool has_unicode;
    bool has_cursor; /* Otherwise it can only print lines. */
};

bool terminal_open(void); /* Complains if it fails. */
void terminal_close(void);
struct terminal_facts terminal_facts(void);
/* NO_KEY if none comes in that time, or a signal does. */
int terminal_key(double seconds);
struct mouse_event terminal_mouse(void); /* That of the latest MOUSE_KEY. */
/* While it is taken, the terminal does not select text with it. */
void terminal_take_mouse(bool takes);
bool terminal_was_disturbed(void); /* Since the last call, so that all must be painted anew. */
bool terminal_must_close(void);    /* A signal asks for it, or the terminal is gone. */
void terminal_pass_on_signal(void);

void terminal_go_to(int column, int row);
void terminal_clear(void);

#endif
