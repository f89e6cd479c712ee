/* Learns which moves only walk, so that the engine need not make them again in every world.
 *
 * A place is one placing of the avatar, and an edge is a place with an input. For each edge the
 * model keeps a few cases: where the avatar went, and which atoms of the world were the same each
 * time. A case predicts only for a world that agrees on all those atoms. If what the walk needs is
 * a conjunction, as rules mostly make it, that is never wrong (Stern and Juba's safe action models,
 * IJCAI 2017). To learn faster, it first supposes that only cells near the avatar matter, and
 * widens that reach when the engine contradicts it.
 *
 * All of this is observed and not proved, so a search on it must replay what it finds. */
#ifndef PZS_SEARCH_MACROS_WALK_MODEL_H
#define PZS_SEARCH_MACROS_WALK_MODEL_H

#include "search/core/grow.h"

enum {
    MAX_PLACES = 1 << 14,
    NO_PLACE = UINT16_MAX,
};

enum reach { REACH_NEAR, REACH_LINES, REACH_ALL };

/* Of cells; it is empty if left > right. */
struct box {
    int16_t left, top, right, bottom;
};

struct walk_case {
    uint32_t next; /* Of the same edge; case 0 is never used. */
    uint32_t uses;
    int known_atoms; /* Later atoms are not yet in `cares`. */
    uint16_t to;
    struct box near;
};

struct edge {
    uint32_t first_case; /* Those in which the avatar stays put come last. */
    uint16_t lead; /* Where its cases go, if not nowhere; NO_PLACE if they go to several places. */
    bool is_erratic; /* It was mispredicted, so it is left to the engine. */
};

struct walk_model {
    struct arena arena;
    struct space *space;
    const word *objects; /* The avatar's, as find_avatar gives them. */
    int words, atom_count, input_count;
    word *avatar, *flips; /* Its atoms, and the atoms that are set in the origin. */
    word *scratch;
    VEC(struct box) atom_cells, place_cells;
    struct store places; /* States with no atom of the world. */
    VEC(struct edge) edges;
    struct region cases, patterns; /* A pattern is a case's world, then the atoms it cares for. */
    node most_places;
    uint32_t case_count;
    enum reach reach;
    int mistakes; /* At this reach. */
};

/* Each of these is false if the search must end. Release the model even if init fails. */
bool walk_model_init(struct walk_model *model, struct space *space, const word *objects);
void walk_model_release(struct walk_model *model);
/* Catches up with the space's atoms, and makes room for so many more places and cases. */
bool walk_model_prepare(struct walk_model *model, int more);

/* The state's place, which may be new. NO_PLACE if there are too many. */
int place_of(struct walk_model *model, const word *state);
/* Takes in what the engine did: `to` is NO_PLACE if the move changed the world. */
void learn_move(struct walk_model *model, int from, int input, const word *world, int to);
/* After too many mistakes it forgets its cases, looks further, and tells so. */
bool walk_model_widens(struct walk_model *model);

void learn_new_atoms(const struct walk_model *model, uint32_t index);

static inline struct walk_case *case_at(const struct walk_model *model, uint32_t index)
{
    return (struct walk_case *)model->cases.at + index;
}

static inline word *pattern_at(const struct walk_model *model, uint32_t index)
{
    return (word *)model->patterns.at + (size_t)index * 2 * (size_t)model->words;
}

static inline bool case_fits(const struct walk_model *model, uint32_t index, const word *world)
{
    const word *pattern = pattern_at(model, index);
    word differs = 0;
    if (case_at(model, index)->known_atoms < model->atom_count)
        learn_new_atoms(model, index);
    for (int i = 0, words = model->words; i < words; i++)
        differs |= (world[i] ^ pattern[i]) & pattern[words + i];
    return !differs;
}

/* `input` is an index into the space's inputs. */
static inline struct edge *edge_at(const struct walk_model *model, int place, int input)
{
    return &model->edges.at[place * model->input_count + input];
}

/* NULL if only the engine can tell. */
static inline struct walk_case *predict_walk(const struct walk_model *model, int place, int input,
                                             const word *world)
{
    for (uint32_t at = edge_at(model, place, input)->first_case; at; at = case_at(model, at)->next)
        if (case_fits(model, at, world))
            return case_at(model, at);
    return NULL;
}

#endif
