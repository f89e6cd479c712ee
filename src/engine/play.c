#include "engine/play.h"

#include "lang/board.h"

#include <string.h>

static void publish_events(pzs_play *play)
{
    const struct journal *journal = &play->journal;
    play->events =
        (pzs_events){journal->sounds.count, journal->messages.count, journal->firings.count,
                     journal->sounds.at,    journal->messages.at,    journal->firings.at};
}

static void clear_events(struct journal *journal)
{
    journal->turn = journal->sounds.count = journal->messages.count = journal->firings.count = 0;
}

pzs_status play_start(struct program *program, const char *seed, unsigned flags, pzs_play **out)
{
    *out = NULL;
    pzs_play *play = program ? memory_new(1, sizeof *play) : NULL;
    if (!play) {
        program_free(program);
        return PZS_NO_MEMORY;
    }
    seed = seed && *seed ? seed : "0";
    play->program = program;
    play->journal.explains = flags & PZS_PLAY_EXPLAIN;
    play->seed = arena_string(&play->journal.arena, seed, strlen(seed));
    play->before_move = ARENA_NEW(&play->journal.arena, word, machine_state_words(program));
    pzs_status status = PZS_NO_MEMORY;
    if (machine_init(&play->machine, program, seed) && !play->journal.arena.failed) {
        play->machine.journal = &play->journal;
        status = machine_start(&play->machine);
    }
    publish_events(play);
    if (status == PZS_OK)
        *out = play;
    else
        pzs_play_free(play);
    return status;
}

pzs_status pzs_play_new(const pzs_game *game, int level, const char *seed, unsigned flags,
                        pzs_play **out)
{
    *out = NULL;
    if (level < 1 || level > game->levels.count)
        return PZS_BAD_ARGUMENT;
    enum program_mode mode = flags & PZS_PLAY_PLAIN ? PROGRAM_PLAIN : PROGRAM_EXACT;
    return play_start(program_for_level(game, &game->levels.at[level - 1], mode), seed, flags, out);
}

void pzs_play_free(pzs_play *play)
{
    if (!play)
        return;
    machine_release(&play->machine);
    arena_release(&play->journal.arena);
    program_free(play->program);
    memory_free(play);
}

static void undo(pzs_play *play)
{
    struct journal *journal = &play->journal;
    while (journal->depth) {
        const word *saved =
            plane_at(journal->history.at, play->machine.saved_words, --journal->depth);
        if (machine_differs(&play->machine, saved)) {
            machine_restore(&play->machine, saved);
            return;
        }
    }
}

static pzs_status make_move(pzs_play *play, char move)
{
    const struct options *options = &play->program->game->options;
    if ((move == 'x' && options->noaction) || (move == 'z' && options->noundo) ||
        (move == 's' && options->norestart) || play->machine.is_won)
        return PZS_OK;
    if (move == 'z') {
        undo(play);
        return PZS_OK;
    }
    if (move == 's')
        return machine_restart(&play->machine);
    return machine_move(&play->machine, (int)(strchr(INPUT_LETTERS, move) - INPUT_LETTERS));
}

pzs_status pzs_play_move(pzs_play *play, char move)
{
    if (move >= 'A' && move <= 'Z')
        move = (char)(move - 'A' + 'a');
    if (!move || !strchr(INPUT_LETTERS "zs", move))
        return PZS_BAD_ARGUMENT;
    int depth = play->journal.depth;
    clear_events(&play->journal);
    machine_get_state(&play->machine, play->before_move);
    pzs_status status = make_move(play, move);
    if (status != PZS_OK) {
        machine_set_state(&play->machine, play->before_move);
        play->journal.depth = depth;
        clear_events(&play->journal);
    }
    publish_events(play);
    return status;
}

bool pzs_play_won(const pzs_play *play)
{
    return play->machine.is_won;
}

const pzs_events *pzs_play_events(const pzs_play *play)
{
    return &play->events;
}

int pzs_play_width(const pzs_play *play)
{
    return play->program->width;
}

int pzs_play_height(const pzs_play *play)
{
    return play->program->height;
}

bool pzs_play_has(const pzs_play *play, int x, int y, int object)
{
    const struct program *program = play->program;
    return x >= 0 && x < program->width && y >= 0 && y < program->height && object >= 0 &&
           object < program->game->objects.count &&
           bit_test(machine_plane(&play->machine, object), x * program->height + y);
}

static pzs_board board_in_play(const pzs_play *play)
{
    return (pzs_board){play->program->game, play->program->width, play->program->height,
                       play->machine.planes};
}

pzs_status pzs_play_text(const pzs_play *play, char **out)
{
    pzs_board board = board_in_play(play);
    return pzs_board_text(&board, out);
}

pzs_status pzs_play_json(const pzs_play *play, char **out)
{
    pzs_board board = board_in_play(play);
    return pzs_board_json(&board, out);
}
