/* The sprites of a fork's objects. A figure is a grid of colour numbers, which `copy:` takes from
 * another object and the other commands turn or move. Last, the object's own colours make it a
 * picture. A canvas is not drawn: a block of its colour stands for it. */
#include "lang/check/palette.h"
#include "lang/check/tags.h"

#include <stdlib.h>
#include <string.h>

enum { CLEAR = -1, MOST_COLOURS = 36, UNKNOWN_DRAWING = 0x808080, MOST_INCLUDES = 8 };

static bool new_cells(struct compiler *compiler, struct figure *figure, int width, int height,
                      struct span at)
{
    compiler->sprite_dots += (long)width * height;
    if (MAX(width, height) > MAX_SPRITE_SIDE || compiler->sprite_dots > MAX_DOTS_IN_ALL_SPRITES) {
        report_fatal(&compiler->report, at,
                     "the sprites pass the limit of %d dots a side, or %d in all", MAX_SPRITE_SIDE,
                     MAX_DOTS_IN_ALL_SPRITES);
        return false;
    }
    signed char *cells = ARENA_NEW(compiler->arena, signed char, width *height);
    if (cells)
        *figure = (struct figure){width, height, figure->x, figure->y, cells};
    return cells;
}

static void read_rows(struct compiler *compiler, struct object_node *node)
{
    static const char digits[] = "0123456789abcdefghijklmnopqrstuvwxyz";
    int width = 0;
    FOR_EACH (row, node->rows)
        width = MAX(width, row->at.end - row->at.start);
    if (!width || !new_cells(compiler, &node->figure, width, node->rows.count, node->name.at))
        return;
    signed char *cell = node->figure.cells;
    FOR_EACH (row, node->rows) {
        for (int at = row->at.start; at < row->at.start + width; at++) {
            char shape = (char)(at < row->at.end ? compiler->source.shape.at[at] : '.');
            const char *digit = strchr(digits, shape);
            *cell++ = (signed char)(digit ? digit - digits : CLEAR);
            if (digit ? digit - digits >= node->colours.count : shape != '.')
                report_error(
                    &compiler->report, (struct span){at, at + 1},
                    "a sprite holds dots, and numbers of its %d colours: 0 to 9, then a to z",
                    node->colours.count);
        }
    }
}

/* Quarter turns clockwise from up, or -1. In a tagged object, a relative direction turns once more
 * for each outcome. */
static int read_quarters(const struct tag_product *product, int index, const char *text)
{
    static const char *const ways[] = {"up", "right", "down", "left", ">", "v", "<", "^"};
    const char *way = product_part(product, index, text);
    for (int i = 0; i < COUNT_OF(ways); i++)
        if (strcasecmp(way, ways[i]) == 0)
            return (i + (is_relative_tag(text) ? index : 0)) % 4;
    return -1;
}

static int read_amount(const struct tag_product *product, int index, const char *text)
{
    text = product_part(product, index, text);
    double amount = strspn(text, "0123456789.") ? read_decimal(&text) : -1;
    return (int)MIN(amount, MAX_SPRITE_SIDE);
}

/* Cell (x, y) of the new figure is cell (x', y') of the old, where (x', y', 1) = matrix * (x, y, 1)
 * modulo its size. */
static void remap(struct compiler *compiler, struct object_node *node, const int matrix[2][3])
{
    const struct figure old = node->figure;
    struct figure *figure = &node->figure;
    bool is_turned = matrix[0][1] != 0;
    if (!old.cells || !new_cells(compiler, figure, is_turned ? old.height : old.width,
                                 is_turned ? old.width : old.height, node->name.at))
        return;
    for (int i = 0; i < old.width * old.height; i++) {
        int x = i % figure->width, y = i / figure->width;
        int from_x = (matrix[0][0] * x + matrix[0][1] * y + matrix[0][2]) % old.width,
            from_y = (matrix[1][0] * x + matrix[1][1] * y + matrix[1][2]) % old.height;
        figure->cells[i] = old.cells[(from_y + old.height) % old.height * old.width +
                                     (from_x + old.width) % old.width];
    }
}

/* False if the arguments do not suit the command. */
static bool change_figure(struct compiler *compiler, struct object_node *node, const char *command,
                          string_vec arguments, const struct tag_product *product, int index)
{
    static const int flips[2][2][3] = {{{1, 0, 0}, {0, -1, -1}}, {{-1, 0, -1}, {0, 1, 0}}},
                     quarter_turn[2][3] = {{0, 1, 0}, {-1, 0, -1}},
                     steps[4][2] = {{0, -1}, {1, 0}, {0, 1}, {-1, 0}};
    if (has_word(" - | ", command)) {
        remap(compiler, node, flips[*command == '|']);
        return true;
    }
    const char *second = arguments.count == 2 ? arguments.at[1] : NULL;
    int way = arguments.count ? read_quarters(product, index, arguments.at[0]) : -1;
    if (way < 0 || arguments.count > 2)
        return false;
    if (strcmp(command, "flip:") == 0) {
        remap(compiler, node, flips[way % 2]);
        return true;
    }
    if (strcmp(command, "rot:") == 0) {
        int to = second ? read_quarters(product, index, second) : way;
        for (int turns = (4 + to - (second ? way : 0)) % 4; to >= 0 && turns; turns--)
            remap(compiler, node, quarter_turn);
        return to >= 0;
    }
    int amount = read_amount(product, index, second ? second : "1");
    int x = steps[way][0] * MAX(amount, 0), y = steps[way][1] * MAX(amount, 0);
    if (strcmp(command, "shift:") == 0) {
        remap(compiler, node, (const int[2][3]){{1, 0, -x}, {0, 1, -y}});
    } else {
        node->figure.x = MAX(-MAX_SPRITE_SIDE, MIN(node->figure.x + x, MAX_SPRITE_SIDE));
        node->figure.y = MAX(-MAX_SPRITE_SIDE, MIN(node->figure.y + y, MAX_SPRITE_SIDE));
    }
    return amount >= 0;
}

static const struct object_node *find_node(const struct compiler *compiler, const char *name)
{
    int number = compiler->names.all.at[names_find(&compiler->names, name)].object_number;
    return number ? &compiler->tree.objects.at[number - 1] : NULL;
}

static void copy_figure(struct compiler *compiler, struct object_node *node, struct token value,
                        const struct tag_product *product, int index)
{
    const char *name = product_name(product, index, name_text(compiler, value.name), 1);
    const struct object_node *model = find_node(compiler, name);
    if (!model) {
        report_error(&compiler->report, value.at, "no object above this one is called '%s'", name);
        return;
    }
    node->figure = model->figure;
    node->rows = node->is_drawing ? model->rows : node->rows;
}

void shape_figure(struct compiler *compiler, struct object_node *node,
                  const struct tag_product *product, int index, const struct object_node *old)
{
    FOR_EACH (change, node->changes)
        node->is_drawing |= strcmp(name_text(compiler, change->key.name), "canvas:") == 0;
    if (node->is_drawing)
        note_simplified(compiler, node->name.at);
    else if (node->rows.count)
        read_rows(compiler, node);
    else if (old)
        node->figure = old->figure;
    FOR_EACH (change, node->changes)
        if (strcmp(name_text(compiler, change->key.name), "copy:") == 0)
            copy_figure(compiler, node, change->value, product, index);
    FOR_EACH (change, node->changes) {
        const char *command = name_text(compiler, change->key.name),
                   *value = name_text(compiler, change->value.name);
        if (strcmp(command, "scale:") == 0)
            node->text_scale = read_decimal(&value);
        else if (!has_word(" copy: canvas: ", command) && !compiler->report.fatal &&
                 !change_figure(compiler, node, command, split_name(compiler->arena, value),
                                product, index))
            report_error(&compiler->report, change->key.at,
                         "expected arguments as in 'flip:left', 'rot:up:right', 'shift:down:2' or "
                         "'translate:left:3'");
    }
}

/* The JSON string that follows the key at `at`, in lower case; or an empty one. */
static const char *json_value(struct compiler *compiler, const char *at, const char *key)
{
    if (strncmp(at, key, strlen(key)) != 0)
        return "";
    at += strlen(key);
    at += strspn(at, " :");
    const char *value =
        *at == '"' ? arena_string(compiler->arena, at + 1, strcspn(at + 1, "\"\n")) : "";
    return value ? value : "";
}

/* The first fill of a canvas, or else its first stroke. `includes` bounds the whole search. */
static uint32_t drawing_colour(struct compiler *compiler, const struct object_node *node,
                               int *includes)
{
    static const char *const keys[] = {"\"fillstyle\"", "\"strokestyle\"", "\"!include\""};
    for (int key = 0; key < COUNT_OF(keys); key++) {
        FOR_EACH (row, node->rows) {
            for (int at = row->at.start; at < row->at.end; at++) {
                const char *value =
                    json_value(compiler, (const char *)compiler->source.shape.at + at, keys[key]);
                const struct object_node *other = *value ? find_node(compiler, value) : NULL;
                uint32_t colour = 0;
                if (*value && key < 2 && !read_fork_colour(compiler, value, &colour))
                    colour = OPAQUE | UNKNOWN_DRAWING;
                if (key == 2 && other && other->is_drawing && --*includes > 0)
                    colour = drawing_colour(compiler, other, includes);
                if (colour)
                    return colour;
            }
        }
    }
    return 0;
}

static void read_colours(struct compiler *compiler, const struct object_node *node,
                         uint32_t *colours)
{
    for (int i = 0; i < MOST_COLOURS; i++)
        colours[i] = i && i >= node->colours.count ? 0 : OPAQUE | MISSING_COLOUR;
    if (node->colours.count > MOST_COLOURS)
        report_error(&compiler->report, node->colours.at[MOST_COLOURS].at,
                     "a sprite has at most %d colours", MOST_COLOURS);
    if (!node->colours.count && !node->is_drawing && node->name.at.start < compiler->helpers_from)
        report_warning(&compiler->report, node->name.at, "this object has no colour");
    for (int i = 0; i < MIN(node->colours.count, MOST_COLOURS); i++) {
        const char *text = name_text(compiler, node->colours.at[i].name);
        if (!read_fork_colour(compiler, text, &colours[i]))
            report_warning(&compiler->report, node->colours.at[i].at, "'%s' is not a colour", text);
    }
}

/* Sprites stand on the bottom edge of their cell. */
static struct fork_sprite paint(struct compiler *compiler, const struct object_node *node,
                                int layer)
{
    pzs_game *game = compiler->game;
    const struct figure *figure = &node->figure;
    struct screen cell = game->options.sprite_size;
    uint32_t colours[MOST_COLOURS];
    read_colours(compiler, node, colours);
    struct fork_sprite picture = {cell.width, cell.height, figure->x, figure->y,
                                  .colour = colours[0]};
    if (node->is_drawing) {
        int includes = MOST_INCLUDES, margin = layer ? MIN(cell.width, cell.height) / 5 : 0;
        picture = (struct fork_sprite){cell.width - 2 * margin, cell.height - 2 * margin, margin,
                                       margin, .colour = drawing_colour(compiler, node, &includes)};
    } else if (node->text.end > node->text.start) {
        picture.text = source_copy(&compiler->source, &game->arena, node->text);
        picture.text_scale = node->text_scale;
    } else if (figure->cells) {
        uint32_t *dots = ARENA_NEW(&game->arena, uint32_t, figure->width * figure->height);
        for (int i = 0; dots && i < figure->width * figure->height; i++)
            dots[i] = figure->cells[i] == CLEAR ? 0 : colours[figure->cells[i]];
        picture = (struct fork_sprite){figure->width, figure->height, figure->x,
                                       figure->y + cell.height - figure->height, .dots = dots};
    }
    return picture;
}

/* Five dots a side, for what only needs the gist of a sprite. */
static void make_thumbnail(const struct fork_sprite *picture, struct screen cell, int32_t *sprite)
{
    for (int i = 0; i < SPRITE_PIXELS; i++) {
        int column = i % SPRITE_SIDE, row = i / SPRITE_SIDE;
        int x = (2 * column + 1) * cell.width / (2 * SPRITE_SIDE) - picture->x,
            y = (2 * row + 1) * cell.height / (2 * SPRITE_SIDE) - picture->y;
        bool is_inside = x >= 0 && x < picture->width && y >= 0 && y < picture->height &&
                         (!picture->text || (abs(column - 2) < 2 && abs(row - 2) < 2));
        uint32_t dot = !is_inside      ? 0
                       : picture->dots ? picture->dots[y * picture->width + x]
                                       : picture->colour;
        sprite[i] = dot >> 31 ? (int32_t)(dot & ~OPAQUE) : COLOUR_TRANSPARENT;
    }
}

void paint_figures(struct compiler *compiler)
{
    pzs_game *game = compiler->game;
    FOR_EACH (node, compiler->tree.objects) {
        int number = compiler->symbols[node->name.name].object;
        if (number < 0 || compiler->report.fatal)
            continue;
        struct object *object = &game->objects.at[number];
        compiler->sprite_dots += (long)node->figure.width * node->figure.height;
        if (compiler->sprite_dots > MAX_DOTS_IN_ALL_SPRITES &&
            !new_cells(compiler, &node->figure, 1, 1, node->name.at))
            return;
        struct fork_sprite picture = paint(compiler, node, object->layer);
        object->picture = arena_copy(&game->arena, &picture, 1, sizeof picture);
        make_thumbnail(&picture, game->options.sprite_size, object->sprite);
    }
}
