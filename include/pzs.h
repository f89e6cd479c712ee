/* libpzs: compile, play, solve, transform and render PuzzleScript games.
 *
 * The library never prints or exits, and has no global state. Strings are UTF-8. Levels count
 * from 1. Structures that the library allocates may gain fields at their ends, so never declare
 * or copy one yourself. Every function that frees accepts NULL. */
#ifndef PZS_H
#define PZS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum pzs_status {
    PZS_OK,
    PZS_NO_MEMORY,
    PZS_BAD_ARGUMENT,
    PZS_UNPLAYABLE,    /* The game's errors leave nothing to run. */
    PZS_ENDLESS_AGAIN, /* A move's `again` turns repeat for ever. */
    PZS_MOVE_TOO_LONG, /* A move passed the limit on `again` turns, or on work. */
    PZS_STOPPED,       /* A time limit or the caller ended the work. */
    PZS_INTERNAL_ERROR
} pzs_status;

const char *pzs_version(void);
const char *pzs_status_text(pzs_status status);
void pzs_string_free(char *string);

/* Diagnostics */

typedef struct pzs_diag {
    bool is_error;    /* Otherwise a warning. */
    int source;       /* Which of the sources compiled, from 0. */
    int line, column; /* From 1; columns count characters. */
    int length;       /* Characters to underline. */
    const char *message;
    const char *line_text; /* Of a very long line, only a part. */
    int text_column;       /* The column at which line_text starts. */
} pzs_diag;

typedef struct pzs_diags pzs_diags;

pzs_diags *pzs_diags_new(void); /* NULL when out of memory. */
int pzs_diags_count(const pzs_diags *diags);
/* Valid until diags is added to or freed. NULL past the end. */
const pzs_diag *pzs_diags_at(const pzs_diags *diags, int index);
void pzs_diags_free(pzs_diags *diags);

/* Games */

enum { PZS_MAX_SOURCE_BYTES = 16 << 20, PZS_MAX_SOURCES = 16 };

typedef struct pzs_game pzs_game; /* Immutable, so threads may share one. */

/* Borrows src for this call only; it may be UTF-8, UTF-16 or Windows-1252. Appends messages to
 * diags, which may be NULL. Like the reference, it gives a game in spite of a few errors.
 * On PZS_OK the caller owns *out; on any other status *out is NULL. */
pzs_status pzs_compile(const char *src, size_t len, pzs_diags *diags, pzs_game **out);

typedef enum pzs_source_kind {
    PZS_SOURCE_GAME,
    PZS_SOURCE_VARIANT, /* Its options and sections, but for LEVELS, replace the game's. */
    PZS_SOURCE_LEVELS,  /* A Sokoban collection or PuzzleScript levels, in place of the game's. */
    PZS_SOURCE_PROGRAM  /* A transformer, in place of its TRANSFORM section. It must come last. */
} pzs_source_kind;

typedef struct pzs_source { /* This one is yours to declare; it will not grow. */
    pzs_source_kind kind;
    const char *text;
    size_t length;
} pzs_source;

/* As pzs_compile. The first source, and only the first, is the game. */
pzs_status pzs_compile_sources(const pzs_source *sources, int count, pzs_diags *diags,
                               pzs_game **out);
void pzs_game_free(pzs_game *game);
/* The source in a page that the editor exported, or in a record of MixedAim. pzs_compile also reads
 * those as they are. PZS_BAD_ARGUMENT for any other file. The caller gives *out to pzs_string_free.
 */
pzs_status pzs_page_source(const char *page, size_t length, char **out);

/* Strings from a game are valid until it is freed. */
const char *pzs_game_title(const pzs_game *game); /* Empty if it has none. */
int pzs_game_level_count(const pzs_game *game);
int pzs_game_level_line(const pzs_game *game, int level); /* 0 if there is no such level. */
/* A hash of a level's size and its objects' names, the same in every release; 0 if there is no
 * such level. */
uint64_t pzs_game_level_fingerprint(const pzs_game *game, int number);
int pzs_game_object_count(const pzs_game *game);
const char *pzs_game_object_name(const pzs_game *game, int object); /* In lower case. */
/* Rules as they are written, from 0. */
int pzs_game_rule_count(const pzs_game *game);
int pzs_game_rule_line(const pzs_game *game, int rule);
const char *pzs_game_rule_text(const pzs_game *game, int rule);
/* The game less one rule; the rest of its group stays a group. `game` must outlive *out. */
pzs_status pzs_game_without_rule(const pzs_game *game, int rule, pzs_game **out);
/* The bytecode as text: the game's for level 0, else as specialised for that level.
 * The caller gives *out to pzs_string_free. */
pzs_status pzs_game_disassemble(const pzs_game *game, int level, char **out);

/* Boards */

typedef struct pzs_board pzs_board; /* Its game must outlive it. */

/* A level as it is drawn. On PZS_OK the caller owns *out; on any other status *out is NULL. */
pzs_status pzs_board_new(const pzs_game *game, int level, pzs_board **out);
void pzs_board_free(pzs_board *board);
int pzs_board_width(const pzs_board *board);
int pzs_board_height(const pzs_board *board);
/* The board in the game's own glyphs, then a key to any that had to be made up.
 * The caller gives *out to pzs_string_free. */
pzs_status pzs_board_text(const pzs_board *board, char **out);
/* Likewise, as the JSON object {"tiles":[[NAME...]...],"rows":[[TILE...]...]}. */
pzs_status pzs_board_json(const pzs_board *board, char **out);

/* The game's own file with these boards as its levels, any glyphs that they need, and none of our
 * extensions. The rest stays byte for byte, in its encoding; PZS_BAD_ARGUMENT if that has too few
 * characters for the glyphs. The caller gives *out to pzs_string_free. */
pzs_status pzs_game_write(const pzs_game *game, const pzs_board *const *boards, int count,
                          char **out, size_t *length);

/* Playing */

typedef struct pzs_play pzs_play; /* One level in progress. One thread uses it at a time. */

enum pzs_play_flag {
    PZS_PLAY_EXPLAIN = 1, /* Record which rules fire. */
    PZS_PLAY_PLAIN = 2    /* No specialisation and no shortcuts; the results are the same. */
};

typedef struct pzs_firing {
    int turn;              /* 0 for the move itself, then one for each `again`. */
    int line;              /* Of the rule. */
    const char *direction; /* As written; empty for a rule that has none. */
    int x, y;              /* A cell at one end of the match, from 0 at the top left. */
} pzs_firing;

/* What the last move, or loading the level, gave rise to. */
typedef struct pzs_events {
    int sound_count, message_count, firing_count;
    const uint64_t *sounds;
    const char *const *messages;
    const pzs_firing *firings;
    /* The seeds for "startlevel", "endlevel", "undo", "restart" and "cancel". */
    int event_sound_count;
    const uint64_t *event_sounds;
} pzs_events;

/* Loads a level and runs its opening turns. The game must outlive the play. A NULL seed is "0".
 * On PZS_OK the caller owns *out; on any other status *out is NULL. */
pzs_status pzs_play_new(const pzs_game *game, int level, const char *seed, unsigned flags,
                        pzs_play **out);
void pzs_play_free(pzs_play *play);

/* Makes one move, with its `again` turns: one of "udlrxtzs", in either case. Moves after a win do
 * nothing. After PZS_ENDLESS_AGAIN or PZS_MOVE_TOO_LONG the play is as it was before the move. */
pzs_status pzs_play_move(pzs_play *play, char move);
bool pzs_play_won(const pzs_play *play);
const pzs_events *pzs_play_events(const pzs_play *play); /* Valid until the next move. */
int pzs_play_width(const pzs_play *play);
int pzs_play_height(const pzs_play *play);
bool pzs_play_has(const pzs_play *play, int x, int y, int object);
/* As pzs_board_text and pzs_board_json. */
pzs_status pzs_play_text(const pzs_play *play, char **out);
pzs_status pzs_play_json(const pzs_play *play, char **out);

/* Solving */

typedef enum pzs_algorithm { PZS_AUTO, PZS_BFS, PZS_ASTAR, PZS_GREEDY } pzs_algorithm;

/* The code that makes a search's moves. All give the same results. */
typedef enum pzs_kernel {
    PZS_KERNEL_AUTO,
    PZS_KERNEL_PORTABLE,
    PZS_KERNEL_AVX2,
    PZS_KERNEL_AVX512,
    PZS_KERNEL_SINGLE /* One board at a time, as in play. */
} pzs_kernel;

bool pzs_kernel_is_usable(pzs_kernel kernel);

typedef struct pzs_progress {
    uint64_t states;
    double seconds;
    int lower_bound;
    int threads; /* The callback may raise it, when cores fall idle. */
} pzs_progress;

typedef struct pzs_solve_options {
    pzs_algorithm algorithm;
    pzs_kernel kernel;
    bool shortest;         /* Prove the length, or failing that give bounds. */
    bool plain;            /* No specialisation, slicing or pruning. */
    double time_limit;     /* In seconds; 0 for none. */
    uint64_t max_states;   /* 0 for none. */
    uint64_t memory_limit; /* In bytes; 0 for half of the machine's. */
    int threads;           /* 0 for all cores. */
    /* Called on the calling thread about every 10 ms. Return false to stop. */
    bool (*on_progress)(void *context, pzs_progress *progress);
    void *context;
    /* The parts that PZS_AUTO may use, as "bfs,best-first,novelty", or those that it may not, as
     * "no-deadlocks,no-shorten". NULL for all. */
    const char *parts;
    /* Stop at the win, or at a checkpoint with the player on a cell where none was saved before. */
    bool until_checkpoint;
    /* Above 1: give up to this many solutions that differ in what they do, within the same limits.
     * Neither of these two goes with the other, or with a heat map. */
    int solutions;
} pzs_solve_options;

enum { PZS_MAX_SOLUTIONS = 100 };

/* The name of a part, counted from 0; NULL after the last. `summary` may be NULL. */
const char *pzs_solve_part(int index, const char **summary);
bool pzs_solve_parts_are_known(const char *parts);

pzs_solve_options *pzs_solve_options_new(void); /* All zero. NULL when out of memory. */
void pzs_solve_options_free(pzs_solve_options *options);

typedef enum pzs_verdict { PZS_UNKNOWN, PZS_SOLVABLE, PZS_UNSOLVABLE } pzs_verdict;

/* A further solution. It leaves out something that each earlier one does: it does without a rule,
 * leaves a piece where it is, or keeps a piece off a cell. */
typedef struct pzs_alternative {
    const char *moves; /* They have been replayed to a win. */
    int length;
    const char *difference; /* From the first solution, in words. */
} pzs_alternative;

typedef struct pzs_solution {
    pzs_verdict verdict;
    const char *moves; /* They have been replayed to a win. Empty unless solvable. */
    int length;
    bool shortest;      /* Proved. */
    int lower_bound;    /* No solution is shorter. */
    const char *reason; /* Why it is unsolvable or unknown, or not proved shortest; or empty. */
    const char *algorithm;
    uint64_t states, turns; /* States expanded, and turns run. */
    uint64_t stored, bytes; /* States stored, and the most memory that the search held. */
    double seconds;
    uint64_t endless_moves;   /* Moves passed over, since their `again` turns did not end. */
    const char *endless_path; /* Moves that end with one of those; or empty. */
    uint64_t cost;            /* One for each move, and the `cost` of the rules that they fire. */
    bool ends_at_checkpoint;  /* With until_checkpoint: the moves lead there, and not to the win. */
    int alternative_count;
    const pzs_alternative *const *alternatives;
    bool has_no_other; /* Proved: every solution does all that one of these does. */
} pzs_solution;

/* Decides a level. Both `seed` and `options` may be NULL. Reaching a limit is a verdict, not a
 * failure. On PZS_OK the caller owns *out; on any other status *out is NULL. */
pzs_status pzs_solve(const pzs_game *game, int level, const char *seed,
                     const pzs_solve_options *options, pzs_solution **out);
void pzs_solution_free(pzs_solution *solution);

/* Transforming */

typedef enum pzs_preset {
    PZS_PRESET_MOVE,
    PZS_PRESET_WALLS,
    PZS_PRESET_PAIRS,
    PZS_PRESET_MIX
} pzs_preset;

/* A program for PZS_SOURCE_PROGRAM, derived from the game's rules and this level. PZS_BAD_ARGUMENT
 * if the level has nothing for it to change. The caller gives *out to pzs_string_free. */
pzs_status pzs_preset_program(const pzs_game *game, int level, pzs_preset preset, char **out);
bool pzs_game_has_program(const pzs_game *game); /* One with no error. */

typedef enum pzs_symmetry {
    PZS_SYMMETRY_NONE,
    PZS_SYMMETRY_MIRROR, /* Left and right. */
    PZS_SYMMETRY_FLIP,   /* Top and bottom. */
    PZS_SYMMETRY_BOTH,
    PZS_SYMMETRY_ROTATE, /* Half a turn. */
    PZS_SYMMETRY_QUARTER /* A quarter turn, for square levels. */
} pzs_symmetry;

typedef enum pzs_strategy { PZS_SAMPLE, PZS_EVOLVE } pzs_strategy;
typedef enum pzs_objective { PZS_DIFFICULTY, PZS_LENGTH, PZS_COST, PZS_CHALLENGE } pzs_objective;

/* How a level is varied. Conventions are what all the game's levels have in common, such as their
 * tiles and their outer wall; docs/transform.md lists them. */
typedef enum pzs_variation {
    PZS_VARY_BY_PROGRAM,
    PZS_VARY_WITHIN_CONVENTIONS, /* By the program, keeping them. */
    PZS_VARY_AUTO /* By edits that keep them, with no program. Best with PZS_EVOLVE and
                     PZS_CHALLENGE. */
} pzs_variation;

typedef struct pzs_tally {
    uint64_t samples; /* The sum of the next five. */
    uint64_t solvable, unsolvable, timed_out, duplicate;
    uint64_t rejected; /* Cancelled by the program, or failing a required or forbidden rule. */
    uint64_t best;     /* The objective's value for the best level so far. */
    double seconds;
} pzs_tally;

typedef struct pzs_suggestions pzs_suggestions;

typedef struct pzs_transform_options {
    const char *seed;   /* For the transformer, and for playing; NULL is "0". */
    const bool *frozen; /* By cell, row by row; or NULL. */
    pzs_symmetry symmetry;
    /* The rest is for pzs_suggest. */
    pzs_strategy strategy;
    pzs_objective objective;
    uint64_t target_low, target_high; /* A range for the objective; with 0 for both, the most. */
    int top;                          /* 0 for 4. */
    const int *required_rules, *forbidden_rules; /* As for pzs_game_without_rule. */
    int required_count, forbidden_count;
    bool simplify;         /* Each suggestion; or the level itself, if there is no program. */
    double time_limit;     /* In seconds; 0 for none. Simplifying may take as long again. */
    uint64_t max_samples;  /* 0 for none. With this and no time limit, the results repeat. */
    uint64_t memory_limit; /* In bytes; 0 for half of the machine's. */
    int threads;           /* 0 for all cores. */
    /* Called about every 10 ms, on any one thread at a time. Return false to stop. */
    bool (*on_progress)(void *context, const pzs_tally *tally);
    void *context;
    /* Called before on_progress when the best levels may have changed. They are valid during the
     * call only, are not yet simplified, and have no `original`. */
    void (*on_suggestions)(void *context, const pzs_suggestions *so_far);
    uint64_t first_sample;   /* Searches that start far apart are independent. */
    pzs_variation variation; /* Also for pzs_transform. */
} pzs_transform_options;

pzs_transform_options *pzs_transform_options_new(void); /* All zero. NULL when out of memory. */
void pzs_transform_options_free(pzs_transform_options *options);

/* Outcome number `index` of the game's program. On PZS_OK the caller owns *out, which is NULL if
 * the program cancelled. */
pzs_status pzs_transform(const pzs_board *board, const pzs_transform_options *options,
                         uint64_t index, pzs_board **out);

typedef struct pzs_suggestion {
    pzs_board *board;
    const char *moves; /* They have been replayed to a win. */
    int length;
    bool shortest;
    uint64_t difficulty; /* The fewest states that bfs, astar or greedy expands. */
    uint64_t cost;       /* Of those moves; the least possible if cost is the objective. */
    int changed_cells;
    /* As PZS_MEASURE_CHALLENGE; 0 if time ran out. While a search goes on, only the measure that is
     * its objective is sure to be set. */
    uint64_t challenge;
    bool is_harder; /* A limit ended the searches, so `difficulty` is a lower bound. */
} pzs_suggestion;

struct pzs_suggestions {
    int count;
    const pzs_suggestion *const *best; /* Best first. */
    const pzs_tally *tally;
    const pzs_suggestion *original; /* NULL unless it was solved. */
    bool is_exhausted;              /* The program gives nothing new. */
};

/* Searches the program's outcomes for good levels. On PZS_OK the caller owns *out. */
pzs_status pzs_suggest(const pzs_board *board, const pzs_transform_options *options,
                       pzs_suggestions **out);
void pzs_suggestions_free(pzs_suggestions *suggestions);

#ifdef __cplusplus
}
#endif

#include "pzs/analyze.h"
#include "pzs/batch.h"
#include "pzs/edit.h"
#include "pzs/explain.h"
#include "pzs/explore.h"
#include "pzs/forks.h"
#include "pzs/generate.h"
#include "pzs/player.h"
#include "pzs/render.h"
#include "pzs/source.h"
#include "pzs/swap.h"

#endif
