#include "cli/play/advice.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LOST "This level can no longer be won"

static void describe_first_move(struct session *session)
{
    static const char *const names[] = {"up", "down", "left", "right", "action", "wait (T)"};
    const char *moves = session->plan.bytes;
    int count = pzs_move_count(moves);
    char name[80], *comma;
    if (pzs_move_length(moves) > 1) {
        pzs_view view = pzs_play_view(session->play);
        long x = strtol(moves + 1, &comma, 10), y = strtol(comma + 1, NULL, 10);
        snprintf(name, sizeof name, "%sclick column %ld of row %ld", *moves == '{' ? "right-" : "",
                 x - view.x + 1, y - view.y + 1);
    } else {
        snprintf(name, sizeof name, "%s", names[strcspn("udlrx", (char[]){*moves, '\0'})]);
    }
    session_note(session, "Hint: %s. That wins in %d move%s.", name, count, count == 1 ? "" : "s");
}

static void describe_plan(struct session *session)
{
    const struct text *plan = &session->plan;
    size_t undos = strspn(plan->bytes, "z");
    if (undos)
        session_note(session, LOST ". %zu undo%s would mend that%s.", undos, undos == 1 ? "" : "s",
                     session->plan_is_fewest ? "" : ", and fewer might");
    else if (*plan->bytes == 's')
        session_note(session, LOST ". A restart would mend that.");
    else
        describe_first_move(session);
}

static void find_plan(struct session *session, const pzs_solve_options *options)
{
    pzs_hint *hint;
    pzs_status status = pzs_play_hint(session->play, options, &hint);
    if (status != PZS_OK) {
        session_note(session, "No hint: %s.", pzs_status_text(status));
    } else if (*hint->moves) {
        text_put(&session->plan, hint->moves);
        session->plan_is_fewest = hint->is_fewest;
    } else if (hint->verdict == PZS_UNKNOWN) {
        session_note(session, "No hint: %s.", hint->reason);
    } else if (*pzs_play_moves(session->play)) {
        session_note(session, LOST ", and no way back to a win was found.");
    } else {
        session_note(session, "This level cannot be won: %s.", hint->reason);
    }
    pzs_hint_free(hint);
}

void advise(struct session *session, const pzs_solve_options *options, bool plays_it)
{
    if (!session_settle(session))
        return;
    /* A plan is kept while it is followed, so that hints never lead in a circle. */
    if (!session->plan.length)
        find_plan(session, options);
    session->is_paused = true;
    session->follows_plan = plays_it && session->plan.length;
    if (session->follows_plan)
        session_note(session, "Playing a solution. Any key stops it.");
    else if (session->plan.length)
        describe_plan(session);
}
