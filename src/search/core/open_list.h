/* A priority queue of nodes with small keys: lowest key first, then oldest first. */
#ifndef PZS_SEARCH_CORE_OPEN_LIST_H
#define PZS_SEARCH_CORE_OPEN_LIST_H

#include "search/core/store.h"

enum { KEY_BITS = 14, KEY_COUNT = 1 << KEY_BITS, MAX_KEY = KEY_COUNT - 1, CHUNK_WORDS = 32 };

/* A bucket is a chain of chunks. The last word of a chunk names the next. Positions are indexes of
 * words in the pool; chunk 0 is never used. */
struct bucket {
    uint32_t head, tail;
};

struct queue {
    struct allowance *memory;
    struct region pool; /* The buckets come first. */
    uint32_t used, free_chunks;
    int lowest_word;
    word filled[KEY_COUNT / 64];
};

void queue_init(struct queue *queue, struct allowance *memory);
void queue_release(struct queue *queue);
/* 0 at the memory limit. */
uint32_t queue_take_chunk(struct queue *queue);
node queue_pop(struct queue *queue); /* NO_NODE if it is empty. */

/* False at the memory limit. */
static inline bool queue_push(struct queue *queue, int key, node item)
{
    key = MIN(key, MAX_KEY);
    bool is_empty = !bit_test(queue->filled, key);
    if (is_empty || (((struct bucket *)queue->pool.at)[key].tail + 1) % CHUNK_WORDS == 0) {
        uint32_t chunk = queue_take_chunk(queue);
        if (!chunk)
            return false;
        struct bucket *bucket = (struct bucket *)queue->pool.at + key;
        *(is_empty ? &bucket->head : (uint32_t *)queue->pool.at + bucket->tail) = chunk;
        bucket->tail = chunk;
        bit_set(queue->filled, key);
        queue->lowest_word = MIN(queue->lowest_word, key >> 6);
    }
    ((uint32_t *)queue->pool.at)[((struct bucket *)queue->pool.at)[key].tail++] = item;
    return true;
}

#endif
