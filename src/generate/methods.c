/* Which chooser each method has, and which constructions it can drive. */
#include "generate/evolve/evolve.h"
#include "generate/learn/learn.h"
#include "generate/longcat/longcat.h"
#include "generate/style/style.h"

/* Any chooser that takes one step at a time can drive these. */
static const struct construction *const stepwise[] = {&program_construction,
                                                      &solution_down_construction,
                                                      &puzzle_up_construction,
                                                      &turtle_construction,
                                                      &carve_construction,
                                                      &rooms_construction,
                                                      NULL};
static const struct construction *const rooms_only[] = {&rooms_construction, NULL};
static const struct construction *const style_only[] = {&style_construction, NULL};
static const struct construction *const breedable[] = {&program_construction, &track_construction,
                                                       NULL};

static const struct method methods[] = {
    {"farthest", "try all goal placements in rooms, and pull the boxes as far as they go",
     &farthest_chooser, rooms_only},
    {"mcts", "search a construction's steps by Monte Carlo tree search", &mcts_chooser, stepwise},
    {"random", "take a construction's steps at random", &random_chooser, stepwise},
#ifdef WITH_LEARN
    {"learn", "train a deep Q-network to take the steps that build a Longcat level", &learn_chooser,
     learnable},
#endif
    {"evolve", "breed toy-car puzzles, or a program's outcomes, in two populations",
     &evolve_chooser, breedable},
    {"style", "draw levels like the game's own, and edit them until they take thought",
     &style_chooser, style_only},
};

const struct method *method_at(int index)
{
    return index >= 0 && index < COUNT_OF(methods) ? &methods[index] : NULL;
}
