/* Rows follow the SOK format, version 0.17 and later: two spellings of most pieces, counts as in
 * `3#` and `2(#-)`, and `|` between rows. The format names four things, which the game must have
 * objects for. */
#include "lang/formats/sokoban_board.h"

#include <assert.h>
#include <string.h>

enum piece { WALL = 1, BOX = 2, GOAL = 4, PUSHER = 8, PIECE_SETS = 16, REACHED = 16, ROW_END = -1 };

enum { MAX_RUN_DEPTH = 32 }; /* Real files nest two deep; this only bounds the recursion. */

/* ROW_END for anything but a square. */
static int pieces_of(char character)
{
    static const char glyphs[] = " -_#$b.*B@p+P";
    static const int pieces[] = {
        0,          0,          0,      WALL,   BOX,           BOX,          GOAL,
        BOX | GOAL, BOX | GOAL, PUSHER, PUSHER, PUSHER | GOAL, PUSHER | GOAL};
    const char *found = character ? strchr(glyphs, character) : NULL;
    return found ? pieces[found - glyphs] : ROW_END;
}

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

enum row_kind sokoban_row_kind(const char *text, int length, int *fault)
{
    int first = 0, last = 0, depth = 0;
    bool has_wall = false, has_square = false;
    for (*fault = 0; *fault < length; ++*fault) {
        char character = text[*fault];
        bool follows_count = *fault && is_digit(text[*fault - 1]);
        int pieces = pieces_of(character);
        depth += (character == '(') - (character == ')');
        if (pieces != ROW_END) {
            has_square = true;
            has_wall |= pieces == WALL;
            last = pieces ? pieces : last;
            first = first ? first : last;
        } else if (character == '0'                       ? !follows_count
                   : character == ')' || character == '|' ? follows_count || depth < 0
                   : character == '('                     ? depth > MAX_RUN_DEPTH
                                                          : !is_digit(character)) {
            return ROW_NONE;
        }
    }
    *fault = MAX(length - 1, 0);
    if (!has_square || depth || is_digit(text[length - 1]))
        return ROW_NONE;
    if (has_wall || (first == (BOX | GOAL) && last == (BOX | GOAL)))
        return ROW_BOUNDED;
    return first ? ROW_LOOSE : ROW_EMPTY;
}

void report_bad_row(struct compiler *compiler, struct span at)
{
    report_fatal(&compiler->report, at,
                 "a row of a board holds only the characters #@+$*.-_ and blanks, with any counts "
                 "before them; a note needs a line of its own, or ';' before it");
}

void report_other_game(struct compiler *compiler, struct span at, const char *name)
{
    report_fatal(&compiler->report, at,
                 "this is %s, which pzs does not read: only Sokoban, with one pusher on squares",
                 name);
}

bool sokoban_board_init(struct sokoban_board *board, struct compiler *compiler, struct span at)
{
    static const char *const names[][2] = {
        {"wall", "wall"}, {"crate", "box"}, {"target", "goal"}, {"player", "player"}};
    *board =
        (struct sokoban_board){.compiler = compiler, .first_glyph = compiler->game->glyphs.count};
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

static bool add_cell(struct sokoban_board *board, int pieces)
{
    VEC_PUSH(board->compiler->arena, board->cells, (signed char)pieces);
    /* A board one square wide has as many end marks as squares. */
    return board->cells.count <= 2 * MAX_LEVEL_CELLS && !board->compiler->arena->failed;
}

/* Reads up to a closing bracket or the end. False if the board is too large. */
static bool read_runs(struct sokoban_board *board, const char **at, const char *end)
{
    while (*at < end && **at != ')') {
        int repeats = 0, first = board->cells.count;
        for (; is_digit(**at); ++*at)
            repeats = MIN(repeats * 10 + **at - '0', 4 * MAX_LEVEL_CELLS);
        assert(*at < end); /* No row ends with a count. */
        char character = *(*at)++;
        if (character == '(' ? !read_runs(board, at, end) : !add_cell(board, pieces_of(character)))
            return false;
        *at += character == '(';
        for (long length = board->cells.count - first, i = 0; i < (repeats - 1) * length; i++)
            if (!add_cell(board, board->cells.at[first + i]))
                return false;
    }
    return true;
}

static void report_too_large(struct sokoban_board *board)
{
    report_fatal(&board->compiler->report, board->first_row,
                 "the levels pass the limit of %d cells each, or %d in all", MAX_LEVEL_CELLS,
                 MAX_CELLS_IN_ALL_LEVELS);
}

void sokoban_board_add_rows(struct sokoban_board *board, const char *text, int length,
                            struct span at)
{
    board->first_row = board->cells.count ? board->first_row : at;
    if (!read_runs(board, &text, text + length) || !add_cell(board, ROW_END))
        report_too_large(board);
}

/* A box on a goal serves as a wall where nothing but floor lies between it and a side. */
static bool is_barrier(const struct sokoban_board *board, int x, int y)
{
    const signed char *row = board->grid.at + y;
    int pieces = (unsigned char)row[(ptrdiff_t)x * board->height], left = x - 1, right = x + 1;
    if (pieces != (BOX | GOAL))
        return pieces == WALL;
    while (left >= 0 && !(row[(ptrdiff_t)left * board->height] & ~REACHED))
        left--;
    while (right < board->width && !(row[(ptrdiff_t)right * board->height] & ~REACHED))
        right++;
    return left < 0 || right == board->width || y == 0 || y == board->height - 1;
}

/* Floods outwards from the pushers, through boxes. */
static bool reaches_edge(struct sokoban_board *board)
{
    struct arena *arena = board->compiler->arena;
    board->stack.count = 0;
    for (int cell = 0; cell < board->grid.count; cell++)
        if (board->grid.at[cell] & PUSHER)
            VEC_PUSH(arena, board->stack, cell);
    while (board->stack.count) {
        int cell = board->stack.at[--board->stack.count];
        int x = cell / board->height, y = cell % board->height;
        if (board->grid.at[cell] & REACHED || is_barrier(board, x, y))
            continue;
        if (x == 0 || y == 0 || x == board->width - 1 || y == board->height - 1)
            return true;
        board->grid.at[cell] |= REACHED;
        const int steps[] = {-1, 1, -board->height, board->height};
        for (int i = 0; i < COUNT_OF(steps); i++)
            VEC_PUSH(arena, board->stack, cell + steps[i]);
    }
    return false;
}

static void count_pieces(struct sokoban_board *board)
{
    board->width = board->height = board->walls = board->pushers = 0;
    board->boxes = board->goals = board->boxes_on_goals = 0;
    int x = 0;
    FOR_EACH (cell, board->cells) {
        board->height += *cell == ROW_END && x;
        x = *cell == ROW_END ? 0 : x + 1;
        board->width = MAX(board->width, x);
        int pieces = MAX(*cell, 0);
        board->walls += pieces == WALL;
        board->pushers += !!(pieces & PUSHER);
        board->boxes += !!(pieces & BOX);
        board->goals += !!(pieces & GOAL);
        board->boxes_on_goals += pieces == (BOX | GOAL);
    }
}

bool sokoban_board_measure(struct sokoban_board *board)
{
    struct compiler *compiler = board->compiler;
    count_pieces(board);
    int count = board->cells.count, x = 0, y = 0;
    board->cells.count = 0;
    long area = (long)board->width * board->height;
    if (area > MAX_LEVEL_CELLS || (board->cells_in_all += area) > MAX_CELLS_IN_ALL_LEVELS)
        report_too_large(board);
    if (!area || compiler->report.fatal || compiler->arena->failed ||
        !VEC_RESERVE(compiler->arena, board->grid, area))
        return false;
    board->grid.count = (int)area;
    memset(board->grid.at, 0, (size_t)area);
    FOR_EACH_IN (cell, board->cells.at, 0, count) {
        if (*cell != ROW_END)
            board->grid.at[x * board->height + y] = *cell;
        y += *cell == ROW_END && x;
        x = *cell == ROW_END ? 0 : x + 1;
    }
    board->is_open = reaches_edge(board);
    return true;
}

/* Hexoban draws its cells on the squares of one colour of a chessboard. So may a Sokoban level
 * with diagonal walls, but such walls have no gaps. The smallest ring of hexagons has six. */
static bool is_hexoban(const struct sokoban_board *board)
{
    bool has_colour[2] = {false, false};
    for (int cell = 0; cell < board->grid.count; cell++)
        if (board->grid.at[cell] & ~REACHED)
            has_colour[(cell / board->height + cell % board->height) % 2] = true;
    return board->is_open && board->walls >= 6 && has_colour[0] != has_colour[1];
}

static void warn_of_oddities(const struct sokoban_board *board)
{
    struct report *report = &board->compiler->report;
    if (board->pushers != 1)
        report_warning(report, board->first_row, "this level has %d players", board->pushers);
    if (board->is_open)
        report_warning(report, board->first_row,
                       "the walls of this level do not shut the player in");
    if (board->boxes != board->goals)
        report_warning(report, board->first_row,
                       "boxes and goals differ in number: this level has %d and %d", board->boxes,
                       board->goals);
    else if (board->boxes_on_goals == board->boxes)
        report_warning(report, board->first_row,
                       "this level starts solved, so any step wins it; Sokoban programs ask for "
                       "a push first");
}

void sokoban_board_keep(struct sokoban_board *board)
{
    struct compiler *compiler = board->compiler;
    pzs_game *game = compiler->game;
    if (is_hexoban(board)) {
        report_other_game(compiler, board->first_row, "Hexoban");
        return;
    }
    warn_of_oddities(board);
    int *cells = ARENA_NEW(&game->arena, int, board->grid.count);
    if (!cells)
        return;
    for (int i = 0; i < board->grid.count; i++)
        cells[i] = board->first_glyph + (board->grid.at[i] & ~REACHED);
    int_vec background = {.at = &game->background, .count = game->background >= 0};
    VEC_PUSH(&game->arena, game->levels,
             (struct level){.line = source_line_at(&compiler->source, board->first_row.start),
                            .width = board->width,
                            .height = board->height,
                            .cells = cells,
                            .background = keep_ints(compiler, background)});
}
