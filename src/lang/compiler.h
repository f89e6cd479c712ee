/* What the passes from tree to game share. They run in the order given here. Where the source has
 * errors, each recovers as the reference does, since people play such games. */
#ifndef PZS_LANG_COMPILER_H
#define PZS_LANG_COMPILER_H

#include "lang/game.h"
#include "lang/limits.h"
#include "lang/syntax/tree.h"

enum symbol_kind { SYMBOL_OBJECT, SYMBOL_SYNONYM, SYMBOL_AGGREGATE, SYMBOL_PROPERTY, SYMBOL_KINDS };

/* A line of the legend, or an alias in OBJECTS. */
struct definition {
    enum symbol_kind kind;
    struct token name;
    int_vec members; /* Names. */
};

/* What a name means. After a redefinition, which is an error, it can be several things at once. */
struct symbol {
    bool is_declared;
    struct span declared_at;
    const struct object_node *node;               /* If it is an object. */
    int object, layer;                            /* -1 until a layer takes it. */
    const struct definition *first[SYMBOL_KINDS]; /* What later definitions see. */
    int synonym;                                  /* What rules see: a name, or KW_NONE. */
    int_vec *aggregate, *property;
    int common_layer; /* Of a property whose members share one, else -1. */
    bool has_objects, has_tile;
    int_vec objects; /* Of which a cell needs one to match this name. */
    int_vec tile;    /* What it stands for in a level. */
    int glyph;       /* Index in the game's glyphs, or -1. */
};

/* From `color_palette NAME red #f00`. */
struct colour_change {
    const char *name, *value;
};

/* A rule's `goto`, until the levels have been read. */
struct pending_goto {
    struct rule_effects *effects;
    struct span at;
};

struct compiler {
    struct arena *arena; /* For what the game does not keep. */
    struct source source;
    struct report report;
    struct names names;
    struct tree tree;
    pzs_game *game;
    struct symbol *symbols; /* By name. */
    VEC(struct definition *) definitions;
    int_vec object_names; /* By the game's index. */
    int helpers_from;     /* The position at which a program's own file starts, or past the end. */
    bool in_transformer;
    long legend_size;
    /* The rest is for the forks. */
    long tagged_names, sprite_dots;
    bool has_level_file, has_noted_simplified;
    VEC(struct pending_goto) gotos;
    VEC(struct colour_change) colour_changes;
    bool needs_fork, suggests_fork; /* What check_forks found in the original dialect. */
};

void expand_tags(struct compiler *compiler);
void check_prelude(struct compiler *compiler);
void check_legend(struct compiler *compiler);
void check_layers(struct compiler *compiler);
void check_sprites(struct compiler *compiler);
void resolve_symbols(struct compiler *compiler);
void add_signal_layers(struct compiler *compiler);
void check_sounds(struct compiler *compiler);
void check_rules(struct compiler *compiler);
void check_transformer(struct compiler *compiler);
void check_win_conditions(struct compiler *compiler);
void record_layout(struct compiler *compiler);
void collect_glyphs(struct compiler *compiler);
void check_levels(struct compiler *compiler);
void link_screens(struct compiler *compiler);
void check_forks(struct compiler *compiler);

/* For the forks. */
void paint_figures(struct compiler *compiler);
/* `text` is in lower case. False if it is no colour. */
bool read_fork_colour(const struct compiler *compiler, const char *text, uint32_t *colour);
void read_option_change(struct compiler *compiler, struct option_node node,
                        struct option_change *change);
/* Warns, once for the game, that what only decorates is simplified. */
void note_simplified(struct compiler *compiler, struct span at);

static inline const char *name_text(const struct compiler *compiler, int name)
{
    return compiler->names.all.at[name].text;
}

/* Makes a symbol for every name, keeping those of the first `known`. */
bool add_symbols(struct compiler *compiler, int known);
/* Follows synonyms as a definition or a layer does, and gives the name it ends at. */
int look_through_synonyms(const struct compiler *compiler, int name);
/* The heading of a section, or else the start of the file: for errors that have no place. */
struct span section_span(const struct compiler *compiler, enum section section);
/* Suggests a declared name, or a keyword from `first` to `last`. */
void report_unknown_name(struct compiler *compiler, struct token token, enum keyword first,
                         enum keyword last);
int_vec keep_ints(struct compiler *compiler, int_vec ints); /* A copy that the game owns. */

#endif
