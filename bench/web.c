/* The search of 'bench/bench --kernel portable', as a WebAssembly module for bench/web.js. It has
 * the interface of the studio's, but a request is a limit on states and a game. The reply is the
 * million turns a second on the game's last level, and the signature of all searches so far. */
#include "base/hash.h"
#include "base/memory.h"
#include "pzs.h"
#include "studio/wasm/entry.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *allocate(size_t length)
{
    return memory_new(length, 1);
}

void serve(char *bytes, size_t length, unsigned search_mebibytes)
{
    static uint64_t signature;
    size_t start = strlen(bytes) + 1;
    pzs_solve_options *options = pzs_solve_options_new();
    pzs_solution *solution = NULL;
    pzs_game *game = NULL;
    if (options && pzs_compile(bytes + start, length - start - 1, NULL, &game) == PZS_OK) {
        options->algorithm = PZS_BFS;
        options->threads = 1;
        options->max_states = strtoull(bytes, NULL, 10);
        options->memory_limit = (uint64_t)search_mebibytes << 20;
        pzs_solve(game, pzs_game_level_count(game), NULL, options, &solution);
    }
    if (solution) {
        char line[64];
        signature = hash_step(hash_step(signature, solution->states), solution->stored);
        snprintf(line, sizeof line, "%.3f %016" PRIx64,
                 (double)solution->turns / solution->seconds / 1e6, signature);
        page_reply(0, line, strlen(line));
    }
    pzs_solution_free(solution);
    pzs_game_free(game);
    pzs_solve_options_free(options);
    memory_free(bytes);
}
