/* What the page needs to know when it starts. */
#include "studio/assets.h"
#include "studio/routes.h"

#include <string.h>

void route_about(struct request *request)
{
    static const char folder[] = "examples/";
    struct text *out = &request->reply;
    json_string(out, "version", pzs_version());
    json_string(out, "path", request->studio->options.path);
    json_open(out, "examples", '[');
    for (const char *asset = next_asset(NULL); asset; asset = next_asset(asset))
        if (strncmp(asset, folder, strlen(folder)) == 0)
            json_string(out, NULL, asset + strlen(folder));
    json_close(out, ']');
    describe_methods(out);
}
