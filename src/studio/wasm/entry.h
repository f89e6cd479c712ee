/* What passes between a WebAssembly module and page/transport/engine.js. */
#ifndef PZS_STUDIO_WASM_ENTRY_H
#define PZS_STUDIO_WASM_ENTRY_H

#include <stdbool.h>
#include <stddef.h>

#define EXPORTED(name) __attribute__((export_name(#name)))
#define IMPORTED(name) __attribute__((import_module("page"), import_name(#name)))

/* A reply, or one line of a search's. */
IMPORTED(reply) void page_reply(unsigned status, const char *line, size_t length);
IMPORTED(is_abandoned) bool page_is_abandoned(void);

/* Room for a request, which serve() frees. NULL when out of memory. */
EXPORTED(allocate) char *allocate(size_t length);
/* `bytes` are the route's name, a zero, the JSON body and another zero. */
EXPORTED(serve) void serve(char *bytes, size_t length, unsigned search_mebibytes);

#endif
