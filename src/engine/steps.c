/* Makes a move on a copy of a play, and keeps the board each time that the machine shows it. */
#include "pzs/steps.h"

#include "engine/play.h"

#include <string.h>

struct kept_step {
    pzs_step step;
    pzs_board board;
    VEC(pzs_movement) movements;
    VEC(pzs_firing) firings;
};

struct recording {
    pzs_steps steps;
    struct arena arena;
    VEC(struct kept_step *) kept;
    int most, firings_seen;
};

void pzs_steps_free(pzs_steps *steps)
{
    if (steps)
        arena_release(&((struct recording *)steps)->arena);
    memory_free(steps);
}

static void keep_movements(struct arena *arena, struct kept_step *kept,
                           const struct machine *machine)
{
    const pzs_game *game = kept->board.game;
    int height = kept->board.height;
    kept->movements.count = 0;
    for (int layer = 0; layer < game->layers.count; layer++) {
        for (int way = 0; way < MOVEMENT_COUNT; way++) {
            const word *moving = machine_plane(machine, movement_plane(game, layer, way));
            FOR_EACH_BIT (cell, moving, machine->words)
                FOR_EACH (object, game->layers.at[layer])
                    if (bit_test(machine_plane(machine, *object), cell.index))
                        VEC_PUSH(arena, kept->movements,
                                 (pzs_movement){cell.index / height, cell.index % height, *object,
                                                movement_name((enum movement)way)});
        }
    }
}

static struct kept_step *open_step(struct recording *recording, const struct machine *machine,
                                   pzs_step_kind kind, int line)
{
    const struct program *program = machine->program;
    struct kept_step *kept = ARENA_NEW(&recording->arena, struct kept_step, 1);
    word *planes =
        ARENA_NEW(&recording->arena, word, program->game->objects.count * machine->words);
    if (!kept || !planes)
        return NULL;
    kept->board = (pzs_board){.game = program->game,
                              .width = program->width,
                              .height = program->height,
                              .planes = planes};
    kept->step = (pzs_step){kind, machine->journal->turn, line, &kept->board, 0, 0, NULL, NULL};
    VEC_PUSH(&recording->arena, recording->kept, kept);
    return kept;
}

static void keep_board(struct recording *recording, struct kept_step *kept,
                       const struct machine *machine)
{
    const struct journal *journal = machine->journal;
    bits_copy(kept->board.planes, machine->planes,
              kept->board.game->objects.count * machine->words);
    keep_movements(&recording->arena, kept, machine);
    for (int i = recording->firings_seen; i < journal->firings.count && kept->step.line; i++)
        VEC_PUSH(&recording->arena, kept->firings, journal->firings.at[i]);
    recording->firings_seen = journal->firings.count;
    kept->step.movements = kept->movements.at;
    kept->step.movement_count = kept->movements.count;
    kept->step.firings = kept->firings.at;
    kept->step.firing_count = kept->firings.count;
}

static void watch_machine(void *context, const struct machine *machine, int line)
{
    struct recording *recording = context;
    struct kept_step *kept = recording->kept.count ? VEC_LAST(recording->kept) : NULL;
    bool goes_on = kept && line > 0 && kept->step.line == line;
    recording->steps.is_cut_short |= !goes_on && recording->kept.count >= recording->most;
    if (recording->steps.is_cut_short)
        return;
    if (!goes_on)
        kept = open_step(recording, machine,
                         line > 0              ? PZS_AT_RULE
                         : line == WATCH_INPUT ? PZS_AT_INPUT
                                               : PZS_AT_MOVEMENT,
                         MAX(line, 0));
    if (kept)
        keep_board(recording, kept, machine);
}

static pzs_status record_move(struct recording *recording, pzs_play *play, char move)
{
    play->journal.explains = true;
    play->journal.is_live = false;
    play->journal.watch = watch_machine;
    play->journal.watch_context = recording;
    pzs_status status = pzs_play_move(play, move);
    if (status == PZS_ENDLESS_AGAIN || status == PZS_MOVE_TOO_LONG) {
        recording->steps.is_cut_short = true;
        return PZS_OK;
    }
    struct kept_step *end = open_step(recording, &play->machine, PZS_AT_END, 0);
    if (end)
        keep_board(recording, end, &play->machine);
    return status;
}

pzs_status pzs_play_steps(const pzs_play *play, char move, int most, pzs_steps **out)
{
    *out = NULL;
    if (!move || !strchr("udlrxt", move) || pzs_play_is_busy(play))
        return PZS_BAD_ARGUMENT;
    struct recording *recording = memory_new(1, sizeof *recording);
    pzs_play *copy = NULL;
    if (!recording)
        return PZS_NO_MEMORY;
    recording->most = most;
    pzs_status status = pzs_play_clone(play, &copy);
    if (status == PZS_OK)
        status = record_move(recording, copy, move);
    pzs_play_free(copy);
    const pzs_step **steps = ARENA_NEW(&recording->arena, const pzs_step *, recording->kept.count);
    for (int i = 0; steps && i < recording->kept.count; i++)
        steps[i] = &recording->kept.at[i]->step;
    recording->steps.steps = steps;
    recording->steps.count = recording->kept.count;
    status = recording->arena.failed ? PZS_NO_MEMORY : status;
    if (status == PZS_OK)
        *out = &recording->steps;
    else
        pzs_steps_free(&recording->steps);
    return status;
}
