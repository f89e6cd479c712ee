#include "cli/play/controls.h"

#include "base/clock.h"
#include "cli/play/advice.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* A terminal tells of no release, so a held key is known only by the pace of its repeats. */
#define QUICKEST_REPEAT 0.015
#define SLOWEST_REPEAT 0.07
#define PATIENCE_SECONDS 5.0 /* For a move to end, with keys waiting on it. */
#define SECONDS_BEFORE_THINKING 0.2

/* An order is the letter of a move, or one of these. */
enum {
    OTHER = ' ',
    MOUSE = 'M',
    HINT = 'H',
    SOLVE = 'P',
    VIEW = 'V',
    KEYS = '?',
    MENU = 'L',
    TITLE = 'E',
    QUIT = 'Q'
};

static char order_of(int key)
{
    static const struct {
        const char *keys;
        char order;
    } bindings[] = {{"w", 'u'},  {"s", 'd'},  {"a", 'l'}, {"d", 'r'},  {"xc \n\r", 'x'},
                    {"zu", 'z'}, {"r", 's'},  {"t", 't'}, {"h", HINT}, {"p", SOLVE},
                    {"v", VIEW}, {"?", KEYS}, {"[", '['}, {"]", ']'},  {"\033", TITLE},
                    {"q", QUIT}, {"m", MENU}};
    if (key == MOUSE_KEY)
        return MOUSE;
    if (key >= UP_KEY)
        return "udlr"[key - UP_KEY];
    for (int i = 0; key && i < COUNT_OF(bindings); i++)
        if (strchr(bindings[i].keys, tolower(key)))
            return bindings[i].order;
    return OTHER;
}

static bool must_wait(const struct controls *controls, char order)
{
    const struct session *session = controls->session;
    return session_is_occupied(session) && !controls->display->shows_keys &&
           !session->follows_plan &&
           strchr(session_level_is_over(session) ? "udlrxtzsMHP" : "udlrxtM", order);
}

static bool is_held_action(struct controls *controls, char order)
{
    if (order != 'x')
        return false;
    double gap = clock_seconds() - controls->last_action_time;
    controls->last_action_time += gap;
    return gap > QUICKEST_REPEAT && gap < SLOWEST_REPEAT &&
           pzs_game_option(controls->session->game, "norepeat_action") != 0;
}

static bool is_idle(const struct controls *controls, struct mouse_event mouse)
{
    return mouse.kind != MOUSE_PRESS &&
           !(pzs_game_mouse(controls->session->game) & PZS_MOUSE_DRAGS);
}

/* As in the reference, a key that comes during `again` turns is lost. Keys that came together
 * before them wait their turn. */
void controls_read(struct controls *controls, double seconds)
{
    for (int key; controls->count < MOST_WAITING_KEYS && (key = terminal_key(seconds)) != NO_KEY;
         seconds = 0) {
        char order = order_of(key);
        if (order == MOUSE && is_idle(controls, terminal_mouse()))
            continue;
        if (!is_held_action(controls, order) && (controls->count || !must_wait(controls, order)))
            controls->waiting[(controls->first + controls->count++) % MOST_WAITING_KEYS] =
                (struct order){order, terminal_mouse()};
    }
}

struct thought {
    struct controls *controls;
    int keys_before;
    double started;
    bool is_shown;
};

static bool goes_on_thinking(void *context, pzs_progress *progress)
{
    struct thought *thought = context;
    struct controls *controls = thought->controls;
    (void)progress;
    controls_read(controls, 0);
    if (canvas_refit(&controls->display->canvas) ||
        (!thought->is_shown && clock_seconds() > thought->started + SECONDS_BEFORE_THINKING)) {
        thought->is_shown = true;
        show_scene(controls->display, controls->session, "Thinking. Any key stops it.");
    }
    return controls->count == thought->keys_before && !terminal_must_close();
}

static void think(struct controls *controls, bool plays_it)
{
    struct thought thought = {controls, controls->count, clock_seconds(), false};
    controls->search->on_progress = goes_on_thinking;
    controls->search->context = &thought;
    advise(controls->session, controls->search, plays_it);
    controls->search->context = NULL;
}

static void make_move(struct controls *controls, char move)
{
    const pzs_play *play = controls->session->play;
    double now = clock_seconds();
    bool is_throttled =
        strchr("udlr", move) && move == controls->last_move &&
        pzs_play_option(play, "throttle_movement") != 0 &&
        now - controls->last_move_time < pzs_play_option(play, "key_repeat_interval");
    if (is_throttled || (move == 't' && pzs_play_option(play, "realtime_interval") <= 0))
        return;
    controls->last_move = move;
    controls->last_move_time = now;
    session_move(controls->session, (char[]){move, '\0'});
}

/* A drag that leaves the level stays in its last cell. */
static void point(struct controls *controls, struct mouse_event mouse)
{
    struct session *session = controls->session;
    int x = controls->drag_x, y = controls->drag_y;
    bool is_inside = find_cell(controls->display->placement, mouse.column, mouse.row, &x, &y);
    bool has_moved = x != controls->drag_x || y != controls->drag_y;
    if (mouse.kind == MOUSE_PRESS
            ? !is_inside
            : !controls->is_dragging || (mouse.kind == MOUSE_DRAG && !has_moved))
        return;
    controls->is_dragging =
        mouse.kind != MOUSE_RELEASE && (pzs_game_mouse(session->game) & PZS_MOUSE_DRAGS);
    controls->drag_x = x;
    controls->drag_y = y;
    char move[32];
    snprintf(move, sizeof move, "%c%d,%d%c", mouse.kind == MOUSE_PRESS ? "[{"[mouse.is_right] : '<',
             x, y, controls->is_dragging ? '>' : "]}"[mouse.is_right]);
    session_move(session, move);
}

static void obey_mouse(struct controls *controls, struct mouse_event mouse)
{
    struct session *session = controls->session;
    if (mouse.kind == MOUSE_PRESS)
        text_release(&session->note);
    if (session->scene == SCENE_LEVEL && !controls->display->shows_keys) {
        point(controls, mouse);
        return;
    }
    controls->is_dragging = false;
    if (mouse.kind == MOUSE_PRESS && controls->display->shows_keys)
        controls->display->shows_keys = false;
    else if (mouse.kind == MOUSE_PRESS)
        session_confirm(session);
}

static void obey_in_level(struct controls *controls, char order)
{
    struct display *display = controls->display;
    if (order == HINT || order == SOLVE)
        think(controls, order == SOLVE);
    else if (order == VIEW)
        display->look = settle_look(&display->canvas, controls->session->game,
                                    controls->session->play, display->look) == LOOK_SPRITES
                            ? LOOK_GLYPHS
                            : LOOK_SPRITES;
    else if (islower((unsigned char)order))
        make_move(controls, order);
}

static void obey(struct controls *controls, char order)
{
    struct session *session = controls->session;
    struct display *display = controls->display;
    int level = session->level + (order == ']' ? 1 : -1), screen;
    text_release(&session->note);
    if (order == QUIT) {
        controls->quits = true;
    } else if (display->shows_keys || order == KEYS) {
        display->shows_keys = !display->shows_keys;
    } else if (session->follows_plan && session->scene == SCENE_LEVEL) {
        session->follows_plan = false;
        session->is_paused = true;
    } else if (order == TITLE) {
        session_show_title(session);
    } else if (order == MENU) {
        if (pzs_game_section(session->game, 0, &screen))
            session_show_menu(session);
    } else if (order == '[' || order == ']') {
        if (level >= 1 && level <= pzs_game_level_count(session->game))
            session_start_level(session, level);
    } else if (session->scene == SCENE_LEVEL) {
        obey_in_level(controls, order);
    } else if (order == 'x') {
        session_confirm(session);
    } else if (session->scene == SCENE_MENU && (order == 'u' || order == 'd')) {
        int section = session->section + (order == 'd' ? 1 : -1);
        if (section >= 0 && pzs_game_section(session->game, section, &screen))
            session->section = section;
    } else if (session->scene == SCENE_TITLE && (order == 'u' || order == 'd')) {
        session->continues = order == 'd' && session->progress.level;
    }
}

bool controls_obey(struct controls *controls)
{
    int obeyed = 0;
    for (; controls->count && !controls->quits && !terminal_must_close(); obeyed++) {
        struct order order = controls->waiting[controls->first];
        bool waits = must_wait(controls, order.letter);
        if (waits && clock_seconds() < controls->last_order_time + PATIENCE_SECONDS)
            break;
        controls->first = (controls->first + 1) % MOST_WAITING_KEYS;
        controls->count--;
        if (waits)
            continue;
        if (order.letter == MOUSE)
            obey_mouse(controls, order.mouse);
        else
            obey(controls, order.letter);
        controls->last_order_time = clock_seconds();
    }
    return obeyed > 0;
}
