#include "studio/assets.h"

#include "base/memory.h"

#include <string.h>

/* With no pointers in it, the loader has nothing to do for it. */
extern const char embedded_files[];

const char *asset_text(const char *asset)
{
    return asset + strlen(asset) + 1;
}

const char *next_asset(const char *previous)
{
    const char *asset = previous ? asset_text(asset_text(previous)) : embedded_files;
    return *asset ? asset : NULL;
}

const char *find_asset(const char *name)
{
    const char *asset = next_asset(NULL);
    while (asset && strcmp(asset, name) != 0)
        asset = next_asset(asset);
    return asset;
}

const char *asset_type(const char *asset)
{
    static const struct {
        const char *ending, *type;
    } types[] = {{".html", "text/html; charset=utf-8"},
                 {".css", "text/css; charset=utf-8"},
                 {".js", "text/javascript; charset=utf-8"},
                 {".svg", "image/svg+xml"}};
    const char *ending = strrchr(asset, '.');
    for (int i = 0; ending && i < COUNT_OF(types); i++)
        if (strcmp(ending, types[i].ending) == 0)
            return types[i].type;
    return "text/plain; charset=utf-8";
}
