/* Making images, and the few ways of marking them. Colours are 0xRRGGBB. */
#ifndef PZS_RENDER_IMAGE_H
#define PZS_RENDER_IMAGE_H

#include "base/memory.h"
#include "pzs/render.h"

enum { PIXEL_BYTES = 4, ALPHA = 3 };

struct box {
    int x, y, width, height;
};

/* A transparent image. */
pzs_status image_new(int64_t width, int64_t height, pzs_image **out);
/* What lies outside the image is left out, and so is a negative colour. */
void image_fill(pzs_image *image, struct box box, int32_t colour);

static inline uint8_t *pixel_at(const pzs_image *image, int x, int y)
{
    return image->rgba + ((size_t)y * (size_t)image->width + (size_t)x) * PIXEL_BYTES;
}

static inline int32_t pixel_colour(const uint8_t *pixel)
{
    return pixel[ALPHA] ? pixel[0] << 16 | pixel[1] << 8 | pixel[2] : 0;
}

static inline void set_pixel(uint8_t *pixel, int32_t colour)
{
    pixel[0] = (uint8_t)(colour >> 16);
    pixel[1] = (uint8_t)(colour >> 8);
    pixel[2] = (uint8_t)colour;
    pixel[ALPHA] = UINT8_MAX;
}

/* `share` of the second colour, from 0 to 1. */
int32_t mix_colours(int32_t first, int32_t second, double share);

#endif
