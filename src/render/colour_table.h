/* At most 256 colours that stand for those of part of an image, as a GIF needs. */
#ifndef PZS_RENDER_COLOUR_TABLE_H
#define PZS_RENDER_COLOUR_TABLE_H

#include "render/image.h"

enum { TABLE_COLOURS = 256 };

struct colour_use {
    int32_t colour;
    uint32_t count; /* 0 in a free slot. */
    uint8_t index;
};

struct colour_table {
    int32_t colours[TABLE_COLOURS];
    int count;
    struct colour_use *slots; /* A hash table of every colour in use. */
    size_t slot_count, used;
};

/* It lives in the arena. False if that fails. */
bool colour_table_init(struct colour_table *table, struct arena *arena, const pzs_image *image,
                       struct box box);
/* For a colour that is in use. */
uint8_t colour_table_index(const struct colour_table *table, int32_t colour);

#endif
