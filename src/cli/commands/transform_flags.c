#include "cli/commands/transform_flags.h"

#include "cli/cli.h"

#include <stdlib.h>
#include <string.h>

#define SEPARATORS " ;"

static bool read_whole(const char **text, uint64_t *value)
{
    char *end;
    if (**text < '0' || **text > '9')
        return false;
    *value = strtoull(*text, &end, 10);
    *text = end;
    return true;
}

static bool skip(const char **text, const char *expected)
{
    bool is_there = strncmp(*text, expected, strlen(expected)) == 0;
    *text += is_there ? strlen(expected) : 0;
    return is_there;
}

static bool read_point(const char **text, int width, int height, int *x, int *y)
{
    uint64_t column, row;
    if (!read_whole(text, &column) || !skip(text, ",") || !read_whole(text, &row) ||
        column >= (uint64_t)width || row >= (uint64_t)height)
        return false;
    *x = (int)column;
    *y = (int)row;
    return true;
}

static bool freeze_area(const char **text, int width, int height, bool *frozen)
{
    int x0 = 0, y0 = 0, x1 = width - 1, y1 = height - 1;
    bool is_border = skip(text, "border");
    if (!is_border) {
        if (!read_point(text, width, height, &x0, &y0))
            return false;
        x1 = x0;
        y1 = y0;
        if (skip(text, "-") && !read_point(text, width, height, &x1, &y1))
            return false;
    }
    for (int y = MIN(y0, y1); y <= MAX(y0, y1); y++)
        for (int x = MIN(x0, x1); x <= MAX(x0, x1); x++)
            frozen[y * width + x] |= !is_border || x == x0 || x == x1 || y == y0 || y == y1;
    return !**text || strchr(SEPARATORS, **text);
}

bool read_frozen_cells(struct arena *arena, const char *text, int width, int height,
                       const bool **out)
{
    bool *frozen = or_exit(ARENA_NEW(arena, bool, width *height));
    *out = frozen;
    while (text && *(text += strspn(text, SEPARATORS))) {
        const char *area = text;
        if (!freeze_area(&text, width, height, frozen)) {
            complain("--freeze needs X,Y or X,Y-X,Y from 0,0 to %d,%d, or 'border', not '%.*s'",
                     width - 1, height - 1, (int)strcspn(area, SEPARATORS), area);
            return false;
        }
    }
    return true;
}

bool read_target(const char *text, uint64_t *low, uint64_t *high)
{
    const char *rest = text;
    if (!text)
        return true;
    bool is_good = read_whole(&rest, low);
    *high = *low;
    if (is_good && skip(&rest, "-"))
        is_good = read_whole(&rest, high);
    if (is_good && !*rest && *low <= *high && *high)
        return true;
    complain("--target needs a range such as 20-30, not '%s'", text);
    return false;
}

bool read_rule_lines(struct arena *arena, const pzs_game *game, const char *list, const int **rules,
                     int *count)
{
    int_vec found = {0};
    for (int line = 1, rule = 0; line <= highest_level_listed(list); line++) {
        while (rule < pzs_game_rule_count(game) && pzs_game_rule_line(game, rule) < line)
            rule++;
        if (!level_is_listed(list, line))
            continue;
        if (pzs_game_rule_line(game, rule) != line) {
            complain("there is no rule on line %d", line);
            return false;
        }
        VEC_PUSH(arena, found, rule);
    }
    *rules = found.at;
    *count = found.count;
    return or_exit(arena->failed ? NULL : arena);
}
