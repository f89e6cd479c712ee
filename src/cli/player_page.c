#include "cli/player_page.h"

#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool append_file(const char *path, struct text *out)
{
    char block[1 << 14];
    FILE *file = path ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    for (size_t length = 1; length;) {
        length = fread(block, 1, sizeof block, file);
        text_add(out, block, length);
    }
    out->failed |= ferror(file) != 0;
    fclose(file);
    return true;
}

bool read_player_page(struct text *out)
{
    struct text beside = {0};
    char *program = realpath("/proc/self/exe", NULL);
    if (program)
        text_printf(&beside, "%.*s/build/player.html", (int)(strrchr(program, '/') - program),
                    program);
    bool is_found = append_file(beside.bytes, out) || append_file(DATA_FOLDER "/player.html", out);
    if (!is_found)
        text_put(out,
                 "Exporting needs the player, which is pzs compiled to WebAssembly. To make it, "
                 "run scripts/build-web once in the source of pzs");
    text_release(&beside);
    free(program);
    return is_found;
}
