/* Every distinct word of a source as a small number. Keywords come first. Words are kept in lower
 * case, unless a fork's game says `case_sensitive`. */
#ifndef PZS_LANG_CHECK_NAMES_H
#define PZS_LANG_CHECK_NAMES_H

#include "lang/syntax/source.h"

/* Runs of this list are relied on: sections, movements, commands, sound verbs and sound events. */
/* clang-format off */
#define KEYWORDS(X) \
    X(NONE, "") \
    X(OBJECTS, "objects") X(LEGEND, "legend") X(SOUNDS, "sounds") \
    X(COLLISIONLAYERS, "collisionlayers") X(RULES, "rules") X(WINCONDITIONS, "winconditions") \
    X(LEVELS, "levels") X(TRANSFORM, "transform") X(TAGS, "tags") X(MAPPINGS, "mappings") \
    X(UP, "up") X(DOWN, "down") X(LEFT, "left") X(RIGHT, "right") X(ACTION, "action") \
    X(TURN_LEFT, "^") X(TURN_RIGHT, "v") X(BACKWARD, "<") X(FORWARD, ">") \
    X(PARALLEL, "parallel") X(PERPENDICULAR, "perpendicular") \
    X(HORIZONTAL, "horizontal") X(VERTICAL, "vertical") X(ORTHOGONAL, "orthogonal") \
    X(MOVING, "moving") X(STATIONARY, "stationary") X(RANDOMDIR, "randomdir") \
    X(RANDOM, "random") X(NO, "no") \
    X(SFX0, "sfx0") X(SFX1, "sfx1") X(SFX2, "sfx2") X(SFX3, "sfx3") X(SFX4, "sfx4") \
    X(SFX5, "sfx5") X(SFX6, "sfx6") X(SFX7, "sfx7") X(SFX8, "sfx8") X(SFX9, "sfx9") \
    X(SFX10, "sfx10") X(CANCEL, "cancel") X(RESTART, "restart") X(WIN, "win") \
    X(AGAIN, "again") X(MESSAGE, "message") X(CHECKPOINT, "checkpoint") \
    X(MOVE, "move") X(CANTMOVE, "cantmove") X(CREATE, "create") X(DESTROY, "destroy") \
    X(UNDO, "undo") X(TITLESCREEN, "titlescreen") X(STARTGAME, "startgame") \
    X(ENDGAME, "endgame") X(STARTLEVEL, "startlevel") X(ENDLEVEL, "endlevel") \
    X(SHOWMESSAGE, "showmessage") X(CLOSEMESSAGE, "closemessage") \
    X(LATE, "late") X(RIGID, "rigid") X(ALL, "all") X(ANY, "any") X(SOME, "some") \
    X(ELLIPSIS, "...") X(OPEN, "[") X(CLOSE, "]") X(BAR, "|") \
    X(ARROW, "->") X(PLUS, "+") X(STARTLOOP, "startloop") X(ENDLOOP, "endloop") \
    X(ON, "on") X(AND, "and") X(OR, "or") X(PLAYER, "player") X(BACKGROUND, "background") \
    X(CHOOSE, "choose") X(OPTION, "option") X(COST, "cost") \
    X(LCLICK, "lclick") X(RCLICK, "rclick") X(GLOBAL, "global") X(ONCE, "once") \
    X(SUBROUTINE, "subroutine") X(GOSUB, "gosub") X(GOTO, "goto") X(LINK, "link") \
    X(QUIT, "quit") X(NOSAVE, "nosave")

/* clang-format on */

#define AS_KEYWORD(name, text) KW_##name,
enum keyword { KEYWORDS(AS_KEYWORD) KEYWORD_COUNT };
#undef AS_KEYWORD

struct name {
    const char *text;
    bool heads_object; /* The lexer has seen it begin an object. */
    /* The rest is for the forks, whose tags are written out before there are symbols. */
    bool is_defined;
    int object_number; /* In the tree, from 1. */
    const struct tag *tag;
};

struct names {
    struct arena *arena;
    VEC(struct name) all;
    int *slots, slot_count;
    struct text scratch;
    bool is_fork;    /* Files are read as PuzzleScript Next reads them. */
    bool keeps_case; /* After `case_sensitive`. */
};

void names_init(struct names *names, struct arena *arena);
void names_release(struct names *names);
/* These give KW_NONE when the arena fails. */
int names_add(struct names *names, const char *text);
int names_read(struct names *names, const struct source *source, struct span span);
int names_read_lower(struct names *names, const struct source *source, struct span span);
/* The text of a name as names_read would keep it, until the next call; NULL without memory. */
const char *names_spell(struct names *names, const struct source *source, struct span span);
int names_find(const struct names *names, const char *text); /* KW_NONE if absent. */

static inline bool name_between(int name, enum keyword first, enum keyword last)
{
    return name >= (int)first && name <= (int)last;
}

/* Words that an object should not be called. */
static inline bool name_is_reserved(int name)
{
    return name_between(name, KW_OBJECTS, KW_BAR) && name != KW_CHECKPOINT &&
           name != KW_ORTHOGONAL && !name_between(name, KW_TRANSFORM, KW_MAPPINGS);
}

/* Whether a list of words, with a blank before and after each, has this one. */
bool has_word(const char *words, const char *wanted);

/* The options that a fork's rule can change, as such a list. */
#define CHANGEABLE_OPTIONS                                                                      \
    " again_interval background_color color_palette flickscreen key_repeat_interval norestart " \
    "message_text_align noundo realtime_interval smoothscreen text_color zoomscreen "

/* Finds the candidate that a misspelt wanted most likely stands for. */
struct suggestion {
    const char *misspelt, *best;
    int distance;
    char phrase[96];
};

void suggestion_offer(struct suggestion *suggestion, const char *candidate);
/* "; did you mean 'x'?", or an empty string. */
const char *suggestion_phrase(struct suggestion *suggestion);

#endif
