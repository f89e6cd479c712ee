/* Changes some levels of a game's own file, and leaves the rest of it alone. */
#include "base/recode.h"
#include "lang/formats/exported.h"
#include "lang/formats/glyphs.h"
#include "lang/formats/level_places.h"
#include "pzs/edit.h"
#include "pzs/forks.h"

#include <string.h>

/* It copies the old text from start to end, and is told what to put in and leave out on the way. */
struct editor {
    const pzs_game *game;
    struct level_places places;
    struct letterer letterer;
    struct text text;
    int position; /* In the old text. */
    int first, removed, count;
    const pzs_board *const *boards;
    int from, to; /* Of a level that is moved; else equal. */
    bool takes_messages;
};

/* What is moved or removed as the level. */
static struct span extent(const struct editor *editor, const struct level_place *place)
{
    return (struct span){editor->takes_messages ? place->messages_start : place->block.start,
                         place->block.end};
}

static void put_span(struct editor *editor, struct span span)
{
    const char *start = source_bytes(&editor->places.source, span.start);
    text_add(&editor->text, start,
             (size_t)(source_bytes(&editor->places.source, span.end) - start));
}

/* Copies up to the span, and passes over it. */
static void drop(struct editor *editor, struct span span)
{
    put_span(editor, (struct span){editor->position, MAX(editor->position, span.start)});
    editor->position = MAX(editor->position, span.end);
}

static void copy_up_to(struct editor *editor, int position)
{
    drop(editor, (struct span){position, position});
}

/* A comment beside the row stays. */
static void drop_row(struct editor *editor, struct span row)
{
    const struct source *source = &editor->places.source;
    struct span line = source_whole_line(source, row.start);
    bool is_alone = is_blank_span(source, (struct span){line.start, row.start}) &&
                    is_blank_span(source, (struct span){row.end, line.end});
    drop(editor, is_alone ? (struct span){line.start, line.end + 1} : row);
}

static void remove_level(struct editor *editor, const struct level_place *place)
{
    const struct source *source = &editor->places.source;
    copy_up_to(editor, extent(editor, place).start);
    size_t before = editor->text.length;
    FOR_EACH_IN (message, place->messages.at, 0,
                 editor->takes_messages ? place->messages.count : 0) {
        drop_row(editor, *message);
        while (editor->position < place->block.start && source->shape.at[editor->position] == '\n')
            editor->position++;
    }
    FOR_EACH (row, place->rows)
        drop_row(editor, row->at);
    copy_up_to(editor, place->block.end);
    if (editor->text.failed || editor->text.length > before || before < 2 ||
        editor->text.bytes[before - 2] != '\n')
        return;
    /* Nothing is left of it, so one of the blank lines around it goes too. */
    if (place->block.end == source->shape.count)
        editor->text.bytes[--editor->text.length] = '\0';
    else if (source->shape.at[place->block.end] == '\n')
        editor->position++;
}

static const char *const *written_cells(struct editor *editor, const struct level *level,
                                        const token_vec *rows)
{
    struct arena *arena = &editor->places.arena;
    const char **cells = ARENA_NEW(arena, const char *, level->width * level->height);
    for (int i = 0; cells && i < level->width * level->height; i++) {
        struct span row = rows->at[i / level->width].at;
        int at = MIN(row.start + i % level->width, row.end - 1);
        cells[i] = source_copy(&editor->places.source, arena, (struct span){at, at + 1});
    }
    return arena->failed ? NULL : cells;
}

static const char *const *letter(struct editor *editor, int index)
{
    if (index >= editor->removed)
        return letter_board(&editor->letterer, editor->boards[index], NULL);
    int number = editor->first - 1 + index;
    struct written_level old = {.level = &editor->game->levels.at[number]};
    old.cells = written_cells(editor, old.level, &editor->places.levels.at[number].rows);
    return old.cells ? letter_board(&editor->letterer, editor->boards[index], &old) : NULL;
}

static void replace_level(struct editor *editor, const struct level_place *place,
                          const pzs_board *board, const char *const *glyphs)
{
    for (int y = 0; y < place->rows.count; y++) {
        if (y >= board->height) {
            drop_row(editor, place->rows.at[y].at);
            continue;
        }
        drop(editor, place->rows.at[y].at);
        put_lettered_rows(board, glyphs, y, y + 1 == place->rows.count ? board->height : y + 1,
                          &editor->text);
    }
}

/* After the level with this number, or before the first if that is 0. */
static void insert_level(struct editor *editor, int after, const pzs_board *board,
                         const char *const *glyphs)
{
    const struct level_place *levels = editor->places.levels.at;
    bool is_before = !after && levels;
    int end = editor->game->layout.levels.end;
    copy_up_to(editor, after ? levels[after - 1].block.end : levels ? levels->block.start : end);
    text_put(&editor->text, is_before ? "" : "\n");
    put_lettered_rows(board, glyphs, 0, board->height, &editor->text);
    text_put(&editor->text, is_before ? "\n\n" : "\n");
}

static void splice(struct editor *editor)
{
    const struct layout *layout = &editor->game->layout;
    const char *const **glyphs =
        ARENA_NEW(&editor->places.arena, const char *const *, editor->count + 1);
    for (int i = 0; glyphs && i < editor->count; i++)
        glyphs[i] = letter(editor, i);
    if (!glyphs)
        return;
    copy_up_to(editor, layout->legend_end);
    text_add(&editor->text, editor->letterer.legend.bytes, editor->letterer.legend.length);
    if (!layout->has_levels_heading) {
        copy_up_to(editor, layout->levels.end);
        text_put(&editor->text, "\nLEVELS\n");
    }
    for (int i = 0; i < MAX(editor->removed, editor->count); i++) {
        int index = editor->first - 1 + MIN(i, editor->removed);
        if (i >= editor->removed)
            insert_level(editor, index, editor->boards[i], glyphs[i]);
        else if (i >= editor->count)
            remove_level(editor, &editor->places.levels.at[index]);
        else
            replace_level(editor, &editor->places.levels.at[index], editor->boards[i], glyphs[i]);
    }
}

/* The old number of a level of the new text, or 0 if it is one of the boards. */
static int old_number(const struct editor *editor, int level)
{
    if (editor->from == editor->to)
        return level < editor->first                   ? level
               : level < editor->first + editor->count ? 0
                                                       : level - editor->count + editor->removed;
    if (level < MIN(editor->from, editor->to) || level > MAX(editor->from, editor->to))
        return level;
    return level == editor->to ? editor->from : editor->from < editor->to ? level + 1 : level - 1;
}

static void move(struct editor *editor)
{
    const struct level_place *levels = editor->places.levels.at;
    for (int level = 1; level <= editor->places.levels.count; level++) {
        const struct level_place *old = &levels[level - 1],
                                 *new = &levels[old_number(editor, level) - 1];
        struct span place = extent(editor, old);
        drop(editor, place);
        /* Perhaps only a message kept the old level's rows from those above. */
        bool loses_message = editor->takes_messages && old->messages.count && !new->messages.count;
        if (loses_message && level > 1 && place.start == old[-1].block.end)
            text_put(&editor->text, "\n");
        put_span(editor, extent(editor, new));
    }
}

static bool has_same_messages(const pzs_game *a, int in_a, const pzs_game *b, int in_b)
{
    for (int i = 0;; i++) {
        const char *x = pzs_game_message(a, in_a, i), *y = pzs_game_message(b, in_b, i);
        if (!x || !y || strcmp(x, y) != 0)
            return !x && !y;
    }
}

static pzs_status check_level(const struct editor *editor, const pzs_game *edited, int level)
{
    int number = old_number(editor, level);
    if (editor->from != editor->to && editor->takes_messages &&
        !has_same_messages(editor->game, number, edited, level))
        return PZS_BAD_ARGUMENT;
    pzs_board *got = board_of_level(edited, &edited->levels.at[level - 1]);
    pzs_board *meant = number ? board_of_level(editor->game, &editor->game->levels.at[number - 1])
                              : board_copy(editor->boards[level - editor->first]);
    pzs_status status = got && meant ? PZS_BAD_ARGUMENT : PZS_NO_MEMORY;
    if (got && meant && got->width == meant->width && got->height == meant->height &&
        bits_equal(got->planes, meant->planes, edited->objects.count * board_words(got)))
        status = PZS_OK;
    pzs_board_free(got);
    pzs_board_free(meant);
    return status;
}

/* A row can spell a heading or a message, and a stray bracket can hide one. */
static pzs_status check(const struct editor *editor, const struct text *file)
{
    const pzs_game *game = editor->game;
    pzs_game *edited;
    pzs_status status =
        pzs_compile_dialect(&(pzs_source){PZS_SOURCE_GAME, file->bytes, file->length}, 1,
                            pzs_game_dialect(game), NULL, &edited);
    if (status != PZS_OK)
        return status == PZS_NO_MEMORY ? status : PZS_BAD_ARGUMENT;
    if (edited->levels.count != game->levels.count - editor->removed + editor->count ||
        edited->objects.count != game->objects.count)
        status = PZS_BAD_ARGUMENT;
    for (int level = 1; level <= edited->levels.count && status == PZS_OK; level++)
        status = check_level(editor, edited, level);
    pzs_game_free(edited);
    return status;
}

/* A source always ends its last line, though the author's file may not. */
static void keep_open_end(struct editor *editor)
{
    struct text *text = &editor->text;
    if (editor->places.source.has_open_end && !text->failed && text->length &&
        text->bytes[text->length - 1] == '\n')
        text->bytes[--text->length] = '\0';
}

static pzs_status edit(struct editor *editor, void (*change)(struct editor *), char **out,
                       size_t *length)
{
    const struct layout *layout = &editor->game->layout;
    struct text file = {0};
    editor->letterer.game = editor->game;
    pzs_status status = find_level_places(editor->game, &editor->places);
    if (status == PZS_OK) {
        change(editor);
        copy_up_to(editor, editor->places.source.shape.count);
        keep_open_end(editor);
        bool has_failed = editor->text.failed || editor->places.arena.failed;
        bool fits = !has_failed && !editor->letterer.has_run_out &&
                    text_recode(&file, layout->bytes, layout->length, editor->text.bytes);
        status = has_failed || file.failed ? PZS_NO_MEMORY
                 : fits                    ? check(editor, &file)
                                           : PZS_BAD_ARGUMENT;
    }
    if (status == PZS_OK) {
        *length = file.length;
        *out = text_take(&file);
        status = *out ? PZS_OK : PZS_NO_MEMORY;
    }
    text_release(&file);
    text_release(&editor->text);
    letterer_release(&editor->letterer);
    level_places_release(&editor->places);
    return status;
}

static pzs_status splice_levels(struct editor *editor, char **out, size_t *length)
{
    *out = NULL;
    *length = 0;
    if (editor->first < 1 || editor->removed < 0 || editor->count < 0 ||
        editor->first - 1 > editor->game->levels.count - editor->removed)
        return PZS_BAD_ARGUMENT;
    for (int i = 0; i < editor->count; i++)
        if (editor->boards[i]->game != editor->game)
            return PZS_BAD_ARGUMENT;
    return edit(editor, splice, out, length);
}

static pzs_status move_level(struct editor *editor, char **out, size_t *length)
{
    *out = NULL;
    *length = 0;
    if (MIN(editor->from, editor->to) < 1 ||
        MAX(editor->from, editor->to) > editor->game->levels.count)
        return PZS_BAD_ARGUMENT;
    return edit(editor, move, out, length);
}

pzs_status pzs_game_splice_levels(const pzs_game *game, int first, int removed,
                                  const pzs_board *const *boards, int count, char **out,
                                  size_t *length)
{
    struct editor editor = {
        .game = game, .first = first, .removed = removed, .boards = boards, .count = count};
    return splice_levels(&editor, out, length);
}

pzs_status pzs_game_splice_with_messages(const pzs_game *game, int first, int removed,
                                         const pzs_board *const *boards, int count, char **out,
                                         size_t *length)
{
    struct editor editor = {.game = game,
                            .first = first,
                            .removed = removed,
                            .boards = boards,
                            .count = count,
                            .takes_messages = true};
    return splice_levels(&editor, out, length);
}

pzs_status pzs_game_move_level(const pzs_game *game, int from, int to, char **out, size_t *length)
{
    return move_level(&(struct editor){.game = game, .from = from, .to = to}, out, length);
}

pzs_status pzs_game_move_with_messages(const pzs_game *game, int from, int to, char **out,
                                       size_t *length)
{
    struct editor editor = {.game = game, .from = from, .to = to, .takes_messages = true};
    return move_level(&editor, out, length);
}

bool pzs_file_is_wrapped(const char *bytes, size_t length)
{
    return wrapping_of(bytes, length) != WRAPPING_NONE;
}
