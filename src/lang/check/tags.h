/* Tags and mappings, and the names that are written with them, such as `Crate:Colour`. */
#ifndef PZS_LANG_CHECK_TAGS_H
#define PZS_LANG_CHECK_TAGS_H

#include "lang/compiler.h"

typedef VEC(const char *) string_vec;

/* A list of values. A mapping also has a key for each, which is a value of the tag `from`. */
struct tag {
    string_vec values, keys;
    const char *from; /* NULL for a tag. */
};

struct tag_choice {
    const char *part;
    string_vec values;
};

/* The names that a tagged name stands for. The first choice varies most slowly. */
struct tag_product {
    struct compiler *compiler;
    struct arena *arena;
    string_vec parts;
    VEC(struct tag_choice) choices;
    int count; /* 0 after an error. */
};

/* Reads the TAGS and MAPPINGS sections. */
void read_tags(struct compiler *compiler);
const struct tag *find_tag(const struct compiler *compiler, const char *name); /* Or a mapping. */
/* Whether the name is that of an object, a definition, a tag or a mapping by now. */
bool is_defined(const struct compiler *compiler, const char *name);

string_vec split_name(struct arena *arena, const char *name);
const char *join_name(struct arena *arena, string_vec parts); /* Empty if the arena fails. */
bool is_relative_tag(const char *part);
/* The name as a rule that faces `direction` means it: `Arrow:>` may become `Arrow:up`. */
const char *turned_name(struct arena *arena, const char *name, enum movement direction);

/* Counts work on tags. False, after an error at `at`, once there has been too much. */
bool charge_tags(struct compiler *compiler, struct span at, long names);

struct tag_product product_of_name(struct compiler *compiler, struct arena *arena, const char *name,
                                   struct span at);
struct tag_product product_of_tags(struct compiler *compiler, struct arena *arena, string_vec tags,
                                   struct span at);
/* What a part comes to in outcome `index`: its value, or its mapping's, or else the part itself. */
const char *product_part(const struct tag_product *product, int index, const char *part);
/* The same for each part of a name from `first` on. */
const char *product_name(const struct tag_product *product, int index, const char *name, int first);

/* Gives a node its figure, from its rows, its copy and its changes. `product` has made the node,
 * and `old` is what it replaces, or NULL. */
void shape_figure(struct compiler *compiler, struct object_node *node,
                  const struct tag_product *product, int index, const struct object_node *old);

#endif
