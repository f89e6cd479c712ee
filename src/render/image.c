#include "render/image.h"

pzs_status image_new(int64_t width, int64_t height, pzs_image **out)
{
    *out = NULL;
    if (width < 1 || height < 1 || width > PZS_MAX_SIDE || height > PZS_MAX_SIDE ||
        width * height > PZS_MAX_PIXELS)
        return PZS_BAD_ARGUMENT;
    pzs_image *image = memory_new(1, sizeof *image + (size_t)(width * height) * PIXEL_BYTES);
    if (!image)
        return PZS_NO_MEMORY;
    *image = (pzs_image){(int)width, (int)height, (uint8_t *)(image + 1)};
    *out = image;
    return PZS_OK;
}

void pzs_image_free(pzs_image *image)
{
    memory_free(image);
}

void image_fill(pzs_image *image, struct box box, int32_t colour)
{
    int right = MIN(box.x + box.width, image->width),
        bottom = MIN(box.y + box.height, image->height);
    for (int y = MAX(box.y, 0); colour >= 0 && y < bottom; y++)
        for (int x = MAX(box.x, 0); x < right; x++)
            set_pixel(pixel_at(image, x, y), colour);
}

int32_t mix_colours(int32_t first, int32_t second, double share)
{
    int32_t mixed = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        int from = first >> shift & 0xff, to = second >> shift & 0xff;
        mixed |= (int32_t)(from + (to - from) * share + 0.5) << shift;
    }
    return mixed;
}
