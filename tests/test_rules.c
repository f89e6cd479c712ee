/* What rules do. */
#include "support.h"

static const struct {
    const char *name, *prelude, *rules, *before, *moves, *after;
} cases[] = {
    {"a crate slides", "", PUSH_RULE, "P*.", "r", ".P*"},
    {"a wall blocks", "", PUSH_RULE, "P*#", "r", "P*#"},
    {"the edge blocks", "", PUSH_RULE, "P*", "rl", "P*"},
    {"a column does not wrap into the next", "", "", "../P.", "d", "../P."},
    {"a chain moves together", "", PUSH_RULE "[ > Crate | Crate ] -> [ > Crate | > Crate ]", ".**P",
     "l", "**P."},
    {"of two movers the earlier cell wins", "",
     "[ > Player ] [ Crate ] -> [ > Player ] [ < Crate ]", "P.*", "r", ".P*"},
    {"a direction limits a rule", "", "vertical " PUSH_RULE, "P*.", "r", "P*."},
    {"no", "", "[ > Player | no Wall no Crate ] -> [ Crate | Player ]", "P..#", "rrr", "**P#"},
    {"action", "", "[ action Player | Crate ] -> [ action Player | Gem ]", "*P*", "x", "gPg"},
    {"noaction", "noaction", "[ action Player | Crate ] -> [ Player | Gem ]", "P*", "x", "P*"},
    {"a property is inferred", "", "[ > Player | Thing ] -> [ Thing | Player ]", "Pg*", "rr",
     "g*P"},
    {"a movement is inferred", "", "[ moving Player ] [ Gem ] -> [ moving Player ] [ moving Gem ]",
     "P./g.", "r", ".P/.g"},
    {"perpendicular", "",
     "[ perpendicular Player | Gem ] -> [ perpendicular Player | perpendicular Gem ]", "Pg/..", "d",
     "../Pg"},
    {"an ellipsis", "", "[ > Player | ... | Crate ] -> [ Player | ... | > Crate ]", "P.#*.", "r",
     "P.#.*"},
    {"two ellipses", "",
     "[ > Player | ... | Wall | ... | Crate ] -> [ Player | ... | Wall | ... | Gem ]", "P*#.*", "r",
     "P*#.g"},
    {"a match is checked again", "", "right [ Crate | Crate ] -> [ Gem | Gem ]", "P***", "t",
     "Pgg*"},
    {"rows are scanned first for horizontal rules", "",
     "right [ Gem ] [ Crate | ] -> [ ] [ Wall | ]", "g*./*.P", "t", ".#./*.P"},
    {"columns are scanned first for vertical rules", "",
     "down [ Gem ] [ Crate | ] -> [ ] [ Wall | ]", "g*/*./.P", "t", ".*/#./.P"},
    {"late rules see the move", "", "late [ Player Target ] -> [ Gem Target ]", "Po", "r", ".%"},
    {"a group repeats", "",
     "right [ Gem | no Gem no Wall ] -> [ Gem | Crate ]\n+ [ Crate ] -> [ Gem ]", "Pg..#", "t",
     "Pggg#"},
    {"rules apart do not", "",
     "right [ Gem | no Gem no Wall ] -> [ Gem | Crate ]\n[ Crate ] -> [ Gem ]", "Pg..#", "t",
     "Pgg.#"},
    {"a loop repeats", "",
     "startloop\nright [ Gem | no Gem no Wall ] -> [ Gem | Crate ]\n[ Crate ] -> [ Gem ]\nendloop",
     "Pg..#", "t", "Pggg#"},
    {"a group stops after 200 passes", "",
     "[ Gem ] -> [ Crate ]\n+ [ Wall ] -> [ Gem ]\n+ [ Crate ] -> [ Wall ]", "Pg", "t", "Pg"},
    {"a rigid body moves whole or not at all", "",
     "rigid " PUSH_RULE "+ rigid [ moving Crate | Crate ] -> [ moving Crate | moving Crate ]",
     "P*./.*#", "r", "P*./.*#"},
    {"without rigid it breaks", "",
     PUSH_RULE "+ [ moving Crate | Crate ] -> [ moving Crate | moving Crate ]", "P*./.*#", "r",
     ".P*/.*#"},
    {"again", "", "right [ Gem | no Wall ] -> [ > Gem | ] again", "Pg...#", "t", "P...g#"},
    {"cancel", "", "late [ Player Target ] -> cancel", "P.o", "rr", ".Po"},
    {"cancel beats restart", "",
     "late [ Player Target ] -> restart\nlate [ Player Target ] -> cancel", "P.o", "rr", ".Po"},
    {"restart", "", "late [ Player Target ] -> restart", "P.o", "rr", "P.o"},
    {"checkpoint", "", "late [ Player Target ] -> checkpoint", "Po..", "rrrs", ".+.."},
    {"undo skips idle moves", "", "", "P.#", "rrrz", "P.#"},
    {"a restart can be undone", "", "", "P..", "rrsz", "..P"},
    {"noundo and norestart", "noundo\nnorestart", "", "P.", "rzs", ".P"},
    {"rules at the start", "run_rules_on_level_start", "[ Crate ] -> [ Gem ]", "P*", "", "Pg"},
    {"require_player_movement", "require_player_movement", "[ Crate ] -> [ Gem ]", "P*", "r", "P*"},
    {"a movement outlives its object", "", "[ Gem ] -> [ right Gem ]\n[ Gem Target ] -> [ Target ]",
     "P%.", "r", ".+."},
    {"a random rule", "", "random [ Crate ] -> [ Gem ]", "P******", "ttt", "Pg*gg**"},
    {"a random object", "", "[ Wall ] -> [ random Thing ]", "P######", "t", "Pg***g*"},
    {"a random direction", "", "[ stationary Gem ] -> [ randomdir Gem ]",
     "P..../...../..g../...../.....", "ttt", "P..../...../.g.../...../....."},
};

Test(rules, each_feature_gives_its_board)
{
    for (int i = 0; i < COUNT_OF(cases); i++) {
        pzs_game *game = compile_source(sketch_source((struct sketch){
            .prelude = cases[i].prelude, .rules = cases[i].rules, .level = cases[i].before}));
        for (unsigned flags = 0; flags <= (PZS_PLAY_EXPLAIN | PZS_PLAY_PLAIN); flags++) {
            pzs_play *play = play_moves(game, cases[i].moves, flags);
            cr_expect_str_eq(board_of(play), cases[i].after, "%s, flags %u: got %s", cases[i].name,
                             flags, board_of(play));
            pzs_play_free(play);
        }
        pzs_game_free(game);
    }
}

Test(rules, win_conditions)
{
    static const struct {
        const char *wins, *level;
        bool is_won;
    } rows[] = {
        {"All Target on Crate", "P@@", true},
        {"All Target on Crate", "P@o", false},
        {"All Crate on Target", "P@o", true},
        {"Some Gem", "Pg", true},
        {"Any Gem", "P*", false},
        {"No Thing", "P#", true},
        {"No Thing", "Pg", false},
        {"No Gem on Target", "Pgo", true},
        {"Some Gem on Target", "Pgo", false},
        {"Some Gem\nNo Crate", "Pg*", false},
        {"", "P", false},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        pzs_game *game = compile_source(
            sketch_source((struct sketch){.wins = rows[i].wins, .level = rows[i].level}));
        pzs_play *play = play_moves(game, "", 0);
        cr_expect_not(pzs_play_won(play), "a win needs a turn");
        pzs_play_move(play, 't');
        cr_expect_eq(pzs_play_won(play), rows[i].is_won, "%s on %s", rows[i].wins, rows[i].level);
        pzs_play_free(play);
        pzs_game_free(game);
    }
}

Test(rules, sounds_and_messages_come_in_order)
{
    pzs_game *game = compile_source(sketch_source(
        (struct sketch){.sounds = "sfx1 50\nMark create 40\nCrate move right 30\nCrate move up "
                                  "31\nPlayer move 20\nGem cantmove 10",
                        .rules = PUSH_RULE "[ Gem ] -> [ up Gem Mark ] sfx1 message Look (there)",
                        .level = "P*.g"}));
    pzs_play *play = play_moves(game, "r", 0);
    const pzs_events *events = pzs_play_events(play);
    const uint64_t expected[] = {10, 30, 20, 40, 50};
    cr_assert_eq(events->sound_count, COUNT_OF(expected));
    cr_expect_arr_eq(events->sounds, expected, sizeof expected);
    cr_assert_eq(events->message_count, 1);
    cr_expect_str_eq(events->messages[0], "Look (there)");
    pzs_play_free(play);
    pzs_game_free(game);
}

Test(rules, an_endless_move_is_refused_and_taken_back)
{
    pzs_game *game = compile_source(sketch_source(
        (struct sketch){.rules = "[ Player Target ] [ Crate ] -> [ Player Target ] [ action Gem ]\n"
                                 "[ Player Target ] [ stationary Gem ] -> [ Player Target ] [ "
                                 "Crate ]\nlate [ Player Target ] -> again",
                        .level = ".Po*"}));
    pzs_play *play = play_moves(game, "", 0);
    cr_expect_eq(pzs_play_move(play, 'r'), PZS_ENDLESS_AGAIN);
    cr_expect_str_eq(board_of(play), ".Po*");
    cr_expect_eq(pzs_play_move(play, 'L'), PZS_OK);
    cr_expect_str_eq(board_of(play), "P.o*");
    cr_expect_eq(pzs_play_move(play, '?'), PZS_BAD_ARGUMENT);
    pzs_play_free(play);
    pzs_game_free(game);
}

Test(rules, a_cell_without_a_glyph_gets_a_key)
{
    pzs_game *game = compile_source(sketch_source((struct sketch){.level = "Pm"}));
    pzs_play *play = play_moves(game, "r", 0);
    cr_expect_str_eq(board_of(play), ".a/a = Background and Player and Mark");
    pzs_play_free(play);
    pzs_game_free(game);
}
