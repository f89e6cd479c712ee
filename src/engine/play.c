/* A play wraps the plane machine with what a player expects: undo, restart, the camera, and a
 * record of the moves.
 *
 * That record must always replay to the present position. So the machine's state is kept before
 * each move, and a move that fails, or is interrupted during its `again` turns, is taken back whole
 * and struck from the record. `steps` has one entry for each board in the journal's history. */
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
    journal->event_sounds.count = journal->effects.count = 0;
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
    camera_follow_with(play_options(play), &board, &play->now.view);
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
    keep_moves(play, play->moves_before);
    clear_events(&play->journal);
}

static bool has_new_checkpoint(const pzs_play *play)
{
    int words = play->machine.saved_words;
    return play->moves.count &&
           !bits_equal(play->machine.checkpoint, play->before_move + words, words);
}

/* Of a turn's changes to one option, and of its status lines, the first counts. */
static void apply_effects(pzs_play *play)
{
    struct journal *journal = &play->journal;
    struct options options = *play_options(play);
    bool has_changed = false;
    for (int i = journal->effects.count - 1; i >= 0; i--) {
        const struct rule_effects *effects = journal->effects.at[i];
        struct option_change change = effects->change;
        play->now.status = effects->status ? effects->status : play->now.status;
        if (!change.values)
            continue;
        char *field = (char *)&options + change.offset;
        has_changed |= memcmp(field, (const char *)change.values + change.offset, change.size) != 0;
        memcpy(field, (const char *)change.values + change.offset, change.size);
    }
    journal->effects.count = 0;
    if (has_changed) {
        VEC_PUSH(&journal->arena, play->changed_options, options);
        play->now.options = play->changed_options.count;
    }
}

/* Brings the undo steps, the camera and the checkpoint up to date. False without memory. */
static bool catch_up(pzs_play *play)
{
    struct journal *journal = &play->journal;
    if (!VEC_RESERVE(&journal->arena, play->steps, journal->depth))
        return false;
    while (play->steps.count < journal->depth)
        play->steps.at[play->steps.count++] =
            (struct undo_step){.view = play->now.view, .options = play->now.options};
    if (play->steps.count > journal->depth)
        play->now.options = play->steps.at[journal->depth].options;
    play->steps.count = journal->depth;
    if (journal->has_restarted) {
        play->now.view = play->now.checkpoint_view;
        play->now.options = play->now.checkpoint_options;
    }
    journal->has_restarted = false;
    if (journal->effects.count)
        apply_effects(play);
    follow_player(play);
    if (play->now.checkpoint_moves < play->moves.count && has_new_checkpoint(play)) {
        play->now.checkpoint_moves = play->moves.count;
        play->now.checkpoint_view = play->now.view;
        play->now.checkpoint_options = play->now.options;
    }
    return !journal->arena.failed;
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
    if (options->flickscreen.width || options->zoomscreen.width || program->game->is_fork)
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
    OWN_ITEMS(&journal->arena, journal->effects, 0);
    OWN_ITEMS(&journal->arena, copy->changed_options, 0);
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

/* Records a move, and what it takes to take it back. False without memory. */
static bool begin_move(pzs_play *play, const char *move, int length)
{
    if (!VEC_RESERVE(&play->journal.arena, play->moves,
                     (size_t)play->moves.count + (size_t)length + 1))
        return false;
    play->moves_before = play->moves.count;
    memcpy(play->moves.at + play->moves.count, move, (size_t)length);
    keep_moves(play, play->moves.count + length);
    play->before = play->now;
    play->depth_before = play->journal.depth;
    play->journal.turn = 0;
    machine_get_state(&play->machine, play->before_move);
    play->now.status = *move == 't' ? play->now.status : NULL;
    return true;
}

static pzs_status make_move(pzs_play *play, char move)
{
    if (!begin_move(play, &move, 1))
        return PZS_NO_MEMORY;
    if (move == 'z') {
        undo(play);
        return note_turns(play, PZS_OK);
    }
    if (move != 's')
        return note_turns(
            play, machine_move(&play->machine, (int)(strchr(INPUT_LETTERS, move) - INPUT_LETTERS)));
    pzs_status status = note_turns(play, machine_restart(&play->machine));
    if (status == PZS_OK && play->steps.count)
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

/* Takes one more character of a move of the mouse, and makes the move at its last. */
static pzs_status point(pzs_play *play, char character)
{
    const struct program *program = play->program;
    struct pointer_move move;
    char text[sizeof play->typed + 1] = "";
    *stpcpy(text, play->typed) = character;
    int length = character && game_has_mouse(program->game) ? read_pointer_move(text, &move) : 0;
    memcpy(play->typed, text, sizeof play->typed - 1);
    clear_events(&play->journal);
    publish_events(play);
    if (length < 0)
        return PZS_OK;
    *play->typed = '\0';
    if (!length || move.x >= program->width || move.y >= program->height)
        return PZS_BAD_ARGUMENT;
    bool is_drag = !move.presses && !move.releases;
    if (play->machine.is_won || play->machine.exit || pzs_play_is_busy(play) ||
        (is_drag && !play->now.button))
        return PZS_OK;
    if (!begin_move(play, text, length))
        return PZS_NO_MEMORY;
    move.button = is_drag ? play->now.button - 1 : move.button;
    play->now.button = move.releases ? 0 : move.button + 1;
    return note_turns(play, machine_point(&play->machine, move));
}

pzs_status pzs_play_move(pzs_play *play, char move)
{
    if (*play->typed || (move && strchr("[{<", move)))
        return point(play, move);
    if (move >= 'A' && move <= 'Z')
        move = (char)(move - 'A' + 'a');
    if (!move || !strchr(KEY_LETTERS "zs", move))
        return PZS_BAD_ARGUMENT;
    const struct options *options = play_options(play);
    bool is_allowed = !play->machine.is_won && !play->machine.exit &&
                      !(move == 'x' && options->noaction) && !(move == 'z' && options->noundo) &&
                      !(move == 's' && options->norestart);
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

pzs_exit pzs_play_exit(const pzs_play *play, int *screen)
{
    if (screen && (play->machine.exit == PZS_EXIT_GOTO || play->machine.exit == PZS_EXIT_LINK))
        *screen = play->machine.exit_screen;
    return play->machine.exit;
}

pzs_status pzs_play_return(pzs_play *play)
{
    if (play->machine.exit != PZS_EXIT_LINK)
        return PZS_BAD_ARGUMENT;
    clear_events(&play->journal);
    return begin_move(play, "t", 1) ? note_turns(play, machine_return(&play->machine))
                                    : PZS_NO_MEMORY;
}

double pzs_play_option(const pzs_play *play, const char *name)
{
    return option_value(play->program->game, play_options(play), name);
}

const char *pzs_play_status(const pzs_play *play)
{
    return play->now.status ? play->now.status : "";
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
