/* Animations. Each frame holds only the box in which it differs from the last. */
#include "base/text.h"
#include "render/colour_table.h"

#include <gif_lib.h>
#include <string.h>

enum { LEAST_DELAY = 2, MOST_DELAY = 65535 }; /* In 1/100 s. Browsers slow down anything quicker. */

struct pzs_gif {
    GifFileType *file;
    struct text bytes;
    pzs_image *last;
    pzs_status status; /* A failure is for good. */
};

static int collect_bytes(GifFileType *file, const GifByteType *bytes, int length)
{
    pzs_gif *gif = file->UserData;
    text_add(&gif->bytes, (const char *)bytes, (size_t)length);
    return gif->bytes.failed ? 0 : length;
}

pzs_gif *pzs_gif_new(void)
{
    pzs_gif *gif = memory_new(1, sizeof *gif);
    if (gif && !(gif->file = EGifOpen(gif, collect_bytes, NULL))) {
        memory_free(gif);
        return NULL;
    }
    return gif;
}

static void close_file(pzs_gif *gif)
{
    if (gif->file)
        EGifCloseFile(gif->file, NULL);
    gif->file = NULL;
}

void pzs_gif_free(pzs_gif *gif)
{
    if (!gif)
        return;
    close_file(gif);
    text_release(&gif->bytes);
    pzs_image_free(gif->last);
    memory_free(gif);
}

static bool put_heading(GifFileType *file, const pzs_image *frame)
{
    static const char application[] = "NETSCAPE2.0", for_ever[] = {1, 0, 0};
    EGifSetGifVersion(file, true);
    return EGifPutScreenDesc(file, frame->width, frame->height, 8, 0, NULL) &&
           EGifPutExtensionLeader(file, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(file, sizeof application - 1, application) &&
           EGifPutExtensionBlock(file, sizeof for_ever, for_ever) && EGifPutExtensionTrailer(file);
}

static struct box changed_box(const pzs_image *last, const pzs_image *frame)
{
    int left = frame->width, right = 0, top = frame->height, bottom = 0;
    for (int y = 0; y < frame->height; y++) {
        if (memcmp(pixel_at(last, 0, y), pixel_at(frame, 0, y),
                   (size_t)frame->width * PIXEL_BYTES) == 0)
            continue;
        top = MIN(top, y);
        bottom = y + 1;
        for (int x = 0; x < frame->width; x++) {
            if (memcmp(pixel_at(last, x, y), pixel_at(frame, x, y), PIXEL_BYTES) != 0) {
                left = MIN(left, x);
                right = MAX(right, x + 1);
            }
        }
    }
    return bottom ? (struct box){left, top, right - left, bottom - top} : (struct box){0, 0, 1, 1};
}

static bool put_frame_heading(GifFileType *file, const struct colour_table *table, struct box box,
                              double seconds)
{
    double delay = seconds * 100 + 0.5;
    GraphicsControlBlock control = {.DisposalMode = DISPOSE_DO_NOT,
                                    .DelayTime = delay > LEAST_DELAY ? (int)MIN(delay, MOST_DELAY)
                                                                     : LEAST_DELAY,
                                    .TransparentColor = NO_TRANSPARENT_COLOR};
    GifByteType extension[4];
    GifColorType colours[TABLE_COLOURS] = {0};
    for (int i = 0; i < table->count; i++)
        colours[i] =
            (GifColorType){(GifByteType)(table->colours[i] >> 16),
                           (GifByteType)(table->colours[i] >> 8), (GifByteType)table->colours[i]};
    int bits = GifBitSize(table->count);
    ColorMapObject map = {.ColorCount = 1 << bits, .BitsPerPixel = bits, .Colors = colours};
    return EGifPutExtension(file, GRAPHICS_EXT_FUNC_CODE,
                            (int)EGifGCBToExtension(&control, extension), extension) &&
           EGifPutImageDesc(file, box.x, box.y, box.width, box.height, false, &map);
}

static bool put_frame(GifFileType *file, const pzs_image *frame, struct box box, double seconds)
{
    struct arena arena = {0};
    struct colour_table table;
    GifPixelType *line = ARENA_NEW(&arena, GifPixelType, box.width);
    bool is_put = line && colour_table_init(&table, &arena, frame, box) &&
                  put_frame_heading(file, &table, box, seconds);
    for (int y = box.y; is_put && y < box.y + box.height; y++) {
        for (int x = 0; x < box.width; x++)
            line[x] = colour_table_index(&table, pixel_colour(pixel_at(frame, box.x + x, y)));
        is_put = EGifPutLine(file, line, box.width);
    }
    arena_release(&arena);
    return is_put;
}

pzs_status pzs_gif_add(pzs_gif *gif, const pzs_image *frame, double seconds)
{
    if (!gif->file ||
        (gif->last && (frame->width != gif->last->width || frame->height != gif->last->height)))
        return PZS_BAD_ARGUMENT;
    bool is_first = !gif->last;
    if (is_first && gif->status == PZS_OK)
        gif->status = image_new(frame->width, frame->height, &gif->last);
    if (gif->status != PZS_OK || !gif->last)
        return gif->status;
    struct box box =
        is_first ? (struct box){0, 0, frame->width, frame->height} : changed_box(gif->last, frame);
    if ((is_first && !put_heading(gif->file, frame)) || !put_frame(gif->file, frame, box, seconds))
        gif->status = PZS_NO_MEMORY;
    memcpy(gif->last->rgba, frame->rgba,
           (size_t)frame->width * (size_t)frame->height * PIXEL_BYTES);
    return gif->status;
}

pzs_status pzs_gif_finish(pzs_gif *gif, char **out, size_t *length)
{
    *out = NULL;
    *length = 0;
    if (gif->status != PZS_OK)
        return gif->status;
    if (!gif->file || !gif->last)
        return PZS_BAD_ARGUMENT;
    close_file(gif);
    size_t size = gif->bytes.length;
    if (!(*out = text_take(&gif->bytes)))
        return PZS_NO_MEMORY;
    *length = size;
    return PZS_OK;
}
