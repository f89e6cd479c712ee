/* A level's challenge: how much thinking its solution takes, whatever room lies around it. */
#ifndef PZS_ANALYZE_CHALLENGE_H
#define PZS_ANALYZE_CHALLENGE_H

#include "lang/board.h"

/* Enough to list all the shortest solutions of most levels that people make, in a tenth of a
 * second.
 */
enum { USUAL_SURVEY_STATES = 100000 };

enum { SIGNATURE_WORDS = 8 };

struct challenge {
    bool is_known; /* False if the time ran out, or the caller stopped it. */
    uint64_t points;
    /* A hashed set of the solution's macro moves, each by its place and direction. */
    word signature[SIGNATURE_WORDS];
};

struct challenge_query {
    const pzs_board *board;
    const char *seed;  /* NULL is "0". */
    const char *moves; /* A solution, and a shortest one if that is known. */
    /* For finding the other solutions of that length, anywhere on the board. With 0, only those
     * near the given one are looked for. */
    uint64_t survey_states;
    word *footprint; /* A plane that gets the cells which those solutions change; or NULL. */
};

/* Of the options, it heeds the limits on time and memory, and the callback. */
pzs_status find_challenge(const struct challenge_query *query, const pzs_solve_options *options,
                          struct challenge *out);

/* The share of their macro moves that two solutions have in common, from 0 to 1. */
double solution_overlap(const struct challenge *a, const struct challenge *b);

#endif
