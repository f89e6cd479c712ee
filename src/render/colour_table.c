/* The commonest 256 colours make the table, and each other takes its nearest there. Sprites have
 * flat colours, and few games have more, so no cleverer quantiser is needed. */
#include "render/colour_table.h"

#include "base/hash.h"

#include <stdlib.h>

static struct colour_use *find_slot(const struct colour_table *table, int32_t colour)
{
    size_t mask = table->slot_count - 1, at = hash_mix((uint64_t)colour) & mask;
    while (table->slots[at].count && table->slots[at].colour != colour)
        at = (at + 1) & mask;
    return &table->slots[at];
}

static bool grow_slots(struct colour_table *table, struct arena *arena)
{
    const struct colour_use *old = table->slots;
    size_t old_count = table->slot_count;
    table->slot_count = MAX(4 * old_count, (size_t)TABLE_COLOURS);
    table->slots = ARENA_NEW(arena, struct colour_use, table->slot_count);
    for (size_t i = 0; table->slots && i < old_count; i++)
        if (old[i].count)
            *find_slot(table, old[i].colour) = old[i];
    return table->slots;
}

static bool count_colours(struct colour_table *table, struct arena *arena, const pzs_image *image,
                          struct box box)
{
    struct colour_use *use = NULL;
    for (int y = box.y; y < box.y + box.height; y++) {
        for (int x = box.x; x < box.x + box.width; x++) {
            int32_t colour = pixel_colour(pixel_at(image, x, y));
            if (!use || use->colour != colour) {
                if (2 * table->used >= table->slot_count && !grow_slots(table, arena))
                    return false;
                use = find_slot(table, colour);
                table->used += !use->count;
                use->colour = colour;
            }
            use->count++;
        }
    }
    return true;
}

static int commonest_first(const void *first, const void *second)
{
    const struct colour_use *a = first, *b = second;
    return a->count == b->count ? a->colour - b->colour : a->count > b->count ? -1 : 1;
}

static uint8_t nearest(const struct colour_table *table, int32_t colour)
{
    int best = 0, least = INT32_MAX;
    for (int i = 0; i < table->count; i++) {
        int distance = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            int gap = (colour >> shift & 0xff) - (table->colours[i] >> shift & 0xff);
            distance += gap * gap;
        }
        best = distance < least ? i : best;
        least = MIN(least, distance);
    }
    return (uint8_t)best;
}

bool colour_table_init(struct colour_table *table, struct arena *arena, const pzs_image *image,
                       struct box box)
{
    *table = (struct colour_table){0};
    if (!count_colours(table, arena, image, box))
        return false;
    struct colour_use *ranked = arena_copy(arena, table->slots, table->slot_count, sizeof *ranked);
    if (!ranked)
        return false;
    qsort(ranked, table->slot_count, sizeof *ranked, commonest_first);
    table->count = (int)MIN(table->used, (size_t)TABLE_COLOURS);
    for (int i = 0; i < table->count; i++)
        table->colours[i] = ranked[i].colour;
    for (size_t i = 0; i < table->used; i++)
        find_slot(table, ranked[i].colour)->index = nearest(table, ranked[i].colour);
    return true;
}

uint8_t colour_table_index(const struct colour_table *table, int32_t colour)
{
    return find_slot(table, colour)->index;
}
