/* Showing and saving the levels that a search suggests. */
#ifndef PZS_CLI_SUGGESTIONS_H
#define PZS_CLI_SUGGESTIONS_H

#include "base/json.h"
#include "pzs.h"

/* For on_progress, with a zeroed struct live_line as the context. */
struct live_line {
    bool is_wanted;
    double next_time;
    bool is_shown;
};

void print_tally(const pzs_tally *tally); /* On standard error. */
bool show_live_line(void *context, const pzs_tally *tally);
void clear_live_line(struct live_line *line);

void print_board(const pzs_board *board);
void json_board_field(struct text *out, const pzs_board *board);
/* Begins the line of a suggested or generated level. `merge` relies on the rank being first. */
void json_open_ranked(struct text *out, int rank, const pzs_board *board, const char *moves,
                      int length, bool shortest);
/* Writes the game with these levels, once each of `moves`, if given, has won in what is to be
 * written. Complains if it fails. */
bool write_levels(const char *path, const pzs_game *game, const pzs_board *const *boards,
                  const char *const *moves, int count, const char *seed);

#endif
