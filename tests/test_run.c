/* How `run` and `render` read moves, and what they show of them. */
#include "support.h"

#define FAULT(name) SOURCE_DIR "/tests/faults/" name

Test(run, a_count_repeats_a_move_or_a_group)
{
    static const char *const cases[][2] = {
        {"3R", "rrr"},
        {"2(rd)2l", "rdrdll"},
        {"2(r2(du))", "rduduRDUDU"},
        {"1\n1 r", "rrrrrrrrrrr"},
        {"(r)9()d", "rd"},
    };
    write_text("g.pzs", sketch_source((struct sketch){.level = "P............/............."}));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct outcome_of_run run =
            shell(formatted("pzs run g.pzs --trace --moves '%s'", cases[i][0]));
        cr_expect_eq(run.status, 0, "%s: %s", cases[i][0], run.err);
        cr_expect_str_eq(run.out,
                         shell(formatted("pzs run g.pzs --trace --moves %s", cases[i][1])).out);
    }
    cr_expect_eq(shell("pzs render g.pzs --moves 3r --output a.gif && "
                       "pzs render g.pzs --moves rrr --output b.gif && cmp a.gif b.gif")
                     .status,
                 0);
}

Test(run, a_bad_run_is_refused_with_its_place)
{
    static const char *const cases[][2] = {
        {"r3", "character 2 of --moves ends a count"},
        {"0r", "character 1 of --moves is not"},
        {"r2(ud", "character 3 of --moves opens a group that is never closed"},
        {"r)", "character 2 of --moves is not"},
        {"(3)", "character 3 of --moves is not"},
        {"99999999999999999999999r", "limit of a million"},
        {"1000(1001r)", "limit of a million"},
        {"((((((((((((((((((((((((((((((((((", "too many groups"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct outcome_of_run run =
            shell(formatted("pzs run $E/sokoban.pzs --moves '%s'", cases[i][0]));
        cr_expect_eq(run.status, 2);
        EXPECT_HAS(run.err, cases[i][1]);
    }
}

Test(run, the_sounds_of_events_have_their_own_field)
{
    const char *out =
        shell("pzs run " FAULT("event-sounds.pzs") " --moves xrz --trace --json | "
                                                   "grep -o '[a-z_]*sounds[^]]*]' | tr -d '\"\\n'")
            .out;
    cr_expect_str_eq(out, "sounds:[]event_sounds:[]sounds:[]event_sounds:[333]"
                          "sounds:[]event_sounds:[]sounds:[]event_sounds:[444]");
}

Test(run, explain_shows_a_rule_and_its_direction_as_written)
{
    static const char *const ways[] = {"up", "down", "left", "right"};
    write_text("g.pzs", sketch_source(
                            (struct sketch){.rules = "[ Gem ] -> [ ]\n" PUSH_RULE "[ Mark ] -> [ ]",
                                            .level = "...../..*../.*P*./..*../....."}));
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        const char *out = shell(formatted("pzs run g.pzs --explain --moves %c", *ways[i])).out;
        EXPECT_HAS(out, PUSH_RULE);
        EXPECT_HAS(out, formatted(", %s at (", ways[i]));
        out = shell(formatted("pzs run g.pzs --explain --json --moves %c", *ways[i])).out;
        EXPECT_HAS(out, formatted("\"direction\":\"%s\"", ways[i]));
        EXPECT_HAS(out, "\"rule\":\"[ > Player | Crate ] -> [ > Player | > Crate ]\"");
    }
}

Test(run, the_camera_follows_a_player_who_vanishes_within_a_move)
{
    pzs_game *game = compile_source(read_text(FAULT("camera-again.pzs")));
    pzs_play *play = play_moves(game, "r", 0);
    cr_expect_eq(pzs_play_view(play).x, 4);
    cr_expect_eq(pzs_play_move(play, 'z'), PZS_OK);
    cr_expect_eq(pzs_play_view(play).x, 0);
    pzs_play_free(play);
    pzs_game_free(game);
}

Test(run, a_picture_is_not_written_under_the_name_of_another_format)
{
    struct outcome_of_run run = shell("pzs render $E/sokoban.pzs --level 1 --output x.html");
    cr_expect_eq(run.status, 2);
    EXPECT_HAS(run.err, "a PNG or a GIF");
    cr_expect_eq(shell("test ! -e x.html && mkdir a.b && for f in X.PNG a.b/x; do "
                       "pzs render $E/sokoban.pzs --level 1 --output $f || exit; done")
                     .status,
                 0);
}
