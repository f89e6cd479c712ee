/* A game as it is written, with positions. The grammar is as forgiving as the reference, so the
 * tree can hold much that later passes reject. */
#ifndef PZS_LANG_SYNTAX_TREE_H
#define PZS_LANG_SYNTAX_TREE_H

#include "lang/check/names.h"
#include "lang/syntax/report.h"

enum section {
    SECTION_PRELUDE,
    SECTION_OBJECTS = KW_OBJECTS,
    SECTION_LEGEND,
    SECTION_SOUNDS,
    SECTION_LAYERS,
    SECTION_RULES,
    SECTION_WINS,
    SECTION_LEVELS,
    SECTION_TRANSFORM,
    SECTION_TAGS,
    SECTION_MAPPINGS,
    SECTION_COUNT
};

struct token {
    struct span at;
    int name; /* KW_NONE for a token that is not a word. */
};

typedef VEC(struct token) token_vec;

struct option_node {
    struct token key, value; /* A missing value has an empty span. */
};

struct pixel_node {
    int position, row, column;
};

/* A fork's sprite, as numbers of colours, row by row. */
struct figure {
    int width, height;
    int x, y; /* How far it has been translated. */
    signed char *cells;
};

struct object_node {
    struct token name;
    token_vec aliases, colours;
    VEC(struct pixel_node) pixels;
    /* The rest is for the forks. */
    token_vec rows;
    VEC(struct option_node) changes; /* Such as `rot:` and `up:left`. */
    struct span text;
    double text_scale;
    struct figure figure;
    bool is_drawing, is_from_tag;
};

struct legend_node {
    struct token name;
    token_vec operands, operators; /* Operator i stands after operand i. */
};

struct cell_node {
    token_vec words;
    struct token end; /* The bar or bracket after it; KW_NONE if the line ends first. */
};

/* A word, or a bracketed part if it has cells. */
struct rule_item {
    struct token token;
    VEC(struct cell_node) cells;
};

struct rule_node {
    struct span at;
    VEC(struct rule_item) items;
    token_vec ignored; /* Words after a comment: checked, but no part of the rule. */
};

typedef VEC(struct rule_node) rule_nodes;

struct win_node {
    token_vec words, ignored;
};

struct level_node {
    bool is_message;
    struct span message;
    token_vec rows, ignored;
};

/* Such as `section Cellar`, among a fork's levels. */
struct command_node {
    struct token key, object;
    struct span text;
    int screen; /* How many levels and messages come before it. */
};

struct tree {
    token_vec headings;
    VEC(struct option_node) options;
    VEC(struct object_node) objects;
    VEC(struct legend_node) legend;
    VEC(token_vec) sounds, layers, tags, mappings;
    rule_nodes rules, transform;
    VEC(struct win_node) wins;
    VEC(struct level_node) levels;
    VEC(struct command_node) commands;
};

/* Parses one file of the report's source, taking it to begin in `first`. */
void parse_file(struct report *report, struct names *names, int file, enum section first,
                struct tree *tree);

#endif
