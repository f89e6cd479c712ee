/* The program that scripts/test-arm64 builds for another processor. For each level of each game it
 * prints the length and the states of breadth-first search on the lane machine, and fails unless
 * the plane machine, and two threads, find the same length. */
#include "pzs.h"

#include <stdio.h>
#include <stdlib.h>
#include <utf8proc.h>

enum { MOST_BYTES = 1 << 16 };

/* There is no utf8proc for that processor here. The games are ASCII, and need only these of it. */
utf8proc_int32_t utf8proc_tolower(utf8proc_int32_t c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

utf8proc_ssize_t utf8proc_encode_char(utf8proc_int32_t codepoint, utf8proc_uint8_t *dst)
{
    *dst = (utf8proc_uint8_t)codepoint;
    return 1;
}

static pzs_solution solve(const pzs_game *game, int level, pzs_kernel kernel, int threads)
{
    /* A store maps addresses up to the memory limit, and qemu is slow to map gigabytes. */
    pzs_solve_options options = {
        .algorithm = PZS_BFS, .kernel = kernel, .threads = threads, .memory_limit = 1 << 25};
    pzs_solution *found;
    if (pzs_solve(game, level, "0", &options, &found) != PZS_OK)
        exit(2);
    pzs_solution figures = {.length = found->length, .states = found->states};
    pzs_solution_free(found);
    return figures;
}

int main(int argc, char **argv)
{
    static char source[MOST_BYTES];
    for (int i = 1; i < argc; i++) {
        FILE *file = fopen(argv[i], "rb");
        pzs_game *game;
        if (!file || pzs_compile(source, fread(source, 1, sizeof source, file), NULL, &game))
            return 2;
        fclose(file);
        for (int level = 1; level <= pzs_game_level_count(game); level++) {
            pzs_solution found = solve(game, level, PZS_KERNEL_AUTO, 1);
            printf("\"length\":%d\n\"states\":%llu\n", found.length,
                   (unsigned long long)found.states);
            if (solve(game, level, PZS_KERNEL_SINGLE, 1).length != found.length ||
                solve(game, level, PZS_KERNEL_AUTO, 2).length != found.length)
                return 1;
        }
        pzs_game_free(game);
    }
    return 0;
}
