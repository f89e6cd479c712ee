#include "cli/commands/solve_save.h"

#include "cli/cli.h"
#include "pzs/forks.h"

#include <string.h>

static bool wins_as_saved(const struct save_file *save, int level, const char *seed)
{
    const char *moves = save->kept[level]->moves;
    return moves_to_win(save->game, level, seed, moves) == (int)strlen(moves);
}

static bool is_broken_by_seed(const struct save_file *save, int level, const char *seed)
{
    return strcmp(seed, save->old.seed) != 0 && !wins_as_saved(save, level, seed) &&
           wins_as_saved(save, level, save->old.seed);
}

bool open_save_file(struct save_file *save, const char *level_list, const char **seed)
{
    int levels = pzs_game_level_count(save->game);
    save->old = (struct solution_file){.seed = "0"};
    if (would_replace(save->path) && is_file_with_text(save->path) &&
        !read_solutions(save->path, &save->old)) {
        complain("%s is left as it is", save->path);
        return false;
    }
    save->kept = or_exit(ARENA_NEW(&save->old.arena, const struct saved_solution *, levels + 1));
    match_solutions(&save->old, save->game, save->kept);
    for (int level = 1; level <= levels; level++) {
        if (!save->kept[level] || level_is_listed(level_list, level))
            continue;
        if (!*seed && strcmp(save->old.seed, "0") != 0) {
            *seed = save->old.seed;
            complain("using the seed '%s', as the other solutions in %s do", *seed, save->path);
        } else if (*seed && is_broken_by_seed(save, level, *seed)) {
            complain("%s is left as it is: its solution of level %d needs the seed '%s'; give that "
                     "seed, solve every level, or name another file",
                     save->path, level, save->old.seed);
            return false;
        }
    }
    return true;
}

/* What to store for a level that this run has solved. An old solution that still wins gives way
 * only to a shorter one, and a proof of its length stands until then. */
static struct saved_solution better_solution(const struct save_file *save,
                                             const struct answer *answer, const char *seed)
{
    const pzs_solution *result = &answer->result;
    const struct saved_solution *kept = save->kept[answer->level];
    struct saved_solution solution = {
        .fingerprint = pzs_game_level_fingerprint(save->game, answer->level),
        .shortest = result->shortest || (answer->check == CHECK_HOLDS && answer->saved->shortest),
        .moves = result->moves};
    if (kept && pzs_move_count(kept->moves) <= result->length &&
        wins_as_saved(save, answer->level, seed)) {
        solution.moves = kept->moves;
        solution.shortest |= kept->shortest && kept->fingerprint == solution.fingerprint;
    }
    return solution;
}

/* Edits leave some level as it was, so a file that fits none was most likely made for another game.
 */
static bool is_for_another_game(const struct save_file *save)
{
    for (int level = 1; level <= pzs_game_level_count(save->game); level++)
        if (save->kept[level] &&
            (save->kept[level]->fingerprint == pzs_game_level_fingerprint(save->game, level) ||
             wins_as_saved(save, level, save->old.seed)))
            return false;
    return save->old.solutions.count;
}

bool save_answers(struct save_file *save, const struct answer *answers, int count, const char *seed)
{
    struct solution_file file = {.seed = seed};
    bool needs_backup = is_for_another_game(save);
    for (int level = 1, next = 0; level <= pzs_game_level_count(save->game); level++) {
        const struct answer *answer =
            next < count && answers[next].level == level ? &answers[next++] : NULL;
        struct saved_solution solution = {0};
        if (answer && answer->result.verdict == PZS_SOLVABLE)
            solution = better_solution(save, answer, seed);
        else if (save->kept[level] && is_broken_by_seed(save, level, seed))
            needs_backup = true;
        else if (save->kept[level])
            solution = *save->kept[level];
        solution.level = level;
        if (solution.moves)
            VEC_PUSH(&file.arena, file.solutions, solution);
    }
    or_exit(file.arena.failed ? NULL : &file);
    bool is_saved = write_solutions(save->path, &file, needs_backup);
    arena_release(&file.arena);
    return is_saved;
}
