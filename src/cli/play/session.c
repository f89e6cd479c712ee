#include "cli/play/session.h"

#include "base/clock.h"
#include "cli/output.h"

#include <math.h>
#include <string.h>

#define WIN_SECONDS 0.5 /* The reference's. */
#define PLAN_SECONDS 0.15
#define FRAME_SECONDS (1.0 / 60) /* The reference makes at most one turn in a browser's frame. */

void session_note(struct session *session, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_release(&session->note);
    text_vprintf(&session->note, format, arguments);
    va_end(arguments);
}

static double interval(const struct session *session, const char *option)
{
    return MAX(pzs_play_option(session->play, option), FRAME_SECONDS);
}

/* The first of the messages before a level, or else the level. */
static int first_screen_of(const pzs_game *game, int level)
{
    return level > 1 ? pzs_game_level_screen(game, level - 1) + 1 : 0;
}

static int level_at_or_after(const pzs_game *game, int screen)
{
    int level = 1;
    while (level <= pzs_game_level_count(game) && pzs_game_level_screen(game, level) < screen)
        level++;
    return level;
}

static int screen_after_level(const struct session *session)
{
    const pzs_game *game = session->game;
    return pzs_game_screen(game, pzs_game_level_screen(game, session->level)).next;
}

static struct link pop_link(struct session *session)
{
    struct link link = *session->link;
    memory_free(session->link);
    session->link = link.outer;
    return link;
}

static void forget_links(struct session *session)
{
    while (session->link)
        pzs_play_free(pop_link(session).play);
}

bool session_level_is_over(const struct session *session)
{
    return pzs_play_won(session->play) || pzs_play_exit(session->play, NULL);
}

static void forget_plan(struct session *session)
{
    if (session->follows_plan)
        text_release(&session->note); /* It said so. */
    text_release(&session->plan);
    session->follows_plan = false;
}

void session_record(struct session *session)
{
    if (session->play && !pzs_play_is_busy(session->play))
        record_moves(&session->record, session->level, pzs_play_moves(session->play));
}

static void leave_level(struct session *session)
{
    if (session->play && session->record.path)
        pzs_play_finish(session->play);
    session_record(session);
    pzs_play_free(session->play);
    session->play = NULL;
    session->is_paused = false;
    forget_plan(session);
}

void session_release(struct session *session)
{
    forget_links(session);
    pzs_play_free(session->play);
    pzs_game_free(session->game);
    progress_release(&session->progress);
    record_release(&session->record);
    text_release(&session->note);
    text_release(&session->plan);
}

void session_show_title(struct session *session)
{
    leave_level(session);
    forget_links(session);
    session->scene = SCENE_TITLE;
    session->continues = session->progress.level > 0;
}

void session_show_menu(struct session *session)
{
    int screen;
    session_show_title(session);
    if (pzs_game_section(session->game, 0, &screen))
        session->scene = SCENE_MENU;
}

static void restart_clock(struct session *session, bool restarts_ticks)
{
    double now = clock_seconds();
    session->due = now + (session_level_is_over(session)    ? WIN_SECONDS
                          : pzs_play_is_busy(session->play) ? interval(session, "again_interval")
                                                            : PLAN_SECONDS);
    if (restarts_ticks)
        session->next_tick = now + interval(session, "realtime_interval");
}

/* Progress never goes back, so that a look at an earlier level loses nothing. */
static void note_progress(struct session *session)
{
    struct progress *progress = &session->progress;
    const pzs_play *play = session->play;
    size_t checkpoint = pzs_play_checkpoint(play);
    if (session->level < progress->level || pzs_play_is_busy(play) || session->link)
        return;
    if (pzs_play_won(play)) {
        int next = level_at_or_after(session->game, screen_after_level(session));
        bool is_last = next > pzs_game_level_count(session->game);
        progress_set_level(progress, session->game, is_last ? 0 : MAX(next, session->level));
    } else if (checkpoint && !pzs_play_moves(play)[checkpoint]) {
        progress_set_level(progress, session->game, session->level);
        progress_set_checkpoint(progress, play);
    }
}

static void after_turn(struct session *session, pzs_status status, bool restarts_ticks)
{
    const pzs_events *events = pzs_play_events(session->play);
    or_exit(status == PZS_NO_MEMORY ? NULL : session);
    if (status != PZS_OK && pzs_play_is_busy(session->play)) {
        session_show_title(session);
        session_note(session, "Level %d cannot start: %s.", session->level,
                     pzs_status_text(status));
        return;
    }
    if (status != PZS_OK) {
        forget_plan(session);
        session_note(session, "That move is taken back: %s.", pzs_status_text(status));
    }
    session->scene = events->message_count ? SCENE_MESSAGE : SCENE_LEVEL;
    session->message = events->message_count ? events->messages[0] : NULL;
    restart_clock(session, restarts_ticks);
    note_progress(session);
}

/* As many of the moves as can be made, up to a win. NULL if the level cannot start. */
static pzs_play *replay(const struct session *session, const pzs_game *game, int level,
                        const char *moves, pzs_status *status)
{
    pzs_play *play;
    *status = pzs_play_new(game, level, session->seed, PZS_PLAY_LIVE, &play);
    if (*status == PZS_OK && *moves)
        *status = pzs_play_finish(play);
    if (*status != PZS_OK) {
        pzs_play_free(play);
        return NULL;
    }
    for (; *moves && *status == PZS_OK; moves++)
        if ((*status = pzs_play_move(play, *moves)) == PZS_OK)
            *status = pzs_play_finish(play);
    return play;
}

static void enter_level(struct session *session, int level, const char *moves)
{
    pzs_status status;
    leave_level(session);
    session->level = level;
    session->play = replay(session, session->game, level, moves, &status);
    if (!session->play) {
        session_show_title(session);
        session_note(session, "Level %d cannot start: %s.", level, pzs_status_text(status));
    } else if (*moves) {
        session->scene = SCENE_LEVEL;
        restart_clock(session, true);
    } else {
        after_turn(session, PZS_OK, true);
    }
}

void session_start_level(struct session *session, int level)
{
    forget_links(session);
    enter_level(session, level, "");
}

static void show_screen(struct session *session, int screen)
{
    leave_level(session);
    session->level = level_at_or_after(session->game, screen);
    session->message_index = screen - first_screen_of(session->game, session->level);
    session->message = pzs_game_screen(session->game, screen).message;
    if (session->message) {
        session->scene = SCENE_MESSAGE;
    } else if (session->level <= pzs_game_level_count(session->game)) {
        enter_level(session, session->level, "");
    } else {
        session_show_title(session);
        session_note(session, "That was the last level. Well played!");
    }
}

static void resume(struct session *session)
{
    const struct progress *progress = &session->progress;
    int level = find_level(session->game, progress->level, progress->fingerprint);
    if (!progress->moves.length) {
        show_screen(session, first_screen_of(session->game, level));
        return;
    }
    enter_level(session, level, progress->moves.bytes);
    if (session->play && !progress_is_at(progress, session->play)) {
        pzs_play_free(session->play);
        session->play = NULL;
        session_note(session,
                     "The checkpoint no longer fits the game, so the level starts afresh.");
        session_start_level(session, level);
    }
}

void session_confirm(struct session *session)
{
    int first;
    if (session->scene == SCENE_MENU) {
        if (pzs_game_section(session->game, session->section, &first))
            show_screen(session, first);
    } else if (session->scene == SCENE_TITLE && session->continues) {
        resume(session);
    } else if (session->scene == SCENE_TITLE) {
        if (session->progress.level)
            progress_set_level(&session->progress, session->game, 0);
        show_screen(session, pzs_game_first_screen(session->game));
    } else if (session->play) {
        session->scene = SCENE_LEVEL;
        restart_clock(session, true);
    } else {
        int screen = first_screen_of(session->game, session->level) + session->message_index;
        show_screen(session, pzs_game_screen(session->game, screen).next);
    }
}

void session_move(struct session *session, const char *moves)
{
    struct text *plan = &session->plan;
    size_t length = pzs_move_length(moves);
    bool restarts_ticks = *moves == 't' || session->is_paused;
    bool is_planned = plan->length && strncmp(plan->bytes, moves, length) == 0 &&
                      !pzs_play_is_busy(session->play);
    pzs_status status = PZS_OK;
    for (size_t i = 0; i < length && status == PZS_OK; i++)
        status = pzs_play_move(session->play, moves[i]);
    if (is_planned) {
        plan->length -= length;
        memmove(plan->bytes, plan->bytes + length, plan->length + 1);
    } else {
        forget_plan(session);
    }
    session->is_paused = false;
    after_turn(session, status, restarts_ticks || session->follows_plan);
}

bool session_settle(struct session *session)
{
    if (session->play && pzs_play_is_busy(session->play))
        after_turn(session, pzs_play_finish(session->play), true);
    return session->scene == SCENE_LEVEL && !session_is_occupied(session);
}

/* A level that has been edited is not taken for its unedited twin. */
static int level_after_edit(const pzs_game *old, const pzs_game *game, int level)
{
    if (level > pzs_game_level_count(old))
        return pzs_game_level_count(game) + 1;
    uint64_t fingerprint = pzs_game_level_fingerprint(old, level);
    int found = find_level(game, level, fingerprint);
    return pzs_game_level_fingerprint(old, found) == fingerprint
               ? MIN(level, pzs_game_level_count(game))
               : found;
}

bool session_change_game(struct session *session, pzs_game *game)
{
    int level = level_after_edit(session->game, game, session->level);
    pzs_status status = PZS_OK;
    pzs_play *play =
        session->play ? replay(session, game, level, pzs_play_moves(session->play), &status) : NULL;
    if (session->play && !play) {
        session_note(session, "Not reloaded: level %d cannot start: %s.", level,
                     pzs_status_text(status));
        pzs_game_free(game);
        return false;
    }
    forget_links(session);
    pzs_play_free(session->play);
    pzs_game_free(session->game);
    forget_plan(session);
    session->game = game;
    session->section = 0;
    session->level = level;
    session->play = play;
    session_note(session, "Reloaded.");
    if (status != PZS_OK)
        session_note(session, "Reloaded, but the replay stops at move %d: %s.",
                     pzs_move_count(pzs_play_moves(play)) + 1, pzs_status_text(status));
    if (play) {
        session->scene = SCENE_LEVEL;
        restart_clock(session, true);
        note_progress(session);
    } else if (session->scene == SCENE_MESSAGE) {
        int screen = first_screen_of(game, level) + session->message_index;
        show_screen(session, MIN(screen, level > pzs_game_level_count(game)
                                             ? screen
                                             : pzs_game_level_screen(game, level)));
    }
    return true;
}

bool session_is_occupied(const struct session *session)
{
    return session->scene == SCENE_LEVEL &&
           (pzs_play_is_busy(session->play) || session_level_is_over(session));
}

double session_next_time(const struct session *session)
{
    if (session->scene != SCENE_LEVEL)
        return INFINITY;
    if (session_is_occupied(session) || session->follows_plan)
        return session->due;
    bool ticks = pzs_play_option(session->play, "realtime_interval") > 0 && !session->is_paused;
    return ticks ? session->next_tick : INFINITY;
}

static void follow_link(struct session *session, int screen)
{
    struct link *link = or_exit(memory_new(1, sizeof *link));
    *link = (struct link){session->link, session->play, session->level};
    session_record(session);
    session->link = link;
    session->play = NULL;
    show_screen(session, screen);
}

static void return_from_link(struct session *session)
{
    leave_level(session);
    struct link link = pop_link(session);
    session->play = link.play;
    session->level = link.level;
    after_turn(session, pzs_play_return(link.play), true);
}

static void go_on_from_level(struct session *session)
{
    int screen = screen_after_level(session);
    pzs_exit exit = pzs_play_exit(session->play, &screen);
    if (exit == PZS_EXIT_QUIT)
        session_show_menu(session);
    else if (exit == PZS_EXIT_LINK)
        follow_link(session, screen);
    else if (exit == PZS_EXIT_NONE && session->link)
        return_from_link(session);
    else
        show_screen(session, screen);
}

void session_advance(struct session *session)
{
    if (session_level_is_over(session))
        go_on_from_level(session);
    else if (pzs_play_is_busy(session->play))
        after_turn(session, pzs_play_step(session->play), true);
    else if (!session->follows_plan)
        session_move(session, "t");
    else if (session->plan.length)
        session_move(session, session->plan.bytes);
    else
        forget_plan(session);
}
