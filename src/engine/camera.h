/* The part of a board that `flickscreen` and `zoomscreen` show. */
#ifndef PZS_ENGINE_CAMERA_H
#define PZS_ENGINE_CAMERA_H

#include "lang/board.h"
#include "pzs/player.h"

/* A cell, or -1. */
int first_player(const pzs_board *board);
/* Sets the view's size, and moves it to the first player; with no player it stays where it is. */
void camera_follow(const pzs_board *board, pzs_view *view);
/* The same, with options that rules may have changed. */
void camera_follow_with(const struct options *options, const pzs_board *board, pzs_view *view);

#endif
