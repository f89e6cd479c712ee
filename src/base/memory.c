/* An arena hands out zeroed memory from blocks, and frees it only all at once. So a vector that
 * grows leaves its old items behind, at no more than the cost of its present room, and a pointer
 * into them stays readable. A failure sets `failed`, which lets callers test once after many
 * allocations. */
#include "base/memory.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_BYTES = 32 * 1024,
    /* A result often has an arena for a few strings, and a run may hold thousands of results. */
    FIRST_SPARE_BYTES = 256,
    WORD_ALIGNMENT = 8,
    LINE_ALIGNMENT = 64, /* Arrays of vectors need it. */
};

struct arena_block {
    struct arena_block *previous;
};

void *memory_new(size_t count, size_t size)
{
    return calloc(MAX(count, 1), MAX(size, 1));
}

void *memory_resize(void *old, size_t size)
{
    return realloc(old, MAX(size, 1));
}

void memory_free(void *memory)
{
    free(memory);
}

static size_t padding(const char *address, size_t alignment)
{
    return -(uintptr_t)address & (alignment - 1);
}

static char *add_block(struct arena *arena, size_t bytes)
{
    struct arena_block *block = memory_new(1, sizeof *block + LINE_ALIGNMENT + bytes);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    block->previous = arena->blocks;
    arena->blocks = block;
    arena->bytes += bytes;
    char *start = (char *)(block + 1);
    return start + padding(start, LINE_ALIGNMENT);
}

void *arena_alloc(struct arena *arena, size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2) {
        arena->failed = true;
        return NULL;
    }
    bytes = MAX(bytes, 1);
#ifdef __SANITIZE_ADDRESS__
    const size_t own_block_from = 0; /* So that the sanitizer sees every overrun. */
#else
    const size_t own_block_from = BLOCK_BYTES / 4;
#endif
    if (bytes > own_block_from)
        return add_block(arena, bytes);
    size_t skip = padding(arena->next, size % LINE_ALIGNMENT ? WORD_ALIGNMENT : LINE_ALIGNMENT);
    if (!arena->next || skip + bytes > (size_t)(arena->end - arena->next)) {
        size_t block_bytes = arena->next ? BLOCK_BYTES : bytes + FIRST_SPARE_BYTES;
        char *start = add_block(arena, block_bytes);
        if (!start)
            return NULL;
        arena->next = start;
        arena->end = start + block_bytes;
        skip = 0;
    }
    char *result = arena->next + skip;
    arena->next = result + bytes;
    return result;
}

void *arena_copy(struct arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = arena_alloc(arena, count, size);
    if (copy && count)
        memcpy(copy, items, count * size);
    return copy;
}

char *arena_string(struct arena *arena, const char *text, size_t length)
{
    char *copy = arena_alloc(arena, length + 1, 1);
    if (copy && length)
        memcpy(copy, text, length);
    return copy;
}

void arena_release(struct arena *arena)
{
    while (arena->blocks) {
        struct arena_block *previous = arena->blocks->previous;
        memory_free(arena->blocks);
        arena->blocks = previous;
    }
    *arena = (struct arena){0};
}

bool vec_grow(struct arena *arena, void *items, int *room, size_t wanted, size_t size)
{
    if (wanted > INT_MAX / 2) {
        arena->failed = true;
        return false;
    }
    size_t new_room = MAX(wanted, MAX(4, 2 * (size_t)*room));
    void *old, *grown = arena_alloc(arena, new_room, size);
    if (!grown)
        return false;
    memcpy(&old, items, sizeof old);
    if (old)
        memcpy(grown, old, (size_t)*room * size);
    memcpy(items, &grown, sizeof grown);
    *room = (int)new_room;
    return true;
}

bool int_vec_has(const int_vec *vec, int value)
{
    for (int i = 0; i < vec->count; i++)
        if (vec->at[i] == value)
            return true;
    return false;
}
