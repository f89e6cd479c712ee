#include "base/chance.h"

#include "base/text.h"

#include <string.h>

enum { KEY_BYTES = 256, BYTES_PER_NUMBER = 7 };

static void swap(uint8_t *box, int i, int j)
{
    uint8_t kept = box[i];
    box[i] = box[j];
    box[j] = kept;
}

static int put_unit(uint8_t *key, int length, uint32_t unit)
{
    if (unit > 0xff)
        key[length++] = (uint8_t)(unit >> 8);
    key[length++] = (uint8_t)unit;
    return length;
}

void chance_seed(struct chance *chance, const char *seed)
{
    /* The key is the seed's UTF-16 units, big end first, less their leading zero bytes. */
    uint8_t key[KEY_BYTES + 4] = {0};
    int length = 0;
    for (const char *end = seed + strlen(seed); seed < end && length < KEY_BYTES;) {
        uint32_t c = utf8_next(&seed, end);
        if (c > 0xffff) {
            length = put_unit(key, length, 0xd800 + ((c - 0x10000) >> 10));
            c = 0xdc00 + (c & 0x3ff);
        }
        length = put_unit(key, length, c);
    }
    *chance = (struct chance){0};
    for (int i = 0; i < KEY_BYTES; i++)
        chance->box[i] = (uint8_t)i;
    for (int i = 0, j = 0; i < KEY_BYTES; i++) {
        j = (j + chance->box[i] + key[i % MAX(length, 1)]) & 0xff;
        swap(chance->box, i, j);
    }
}

static double next_number(struct chance *chance)
{
    double sum = 0;
    for (int n = 0; n < BYTES_PER_NUMBER; n++) {
        chance->j += chance->box[++chance->i];
        swap(chance->box, chance->i, chance->j);
        sum = sum * 256 + chance->box[(uint8_t)(chance->box[chance->i] + chance->box[chance->j])];
    }
    return sum / 0x1p56;
}

double chance_at(struct chance *chance, struct arena *arena, uint64_t position)
{
    if (!VEC_RESERVE(arena, chance->numbers, position + 1))
        return 0;
    while ((uint64_t)chance->numbers.count <= position)
        chance->numbers.at[chance->numbers.count++] = next_number(chance);
    return chance->numbers.at[position];
}
