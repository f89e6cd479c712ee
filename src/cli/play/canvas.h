/* A screenful of cells. Showing it sends only those that have changed. */
#ifndef PZS_CLI_PLAY_CANVAS_H
#define PZS_CLI_PLAY_CANVAS_H

#include "cli/play/terminal.h"

#include <stdint.h>

enum { OWN_COLOUR = -1 }; /* The terminal's. Others are 0xRRGGBB. */

struct pen {
    int32_t ink, paper;
};

struct cell {
    char text[12]; /* A character and its marks; empty for the right half of a wide one. */
    struct pen pen;
};

/* Zero it, but for `forced_colours`. */
struct canvas {
    enum colours forced_colours;
    struct terminal_facts terminal;
    struct cell *cells, *shown;
    bool is_stale; /* The terminal may not hold what was shown. */
};

/* Catches up with the terminal. True if the screen must be painted again. */
bool canvas_refit(struct canvas *canvas);
void canvas_release(struct canvas *canvas);

/* What falls outside is left out. */
void canvas_fill(struct canvas *canvas, int first_row, int end_row, struct pen pen);
/* Any text is safe. `end` may be NULL. Gives the column after it. */
int canvas_write(struct canvas *canvas, int column, int row, const char *text, const char *end,
                 struct pen pen);
void canvas_set_dots(struct canvas *canvas, int column, int row, int32_t upper, int32_t lower);
void canvas_show(struct canvas *canvas);

int character_width(uint32_t character);

#endif
