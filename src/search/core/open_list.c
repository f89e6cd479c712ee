#include "search/core/open_list.h"

enum { BUCKET_WORDS = KEY_COUNT * sizeof(struct bucket) / sizeof(uint32_t), CHUNKS_AT_ONCE = 64 };

void queue_init(struct queue *queue, struct allowance *memory)
{
    *queue = (struct queue){.memory = memory, .used = BUCKET_WORDS};
}

void queue_release(struct queue *queue)
{
    if (queue->memory)
        region_release(&queue->pool, queue->memory);
}

uint32_t queue_take_chunk(struct queue *queue)
{
    uint32_t chunk = queue->free_chunks;
    if (chunk) {
        queue->free_chunks = ((uint32_t *)queue->pool.at)[chunk];
        return chunk;
    }
    size_t words = (size_t)queue->used + (size_t)CHUNKS_AT_ONCE * CHUNK_WORDS;
    if (queue->used * sizeof(uint32_t) >= queue->pool.bytes &&
        (words > UINT32_MAX || !region_grow(&queue->pool, queue->memory, words * sizeof(uint32_t))))
        return 0;
    queue->used += CHUNK_WORDS;
    return queue->used - CHUNK_WORDS;
}

static node pop_bucket(struct queue *queue, int key)
{
    uint32_t *pool = queue->pool.at;
    struct bucket *bucket = (struct bucket *)queue->pool.at + key;
    uint32_t chunk = bucket->head / CHUNK_WORDS * CHUNK_WORDS;
    node item = pool[bucket->head++];
    if (bucket->head == bucket->tail)
        bit_clear(queue->filled, key);
    else if ((bucket->head + 1) % CHUNK_WORDS == 0)
        bucket->head = pool[bucket->head];
    else
        return item;
    pool[chunk] = queue->free_chunks;
    queue->free_chunks = chunk;
    return item;
}

node queue_pop(struct queue *queue)
{
    for (; queue->lowest_word < COUNT_OF(queue->filled); queue->lowest_word++)
        if (queue->filled[queue->lowest_word])
            return pop_bucket(queue, queue->lowest_word * 64 +
                                         lowest_bit(queue->filled[queue->lowest_word]));
    return NO_NODE;
}
