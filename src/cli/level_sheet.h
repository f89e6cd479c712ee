/* Contact sheets of levels that are in no game yet. */
#ifndef PZS_CLI_LEVEL_SHEET_H
#define PZS_CLI_LEVEL_SHEET_H

#include "pzs.h"

/* As write_sheet, with each level as a player first sees it: after any rules that run at its start.
 */
bool write_level_sheet(const char *path, const pzs_board *const *levels,
                       const char *const *captions, int count, const char *seed);

#endif
