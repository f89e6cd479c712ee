/* Collects the errors and warnings of one compilation. */
#ifndef PZS_LANG_SYNTAX_REPORT_H
#define PZS_LANG_SYNTAX_REPORT_H

#include "lang/syntax/source.h"
#include "pzs.h"

struct report {
    const struct source *source;
    struct arena *arena;
    VEC(pzs_diag) items;
    int errors, warnings;
    VEC(uint64_t) echoes; /* A hash of each one's line and key. */
    bool fatal;           /* Nothing can be run. */
};

/* A message that its line already has is dropped: one rule has many expansions. */
void report_error(struct report *report, struct span at, const char *format, ...) PRINTF_LIKE(3, 4);
void report_fatal(struct report *report, struct span at, const char *format, ...) PRINTF_LIKE(3, 4);
void report_warning(struct report *report, struct span at, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* The reference words some mistakes twice, and both count towards the number of errors at which it
 * gives up. This counts such a second message without showing it: once for each line and key. */
void report_echo(struct report *report, struct span at, const char *key);
/* After the last pass: makes the game unplayable if the reference would load no level of it. */
void report_limit_on_errors(struct report *report);

/* Whether more errors would go unshown, so that no effort need go into wording them. */
bool report_is_full(const struct report *report);

/* Appends copies of the messages in the order of their positions. False when out of memory. */
bool report_publish(struct report *report, pzs_diags *diags);

#endif
