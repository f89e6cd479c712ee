/* Anonymous mappings, which mapping.c makes in linear memory. */
#ifndef PZS_STUDIO_WASM_SYS_MMAN_H
#define PZS_STUDIO_WASM_SYS_MMAN_H

#include <stddef.h>

#define MAP_FAILED NULL
#define mmap(address, length, protection, flags, file, offset) map_zeroed(length)
#define munmap(mapping, length) unmap_zeroed(mapping, length)

void *map_zeroed(size_t length);
/* Unlike munmap, it needs the caller to clear what it wrote. */
void unmap_zeroed(void *mapping, size_t length);

#endif
