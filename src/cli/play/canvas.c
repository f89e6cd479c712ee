#include "cli/play/canvas.h"

#include "cli/output.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#define UPPER_HALF "\xe2\x96\x80"

static size_t cell_count(const struct canvas *canvas)
{
    return (size_t)canvas->terminal.columns * (size_t)canvas->terminal.rows;
}

static struct cell *cell_at(const struct canvas *canvas, int column, int row)
{
    int columns = canvas->terminal.columns;
    bool is_inside = column >= 0 && column < columns && row >= 0 && row < canvas->terminal.rows;
    return is_inside ? &canvas->cells[(size_t)row * (size_t)columns + (size_t)column] : NULL;
}

bool canvas_refit(struct canvas *canvas)
{
    if (!terminal_was_disturbed() && canvas->cells)
        return false;
    canvas_release(canvas);
    canvas->terminal = terminal_facts();
    if (canvas->forced_colours != COLOURS_AUTO)
        canvas->terminal.colours = canvas->forced_colours;
    canvas->cells = or_exit(memory_new(2 * cell_count(canvas), sizeof *canvas->cells));
    canvas->shown = canvas->cells + cell_count(canvas);
    canvas->is_stale = true;
    return true;
}

void canvas_release(struct canvas *canvas)
{
    memory_free(canvas->cells);
    canvas->cells = canvas->shown = NULL;
}

/* Half of a wide character cannot stay. */
static struct cell *claim_cell(struct canvas *canvas, int column, int row, struct pen pen)
{
    struct cell *cell = cell_at(canvas, column, row), *next = cell_at(canvas, column + 1, row);
    if (!cell)
        return NULL;
    if (!*cell->text && column)
        cell[-1] = (struct cell){" ", cell[-1].pen};
    if (next && !*next->text)
        *next = (struct cell){" ", next->pen};
    if (canvas->terminal.colours == COLOURS_NONE)
        pen = (struct pen){OWN_COLOUR, OWN_COLOUR};
    *cell = (struct cell){" ", pen};
    return cell;
}

void canvas_fill(struct canvas *canvas, int first_row, int end_row, struct pen pen)
{
    for (int row = first_row; row < end_row; row++)
        for (int column = 0; column < canvas->terminal.columns; column++)
            claim_cell(canvas, column, row, pen);
}

static void encode(uint32_t character, char text[5])
{
    text[utf8proc_encode_char((int32_t)character, (utf8proc_uint8_t *)text)] = '\0';
}

int character_width(uint32_t character)
{
    char text[5];
    encode(character, text);
    return display_width(text);
}

static void add_text(struct cell *cell, size_t at, const char *text)
{
    if (at + strlen(text) < sizeof cell->text)
        memcpy(cell->text + at, text, strlen(text) + 1);
}

int canvas_write(struct canvas *canvas, int column, int row, const char *text, const char *end,
                 struct pen pen)
{
    struct cell *cell = NULL;
    for (end = end ? end : text + strlen(text); text < end;) {
        uint32_t character = utf8_next(&text, end);
        int width = character_width(character);
        bool is_shown = canvas->terminal.has_unicode || (character >= ' ' && character < 0x7f);
        char bytes[5];
        encode(is_shown ? character : '?', bytes);
        if (!width && is_shown && cell)
            add_text(cell, strlen(cell->text), bytes);
        if (!width)
            continue;
        cell = claim_cell(canvas, column, row, pen);
        struct cell *half = width > 1 ? claim_cell(canvas, column + 1, row, pen) : NULL;
        if (cell && (half || width == 1))
            add_text(cell, 0, bytes);
        if (cell && half && is_shown)
            *half->text = '\0';
        column += width;
    }
    return column;
}

void canvas_set_dots(struct canvas *canvas, int column, int row, int32_t upper, int32_t lower)
{
    struct cell *cell = claim_cell(canvas, column, row, (struct pen){upper, lower});
    if (cell && upper != lower)
        add_text(cell, 0, UPPER_HALF);
}

static int distance(const int *a, const int *b)
{
    static const int weights[] = {3, 4, 2};
    int sum = 0;
    for (int i = 0; i < 3; i++)
        sum += weights[i] * (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
}

/* Of xterm's cube of colours and ramp of greys. Its first 16 vary with the user's theme. */
static int nearest_of_256(const int *colour)
{
    enum { FIRST_IN_CUBE = 16, FIRST_GREY = 232, GREYS = 24 };
    int in_cube[3], index = 0;
    for (int i = 0; i < 3; i++) {
        int step = colour[i] < 48 ? 0 : MAX(1, (colour[i] - 35) / 40);
        in_cube[i] = step ? 55 + 40 * step : 0;
        index = 6 * index + step;
    }
    int step = MIN(MAX((colour[0] + colour[1] + colour[2]) / 3 - 3, 0) / 10, GREYS - 1);
    const int grey[3] = {8 + 10 * step, 8 + 10 * step, 8 + 10 * step};
    return distance(colour, grey) < distance(colour, in_cube) ? FIRST_GREY + step
                                                              : FIRST_IN_CUBE + index;
}

/* `plane` is 3 for the ink, and 4 for the paper. */
static void send_colour(const struct canvas *canvas, int plane, int32_t colour)
{
    const int parts[3] = {colour >> 16 & 0xff, colour >> 8 & 0xff, colour & 0xff};
    if (colour == OWN_COLOUR)
        printf("\033[%d9m", plane);
    else if (canvas->terminal.colours == COLOURS_TRUE)
        printf("\033[%d8;2;%d;%d;%dm", plane, parts[0], parts[1], parts[2]);
    else
        printf("\033[%d8;5;%dm", plane, nearest_of_256(parts));
}

static void change_pen(const struct canvas *canvas, struct pen *pen, struct pen wanted)
{
    if (pen->ink != wanted.ink)
        send_colour(canvas, 3, wanted.ink);
    if (pen->paper != wanted.paper)
        send_colour(canvas, 4, wanted.paper);
    *pen = wanted;
}

static bool has_changed(const struct canvas *canvas, const struct cell *cell)
{
    const struct cell *shown = canvas->shown + (cell - canvas->cells);
    return strcmp(cell->text, shown->text) != 0 || cell->pen.ink != shown->pen.ink ||
           cell->pen.paper != shown->pen.paper;
}

static void send_changes(const struct canvas *canvas, struct pen *pen)
{
    int columns = canvas->terminal.columns, rows = canvas->terminal.rows;
    if (canvas->is_stale)
        terminal_clear();
    for (int row = 0; row < rows; row++) {
        /* The last cell of all would scroll some terminals. */
        for (int column = 0, cursor = -1; column < columns - (row == rows - 1); column++) {
            const struct cell *cell = cell_at(canvas, column, row);
            if (!*cell->text || !has_changed(canvas, cell))
                continue;
            if (column != cursor)
                terminal_go_to(column, row);
            change_pen(canvas, pen, cell->pen);
            print_line_safely(stdout, cell->text);
            /* Terminals disagree about the widths of rarer characters. */
            cursor = !cell->text[1] || strcmp(cell->text, UPPER_HALF) == 0 ? column + 1 : -1;
        }
    }
}

static void send_lines(const struct canvas *canvas, struct pen *pen)
{
    bool is_new = false;
    for (size_t i = 0; i < cell_count(canvas); i++)
        is_new |= has_changed(canvas, &canvas->cells[i]);
    for (int row = 0; is_new && row < canvas->terminal.rows; row++) {
        const struct cell *cells = canvas->cells + (size_t)row * (size_t)canvas->terminal.columns;
        int end = canvas->terminal.columns - 1;
        while (end && strcmp(cells[end - 1].text, " ") == 0)
            end--;
        fputs("\r\n", stdout);
        FOR_EACH_IN (cell, cells, 0, end) {
            change_pen(canvas, pen, cell->pen);
            print_line_safely(stdout, cell->text);
        }
    }
}

void canvas_show(struct canvas *canvas)
{
    const struct pen own = {OWN_COLOUR, OWN_COLOUR};
    struct pen pen = own;
    (canvas->terminal.has_cursor ? send_changes : send_lines)(canvas, &pen);
    change_pen(canvas, &pen, own);
    fflush(stdout);
    memcpy(canvas->shown, canvas->cells, cell_count(canvas) * sizeof *canvas->cells);
    canvas->is_stale = false;
}
