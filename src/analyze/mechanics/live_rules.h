/* Which of a game's written rules take part in a level. */
#ifndef PZS_ANALYZE_MECHANICS_LIVE_RULES_H
#define PZS_ANALYZE_MECHANICS_LIVE_RULES_H

#include "pzs.h"

/* Its index among the written rules, or -1. */
int rule_on_line(const pzs_game *game, int line);
/* Makes the moves up to a win, and sets *made to their characters, or to -1 if they do not win.
 * `fired` is NULL, or has an entry for each written rule, which is set if the rule fires. */
pzs_status replay_level(const pzs_game *game, int level, const char *seed, const char *moves,
                        int *made, bool *fired);

#endif
