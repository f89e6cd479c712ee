/* Small changes that might make another game of this one. Most will not; explore.c finds out. */
#ifndef PZS_GENERATE_MECHANICS_IDEAS_H
#define PZS_GENERATE_MECHANICS_IDEAS_H

#include "generate/mechanics/vocabulary.h"

struct idea {
    const char *name, *description;
    const char *changes; /* Lines of a CHANGES file. */
};

struct ideas {
    const struct vocabulary *vocabulary;
    struct arena *arena;
    VEC(struct idea) all;
};

/* Known mechanics, put in terms of the game's players, movers, fixtures and goals. They work
 * however the game words its own rules. */
void add_mechanics(struct ideas *ideas);
enum rule_use { RULE_IRRELEVANT, RULE_IDLE, RULE_FIRED };
/* Changes to a word or two of the rules as they are written, for those that have the wanted use.
 * `uses` is by written rule. */
void add_rule_edits(struct ideas *ideas, const enum rule_use *uses, enum rule_use wanted);
void add_layer_edits(struct ideas *ideas);
void add_win_edits(struct ideas *ideas);

/* For those four. The name may be any text. */
void add_idea(struct ideas *ideas, const char *name, const char *description, const char *changes);
/* The line of a CHANGES file with this verb and statement. */
const char *change_line(const struct ideas *ideas, const char *verb,
                        const struct statement *statement);
const char *replacement(const struct ideas *ideas, const struct statement *statement,
                        const char *with);

#endif
