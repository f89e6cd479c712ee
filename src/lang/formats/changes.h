/* Variant files that list changes to single statements. docs/swap.md gives the format. */
#ifndef PZS_LANG_FORMATS_CHANGES_H
#define PZS_LANG_FORMATS_CHANGES_H

#include "pzs/forks.h"

/* The index of the first variant among the sources that is such a list, or 0; -1 without memory. */
int find_changes(const pzs_source *sources, int count);
/* As pzs_compile_dialect, where source number `changes` is that list. */
pzs_status compile_with_changes(const pzs_source *sources, int count, int changes,
                                pzs_dialect dialect, pzs_diags *diags, pzs_game **out);

#endif
