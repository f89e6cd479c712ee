/* Runs a search on the fastest space that turns out to be exact for the level.
 *
 * Slicing and the lane machine both watch for the rare cases that they cannot follow, and mark the
 * space as inexact. The search then starts over: first with nothing sliced away, and at last on
 * the plane machine, which follows every case. */
#ifndef PZS_SEARCH_CORE_FALLBACK_H
#define PZS_SEARCH_CORE_FALLBACK_H

#include "search/core/space.h"

struct level_start {
    struct machine *machine; /* Its program has nothing sliced away. */
    const word *state;       /* The machine's, where the search starts. */
    const char *seed;
};

/* Plays moves from the start, up to the first win, and sets *made to their number. No limit stops
 * it. The only failure is PZS_NO_MEMORY. */
pzs_status replay_from_start(const struct level_start *start, const struct text *moves,
                             size_t *made, bool *wins);

/* Searches the space if it is usable. Clears *is_sound if a solution fails its replay. */
typedef pzs_status space_search(void *context, struct space *space, bool *is_sound);

static inline bool space_is_usable(const struct space *space)
{
    return space->status == PZS_OK && !space->is_inexact && !space->limits->stop;
}

/* Whether what a search saw in the space really happens in the game. */
static inline bool space_is_exact(const struct space *space)
{
    return !space->is_inexact && space->status != PZS_MOVE_TOO_LONG;
}

/* `sliced` may be NULL. `options` are those of the limits; their kernel may be changed. */
pzs_status search_with_fallback(struct limits *limits, pzs_solve_options *options,
                                const struct level_start *start, const struct program *sliced,
                                space_search *search, void *context);

#endif
