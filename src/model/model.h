/* What a level's objects are for and how they behave, found from what the rules do.
 *
 * The facts come in two types. `struct proved_facts` holds in every state that play can reach, so
 * a proof may rest on it. `struct observed_facts` held in a sample of play, so it may only guide a
 * search whose result is replayed. Code that proves takes the first type and never the second.
 * docs/model.md explains each fact. */
#ifndef PZS_MODEL_MODEL_H
#define PZS_MODEL_MODEL_H

#include "model/observed.h"

struct model {
    struct arena arena;
    struct program *exact, *sliced;
    struct proved_facts proved;
    struct observed_facts observed; /* On the exact program, so decoration is observed too. */
};

/* Models a level that is drawn as this board, within a few milliseconds for most games. The result
 * depends on nothing else. False without memory; release it either way. A search, which has its
 * programs already, calls prove_facts and observe_facts itself. */
bool model_init(struct model *model, const pzs_board *board);
void model_release(struct model *model);

/* The best guess at an object's role: the proved one, unless play shows a piece to be derived from
 * others, part of the player, or never changed. */
enum object_role likely_role(const struct proved_facts *proved,
                             const struct observed_facts *observed, int object);

#endif
