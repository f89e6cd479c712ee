/* XSB and SOK files. They have no marks around a board: it is a run of lines that are spelt as
 * rows, and any other line is a title, a note or a solution. A row with one wrong character would
 * therefore pass for a note, and cut its board in two. So the lines next to each run are judged as
 * well. One that looks like a row is an error if the board is not whole without it, and draws a
 * warning otherwise. */
#include "lang/formats/collection.h"

#include "lang/formats/sokoban_board.h"
#include "lang/syntax/scan.h"
#include "pzs/source.h"

#include <string.h>

struct line {
    struct span at; /* Up to any comment. */
    enum row_kind kind;
    int fault;
};

struct line_reader {
    const struct source *source;
    struct arena *arena;
    VEC(struct line) lines;
    VEC(char) row; /* The line last spelt. */
};

/* One byte for each character: its shape, but for the two letters whose case matters. */
static const char *spell(struct line_reader *reader, struct span at)
{
    reader->row.count = 0;
    if (!VEC_RESERVE(reader->arena, reader->row, at.end - at.start + 1) || !reader->row.at)
        return "";
    for (int i = at.start; i < at.end; i++) {
        char written = *source_bytes(reader->source, i), shape = (char)reader->source->shape.at[i];
        reader->row.at[reader->row.count++] =
            (char)(written == 'B' || written == 'P' ? written : shape);
    }
    reader->row.at[reader->row.count] = '\0';
    return reader->row.at;
}

static void split_lines(struct line_reader *reader, int file)
{
    const struct source *source = reader->source;
    for (int at = source->files.at[file].start; at < source->files.at[file].end;) {
        struct line line = {.at = {at, at}};
        while (source->shape.at[line.at.end] != '\n' && source->shape.at[line.at.end] != ';')
            line.at.end++;
        at = source_whole_line(source, at).end + 1;
        while (line.at.end > line.at.start && source->shape.at[line.at.end - 1] == ' ')
            line.at.end--;
        const char *text = spell(reader, line.at);
        line.kind = sokoban_row_kind(text, reader->row.count, &line.fault);
        VEC_PUSH(reader->arena, reader->lines, line);
    }
}

static int count_of(const struct source *source, struct span at, const char *characters)
{
    int count = 0;
    for (int i = at.start; i < at.end; i++)
        count += strchr(characters, source->shape.at[i]) != NULL;
    return count;
}

bool has_heading_line(const struct source *source, int file, const char *heading)
{
    size_t length = strlen(heading);
    for (int at = source->files.at[file].start; at < source->files.at[file].end;) {
        struct span line = source_whole_line(source, at);
        struct span text =
            source_trim(source, (struct span){at, at + scan_up_to_comment(source->shape.at + at)});
        if ((size_t)(text.end - text.start) == length &&
            memcmp(source->shape.at + text.start, heading, length) == 0)
            return true;
        at = line.end + 1;
    }
    return false;
}

static bool is_walled_row(const struct source *source, const struct line *line)
{
    return line->kind == ROW_BOUNDED && count_of(source, line->at, "#");
}

/* Rows such as `#@*.#` can be read either way. They are PuzzleScript if the game has all their
 * glyphs, unless only the other reading gives them a player. */
bool is_collection(struct compiler *compiler, int file)
{
    const struct source *source = &compiler->source;
    struct line_reader reader = {.source = source, .arena = compiler->arena};
    split_lines(&reader, file);
    bool has_foreign_glyph = false, has_pusher = false, has_player = false;
    FOR_EACH (line, reader.lines) {
        bool is_row = is_walled_row(source, line), is_level_row = true, holds_player = false;
        for (int i = source_trim(source, line->at).start; i < line->at.end; i++) {
            char text[] = {(char)source->shape.at[i], '\0'};
            const struct symbol *symbol = &compiler->symbols[names_find(&compiler->names, text)];
            is_level_row &= symbol->has_tile;
            FOR_EACH (object, symbol->tile)
                holds_player |= int_vec_has(&compiler->game->player.objects, *object);
        }
        has_foreign_glyph |= is_row && !is_level_row;
        /* A spoiled row still gives the format away. */
        has_foreign_glyph |= count_of(source, line->at, "#") && count_of(source, line->at, "$") &&
                             !compiler->symbols[names_find(&compiler->names, "$")].has_tile;
        has_pusher |= is_row && count_of(source, line->at, "@+");
        has_player |= is_level_row && holds_player;
    }
    return has_foreign_glyph || (has_pusher && !has_player);
}

pzs_source_kind pzs_source_kind_of(const char *text, size_t length)
{
    struct arena arena = {0};
    struct source source = {0};
    struct line_reader reader = {.source = &source, .arena = &arena};
    bool is_levels = false;
    if (length <= PZS_MAX_SOURCE_BYTES && source_add(&source, &arena, text, length) &&
        !arena.failed && !has_heading_line(&source, 0, "collisionlayers") &&
        !has_heading_line(&source, 0, "legend")) {
        is_levels = is_slc(&source, 0);
        split_lines(&reader, 0);
        FOR_EACH (line, reader.lines)
            is_levels |= line->kind == ROW_BOUNDED && count_of(&source, line->at, "@+p");
    }
    source_release(&source);
    arena_release(&arena);
    return is_levels ? PZS_SOURCE_LEVELS : PZS_SOURCE_GAME;
}

/* Older versions of the format give the kind of game in a line such as `Game: Hexoban`. */
static void check_game_type(struct compiler *compiler, struct span line)
{
    static const char *const others[] = {"Hexoban", "Trioban", "Octoban", "Multiban"};
    const char *text =
        (const char *)compiler->source.shape.at + source_trim(&compiler->source, line).start;
    if (strncmp(text, "game", strlen("game")) != 0)
        return;
    text += strlen("game");
    text += strspn(text, " :=");
    for (int i = 0; i < COUNT_OF(others); i++)
        if (strncasecmp(text, others[i], strlen(others[i])) == 0)
            report_other_game(compiler, line, others[i]);
}

static bool looks_like_row(const struct source *source, const struct line *line)
{
    struct span text = source_trim(source, line->at);
    if (line->kind != ROW_NONE || !count_of(source, text, "#*"))
        return line->kind == ROW_LOOSE;
    return source->shape.at[text.start] == '#' || source->shape.at[text.end - 1] == '#' ||
           2 * count_of(source, text, "#$.*@+ -_") > text.end - text.start;
}

/* Judges the line `index`, which is `step` lines from an end of the board. */
static void check_neighbour(const struct line_reader *reader, const struct sokoban_board *board,
                            int index, int step)
{
    if (index < 0 || index >= reader->lines.count)
        return;
    const struct source *source = reader->source;
    struct compiler *compiler = board->compiler;
    const struct line *line = &reader->lines.at[index];
    struct span fault = {line->at.start + line->fault, line->at.start + line->fault + 1};
    bool lacks_player =
        !board->pushers && (board->boxes || board->goals || count_of(source, line->at, "@+$"));
    if (looks_like_row(source, line)) {
        if ((board->is_open || lacks_player) && line->kind == ROW_LOOSE)
            report_fatal(&compiler->report, line->at,
                         "a row of a board starts and ends with a wall, or with a box on a goal");
        else if (board->is_open || lacks_player)
            report_bad_row(compiler, fault);
        else if (board->pushers &&
                 (line->kind == ROW_LOOSE || count_of(source, line->at, "#*") > 1))
            report_warning(&compiler->report, line->at,
                           "this line is read as a note, and not as a row of the board");
        return;
    }
    /* The rest of a board has no player of its own. */
    bool has_rest = false;
    for (index += step; board->is_open && index >= 0 && index < reader->lines.count &&
                        reader->lines.at[index].kind;
         index += step) {
        if (count_of(source, reader->lines.at[index].at, "@+p"))
            return;
        has_rest |= reader->lines.at[index].kind == ROW_BOUNDED;
    }
    if (has_rest)
        report_fatal(&compiler->report, line->at,
                     "this line cuts a board in two; an empty row is written as '-'");
}

static void read_board(struct line_reader *reader, struct sokoban_board *board, int first, int last)
{
    struct compiler *compiler = board->compiler;
    for (int i = first; i <= last && !compiler->report.fatal; i++) {
        struct span at = reader->lines.at[i].at;
        const char *text = spell(reader, at);
        sokoban_board_add_rows(board, text, reader->row.count, at);
        for (int position = at.start; position < at.end; position++)
            if (*source_bytes(reader->source, position) == '\t')
                report_warning(&compiler->report, (struct span){position, position + 1},
                               "a tab in a row counts as one square");
    }
    if (!sokoban_board_measure(board))
        return;
    check_neighbour(reader, board, first - 1, -1);
    check_neighbour(reader, board, last + 1, 1);
    /* People rule off their notes with lines of '#' or '*'. */
    bool is_ornament =
        !board->pushers && (!board->walls || (!board->boxes && !board->goals && board->height < 3));
    if (!is_ornament && !compiler->report.fatal)
        sokoban_board_keep(board);
}

void read_collection(struct compiler *compiler, int file)
{
    int start = compiler->source.files.at[file].start;
    struct line_reader reader = {.source = &compiler->source, .arena = compiler->arena};
    struct sokoban_board board;
    if (!sokoban_board_init(&board, compiler, (struct span){start, start}))
        return;
    split_lines(&reader, file);
    FOR_EACH (line, reader.lines)
        check_game_type(compiler, line->at);
    for (int first = 0; first < reader.lines.count && !compiler->report.fatal; first++) {
        if (reader.lines.at[first].kind != ROW_BOUNDED)
            continue;
        /* Rows without walls count only between rows that have them. */
        int last = first;
        for (int i = first; i < reader.lines.count && reader.lines.at[i].kind != ROW_NONE; i++)
            last = reader.lines.at[i].kind == ROW_BOUNDED ? i : last;
        read_board(&reader, &board, first, last);
        first = last;
    }
}
