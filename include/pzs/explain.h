/* libpzs: what the solver knows of a level before it searches. */
#ifndef PZS_EXPLAIN_H
#define PZS_EXPLAIN_H

#include "pzs.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Both describe the model of a level that is drawn as this board: what its objects are for and how
 * they behave, with the proved facts apart from those seen in sampled play. The result depends on
 * the board alone. On PZS_OK the caller gives *out to pzs_string_free; else it is NULL. */

/* Lines of text for people. They hold the game's own names, as its author wrote them. */
pzs_status pzs_board_explain(const pzs_board *board, char **out);
/* One JSON object, with the fields that docs/model.md lists. */
pzs_status pzs_board_explain_json(const pzs_board *board, char **out);

#ifdef __cplusplus
}
#endif

#endif
