/* The shapes of tokens. Each function gives the length of its token at `text`, or 0. The text is
 * a source's `shape`, in which every line ends with a line feed. */
#ifndef PZS_LANG_SYNTAX_SCAN_H
#define PZS_LANG_SYNTAX_SCAN_H

/* clang-format off */
#define SCANNERS(X) \
    X(blanks) X(word) X(heading) X(transform_heading) X(equals_row) X(only_equals) X(up_to_comment) X(up_to_blank) \
    X(colour) X(legend_name) X(message) X(rule_mark) X(rule_word) X(loose_rule_word) \
    X(fork_word) X(tagged_name) X(fork_heading) X(fork_colour) X(sprite_command) \
    X(sprite_argument) X(layer_mark) X(level_command)

/* clang-format on */

#define AS_PROTOTYPE(name) int scan_##name(const unsigned char *text);
SCANNERS(AS_PROTOTYPE)
#undef AS_PROTOTYPE

#endif
