/* PNG files, by libpng. */
#include "render/image.h"

#include <png.h>

pzs_status pzs_image_png(const pzs_image *image, char **out, size_t *length)
{
    *out = NULL;
    *length = 0;
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)image->width,
                     .height = (png_uint_32)image->height,
                     .format = PNG_FORMAT_RGBA};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    char *bytes = memory_resize(NULL, size), *trimmed = NULL;
    if (bytes && png_image_write_to_memory(&png, bytes, &size, 0, image->rgba, 0, NULL))
        trimmed = memory_resize(bytes, size);
    if (!trimmed) {
        memory_free(bytes);
        return PZS_NO_MEMORY;
    }
    *out = trimmed;
    *length = size;
    return PZS_OK;
}
