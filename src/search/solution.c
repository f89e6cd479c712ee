#include "search/solution.h"

#include "base/memory.h"

#include <string.h>

struct owned_solution {
    pzs_solution solution;
    struct arena arena;
};

static const char *keep(struct arena *arena, const char *text)
{
    return arena_string(arena, text, text ? strlen(text) : 0);
}

static void keep_alternatives(struct owned_solution *owned)
{
    struct arena *arena = &owned->arena;
    int count = owned->solution.alternative_count;
    const pzs_alternative **pointers = ARENA_NEW(arena, const pzs_alternative *, count);
    pzs_alternative *copies = ARENA_NEW(arena, pzs_alternative, count);
    for (int i = 0; pointers && copies && i < count; i++) {
        copies[i] = *owned->solution.alternatives[i];
        copies[i].moves = keep(arena, copies[i].moves);
        copies[i].difference = keep(arena, copies[i].difference);
        pointers[i] = &copies[i];
    }
    owned->solution.alternatives = pointers;
}

pzs_status solution_new(const pzs_solution *fields, pzs_solution **out)
{
    struct owned_solution *owned = memory_new(1, sizeof *owned);
    if (!owned)
        return PZS_NO_MEMORY;
    owned->solution = *fields;
    owned->solution.moves = keep(&owned->arena, fields->moves);
    owned->solution.reason = keep(&owned->arena, fields->reason);
    owned->solution.endless_path = keep(&owned->arena, fields->endless_path);
    if (fields->alternative_count)
        keep_alternatives(owned);
    if (owned->arena.failed) {
        pzs_solution_free(&owned->solution);
        return PZS_NO_MEMORY;
    }
    *out = &owned->solution;
    return PZS_OK;
}

void pzs_solution_free(pzs_solution *solution)
{
    if (solution)
        arena_release(&((struct owned_solution *)solution)->arena);
    memory_free(solution);
}
