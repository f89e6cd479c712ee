/* A rule on its way from tree to bytecode: read, expanded into concrete rules, then emitted. */
#ifndef PZS_LANG_RULES_RULE_H
#define PZS_LANG_RULES_RULE_H

#include "lang/compiler.h"

enum side { LEFT, RIGHT, SIDES };

/* Inference tells `horizontal` from a `parallel` or `perpendicular` that comes to the same. */
enum {
    PARALLEL_HORIZONTAL = KEYWORD_COUNT,
    PARALLEL_VERTICAL,
    PERPENDICULAR_HORIZONTAL,
    PERPENDICULAR_VERTICAL,
    MODIFIER_COUNT
};

/* A name with the word before it, such as `no Wall`. An ellipsis is KW_ELLIPSIS twice. */
struct term {
    int modifier, name;
};

struct term_range {
    int first, count;
};

struct pattern_cell {
    struct term_range side[SIDES];
    bool ends_part;
};

struct pattern {
    VEC(struct term) terms;
    VEC(struct pattern_cell) cells; /* Of all the parts. */
    bool has_right_side;
};

#define FOR_EACH_TERM(term, pattern, cell, which) \
    FOR_EACH_IN (term, (pattern)->terms.at, (cell)->side[which].first, (cell)->side[which].count)

struct source_rule {
    struct span at;
    struct pattern pattern;
    struct rule common; /* What all its expansions share: line, rigidity and commands. */
    int_vec directions;
    int group; /* The index of the source rule that opens its group. */
    bool is_late, is_random;
    bool has_option;
    int least, most; /* After `choose`; `most` is -1 without it. */
    /* The rest is for the forks. */
    int_vec prefixes; /* Tags. */
    struct token gosub;
    bool is_global, logs;
};

struct directed_pattern {
    struct pattern pattern;
    enum movement direction;
};

/* One concrete rule. The cells are shared among those of one direction. */
struct variant {
    struct pattern pattern;
    enum movement direction;
    uint64_t hash;
    bool is_mirrored;
};

struct expansion {
    struct arena arena;                    /* Emptied after each source rule. */
    VEC(struct directed_pattern) patterns; /* Of a rule with tags, once those are filled in. */
    VEC(struct variant) variants;
    long rules_so_far, terms_so_far;
};

/* Takes our own words out of the node and into the rule: `cost`, and in a transformer `choose`,
 * `option` and `or`. False after an error. */
bool take_extensions(struct compiler *compiler, struct rule_node *node,
                     const struct source_rule *previous, struct source_rule *rule);
void take_fork_words(struct compiler *compiler, struct rule_node *node, struct source_rule *rule);
void add_command(struct rule *rule, int command);
bool has_tags(const struct compiler *compiler, const struct source_rule *rule);
bool has_relative_tag(const struct compiler *compiler, int name);
void expand_rule_tags(struct compiler *compiler, const struct source_rule *rule,
                      struct expansion *out);
/* Appends the rules that turn an event of the mouse into objects and movements. */
void emit_pointer_rules(pzs_game *game);
bool line_has_comment(const struct source *source, int position);
/* False if the line gives no rule. `previous` is the last rule read, or NULL. */
bool read_rule(struct compiler *compiler, const struct rule_node *node,
               const struct source_rule *previous, struct source_rule *rule);
void check_negations(struct compiler *compiler, struct source_rule *rule);
void expand_rule(struct compiler *compiler, const struct source_rule *rule, struct expansion *out);
/* Appends the variants that can match to the game's code. */
void emit_rules(struct compiler *compiler, const struct source_rule *rule,
                const struct expansion *expansion);

static inline bool is_click(int modifier)
{
    return name_between(modifier, KW_LCLICK, KW_RCLICK);
}

static inline bool is_relative(int modifier)
{
    return name_between(modifier, KW_TURN_LEFT, KW_PERPENDICULAR);
}

#endif
