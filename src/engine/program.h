/* A game's bytecode, specialised for one level. It is immutable, so threads may share one.
 *
 * A plane has one bit for each cell, numbered as in the reference: x * height + y. Planes need no
 * guard column, since each segment's anchors leave out the cells where it would not fit. */
#ifndef PZS_ENGINE_PROGRAM_H
#define PZS_ENGINE_PROGRAM_H

#include "lang/board.h"

enum program_mode {
    PROGRAM_PLAIN,  /* No shortcut at all: the twin that the others are tested against. */
    PROGRAM_EXACT,  /* Every object, sound and message, as quickly as can be. */
    PROGRAM_SLICED, /* Only what can affect winning. */
};

enum plane_kind {
    PLANE_ABSENT,   /* Always empty. */
    PLANE_CONSTANT, /* Always as at the start. */
    PLANE_VARYING,
    PLANE_IGNORED, /* Sliced away. */
};

/* A layer on which movement can occur. */
struct mover {
    int layer, first_movement; /* The plane of MOVE_UP. */
    int_vec objects;           /* Those that vary. */
    word *fixed;               /* Where the others are. */
    bool is_braced;            /* By some rigid rule. */
};

struct click {
    int button, cell;
};

/* An object that a search does not tell from another; see optimise/looks.c. */
struct look {
    int object, stand_in;
};

struct program {
    struct arena arena;
    const pzs_game *game;
    enum program_mode mode;
    int width, height, cells;
    int words;     /* In a plane. */
    int planes;    /* Objects and movements. */
    int set_words; /* In a set of planes. */
    int step[DIRECTION_COUNT];
    word *everywhere, *has_neighbour[DIRECTION_COUNT];
    int *rows;       /* By cell: its y, which spares a division. */
    word *start;     /* The object planes, as the level is drawn. */
    uint8_t *kinds;  /* An enum plane_kind for each plane. */
    word *movable;   /* The set of objects that can be given a direction. */
    int_vec varying; /* Objects. */
    VEC(struct mover) movers;
    VEC(struct look) looks;   /* Their planes are absent. */
    VEC(struct click) clicks; /* Those that a search tries; see inputs.h. */
    bool lacks_clicks;        /* There were more than fit. */
    int screen;               /* Of its level, which decides the links that hold; or INT32_MAX. */
    struct code code;
    uint32_t command_bits; /* Of all its rules. */
    bool is_well_formed;   /* A cell never has two objects, or two movements, on one layer. */
    bool lingers;          /* A late rule can leave a movement for the next turn. */
    bool has_rigid, has_chance;
    bool hides_planes;  /* Sliced, and some plane is ignored. */
    bool hides_changes; /* One of them is an object's. */
};

enum {
    MAX_PASSES = 200,       /* Of a group, and of all loops together: the reference's. */
    MAX_RIGID_TRIES = 50,   /* Next allows 250, but each try bans one of at most 31 groups. */
    MAX_CALL_DEPTH = 10000, /* Of `gosub`. Next has no limit, and would hang. */
    MAX_AGAIN_TURNS = 10000,
    TURNS_BEFORE_REPEAT_CHECK = 16, /* Most moves end sooner, and so pay nothing for the check. */
};

/* The game must have the objects of the board's. The program keeps a copy of the board. NULL
 * without memory. */
struct program *program_new(const pzs_game *game, const pzs_board *board, enum program_mode mode);
struct program *program_for_level(const pzs_game *game, const struct level *level,
                                  enum program_mode mode);
/* Sliced, and with each thing that has several looks merged into one object. */
struct program *program_for_search(const pzs_game *game, const pzs_board *board);
void program_free(struct program *program);

/* A kernel reads planes in pieces of up to this many words, so they need that many beyond them. */
enum { PLANE_PADDING = 8 };

/* Zeroed planes, with margins that let bits_from read a plane's length beyond either end. */
word *new_planes(struct arena *arena, int count, int words);

static inline word *plane_at(const word *planes, int words, int plane)
{
    return (word *)planes + (size_t)plane * (size_t)words;
}

static inline const word *start_plane(const struct program *program, int object)
{
    return plane_at(program->start, program->words, object);
}

static inline bool is_varying(const struct program *program, int plane)
{
    return program->kinds[plane] == PLANE_VARYING;
}

/* A group's rules wake each other in runs of 1 << shift, so that one word holds a bit for each. */
static inline int wake_shift(const struct group *group)
{
    int shift = 0;
    while (group->rule_count > 64 << shift)
        shift++;
    return shift;
}

static inline word all_awake(const struct group *group)
{
    return group->rule_count ? ~(word)0 >> (63 - ((group->rule_count - 1) >> wake_shift(group)))
                             : 0;
}

/* The cells within `local_radius` of one. */
struct vicinity {
    int left, top, right, bottom;
};

static inline struct vicinity vicinity_of(const struct program *program, int cell)
{
    int x = cell / program->height, y = cell % program->height,
        radius = program->game->options.local_radius;
    return (struct vicinity){MAX(x - radius, 0), MAX(y - radius, 0),
                             MIN(x + radius, program->width - 1),
                             MIN(y + radius, program->height - 1)};
}

/* How many more cells there are in that direction. */
static inline int cells_beyond(const struct program *program, int cell, enum movement direction)
{
    if (direction == MOVE_UP || direction == MOVE_DOWN) {
        int y = cell % program->height;
        return direction == MOVE_UP ? y : program->height - 1 - y;
    }
    int x = cell / program->height;
    return direction == MOVE_LEFT ? x : program->width - 1 - x;
}

/* Whether the restart key may lead to a board that no other moves reach: a checkpoint on which the
 * opening turn runs, or one saved in the middle of a move. The program must not be sliced. */
static inline bool restart_key_may_matter(const struct program *program)
{
    const struct options *options = &program->game->options;
    return !options->norestart && program->command_bits & COMMAND_BIT(CHECKPOINT) &&
           (options->run_rules_on_level_start || program->lingers ||
            program->command_bits & COMMAND_BIT(AGAIN));
}

/* The cells of a board that hold what the selector asks for. */
void select_cells(const struct program *program, const word *objects,
                  const struct selector *selector, word *out);
bool board_wins(const struct program *program, const word *objects,
                word *scratch /* Two planes. */);

#endif
