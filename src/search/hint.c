/* Hints: the way to a win from the present position, by undoing if it is lost. */
#include "base/clock.h"
#include "engine/play.h"

#include <string.h>

#define SHARE_OF_TIME_LEFT 0.4 /* For each earlier position. */
#define LEAST_SECONDS 1e-6     /* A limit of 0 would be none. */

struct owned_hint {
    pzs_hint hint;
    struct arena arena;
};

struct adviser {
    const pzs_play *play;
    pzs_solve_options options;
    double started;
    bool is_stopped;
    pzs_status status;
    struct owned_hint *owned;
    int proved_lost; /* The most undos that are known not to be enough. */
};

void pzs_hint_free(pzs_hint *hint)
{
    if (hint)
        arena_release(&((struct owned_hint *)hint)->arena);
    memory_free(hint);
}

static double seconds_left(const struct adviser *adviser)
{
    return adviser->options.time_limit - (clock_seconds() - adviser->started);
}

static bool may_go_on(const struct adviser *adviser)
{
    return adviser->status == PZS_OK && !adviser->is_stopped &&
           (adviser->options.time_limit <= 0 || seconds_left(adviser) > 0);
}

static bool relay_progress(void *context, pzs_progress *progress)
{
    struct adviser *adviser = context;
    adviser->is_stopped |= !adviser->options.on_progress(adviser->options.context, progress);
    return !adviser->is_stopped;
}

static void keep_advice(struct adviser *adviser, char move, int count, const pzs_solution *solution)
{
    struct owned_hint *owned = adviser->owned;
    size_t size = strlen(solution->moves) + 1;
    char *moves = ARENA_NEW(&owned->arena, char, (size_t)count + size);
    if (!moves)
        return;
    memset(moves, move, (size_t)count);
    memcpy(moves + count, solution->moves, size);
    owned->hint.moves = moves;
    owned->hint.undos = move == 'z' ? count : 0;
}

/* Solves the position that `count` of this move lead to, and tells whether it can be won. */
static bool try_after(struct adviser *adviser, char move, int count)
{
    pzs_solve_options options = adviser->options;
    if (count && options.time_limit > 0)
        options.time_limit = MAX(seconds_left(adviser) * SHARE_OF_TIME_LEFT, LEAST_SECONDS);
    options.on_progress = options.on_progress ? relay_progress : NULL;
    options.context = adviser;
    pzs_play *play;
    pzs_solution *solution = NULL;
    pzs_status status = pzs_play_clone(adviser->play, &play);
    for (int i = 0; i < count && status == PZS_OK; i++)
        if ((status = pzs_play_move(play, move)) == PZS_OK)
            status = pzs_play_finish(play);
    if (status == PZS_OK)
        status = pzs_play_solve(play, &options, NULL, &solution);
    if (status != PZS_ENDLESS_AGAIN && status != PZS_MOVE_TOO_LONG)
        adviser->status = status;
    pzs_verdict verdict = solution ? solution->verdict : PZS_UNKNOWN;
    if (solution && !count) {
        adviser->owned->hint.verdict = verdict;
        adviser->owned->hint.reason =
            arena_string(&adviser->owned->arena, solution->reason, strlen(solution->reason));
    }
    if (verdict == PZS_SOLVABLE)
        keep_advice(adviser, move, count, solution);
    if (verdict == PZS_UNSOLVABLE && move == 'z')
        adviser->proved_lost = count;
    pzs_solution_free(solution);
    pzs_play_free(play);
    return verdict == PZS_SOLVABLE;
}

/* Undoes until `wanted` undos are made, there are no more, or the next would undo a restart: what
 * lies before a restart may be lost, though what follows it is not. Gives the undos made in all. */
static int undo_up_to(struct adviser *adviser, pzs_play *copy, int made, int wanted)
{
    for (int first = made; made < wanted && adviser->status == PZS_OK; made++) {
        int depth = copy->journal.depth;
        bool crosses_restart = false, differs = false;
        while (depth && !differs) {
            depth--;
            crosses_restart |= copy->steps.at[depth].precedes_restart;
            differs = machine_differs(&copy->machine, plane_at(copy->journal.history.at,
                                                               copy->machine.saved_words, depth));
        }
        if (!differs || (crosses_restart && made > first))
            break;
        adviser->status = pzs_play_move(copy, 'z');
    }
    return made;
}

/* Doubles the undos until the level can be won, then halves the gap. */
static bool mend_by_undoing(struct adviser *adviser)
{
    pzs_play *copy;
    int too_few = 0, enough = 0;
    adviser->status = pzs_play_clone(adviser->play, &copy);
    while (!enough && may_go_on(adviser)) {
        int count = undo_up_to(adviser, copy, too_few, MAX(1, 2 * too_few));
        if (count == too_few || adviser->status != PZS_OK)
            break;
        *(try_after(adviser, 'z', count) ? &enough : &too_few) = count;
    }
    pzs_play_free(copy);
    while (enough - too_few > 1 && may_go_on(adviser)) {
        int count = too_few + (enough - too_few) / 2;
        *(try_after(adviser, 'z', count) ? &enough : &too_few) = count;
    }
    adviser->owned->hint.is_fewest = enough && adviser->proved_lost == enough - 1;
    return enough > 0;
}

pzs_status pzs_play_hint(const pzs_play *play, const pzs_solve_options *options, pzs_hint **out)
{
    *out = NULL;
    struct owned_hint *owned = memory_new(1, sizeof *owned);
    if (!owned)
        return PZS_NO_MEMORY;
    owned->hint.moves = "";
    struct adviser adviser = {.play = play, .started = clock_seconds(), .owned = owned};
    if (options)
        adviser.options = *options;
    const struct options *rules = &play->program->game->options;
    try_after(&adviser, 'z', 0);
    if (owned->hint.verdict == PZS_UNSOLVABLE && (rules->noundo || !mend_by_undoing(&adviser)) &&
        !rules->norestart && may_go_on(&adviser))
        try_after(&adviser, 's', 1);
    pzs_status status = owned->arena.failed ? PZS_NO_MEMORY : adviser.status;
    if (status == PZS_OK)
        *out = &owned->hint;
    else
        pzs_hint_free(&owned->hint);
    return status;
}
