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
    bool fatal; /* Nothing can be run. */
};

/* A message that its line already has is dropped: one rule has many expansions. */
void report_error(struct report *report, struct span at, const char *format, ...) PRINTF_LIKE(3, 4);
void report_fatal(struct report *report, struct span at, const char *format, ...) PRINTF_LIKE(3, 4);
void report_warning(struct report *report, struct span at, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Whether more errors would go unshown, so that no effort need go into wording them. */
bool report_is_full(const struct report *report);

/* Appends copies of the messages in the order of their positions. False when out of memory. */
bool report_publish(struct report *report, pzs_diags *diags);

#endif
