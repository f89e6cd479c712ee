/* What a solution does, as against how it walks. */
#ifndef PZS_SEARCH_QUESTIONS_DEEDS_H
#define PZS_SEARCH_QUESTIONS_DEEDS_H

#include "engine/play.h"
#include "search/questions/budget.h"

/* In falling order of what they tell a designer. */
enum deed_kind {
    DEED_USES_RULE, /* One that sets the player against something else. */
    DEED_TAKES,     /* A piece leaves a cell where it was at the start. */
    DEED_PUTS,      /* A piece comes to a cell where it was not. */
};

struct deed {
    enum deed_kind kind;
    int subject; /* A rule's line, or an object. */
    int cell;
};

typedef VEC(struct deed) deed_vec;

/* What counts as a deed in one level. */
struct witness {
    const pzs_play *start;
    int_vec pieces, rule_lines;
};

/* False without memory. */
bool witness_init(struct witness *witness, struct arena *arena, const pzs_play *start);
/* Replays the moves, and lists their deeds by kind. The only failure is PZS_NO_MEMORY. */
pzs_status list_deeds(const struct witness *witness, struct arena *arena, const char *moves,
                      deed_vec *deeds, bool *wins);
bool has_deed(const deed_vec *deeds, struct deed deed);
/* As "never moves the crate at (3,2)". */
void describe_omission(const struct witness *witness, struct deed deed, struct text *out);

/* Searches for a solution that does none of these. "Unsolvable" holds for the game itself; any
 * solution must still be given to list_deeds. */
pzs_status solve_without(struct budget *budget, const pzs_play *start, const deed_vec *forbidden,
                         struct portion portion, pzs_solution **out);

#endif
