#ifndef PZS_BENCH_RIVAL_H
#define PZS_BENCH_RIVAL_H

/* Runs a shell command with the game as $1 and the level as $2, so that no file name is ever read
 * as shell code. Gives its seconds, or -1 if it fails; status 1, for "unsolvable", is no failure.
 */
double time_command(const char *command, const char *game, int level);

#endif
