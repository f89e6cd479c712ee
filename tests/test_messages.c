/* Play as a browser has it, where a message interrupts the turn, and verdicts that rest on it. */
#include "support.h"

#define FAULT(name) SOURCE_DIR "/tests/faults/" name

Test(messages, both_machines_and_slicing_agree_on_what_wins)
{
    static const struct {
        const char *name;
        struct sketch sketch;
        const char *solution; /* NULL if there is none. */
    } cases[] = {
        {"another rule's message drops the win",
         {.rules = "late [ Player Target ] -> win\nlate [ Player Target ] -> message Hi",
          .level = "P.o"},
         NULL},
        {"a message that only looks like decoration drops the win",
         {.rules = "late [ Player Target ] -> [ Player Target Mark ] win\n"
                   "late [ Mark ] -> message Hi",
          .level = "P.o"},
         NULL},
        {"the next turn wins, having no message",
         {.rules = "late [ Player Target ] -> win\n"
                   "late [ Player Target no Mark ] -> [ Player Target Mark ] again message Hi",
          .level = "P.o"},
         "rr"},
        {"closing a message tests the conditions",
         {.rules = "late [ Player Target ] -> message Hi",
          .wins = "All Player on Target",
          .level = "P.o"},
         "rr"},
        {"also before an `again` turn",
         {.rules = "[ Player Target ] -> [ Target ]\nlate [ Player Target ] -> again message Hi",
          .wins = "Some Player on Target",
          .level = "P.o"},
         "rr"},
        {"also after a cancelled turn",
         {.prelude = "noaction",
          .rules = "[ left Player ] -> cancel message No\n[ moving Player ] -> cancel",
          .wins = "All Player on Target",
          .level = "+."},
         "l"},
        {"the first cancel shuts out a later message",
         {.rules = "[ moving Player ] -> cancel\n[ Player ] -> cancel message No",
          .wins = "All Player on Target",
          .level = "+."},
         NULL},
        {"require_player_movement hides the message",
         {.prelude = "require_player_movement",
          .rules = "[ moving Player ] -> cancel message No\n"
                   "[ moving Player ] -> [ stationary Player ]",
          .wins = "All Player on Target",
          .level = "+."},
         NULL},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        pzs_game *game = compile_source(sketch_source(cases[i].sketch));
        for (int plain = 0; plain < 2; plain++) {
            pzs_solution *found =
                solve_with(game, 1, (pzs_solve_options){.shortest = true, .plain = plain});
            cr_expect_eq(found->verdict, cases[i].solution ? PZS_SOLVABLE : PZS_UNSOLVABLE, "%s",
                         cases[i].name);
            cr_expect_str_eq(found->moves, cases[i].solution ? cases[i].solution : "", "%s",
                             cases[i].name);
            pzs_solution_free(found);
        }
        pzs_game_free(game);
    }
}

Test(messages, a_win_with_a_message_is_lost_and_warned_of)
{
    struct outcome_of_run run = shell("pzs solve " FAULT("win-with-message.pzs"));
    cr_expect_eq(run.status, 1);
    EXPECT_HAS(run.out, "unsolvable");
    run = shell("pzs check " FAULT("win-with-message.pzs"));
    cr_expect_eq(run.status, 0);
    EXPECT_HAS(run.err, "warning: this 'win' never takes effect");
}

Test(messages, closing_the_opening_message_can_win)
{
    struct outcome_of_run run = shell("pzs solve --json " FAULT("win-on-closing.pzs"));
    EXPECT_HAS(run.out, "\"verdict\":\"solvable\",\"moves\":\"\",\"length\":0");
}

Test(messages, so_can_closing_the_message_after_the_restart_key)
{
    pzs_game *game = compile_source(sketch_source((struct sketch){
        .prelude = "run_rules_on_level_start",
        .rules = "[ stationary Player Target ] -> [ Player Target Mark ] message Hi\n"
                 "late [ Player Target ] -> checkpoint",
        .wins = "Some Mark",
        .level = "Po"}));
    cr_expect(!moves_win(game, 1, "r") && moves_win(game, 1, "rs"));
    pzs_game_free(game);
}

Test(verdicts, a_level_that_starts_solved_still_needs_a_move)
{
    static const char *const flags[] = {"--shortest --max-states 600", "--shortest", ""};
    for (int i = 0; i < COUNT_OF(flags); i++) {
        struct outcome_of_run run = shell(
            formatted("pzs solve --json --threads 1 %s " FAULT("starts-solved.pzs"), flags[i]));
        cr_expect(run.status == 0 || (i == 0 && run.status == 3), "%s: %s", flags[i], run.err);
        if (i == 1)
            EXPECT_HAS(run.out, "\"length\":6,\"shortest\":true");
    }
}

Test(verdicts, the_reason_says_where_the_restart_key_could_matter)
{
    const char *source = read_text(FAULT("restart-key.pzs"));
    for (int has_key = 0; has_key < 2; has_key++) {
        pzs_game *game =
            compile_source(has_key ? source : replaced(source, "noaction", "noaction\nnorestart"));
        pzs_solution *found = solve_with(game, 1, (pzs_solve_options){0});
        cr_expect_eq(found->verdict, PZS_UNSOLVABLE);
        cr_expect_eq(moves_win(game, 1, "rsrr"), has_key);
        cr_expect_eq(strstr(found->reason, "restart key was not tried") != NULL, has_key);
        pzs_solution_free(found);
        pzs_game_free(game);
    }
}
