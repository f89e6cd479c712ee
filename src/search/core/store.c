#include "search/core/store.h"

#include <string.h>

enum {
    FIRST_BITS = 13,
    HEAP_BYTES = sizeof(uint32_t) << FIRST_BITS,
    QUADRUPLE_BELOW_BITS = 17,
    CACHED_BITS = 17,
    PREFETCH_RUN = 32,
    SLOTS_AHEAD = 24,
    STATES_AHEAD = 8
};

typedef _Atomic uint32_t slot;

void store_init(struct store *store, struct allowance *memory)
{
    *store = (struct store){.memory = memory};
}

static void release_array(struct store *store, struct region *array)
{
    if (!array->mapping)
        memory_free(array->at);
    region_release(array, store->memory);
}

/* Whether the array is on the heap and has that many bytes, which are not cleared. */
static bool grow_on_heap(struct store *store, struct region *array, size_t bytes)
{
    if (!store->starts_on_heap || array->mapping || bytes > HEAP_BYTES)
        return false;
    if (!array->at && (array->at = memory_resize(NULL, HEAP_BYTES)))
        array->capacity = HEAP_BYTES;
    return array->at && region_grow(array, store->memory, bytes);
}

static bool grow_array(struct store *store, struct region *array, size_t bytes)
{
    if (grow_on_heap(store, array, bytes))
        return true;
    if (array->mapping || !array->at)
        return region_grow(array, store->memory, bytes);
    struct region mapped = {0};
    bool has_moved = region_grow(&mapped, store->memory, bytes);
    if (has_moved)
        memcpy(mapped.at, array->at, array->bytes);
    release_array(store, has_moved ? array : &mapped);
    *array = has_moved ? mapped : *array;
    return has_moved;
}

void store_release(struct store *store)
{
    if (!store->memory)
        return;
    release_array(store, &store->states);
    release_array(store, &store->links);
    release_array(store, &store->slots);
    store_init(store, store->memory);
}

ALWAYS_INLINE slot *home_slot(const struct store *store, word hash)
{
    return (slot *)store->slots.at + (hash >> (64 - store->bits));
}

ALWAYS_INLINE slot *next_slot(const struct store *store, slot *at)
{
    slot *first = store->slots.at;
    return first + ((size_t)(at - first + 1) & (((size_t)1 << store->bits) - 1));
}

ALWAYS_INLINE uint32_t tag_of(const struct store *store, word hash)
{
    return (uint32_t)(hash >> 32) << store->bits;
}

/* The slot that holds the state, or else the empty one where it belongs. */
ALWAYS_INLINE slot *probe(const struct store *store, const word *state, int stride, word hash,
                          int words, uint32_t *entry)
{
    uint32_t tag = tag_of(store, hash);
    for (slot *at = home_slot(store, hash);; at = next_slot(store, at)) {
        if (!(*entry = atomic_load_explicit(at, memory_order_acquire)))
            return at;
        if ((*entry ^ tag) >> store->bits)
            continue;
        const word *stored =
            (const word *)store->states.at + (size_t)((*entry ^ tag) - 1) * (size_t)words;
        word differs = 0;
        for (int i = 0; i < words; i++)
            differs |= i < store->loose_words ? 0 : stored[i] ^ state[(ptrdiff_t)i * stride];
        if (!differs)
            return at;
    }
}

ALWAYS_INLINE node add(struct store *store, const word *state, int stride, word hash, node parent,
                       int words)
{
    uint32_t entry;
    slot *at = probe(store, state, stride, hash, words, &entry);
    if (entry)
        return (entry ^ tag_of(store, hash)) - 1;
    node index = store->count++;
    word *stored = (word *)store->states.at + (size_t)index * (size_t)words;
    for (int i = 0; i < words; i++)
        stored[i] = state[(ptrdiff_t)i * stride];
    *store_link(store, index) = parent;
    atomic_store_explicit(at, tag_of(store, hash) | (index + 1), memory_order_release);
    return index;
}

node store_add(struct store *store, const word *state, int stride, word hash, node parent)
{
    return add(store, state, stride, hash, parent, store->words);
}

node store_find(const struct store *store, const word *state, int stride, word hash)
{
    uint32_t entry;
    probe(store, state, stride, hash, store->words, &entry);
    return entry ? (entry ^ tag_of(store, hash)) - 1 : NO_NODE;
}

void store_gather(const struct store *store, const node *nodes, int count, word *jobs)
{
    enum { RUN = 8 }; /* Jobs in a cache line. A job's words all fall in one set of the cache. */
    size_t words = (size_t)store->words;
    for (int first = 0; first < count; first += RUN) {
        const word *states[RUN];
        int run = MIN(RUN, count - first);
        for (int i = 0; i < run; i++)
            states[i] = store_state(store, nodes[first + i]);
        for (size_t w = 0; w < words; w++)
            for (int i = 0; i < run; i++)
                jobs[w * BATCH_JOBS + (size_t)(first + i)] = states[i][w];
    }
}

/* Starts the loads for later jobs: the slot of one far ahead, and the state that the slot of a
 * nearer one points to. More at once than the processor can track would be dropped. */
ALWAYS_INLINE void look_ahead(const struct store *store, const word *hashes, int words)
{
    __builtin_prefetch(home_slot(store, hashes[SLOTS_AHEAD]));
    if (store->bits <= CACHED_BITS)
        return;
    uint32_t number =
        atomic_load_explicit(home_slot(store, hashes[STATES_AHEAD]), memory_order_relaxed) ^
        tag_of(store, hashes[STATES_AHEAD]);
    number &= -(uint32_t) !(number >> store->bits);
    __builtin_prefetch((const word *)store->states.at +
                       (size_t)(number - (number > 0)) * (size_t)words);
}

ALWAYS_INLINE void add_batch(struct store *store, const struct batch *batch, const node *parents,
                             bool is_shared, node *first, node *end, node *nodes, int words)
{
    uint16_t jobs[BATCH_JOBS];
    word hashes[BATCH_JOBS + SLOTS_AHEAD];
    int count = 0;
    for (int job = 0; job < batch->count; job++) {
        jobs[count] = (uint16_t)job;
        hashes[count] = batch->hashes[job];
        count += batch->hashes[job] != 0;
    }
    bits_zero(hashes + count, SLOTS_AHEAD);
    for (int i = 0; i < SLOTS_AHEAD; i++)
        __builtin_prefetch(home_slot(store, hashes[i]));
    if (is_shared) { /* Most results are known already, and finding that out needs no lock. */
        int unknown = 0;
        for (int i = 0; i < count; i++) {
            uint32_t entry;
            look_ahead(store, hashes + i, words);
            probe(store, batch->to + jobs[i], BATCH_JOBS, hashes[i], words, &entry);
            jobs[unknown] = jobs[i];
            hashes[unknown] = hashes[i];
            unknown += !entry;
        }
        count = unknown;
        spin_lock(&store->is_locked);
    }
    *first = store->count;
    for (int i = 0; i < count; i++) {
        if (!is_shared)
            look_ahead(store, hashes + i, words);
        node index =
            add(store, batch->to + jobs[i], BATCH_JOBS, hashes[i], parents[jobs[i]], words);
        if (nodes)
            nodes[jobs[i]] = index;
    }
    *end = store->count;
    if (is_shared)
        spin_unlock(&store->is_locked);
}

void store_add_batch(struct store *store, const struct batch *batch, const node *parents,
                     bool is_shared, node *first, node *end)
{
    switch (store->words) {
    case 1:
        add_batch(store, batch, parents, is_shared, first, end, NULL, 1);
        break;
    case 2:
        add_batch(store, batch, parents, is_shared, first, end, NULL, 2);
        break;
    case 3:
        add_batch(store, batch, parents, is_shared, first, end, NULL, 3);
        break;
    case 4:
        add_batch(store, batch, parents, is_shared, first, end, NULL, 4);
        break;
    default:
        add_batch(store, batch, parents, is_shared, first, end, NULL, store->words);
    }
}

void store_add_jobs(struct store *store, const struct batch *batch, const node *parents,
                    node *nodes)
{
    node first, end;
    add_batch(store, batch, parents, false, &first, &end, nodes, store->words);
}

struct rehash {
    struct store *store;
    int members;
};

static bool claim(slot *at, uint32_t entry, bool is_shared)
{
    uint32_t empty = 0;
    if (atomic_load_explicit(at, memory_order_relaxed))
        return false;
    if (is_shared)
        return atomic_compare_exchange_strong(at, &empty, entry);
    atomic_store_explicit(at, entry, memory_order_relaxed);
    return true;
}

static void rehash_share(void *context, int member)
{
    const struct rehash *rehash = context;
    struct store *store = rehash->store;
    node first = (node)((uint64_t)store->count * (uint64_t)member / (uint64_t)rehash->members);
    node end = (node)((uint64_t)store->count * (uint64_t)(member + 1) / (uint64_t)rehash->members);
    for (word hashes[PREFETCH_RUN]; first < end; first += PREFETCH_RUN) {
        node count = MIN(PREFETCH_RUN, end - first);
        for (node i = 0; i < count; i++) {
            hashes[i] =
                state_hash(store_state(store, first + i), store->loose_words, store->words, 1);
            __builtin_prefetch(home_slot(store, hashes[i]), 1);
        }
        for (node i = 0; i < count; i++)
            for (slot *at = home_slot(store, hashes[i]);
                 !claim(at, tag_of(store, hashes[i]) | (first + i + 1), rehash->members > 1);)
                at = next_slot(store, at);
    }
}

/* The old table goes first: the states themselves are enough to fill the new one. */
static bool reserve_slots(struct store *store, size_t wanted, struct thread_pool *thread_pool)
{
    int bits = MAX(store->bits, FIRST_BITS);
    while (bits < QUADRUPLE_BELOW_BITS && wanted > ((size_t)3 << bits) / 4)
        bits += 2;
    while (wanted > ((size_t)3 << bits) / 4)
        bits++;
    if (bits == store->bits)
        return true;
    size_t bytes = sizeof(slot) << bits;
    if (bytes - store->slots.bytes > store->memory->limit - store->memory->used)
        return wanted < ((size_t)9 << store->bits) / 10; /* Slower, but it uses what is left. */
    release_array(store, &store->slots);
    store->bits = 0;
    if (grow_on_heap(store, &store->slots, bytes))
        memset(store->slots.at, 0, bytes);
    else if (!region_fill(&store->slots, store->memory, bytes))
        return false;
    store->bits = bits;
    struct rehash rehash = {store, thread_pool && bits > CACHED_BITS ? thread_pool->size : 1};
    if (rehash.members > 1)
        thread_pool_run(thread_pool, rehash_share, &rehash);
    else
        rehash_share(&rehash, 0);
    return true;
}

static void widen(struct store *store, int words)
{
    word *states = store->states.at;
    for (size_t index = store->count; index-- > 0;) {
        word *to = states + index * (size_t)words;
        const word *from = states + index * (size_t)store->words;
        for (int i = words - 1; i >= 0; i--)
            to[i] = i < store->words ? from[i] : 0;
    }
    store->words = words;
}

bool store_reserve(struct store *store, int words, size_t more, struct thread_pool *thread_pool)
{
    size_t wanted = MAX(store->count + more, store->room);
    words = MAX(words, store->words);
    if (wanted >= NO_NODE ||
        !grow_array(store, &store->states, wanted * (size_t)words * sizeof(word)) ||
        !grow_array(store, &store->links, wanted * sizeof(uint32_t)))
        return false;
    if (words > store->words)
        widen(store, words);
    store->room = (node)wanted;
    return reserve_slots(store, wanted, thread_pool);
}
