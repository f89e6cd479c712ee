/* The library's one allocation path, arenas, and growable vectors. */
#ifndef PZS_BASE_MEMORY_H
#define PZS_BASE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* As calloc, realloc and free. */
void *memory_new(size_t count, size_t size);
void *memory_resize(void *old, size_t size);
void memory_free(void *memory);

/* Zeroed memory that is released all at once. A failure is remembered, so a pass may go on with
 * what it has and let its caller test `failed` once. A zeroed arena is ready for use. */
struct arena {
    struct arena_block *blocks;
    char *next, *end;
    size_t bytes;
    bool failed;
};

void *arena_alloc(struct arena *arena, size_t count, size_t size);
void *arena_copy(struct arena *arena, const void *items, size_t count, size_t size);
char *arena_string(struct arena *arena, const char *text, size_t length);
void arena_release(struct arena *arena);

#define ARENA_NEW(arena, type, count) ((type *)arena_alloc(arena, (size_t)(count), sizeof(type)))

#define VEC(type)  \
    struct {       \
        type *at;  \
        int count; \
        int room;  \
    }

typedef VEC(int) int_vec;

/* `items` is the address of a vector's `at`. */
bool vec_grow(struct arena *arena, void *items, int *room, size_t wanted, size_t size);

#define VEC_RESERVE(arena, vec, wanted)        \
    ((size_t)(wanted) <= (size_t)(vec).room || \
     vec_grow(arena, &(vec).at, &(vec).room, (size_t)(wanted), sizeof *(vec).at))

/* Drops the item, and marks the arena, when memory runs out. */
#define VEC_PUSH(arena, vec, ...)                       \
    do {                                                \
        if (VEC_RESERVE(arena, vec, (vec).count + 1)) { \
            (vec).at[(vec).count] = (__VA_ARGS__);      \
            (vec).count++;                              \
        }                                               \
    } while (0)

#define VEC_LAST(vec) ((vec).at[(vec).count - 1])

/* Visits `count` items from index `first`. The array may be NULL if there are none. */
#define FOR_EACH_IN(item, array, first, count)                                   \
    for (__typeof__((array) + 0) item = (count) != 0 ? (array) + (first) : NULL, \
                                 item##_end = (item) ? (item) + (count) : NULL;  \
         (item) != item##_end; (item)++)

#define FOR_EACH(item, vec) FOR_EACH_IN (item, (vec).at, 0, (vec).count)

#define VEC_APPEND(arena, vec, more) \
    FOR_EACH (appended, more)        \
    VEC_PUSH(arena, vec, *appended)

bool int_vec_has(const int_vec *vec, int value);

#endif
