/* What `solve` has to say of one level, and the forms in which it says it. */
#ifndef PZS_CLI_ANSWER_H
#define PZS_CLI_ANSWER_H

#include "base/text.h"
#include "cli/solutions.h"

#include <stdio.h>

/* How a saved solution has fared. */
enum check { CHECK_NONE, CHECK_HOLDS, CHECK_SHORTER, CHECK_BROKEN, CHECK_NEW };

struct answer {
    const char *file;
    const pzs_game *game;
    int level;
    pzs_solution result; /* A copy, or made up from a replay. */
    enum check check;
    const struct saved_solution *saved;
    bool wants_shortest;
    const char *from; /* The moves that were played first, or NULL. */
    bool until_checkpoint;
    int solutions;   /* That were asked for, or 0. */
    bool has_failed; /* The search could not be made. */
};

const char *verdict_name(pzs_verdict verdict);
/* "19 moves, the shortest", "between 15 and 19 moves", "none within 11 moves: ..." */
void describe_result(const pzs_solution *result, bool wants_shortest, struct text *out);
/* Gives the result these moves, which are known to win, unless it has as few of its own. */
void adopt_moves(pzs_solution *result, const char *moves);
void json_result(struct text *out, const pzs_solution *result); /* Fields of an open object. */

void describe_answer(const struct answer *answer, struct text *out); /* The table's notes. */
void print_answer_heading(bool verifies);
void print_answer_row(const struct answer *answer);
void json_answer(struct text *out, const struct answer *answer); /* Fields of an open object. */
int answer_exit_status(const struct answer *answer);

#endif
