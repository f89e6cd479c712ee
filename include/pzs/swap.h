/* libpzs: changing a game's rules, and seeing what becomes of its levels.
 *
 * A list of changes is text that starts with the heading CHANGES; pzs-swap(1) gives its format. It
 * can be compiled as a PZS_SOURCE_VARIANT. Throughout, on PZS_OK the caller owns *out, and on any
 * other status *out is NULL. */
#ifndef PZS_SWAP_H
#define PZS_SWAP_H

#include "pzs.h"
#include "pzs/steps.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Changing rules */

/* The words by which a list of changes names the rule, win condition, layer, legend line or option
 * on a line of the game's own file. PZS_BAD_ARGUMENT if the line has none. The caller gives *out to
 * pzs_string_free. */
pzs_status pzs_game_quote_line(const pzs_game *game, int line, char **out);
/* The game's own file with the changes made. Other lines stay byte for byte. `diags` may be NULL;
 * in it the game is source 0 and the list is source 1. PZS_UNPLAYABLE if a change has an error, and
 * PZS_BAD_ARGUMENT if the file's encoding lacks one of its characters. The caller gives *out to
 * pzs_string_free. */
pzs_status pzs_game_change(const pzs_game *game, const char *changes, size_t changes_length,
                           pzs_diags *diags, char **out, size_t *length);

/* What is known without a search */

/* A hash of all that can bear on winning a level: its board, the rules that can fire in it, the
 * layers, the win conditions and the options of play. Levels with one signature have the same
 * solutions, even in different games. It may differ between releases, so do not store it. */
pzs_status pzs_game_level_signature(const pzs_game *game, int level, uint64_t *signature);
/* Sets can_fire[rule] for each rule that may do something in the level, and leaves the other
 * entries as they are. Those rules are proved never to fire there. */
pzs_status pzs_game_mark_live_rules(const pzs_game *game, int level, bool *can_fire);
/* Appends a warning for each rule that can fire in no level. The game must have been compiled from
 * its own file, with or without a file of levels. */
pzs_status pzs_game_warn_of_dead_rules(const pzs_game *game, pzs_diags *diags);

/* Trying one level under one set of rules */

typedef enum pzs_change {
    PZS_CHANGE_SAME,       /* The old solution wins, and none is shorter. */
    PZS_CHANGE_DIFFERENT,  /* The old solution fails, or there is a shorter one. */
    PZS_CHANGE_TRIVIAL,    /* The length has halved, and any difficulty has fallen to a tenth. */
    PZS_CHANGE_UNSOLVABLE, /* It was solvable. */
    PZS_CHANGE_SOLVABLE,   /* It was unsolvable. */
    PZS_CHANGE_UNKNOWN     /* A limit left it open. */
} pzs_change;

typedef enum pzs_rule_role {                 /* What a rule is to a level. */
                             PZS_RULE_NEVER, /* It cannot fire. */
                             PZS_RULE_IDLE,  /* It may fire, but the solution does not fire it. */
                             PZS_RULE_FIRES, /* The solution fires it, and also wins without it. */
                             PZS_RULE_BYPASSED,  /* The solution relies on it, but another one wins
                                                    with or without it. */
                             PZS_RULE_RESTRICTS, /* Without it there is a solution that the game
                                                    does not allow. */
                             PZS_RULE_NEEDED,    /* Without it the level is unsolvable. */
                             PZS_RULE_UNKNOWN    /* It may fire, and a limit left the rest open. */
} pzs_rule_role;

const char *pzs_change_name(pzs_change change); /* "same", "different" and so on. */
const char *pzs_rule_role_name(pzs_rule_role role);

typedef struct pzs_trial {
    const pzs_solution *solution; /* The shortest, or failing that with bounds. */
    uint64_t difficulty;          /* 0 if it is not known. */
    /* The rest compares it with the original, if it has one. */
    pzs_change change;
    bool is_replayed, original_wins; /* The original had a solution, and that still wins. */
    pzs_rule_role role;              /* After pzs_trial_without_rule. */
} pzs_trial;

enum pzs_trial_flag {
    PZS_TRIAL_DIFFICULTY = 1, /* Measure it. */
    /* Search only briefly where the original's solution still wins, and not at all where the
     * original is undecided. */
    PZS_TRIAL_QUICK = 2
};

/* Solves a level for others to be compared with. `seed` and `options` may be NULL; the algorithm
 * and `shortest` are not read. The game must outlive *out. */
pzs_status pzs_trial_original(const pzs_game *game, int level, const char *seed,
                              const pzs_solve_options *options, unsigned flags, pzs_trial **out);
/* The same level of a variant, or of the game less one rule. Where the two have one signature there
 * is no search. `original` must outlive *out, and threads may share it. */
pzs_status pzs_trial_variant(const pzs_trial *original, const pzs_game *variant,
                             const pzs_solve_options *options, unsigned flags, pzs_trial **out);
pzs_status pzs_trial_without_rule(const pzs_trial *original, int rule,
                                  const pzs_solve_options *options, unsigned flags,
                                  pzs_trial **out);
void pzs_trial_free(pzs_trial *trial);

#ifdef __cplusplus
}
#endif

#endif
