#include "cli/csv.h"

#include "cli/output.h"

#include <string.h>
#include <utf8proc.h>

void csv_start(struct csv *csv, const char *text, char separator)
{
    csv->at = text;
    csv->separator = separator;
    csv->next_line = 1;
}

static bool is_blank(uint32_t c)
{
    return c == '\t' || c == '\n' || c == 0xfeff || c == 0x200b ||
           utf8proc_category_string((int32_t)c)[0] == 'Z';
}

/* East Asian keyboards type digits and their marks at full width. */
static uint32_t narrowed(uint32_t c)
{
    return c >= 0xff0b && c <= 0xff1a ? c - 0xff0b + '+' : c;
}

static void read_cell(struct csv *csv)
{
    struct text *cells = &csv->cells;
    size_t start = cells->length, end = start;
    bool is_quoted = false;
    VEC_PUSH(&csv->arena, csv->starts, (int)start);
    while (*csv->at && (is_quoted || (*csv->at != csv->separator && *csv->at != '\n'))) {
        uint32_t c = utf8_next(&csv->at, csv->at + strnlen(csv->at, 4));
        csv->next_line += c == '\n';
        c = narrowed(c);
        if (c == '"' && is_quoted && *csv->at == '"') {
            csv->at++;
        } else if (c == '"' && (is_quoted || cells->length == start)) {
            is_quoted = !is_quoted;
            continue;
        }
        if (!is_blank(c) || cells->length > start)
            text_put_character(cells, is_blank(c) ? ' ' : c);
        end = is_blank(c) ? end : cells->length;
    }
    cells->length = end;
    text_add(cells, "", 1);
    csv->has_open_quote = is_quoted;
}

bool csv_next_row(struct csv *csv)
{
    csv->line = csv->next_line++;
    csv->cells.length = 0;
    csv->starts.count = 0;
    if (!*csv->at)
        return false;
    do
        read_cell(csv);
    while (*csv->at && *csv->at++ != '\n');
    return or_exit(csv->cells.failed || csv->arena.failed ? NULL : csv);
}

const char *csv_cell(const struct csv *csv, int column)
{
    return column >= 0 && column < csv->starts.count ? csv->cells.bytes + csv->starts.at[column]
                                                     : "";
}

void csv_release(struct csv *csv)
{
    text_release(&csv->cells);
    arena_release(&csv->arena);
}
