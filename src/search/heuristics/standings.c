#include "search/heuristics/standings.h"

enum { ROW_BITS = 13, SCORES = 30 };

/* One cache line. Scores beyond the last count as the last. */
struct row {
    int32_t least;
    uint16_t counts[SCORES]; /* Of the states with no higher score; counts[0] is 0 only if empty. */
};

bool standings_prepare(struct standings *standings, struct space *space)
{
    return standings->rows.at ||
           region_grow(&standings->rows, &space->limits->memory, sizeof(struct row) << ROW_BITS);
}

void standings_release(struct standings *standings, struct space *space)
{
    region_release(&standings->rows, &space->limits->memory);
}

int take_standing(struct standings *standings, word group, int score)
{
    struct row *row = (struct row *)standings->rows.at + (hash_mix(group) >> (64 - ROW_BITS));
    if (!row->counts[0] || score < row->least) {
        int shift = row->counts[0] ? row->least - score : SCORES;
        uint16_t all = row->counts[SCORES - 1];
        for (int i = SCORES - 1; i >= 0; i--)
            row->counts[i] = i >= shift ? row->counts[i - shift] : 0;
        row->counts[SCORES - 1] = all;
        row->least = score;
    }
    int at = MIN(score - row->least, SCORES - 1);
    int standing = row->counts[at];
    for (int i = 0; i < SCORES; i++)
        row->counts[i] += (i >= at) & (row->counts[i] != UINT16_MAX);
    return standing;
}
