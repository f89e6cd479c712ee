/* mmap for base/region.c. A region asks for all the addresses that it may need, and counts on the
 * system to supply zeroed pages only as they are touched. Linear memory behaves so when it grows,
 * since the browser itself maps it that way. But it never shrinks, so the spans that are given back
 * are kept in a list and used again. They are all zero, because a region clears the part that it
 * used; clearing a whole span would touch every page of it. */
#include "base/memory.h"

#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

enum {
    PAGE_BYTES = 1 << 16,
    ALL_PAGES = 1 << 16,  /* 32-bit addresses. */
    HEAP_PAGES = 1 << 12, /* 256 MiB of them are left to malloc. */
    MAX_SPANS = 256,      /* A search has about a dozen regions. */
};

/* Unused pages, in the order of their addresses. No two spans touch. */
static struct span {
    size_t first, count;
} spans[MAX_SPANS];
static size_t span_count;

static size_t pages_for(size_t length)
{
    return length / PAGE_BYTES + (length % PAGE_BYTES != 0);
}

static void *page_address(size_t page)
{
    return (void *)(page * PAGE_BYTES); /* NOLINT(performance-no-int-to-ptr) */
}

static void remove_span(size_t index)
{
    memmove(spans + index, spans + index + 1, (--span_count - index) * sizeof *spans);
}

void *map_zeroed(size_t length)
{
    size_t count = pages_for(length), size = __builtin_wasm_memory_size(0);
    size_t fresh = ALL_PAGES - HEAP_PAGES - MIN(size, ALL_PAGES - HEAP_PAGES), spare = fresh;
    FOR_EACH_IN (span, spans, 0, span_count)
        spare += span->count;
    /* A region that is refused asks for half as much, so this leaves some for the next. */
    if (count > spare / 2)
        return NULL;
    for (size_t i = 0; i < span_count; i++) {
        if (spans[i].count < count)
            continue;
        size_t first = spans[i].first;
        spans[i] = (struct span){first + count, spans[i].count - count};
        if (!spans[i].count)
            remove_span(i);
        return page_address(first);
    }
    size_t first = count <= fresh ? __builtin_wasm_memory_grow(0, count) : SIZE_MAX;
    return first == SIZE_MAX ? NULL : page_address(first);
}

void unmap_zeroed(void *mapping, size_t length)
{
    struct span freed = {(size_t)mapping / PAGE_BYTES, pages_for(length)};
    size_t at = 0;
    while (at < span_count && spans[at].first < freed.first)
        at++;
    if (at < span_count && freed.first + freed.count == spans[at].first) {
        freed.count += spans[at].count;
        remove_span(at);
    }
    if (at && spans[at - 1].first + spans[at - 1].count == freed.first) {
        spans[at - 1].count += freed.count;
    } else if (span_count < MAX_SPANS) {
        memmove(spans + at + 1, spans + at, (span_count++ - at) * sizeof *spans);
        spans[at] = freed;
    }
}
