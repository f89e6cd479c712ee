#include "studio/server/libraries.h"

#include <dlfcn.h>
#include <string.h>

struct library {
    const char *file, *package;
    void *handle;
};

static bool find(struct library *library, const char *name, void *function, struct text *why)
{
    if (!library->handle)
        library->handle = dlopen(library->file, RTLD_NOW | RTLD_LOCAL);
    void *address = library->handle ? dlsym(library->handle, name) : NULL;
    if (address)
        memcpy(function, &address, sizeof address);
    else
        text_printf(why, "the studio needs %s (Debian: %s): %s", library->file, library->package,
                    dlerror());
    return address;
}

bool open_libraries(struct libraries *libraries, struct text *why)
{
    struct library http = {"libmicrohttpd.so.12", "libmicrohttpd12", NULL};
#define FROM_HTTP(name) find(&http, #name, &libraries->name, why) &&
    return HTTP_FUNCTIONS(FROM_HTTP) true;
}
