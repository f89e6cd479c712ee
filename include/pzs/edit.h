/* Making and changing boards, and putting them into the author's text. */
#ifndef PZS_EDIT_H
#define PZS_EDIT_H

#include "pzs.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What there is to paint with. Objects and glyphs count from 0. */

int pzs_game_find_object(const pzs_game *game, const char *name); /* In lower case; -1 if none. */
const char *pzs_game_object_written_name(const pzs_game *game, int object); /* NULL if none. */
int pzs_game_object_layer(const pzs_game *game, int object); /* From 0 at the back; -1 if none. */
int pzs_game_background(const pzs_game *game); /* The object that fills a blank board, or -1. */
int pzs_game_glyph_count(const pzs_game *game);
/* The character that stands for it in a level; NULL if there is none. */
const char *pzs_game_glyph_text(const pzs_game *game, int glyph);
/* Its objects, valid until the game is freed, and their number in *count. */
const int *pzs_game_glyph_objects(const pzs_game *game, int glyph, int *count);

/* Boards. Cells count from 0 at the top left. On PZS_OK the caller owns *out; on any other status
 * *out is NULL. */

/* Nothing but background. PZS_BAD_ARGUMENT unless it has from 1 to 2^20 cells. */
pzs_status pzs_board_blank(const pzs_game *game, int width, int height, pzs_board **out);
pzs_status pzs_board_copy(const pzs_board *board, pzs_board **out);
bool pzs_board_has(const pzs_board *board, int x, int y, int object);
/* Putting an object in a cell takes out the one on its layer. A cell that loses its background
 * gets the game's. */
pzs_status pzs_board_set(pzs_board *board, int x, int y, int object, bool is_there);

/* As pzs_solve and pzs_play_new, for a level that is drawn as this board. */
pzs_status pzs_board_solve(const pzs_board *board, const char *seed,
                           const pzs_solve_options *options, pzs_solution **out);
pzs_status pzs_board_play(const pzs_board *board, const char *seed, unsigned flags, pzs_play **out);

/* Editing the game's own file. All but the levels named, and any glyphs that they need, stays byte
 * for byte, in its encoding: comments, messages and our extensions too. The game must have been
 * compiled from that file alone. The new text is compiled to see that it has the levels meant;
 * PZS_BAD_ARGUMENT if it cannot be made to. The caller gives *out to pzs_string_free. */

/* Puts `count` boards in the place of the `removed` levels from `first` on. With none removed,
 * they go after level `first` - 1. */
pzs_status pzs_game_splice_levels(const pzs_game *game, int first, int removed,
                                  const pzs_board *const *boards, int count, char **out,
                                  size_t *length);
/* Makes level `from` level `to`. It takes along the comments that touch it; messages stay. */
pzs_status pzs_game_move_level(const pzs_game *game, int from, int to, char **out, size_t *length);

/* As the two above, but the messages just before a level are part of it: they move with it, and go
 * when it is removed with no board in its place. The closing messages stay last. */
pzs_status pzs_game_splice_with_messages(const pzs_game *game, int first, int removed,
                                         const pzs_board *const *boards, int count, char **out,
                                         size_t *length);
pzs_status pzs_game_move_with_messages(const pzs_game *game, int from, int to, char **out,
                                       size_t *length);

/* Whether a file is a web page or a record of MixedAim, which cannot be edited as it is.
 * pzs_page_source takes its game out. */
bool pzs_file_is_wrapped(const char *bytes, size_t length);

#ifdef __cplusplus
}
#endif

#endif
