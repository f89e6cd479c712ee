/* The LEVELS section. A level is kept as glyphs, and becomes planes only when it is played. */
#include "lang/compiler.h"
#include "lang/syntax/scan.h"

#include <string.h>

enum { UNSEEN = -2, NO_GLYPH = -1 };

struct level_reader {
    struct compiler *compiler;
    int ascii_glyphs[SHAPE_LETTER];
    long cells_read;
};

void collect_glyphs(struct compiler *compiler)
{
    pzs_game *game = compiler->game;
    /* Names are numbered as first met, which is near enough the order of their definitions. */
    for (int name = 0; name < compiler->names.all.count; name++) {
        struct symbol *symbol = &compiler->symbols[name];
        if (!symbol->is_declared || symbol->declared_at.start >= compiler->helpers_from ||
            symbol->declared_at.end - symbol->declared_at.start != 1)
            continue;
        const char *text = name_text(compiler, name);
        VEC_PUSH(&game->arena, game->one_letter_names, utf8_next(&text, text + strlen(text)));
        if (!symbol->has_tile)
            continue;
        symbol->glyph = game->glyphs.count;
        VEC_PUSH(&game->arena, game->glyphs,
                 (struct glyph){source_copy(&compiler->source, &game->arena, symbol->declared_at),
                                keep_ints(compiler, symbol->tile)});
    }
}

static int name_at(struct compiler *compiler, int position)
{
    const char *text =
        names_spell(&compiler->names, &compiler->source, (struct span){position, position + 1});
    return text ? names_find(&compiler->names, text) : KW_NONE;
}

static int glyph_at(struct level_reader *reader, int position)
{
    struct compiler *compiler = reader->compiler;
    int byte = (unsigned char)*source_bytes(&compiler->source, position), unkept = UNSEEN;
    int *glyph = byte < SHAPE_LETTER ? &reader->ascii_glyphs[byte] : &unkept;
    if (*glyph == UNSEEN)
        *glyph = compiler->symbols[name_at(compiler, position)].glyph;
    return *glyph;
}

/* In the forks, blanks within a row are not cells. */
static bool is_gap(const struct compiler *compiler, int position)
{
    return compiler->game->is_fork && compiler->source.shape.at[position] == ' ';
}

static int row_width(const struct compiler *compiler, struct span row)
{
    int width = row.end - row.start;
    for (int at = row.start; compiler->game->is_fork && at < row.end; at++)
        width -= is_gap(compiler, at);
    return width;
}

static void report_bad_glyph(struct compiler *compiler, int position)
{
    if (report_is_full(&compiler->report))
        return;
    const char *start = source_bytes(&compiler->source, position);
    int length = (int)(source_bytes(&compiler->source, position + 1) - start);
    report_error(&compiler->report, (struct span){position, position + 1},
                 compiler->symbols[name_at(compiler, position)].property
                     ? "'%.*s' is defined with 'or', so it does not say what to put in a level"
                     : "'%.*s' is not in the legend",
                 length, start);
}

/* `used` characters are cells. Of the rest, the reference lets blanks and ')' pass. */
static void check_glyphs(struct level_reader *reader, struct span row, int used)
{
    for (int at = row.start; at < row.end; at++) {
        unsigned char shape = reader->compiler->source.shape.at[at];
        if (glyph_at(reader, at) == NO_GLYPH && !is_gap(reader->compiler, at) &&
            (at - row.start < used || (shape != ' ' && shape != ')')))
            report_bad_glyph(reader->compiler, at);
    }
}

/* A short row repeats its last glyph. At a bad glyph the reference gives up, and so do we. */
static bool fill_cells(struct level_reader *reader, const struct level_node *node, int width,
                       int *cells)
{
    int height = node->rows.count;
    for (int y = 0; y < height; y++) {
        struct span row = node->rows.at[y].at;
        for (int x = 0, at = row.start; x < width; x++) {
            while (is_gap(reader->compiler, at))
                at++;
            cells[x * height + y] = glyph_at(reader, at);
            at = MIN(at + 1, row.end - 1);
        }
    }
    bool is_good = true;
    for (int i = 0; i < width * height; i++) {
        is_good &= cells[i] != NO_GLYPH;
        cells[i] = is_good ? cells[i] : NO_GLYPH;
    }
    return is_good;
}

/* The first background in the level, else the game's. */
static int_vec choose_background(struct compiler *compiler, const struct level *level)
{
    pzs_game *game = compiler->game;
    int chosen = -1;
    for (int cell = 0; cell < level->width * level->height && chosen < 0; cell++)
        FOR_EACH (object, game->glyphs.at[level->cells[cell]].objects)
            if (game->objects.at[*object].layer == game->background_layer)
                chosen = *object;
    chosen = chosen < 0 ? compiler->game->background : chosen;
    return keep_ints(compiler, (int_vec){.at = &chosen, .count = chosen >= 0});
}

/* Where '=' is a glyph, a line of them that touches a level was probably meant as a row. */
static void check_divider(struct level_reader *reader, int position, int width)
{
    const struct source *source = &reader->compiler->source;
    if (position < 0 || position >= source->shape.count)
        return;
    struct span text = source_trim(source, source_whole_line(source, position));
    if (text.end - text.start == width && scan_equals_row(source->shape.at + text.start) == width &&
        glyph_at(reader, text.start) != NO_GLYPH)
        report_warning(&reader->compiler->report, text,
                       "a line of only '=' is decoration, and no row of the level");
}

static void read_level(struct level_reader *reader, const struct level_node *node)
{
    struct compiler *compiler = reader->compiler;
    pzs_game *game = compiler->game;
    struct span first = node->rows.at[0].at;
    struct level level = {.line = source_line_at(&compiler->source, first.start),
                          .width = row_width(compiler, first),
                          .height = node->rows.count,
                          .messages_before = game->messages.count};
    long area = (long)level.width * level.height;
    reader->cells_read += area;
    if (area > MAX_LEVEL_CELLS || reader->cells_read > MAX_CELLS_IN_ALL_LEVELS) {
        report_fatal(&compiler->report, first, "%s more than the limit of %d cells",
                     area > MAX_LEVEL_CELLS ? "this level has" : "the levels so far have",
                     area > MAX_LEVEL_CELLS ? MAX_LEVEL_CELLS : MAX_CELLS_IN_ALL_LEVELS);
        return;
    }
    FOR_EACH (row, node->rows) {
        if (row_width(compiler, row->at) != level.width)
            report_warning(&compiler->report, row->at,
                           "this row has %d cells, but the level's first row has %d",
                           row_width(compiler, row->at), level.width);
        check_glyphs(reader, row->at, level.width);
        struct span line = source_whole_line(&compiler->source, row->at.start);
        if (row == node->rows.at)
            check_divider(reader, line.start - 1, level.width);
        check_divider(reader, line.end + 1, level.width);
    }
    FOR_EACH (text, node->ignored)
        check_glyphs(reader, text->at, 0);
    int *cells = ARENA_NEW(&game->arena, int, area);
    if (!cells)
        return;
    level.cells = cells;
    if (fill_cells(reader, node, level.width, cells))
        level.background = choose_background(compiler, &level);
    else
        report_echo(&compiler->report, first, "glyph of a level");
    VEC_PUSH(&game->arena, game->levels, level);
}

void check_levels(struct compiler *compiler)
{
    pzs_game *game = compiler->game;
    struct level_reader reader = {.compiler = compiler};
    for (int i = 0; i < COUNT_OF(reader.ascii_glyphs); i++)
        reader.ascii_glyphs[i] = UNSEEN;
    FOR_EACH (node, compiler->tree.levels) {
        if (compiler->report.fatal || game->arena.failed)
            return;
        if (node->is_message)
            VEC_PUSH(&game->arena, game->messages,
                     source_copy(&compiler->source, &game->arena, node->message));
        else
            read_level(&reader, node);
    }
    if (!compiler->tree.levels.count)
        report_error(&compiler->report, section_span(compiler, SECTION_LEVELS),
                     "the game has no levels");
}
