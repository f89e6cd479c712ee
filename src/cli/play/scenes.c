#include "cli/play/scenes.h"

#include "cli/output.h"

#include <string.h>

enum { WIDEST_TEXT = 60, NOTE_INK = 0x000000, NOTE_PAPER = 0xffd75f };

/* The end of the first line, once the text is wrapped to this many columns. */
static const char *line_end(const char *text, int columns)
{
    const char *at = text, *blank = NULL;
    for (int width = 0; *at && *at != '\n';) {
        const char *next = at;
        uint32_t character = utf8_next(&next, at + strnlen(at, 4));
        blank = character == ' ' && at != text ? at : blank;
        if ((width += character_width(character)) > columns && at != text)
            return blank ? blank : at;
        at = next;
    }
    return at;
}

static const char *next_line(const char *end)
{
    return end + (*end == ' ' || *end == '\n');
}

static int count_lines(const char *text, int columns)
{
    int count = 0;
    for (; *text; text = next_line(line_end(text, columns)))
        count++;
    return count;
}

static int width_between(const char *text, const char *end)
{
    int width = 0;
    while (text < end)
        width += character_width(utf8_next(&text, end));
    return width;
}

/* In the middle of all rows but the last. Lines are kept short unless that takes too many. */
static int paint_page(struct canvas *canvas, const char *text, struct pen pen)
{
    int columns = canvas->terminal.columns, rows = canvas->terminal.rows - 1;
    int width = MIN(columns, (int)WIDEST_TEXT);
    width = count_lines(text, width) > rows ? columns : width;
    int row = MAX(0, (rows - count_lines(text, width)) / 2);
    for (const char *end; *text && row < rows; text = next_line(end)) {
        end = line_end(text, width);
        canvas_write(canvas, (columns - width_between(text, end)) / 2, row++, text, end, pen);
    }
    return row;
}

static bool has_option(const struct session *session, const char *name)
{
    return pzs_game_option(session->game, name) != 0;
}

static void write_title(const struct session *session, struct text *page)
{
    const char *title = pzs_game_title(session->game),
               *author = pzs_game_option_text(session->game, "author");
    const struct progress *progress = &session->progress;
    text_printf(page, "%s\n%s%s\n\n", *title ? title : "PuzzleScript game", *author ? "by " : "",
                author);
    if (!progress->level)
        text_put(page, "> Start game <\n");
    else
        text_printf(page,
                    session->continues ? "New game\n> Continue: level %d%s <\n"
                                       : "> New game <\nContinue: level %d%s\n",
                    progress->level, progress->moves.length ? ", at a checkpoint" : "");
    int screen;
    if (pzs_game_section(session->game, 0, &screen))
        text_put(page, "M for the menu of sections\n");
    bool has_mouse = pzs_game_mouse(session->game), has_keys = !has_option(session, "nokeyboard");
    text_printf(page, "\n%s%s%s%s%s%s", has_mouse ? "click to play" : "",
                has_mouse && has_keys ? ", " : "", has_keys ? "arrows to move" : "",
                !has_keys || has_option(session, "noaction") ? "" : ", X to act",
                has_option(session, "noundo") ? "" : ", Z to undo",
                has_option(session, "norestart") ? "" : ", R to restart");
}

static void write_menu(const struct session *session, int rows, struct text *page)
{
    int first = MAX(0, session->section - rows / 2), screen;
    const char *name;
    text_put(page, "Choose a section\n\n");
    for (int i = first; i < first + rows && (name = pzs_game_section(session->game, i, &screen));
         i++)
        text_printf(page, i == session->section ? "> %s <\n" : "%s\n", name);
}

static void write_keys(struct text *page)
{
    static const char *const keys[][2] = {
        {"arrows, W A S D", "move"},
        {"X, C, Space, Enter", "act"},
        {"Z, U", "undo"},
        {"R", "restart"},
        {"T", "wait one tick"},
        {"H", "hint"},
        {"P", "play a solution"},
        {"V", "sprites or glyphs"},
        {"[ ]", "change level"},
        {"M", "menu of sections"},
        {"Esc", "title screen"},
        {"Q", "quit"},
    };
    for (int i = 0; i < COUNT_OF(keys); i++)
        text_printf(page, "%-20s%-17s\n", keys[i][0], keys[i][1]);
}

static void write_status(const struct display *display, const struct session *session,
                         struct text *status)
{
    if (display->shows_keys) {
        text_put(status, "Any key goes back");
    } else if (session->scene != SCENE_LEVEL) {
        text_printf(status, "X %s  ? keys  Q quit",
                    session->scene == SCENE_MESSAGE ? "continue" : "start");
    } else {
        size_t moves = 0;
        for (const char *move = pzs_play_moves(session->play); *move; move += pzs_move_length(move))
            moves += *move != 't';
        const char *name = pzs_game_level_name(session->game, session->level),
                   *own = pzs_play_status(session->play);
        text_printf(status, "%s%sLevel %d of %d%s%s  %s%zu move%s  H hint  P solve  ? keys  Q quit",
                    own, *own ? "  " : "", session->level, pzs_game_level_count(session->game),
                    name ? ": " : "", name ? name : "",
                    pzs_play_won(session->play) ? "won in " : "", moves, moves == 1 ? "" : "s");
    }
}

/* Above the status if the scene leaves room, and otherwise over it. */
static void paint_note(struct canvas *canvas, const char *note, int first_free_row)
{
    const struct pen pen = {NOTE_INK, NOTE_PAPER};
    int width = MAX(1, canvas->terminal.columns - 1), rows = canvas->terminal.rows;
    int lines = MIN(count_lines(note, width), MAX(1, rows / 2));
    int end_row = first_free_row + lines < rows ? rows - 1 : rows;
    canvas_fill(canvas, end_row - lines, end_row, pen);
    for (int row = end_row - lines; row < end_row; row++) {
        const char *end = line_end(note, width);
        canvas_write(canvas, 0, row, note, end, pen);
        note = next_line(end);
    }
}

static struct pen game_pen(const pzs_game *game)
{
    double ink = pzs_game_option(game, "text_color"),
           paper = pzs_game_option(game, "background_color");
    return (struct pen){ink < 0 ? 0xffffff : (int32_t)ink, paper < 0 ? 0 : (int32_t)paper};
}

void show_scene(struct display *display, const struct session *session, const char *warning)
{
    const struct pen pen = game_pen(session->game), own = {OWN_COLOUR, OWN_COLOUR};
    struct canvas *canvas = &display->canvas;
    struct text page = {0}, status = {0};
    int last_row = canvas->terminal.rows - 1;
    if (display->shows_keys)
        write_keys(&page);
    else if (session->scene == SCENE_TITLE)
        write_title(session, &page);
    else if (session->scene == SCENE_MENU)
        write_menu(session, MAX(1, last_row - 2), &page);
    else if (session->scene == SCENE_MESSAGE)
        text_printf(&page, "%s\n", session->message);
    write_status(display, session, &status);
    or_exit(page.failed ? NULL : status.bytes);
    canvas_fill(canvas, 0, last_row, pen);
    canvas_fill(canvas, last_row, last_row + 1, own);
    canvas_write(canvas, 0, last_row, status.bytes, NULL, own);
    if (!page.bytes)
        display->placement = paint_board(canvas, session->game, session->play, display->look, pen);
    int end = page.bytes ? paint_page(canvas, page.bytes, pen)
                         : row_after_board(canvas, display->placement);
    terminal_take_mouse(pzs_game_mouse(session->game));
    if (session->note.bytes || warning)
        paint_note(canvas, session->note.bytes ? session->note.bytes : warning, end);
    canvas_show(canvas);
    text_release(&page);
    text_release(&status);
}
