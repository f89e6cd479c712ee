/* The format names four things, which the game must have objects for. Any line that is not a row
 * of a board is a title, a comment or a solution, and is passed over. */
#include "lang/formats/collection.h"

#include <string.h>

enum piece { WALL = 1, BOX = 2, GOAL = 4, PUSHER = 8, PIECE_SETS = 16, NOT_A_CELL = -1 };

enum { MAX_RUN_DEPTH = 8 };

struct board_reader {
    struct compiler *compiler;
    int first_glyph;
    VEC(signed char) cells; /* Row by row, each ended by NOT_A_CELL. */
    struct span first_row;
    long cells_read;
};

static int pieces_of(unsigned char shape)
{
    static const char glyphs[] = " -_#$b.*@p+";
    static const int pieces[] = {0,    0,          0,      WALL,   BOX,          BOX,
                                 GOAL, BOX | GOAL, PUSHER, PUSHER, PUSHER | GOAL};
    const char *found = strchr(glyphs, shape);
    return found ? pieces[found - glyphs] : NOT_A_CELL;
}

static int pieces_at(const struct source *source, int position)
{
    char written = *source_bytes(source, position);
    return pieces_of(source->shape.at[position]) | (written == 'B' || written == 'P' ? GOAL : 0);
}

/* The line up to any comment. */
static struct span row_span(const struct source *source, struct span line)
{
    int end = line.start;
    while (end < line.end && source->shape.at[end] != ';')
        end++;
    return (struct span){line.start,
                         MAX(line.start, source_trim(source, (struct span){line.start, end}).end)};
}

/* -1 if every character can be part of a board, else the first that cannot. */
static int first_foreign(const struct source *source, struct span row)
{
    for (int at = row.start; at < row.end; at++)
        if (pieces_of(source->shape.at[at]) < 0 && !strchr("0123456789|()", source->shape.at[at]))
            return at;
    return -1;
}

/* A row starts and ends with a wall, or with a box on a goal, once floor and counts are skipped. */
static bool is_row(const struct source *source, struct span row)
{
    int first = 0, last = 0;
    for (int at = row.start; at < row.end; at++) {
        int pieces = pieces_at(source, at);
        last = pieces > 0 ? pieces : last;
        first = first ? first : last;
    }
    return first_foreign(source, row) < 0 && (first == WALL || first == (BOX | GOAL)) &&
           (last == WALL || last == (BOX | GOAL)) &&
           memchr(source->shape.at + row.start, '#', (size_t)(row.end - row.start));
}

bool is_collection(struct compiler *compiler, int file)
{
    const struct source *source = &compiler->source;
    struct span whole = source->files.at[file];
    bool has_row = false, has_foreign_glyph = false;
    for (int at = whole.start; at < whole.end;) {
        struct span line = source_whole_line(source, at), row = row_span(source, line);
        at = line.end + 1;
        if (row.start == row.end || !is_row(source, row))
            continue;
        has_row = true;
        for (int i = source_trim(source, row).start; i < row.end; i++) {
            char text[] = {(char)source->shape.at[i], '\0'};
            has_foreign_glyph |= !compiler->symbols[names_find(&compiler->names, text)].has_tile;
        }
    }
    return has_row && has_foreign_glyph;
}

static bool add_cell(struct board_reader *reader, int pieces)
{
    VEC_PUSH(reader->compiler->arena, reader->cells, (signed char)pieces);
    return reader->cells.count <= 2 * MAX_LEVEL_CELLS && !reader->compiler->arena->failed;
}

/* Reads runs such as `3#` and `2(#-)`, up to a closing bracket. False if the board is too large. */
static bool read_runs(struct board_reader *reader, int *at, int end, int depth)
{
    const struct source *source = &reader->compiler->source;
    const unsigned char *shape = source->shape.at;
    while (*at < end && (shape[*at] != ')' || !depth)) {
        int repeats = 0, first = reader->cells.count;
        for (; *at < end && shape[*at] >= '0' && shape[*at] <= '9'; ++*at)
            repeats = MIN(repeats * 10 + shape[*at] - '0', 4 * MAX_LEVEL_CELLS);
        if (*at == end)
            break;
        int position = (*at)++;
        if (shape[position] == '(') {
            if (depth == MAX_RUN_DEPTH || !read_runs(reader, at, end, depth + 1))
                return false;
            *at = MIN(*at + 1, end);
        } else if (shape[position] != ')' && !add_cell(reader, pieces_at(source, position))) {
            return false;
        }
        for (long length = reader->cells.count - first, i = 0; i < (repeats - 1) * length; i++)
            if (!add_cell(reader, reader->cells.at[first + i]))
                return false;
    }
    return true;
}

static void report_too_large(struct board_reader *reader)
{
    report_fatal(&reader->compiler->report, reader->first_row,
                 "the levels pass the limit of %d cells each, or %d in all", MAX_LEVEL_CELLS,
                 MAX_CELLS_IN_ALL_LEVELS);
}

static void end_board(struct board_reader *reader)
{
    struct compiler *compiler = reader->compiler;
    pzs_game *game = compiler->game;
    struct level level = {.line = source_line_at(&compiler->source, reader->first_row.start)};
    int x = 0, y = 0, pushers = 0, boxes = 0;
    FOR_EACH (cell, reader->cells) {
        level.height += *cell == NOT_A_CELL && x;
        x = *cell == NOT_A_CELL ? 0 : x + 1;
        level.width = MAX(level.width, x);
        pushers += *cell > 0 && *cell & PUSHER;
        boxes += *cell > 0 && *cell & BOX;
    }
    int count = reader->cells.count;
    reader->cells.count = 0;
    if (!pushers && !boxes && level.height < 3) /* An ornament in a comment. */
        return;
    if (pushers != 1)
        report_warning(&compiler->report, reader->first_row, "this level has %d players", pushers);
    long area = (long)level.width * level.height;
    if (area > MAX_LEVEL_CELLS || (reader->cells_read += area) > MAX_CELLS_IN_ALL_LEVELS) {
        report_too_large(reader);
        return;
    }
    int *cells = ARENA_NEW(&game->arena, int, area);
    if (!cells)
        return;
    for (long i = 0; i < area; i++)
        cells[i] = reader->first_glyph;
    FOR_EACH_IN (cell, reader->cells.at, 0, count) {
        if (*cell != NOT_A_CELL)
            cells[x * level.height + y] += *cell;
        y += *cell == NOT_A_CELL && x;
        x = *cell == NOT_A_CELL ? 0 : x + 1;
    }
    level.cells = cells;
    level.background = keep_ints(compiler, (int_vec){.at = &compiler->game->background,
                                                     .count = compiler->game->background >= 0});
    VEC_PUSH(&game->arena, game->levels, level);
}

/* Gives the game a nameless glyph for each set of pieces. */
static bool add_piece_glyphs(struct compiler *compiler, struct span at)
{
    static const char *const names[][2] = {
        {"wall", "wall"}, {"crate", "box"}, {"target", "goal"}, {"player", "player"}};
    int_vec tiles[COUNT_OF(names)];
    for (int piece = 0; piece < COUNT_OF(names); piece++) {
        const struct symbol *symbol =
            &compiler->symbols[names_find(&compiler->names, names[piece][0])];
        if (!symbol->is_declared)
            symbol = &compiler->symbols[names_find(&compiler->names, names[piece][1])];
        tiles[piece] = symbol->has_tile ? symbol->tile
                                        : (int_vec){.at = symbol->objects.at,
                                                    .count = MIN(symbol->objects.count, 1)};
        if (!tiles[piece].count) {
            report_fatal(&compiler->report, at,
                         "a Sokoban collection needs a game with an object called '%s'",
                         names[piece][0]);
            return false;
        }
    }
    for (int pieces = 0; pieces < PIECE_SETS; pieces++) {
        struct glyph glyph = {0};
        for (int piece = 0; piece < COUNT_OF(names); piece++)
            if (pieces >> piece & 1)
                FOR_EACH (object, tiles[piece])
                    VEC_PUSH(&compiler->game->arena, glyph.objects, *object);
        VEC_PUSH(&compiler->game->arena, compiler->game->glyphs, glyph);
    }
    return true;
}

/* A line between rows that looks like one is a row with a mistake, and must not split the board. */
static void check_broken_row(struct board_reader *reader, struct span row)
{
    const struct source *source = &reader->compiler->source;
    struct span text = source_trim(source, row);
    if (text.end - text.start < 2 || source->shape.at[text.start] != '#' ||
        source->shape.at[text.end - 1] != '#')
        return;
    int at = first_foreign(source, row);
    report_fatal(&reader->compiler->report, (struct span){MAX(at, row.start), at + 1},
                 "a row of a board holds only the characters #@+$*.-_ and blanks");
}

void read_collection(struct compiler *compiler, int file)
{
    const struct source *source = &compiler->source;
    struct span whole = source->files.at[file];
    struct board_reader reader = {.compiler = compiler,
                                  .first_glyph = compiler->game->glyphs.count};
    if (!add_piece_glyphs(compiler, (struct span){whole.start, whole.start}))
        return;
    for (int at = whole.start; at < whole.end && !compiler->report.fatal;) {
        struct span line = source_whole_line(source, at), row = row_span(source, line);
        at = line.end + 1;
        bool is_filler = row.end > row.start && reader.cells.count &&
                         first_foreign(source, row) < 0 &&
                         pieces_of(source->shape.at[row.start]) >= 0 && at < whole.end &&
                         is_row(source, row_span(source, source_whole_line(source, at)));
        if (is_filler || is_row(source, row)) {
            reader.first_row = reader.cells.count ? reader.first_row : row;
            if (!read_runs(&reader, &row.start, row.end, 0) || !add_cell(&reader, NOT_A_CELL))
                report_too_large(&reader);
        } else if (reader.cells.count) {
            check_broken_row(&reader, row);
            end_board(&reader);
        }
    }
    if (reader.cells.count && !compiler->report.fatal && !compiler->arena->failed)
        end_board(&reader);
}
