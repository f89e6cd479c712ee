#include "engine/play.h"

#include "engine/camera.h"

#include <string.h>

static void publish_events(pzs_play *play)
{
    const struct journal *journal = &play->journal;
    play->events =
        (pzs_events){journal->sounds.count,       journal->messages.count, journal->firings.count,
                     journal->sounds.at,          journal->messages.at,    journal->firings.at,
                     journal->event_sounds.count, journal->event_sounds.at};
}

static void clear_events(struct journal *journal)
{
    journal->sounds.count = journal->messages.count = journal->firings.count = 0;
    journal->event_sounds.count = 0;
    journal->has_restarted = false;
}

static bool set_up(pzs_play *play, const char *seed)
{
    struct arena *arena = &play->journal.arena;
    play->seed = arena_string(arena, seed, strlen(seed));
    play->before_move = ARENA_NEW(arena, word, machine_state_words(play->program));
    bool is_ready = machine_init(&play->machine, play->program, seed);
    play->machine.journal = &play->journal;
    return is_ready && !arena->failed;
}

static void follow_player(pzs_play *play)
{
    pzs_board board = board_in_play(play);
    camera_follow(&board, &play->now.view);
}

static void keep_moves(pzs_play *play, int count)
{
    play->moves.count = count;
    if (play->moves.at)
        play->moves.at[count] = '\0';
}

static void take_back_move(pzs_play *play)
{
    machine_set_state(&play->machine, play->before_move);
    play->now = play->before;
    play->steps.count = play->journal.depth = play->depth_before;
    keep_moves(play, play->moves.count - 1);
    clear_events(&play->journal);
}

static bool has_new_checkpoint(const pzs_play *play)
{
    int words = play->machine.saved_words;
    return play->moves.count &&
           !bits_equal(play->machine.checkpoint, play->before_move + words, words);
}

/* Brings the undo steps, the camera and the checkpoint up to date. False without memory. */
static bool catch_up(pzs_play *play)
{
    struct journal *journal = &play->journal;
    if (!VEC_RESERVE(&journal->arena, play->steps, journal->depth))
        return false;
    while (play->steps.count < journal->depth)
        play->steps.at[play->steps.count++] = (struct undo_step){.view = play->now.view};
    play->steps.count = journal->depth;
    if (journal->has_restarted)
        play->now.view = play->now.checkpoint_view;
    journal->has_restarted = false;
    follow_player(play);
    if (play->now.checkpoint_moves < play->moves.count && has_new_checkpoint(play)) {
        play->now.checkpoint_moves = play->moves.count;
        play->now.checkpoint_view = play->now.view;
    }
    return true;
}

/* The camera stays where a player was last seen, which may be in the middle of a move. */
static void catch_up_within_move(struct journal *journal)
{
    catch_up((pzs_play *)(void *)((char *)journal - offsetof(pzs_play, journal)));
}

/* Takes note of the turns that gave this status. */
static pzs_status note_turns(pzs_play *play, pzs_status status)
{
    if (status == PZS_OK && !catch_up(play))
        status = PZS_NO_MEMORY;
    if (status != PZS_OK && play->moves.count) {
        take_back_move(play);
    } else if (status != PZS_OK) {
        play->machine.wants_again = true;
    }
    publish_events(play);
    return status;
}

pzs_status play_start(struct program *program, const char *seed, unsigned flags, pzs_play **out)
{
    *out = NULL;
    atomic_int *users = program ? ARENA_NEW(&program->arena, atomic_int, 1) : NULL;
    pzs_play *play = users ? memory_new(1, sizeof *play) : NULL;
    if (!play) {
        program_free(program);
        return PZS_NO_MEMORY;
    }
    atomic_init(users, 1);
    play->program = program;
    play->users = users;
    play->journal.explains = flags & PZS_PLAY_EXPLAIN;
    play->journal.is_live = flags & PZS_PLAY_LIVE;
    play->journal.hears_events = true;
    const struct options *options = &program->game->options;
    if (options->flickscreen.width || options->zoomscreen.width)
        play->journal.before_again = catch_up_within_move;
    pzs_status status = PZS_NO_MEMORY;
    if (set_up(play, seed && *seed ? seed : "0")) {
        follow_player(play);
        play->now.checkpoint_view = play->now.view;
        status = note_turns(play, machine_start(&play->machine));
    }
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
    if (atomic_fetch_sub(play->users, 1) == 1)
        program_free(play->program);
    memory_free(play);
}

/* Gives a vector that was copied by value its own items, and room for `spare` more. */
#define OWN_ITEMS(arena, vec, spare)                       \
    ((vec).room = (vec).count ? (vec).count + (spare) : 0, \
     (vec).at =                                            \
         (vec).room ? arena_copy(arena, (vec).at, (size_t)(vec).room, sizeof *(vec).at) : NULL)

pzs_status pzs_play_clone(const pzs_play *play, pzs_play **out)
{
    *out = NULL;
    pzs_play *copy = memory_new(1, sizeof *copy);
    if (!copy)
        return PZS_NO_MEMORY;
    *copy = *play;
    atomic_fetch_add(copy->users, 1);
    struct journal *journal = &copy->journal;
    journal->arena = (struct arena){0};
    journal->history.count = journal->depth ? journal->depth * play->machine.saved_words + 1 : 0;
    OWN_ITEMS(&journal->arena, journal->history, 0);
    OWN_ITEMS(&journal->arena, journal->sounds, 0);
    OWN_ITEMS(&journal->arena, journal->event_sounds, 0);
    OWN_ITEMS(&journal->arena, journal->messages, 0);
    OWN_ITEMS(&journal->arena, journal->firings, 0);
    OWN_ITEMS(&journal->arena, copy->steps, 0);
    OWN_ITEMS(&journal->arena, copy->moves, 1);
    if (!set_up(copy, play->seed)) {
        pzs_play_free(copy);
        return PZS_NO_MEMORY;
    }
    machine_copy_state(&copy->machine, &play->machine, copy->before_move);
    bits_copy(copy->before_move, play->before_move, machine_state_words(play->program));
    publish_events(copy);
    *out = copy;
    return PZS_OK;
}

static void undo(pzs_play *play)
{
    struct journal *journal = &play->journal;
    while (journal->depth) {
        const word *saved =
            plane_at(journal->history.at, play->machine.saved_words, --journal->depth);
        if (machine_differs(&play->machine, saved)) {
            machine_restore(&play->machine, saved);
            play->now.view = play->steps.at[journal->depth].view;
            machine_sound_event(&play->machine, "undo");
            return;
        }
    }
}

static pzs_status make_move(pzs_play *play, char move)
{
    if (!VEC_RESERVE(&play->journal.arena, play->moves, (size_t)play->moves.count + 2))
        return PZS_NO_MEMORY;
    play->moves.at[play->moves.count] = move;
    keep_moves(play, play->moves.count + 1);
    play->before = play->now;
    play->depth_before = play->journal.depth;
    play->journal.turn = 0;
    machine_get_state(&play->machine, play->before_move);
    if (move == 'z') {
        undo(play);
        return note_turns(play, PZS_OK);
    }
    if (move != 's')
        return note_turns(
            play, machine_move(&play->machine, (int)(strchr(INPUT_LETTERS, move) - INPUT_LETTERS)));
    pzs_status status = note_turns(play, machine_restart(&play->machine));
    if (status == PZS_OK)
        VEC_LAST(play->steps).precedes_restart = true;
    return status;
}

/* The unfinished move is struck from the record, so that the moves still replay. */
static pzs_status interrupt(pzs_play *play, char move)
{
    bool was_tick = VEC_LAST(play->moves) == 't';
    if (move == 's' && has_new_checkpoint(play)) { /* That is where the restart must lead. */
        pzs_status status = pzs_play_finish(play);
        if (status == PZS_NO_MEMORY || play->machine.is_won)
            return status;
        clear_events(&play->journal);
    } else {
        take_back_move(play);
    }
    if (move == 's' || was_tick)
        return make_move(play, move);
    machine_sound_event(&play->machine, "undo");
    return PZS_OK;
}

pzs_status pzs_play_move(pzs_play *play, char move)
{
    if (move >= 'A' && move <= 'Z')
        move = (char)(move - 'A' + 'a');
    if (!move || !strchr(INPUT_LETTERS "zs", move))
        return PZS_BAD_ARGUMENT;
    const struct options *options = &play->program->game->options;
    bool is_allowed = !play->machine.is_won && !(move == 'x' && options->noaction) &&
                      !(move == 'z' && options->noundo) && !(move == 's' && options->norestart);
    pzs_status status = PZS_OK;
    clear_events(&play->journal);
    if (is_allowed && !pzs_play_is_busy(play))
        status = make_move(play, move);
    else if (is_allowed && (move == 'z' || move == 's') && play->moves.count)
        status = interrupt(play, move);
    publish_events(play);
    return status;
}

pzs_status pzs_play_step(pzs_play *play)
{
    if (!pzs_play_is_busy(play))
        return PZS_OK;
    clear_events(&play->journal);
    return note_turns(play, machine_step(&play->machine));
}

pzs_status pzs_play_finish(pzs_play *play)
{
    if (!pzs_play_is_busy(play))
        return PZS_OK;
    clear_events(&play->journal);
    fuel_begin_move(&play->machine.fuel);
    return note_turns(play, machine_finish(&play->machine));
}

bool pzs_play_won(const pzs_play *play)
{
    return play->machine.is_won;
}

bool pzs_play_is_busy(const pzs_play *play)
{
    return play->machine.wants_again;
}

const char *pzs_play_moves(const pzs_play *play)
{
    return play->moves.count ? play->moves.at : "";
}

size_t pzs_play_checkpoint(const pzs_play *play)
{
    return (size_t)play->now.checkpoint_moves;
}

pzs_view pzs_play_view(const pzs_play *play)
{
    return play->now.view;
}

bool pzs_play_find_player(const pzs_play *play, int *x, int *y)
{
    pzs_board board = board_in_play(play);
    int cell = first_player(&board);
    if (cell >= 0) {
        *x = cell / board.height;
        *y = cell % board.height;
    }
    return cell >= 0;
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

pzs_status pzs_play_board(const pzs_play *play, pzs_board **out)
{
    pzs_board board = board_in_play(play);
    *out = board_copy(&board);
    return *out ? PZS_OK : PZS_NO_MEMORY;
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
