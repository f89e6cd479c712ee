/* Chooses and combines searches, and says what they have shown. */
#ifndef PZS_SEARCH_STRATEGY_H
#define PZS_SEARCH_STRATEGY_H

#include "search/core/fallback.h"

struct finding {
    pzs_verdict verdict;
    const char *algorithm;
    struct text moves, reason, endless_path;
    uint64_t endless_count;
};

/* `heat` is as for pzs_play_solve. */
void run_strategy(struct space *space, const struct level_start *start, struct finding *finding,
                  uint64_t *heat);
void finding_release(struct finding *finding);

#endif
