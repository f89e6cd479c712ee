/* Turns each object's colours and digits into pixels. */
#include "lang/check/palette.h"
#include "lang/compiler.h"

enum { MAX_COLOURS = 10, SPRITE_WIDTH = 5 };

/* The reference takes a sprite of fewer rows for a square, and spreads it over the cell. */
static void stretch(int32_t *sprite, int size)
{
    for (int i = SPRITE_PIXELS - 1; i >= 0; i--) {
        int row = (2 * (i / SPRITE_WIDTH) + 1) * size / (2 * SPRITE_WIDTH),
            column = (2 * (i % SPRITE_WIDTH) + 1) * size / (2 * SPRITE_WIDTH);
        sprite[i] = sprite[row * SPRITE_WIDTH + column];
    }
}

static void check_sprite(struct compiler *compiler, const struct object_node *node, int32_t *sprite)
{
    struct report *report = &compiler->report;
    const char *name = name_text(compiler, node->name.name);
    int32_t colours[MAX_COLOURS] = {MISSING_COLOUR};
    if (!node->colours.count && node->name.at.start < compiler->helpers_from)
        report_error(report, node->name.at, "'%s' needs a line of colours after its name", name);
    if (node->colours.count > MAX_COLOURS)
        report_error(report, node->colours.at[MAX_COLOURS].at, "a sprite has at most ten colours");
    for (int i = 0; i < MIN(node->colours.count, MAX_COLOURS); i++)
        colours[i] = palette_colour(compiler->game->options.palette,
                                    name_text(compiler, node->colours.at[i].name));

    for (int i = 0; i < SPRITE_PIXELS; i++)
        sprite[i] = node->pixels.count ? COLOUR_TRANSPARENT : colours[0];
    if (node->pixels.count && node->pixels.count != SPRITE_PIXELS)
        report_warning(report, node->name.at, "the sprite of '%s' is not five rows of five", name);
    FOR_EACH (pixel, node->pixels) {
        int digit = compiler->source.shape.at[pixel->position] - '0';
        if (digit >= node->colours.count)
            report_error(report, (struct span){pixel->position, pixel->position},
                         "'%s' has no colour %d; colours count from 0", name, digit);
        else if (digit >= 0 && pixel->row < SPRITE_WIDTH)
            sprite[pixel->row * SPRITE_WIDTH + pixel->column] = colours[digit];
    }
    if (node->pixels.count && VEC_LAST(node->pixels).row + 1 < SPRITE_WIDTH)
        stretch(sprite, VEC_LAST(node->pixels).row + 1);
}

void check_sprites(struct compiler *compiler)
{
    if (compiler->game->is_fork) {
        paint_figures(compiler);
        return;
    }
    FOR_EACH (node, compiler->tree.objects) {
        int object = compiler->symbols[node->name.name].object;
        int32_t unused[SPRITE_PIXELS];
        check_sprite(compiler, node,
                     object < 0 ? unused : compiler->game->objects.at[object].sprite);
    }
}
