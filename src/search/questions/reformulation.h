/* A copy of a game with more rules, which asks the solver a different question about a position.
 * The copy is an ordinary game, so every algorithm and every proof applies to it as it stands. Its
 * new rules tell cells apart by markers: objects of its own, each on a layer of its own. */
#ifndef PZS_SEARCH_QUESTIONS_REFORMULATION_H
#define PZS_SEARCH_QUESTIONS_REFORMULATION_H

#include "engine/play.h"
#include "search/questions/budget.h"

struct reformulation {
    pzs_game game; /* Its arena remembers a failure. */
    const pzs_play *source;
    pzs_board *board; /* The level as it is drawn, and the markers. */
    int first_marker;
};

/* Called for each rule of the game just before it is copied. It may change it, or add others. */
typedef void rule_editor(struct reformulation *copy, const struct group *group, struct rule *rule,
                         void *context);

/* The markers start with no cells. False without memory; release it either way. */
bool reformulation_init(struct reformulation *copy, const pzs_play *source, int markers);
void reformulation_release(struct reformulation *copy);
void copy_rules(struct reformulation *copy, rule_editor *edit, void *context);

/* A new rule is begun, given its parts, and added, with no other rule begun meanwhile. */

/* One that matches where `model` does, but writes and commands nothing. NULL for one with no parts.
 * The model must have fewer than MAX_RULE_PARTS. */
struct rule begin_rule(struct reformulation *copy, const struct rule *model);
/* A part of one cell, which puts the marker `written` there unless that is -1. */
void add_part(struct reformulation *copy, struct rule *rule, const struct op *tests, int count,
              int written);
void give_command(struct rule *rule, enum command command);
void take_command(struct rule *rule, enum command command);
void add_rule(struct reformulation *copy, struct rule rule);      /* To the group being copied. */
void add_last_rule(struct reformulation *copy, struct rule rule); /* After all the late rules. */

/* Searches the copy from the source's position. */
pzs_status solve_reformulation(struct reformulation *copy, struct budget *budget,
                               struct portion portion, pzs_solution **out);

#endif
