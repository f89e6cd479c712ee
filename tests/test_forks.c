/* Games of PuzzleScript Plus, Next and Pattern:Script. */
#include "random_game.h"

struct fork_case {
    const char *name;
    struct sketch sketch;
    const char *moves, *board;
};

static pzs_game *compile_fork(const char *source)
{
    pzs_diags *diags = pzs_diags_new();
    pzs_game *game;
    pzs_compile_dialect(&(pzs_source){PZS_SOURCE_GAME, source, strlen(source)}, 1, PZS_DIALECT_NEXT,
                        diags, &game);
    for (int i = 0; i < pzs_diags_count(diags); i++)
        cr_assert(!pzs_diags_at(diags, i)->is_error, "line %d: %s\n%s",
                  pzs_diags_at(diags, i)->line, pzs_diags_at(diags, i)->message, source);
    pzs_diags_free(diags);
    return game;
}

#define ERASE_MARK "[ Mark ] -> [ ]"

Test(forks, rules_play_as_in_next)
{
    static const struct fork_case cases[] = {
        {"once",
         {.rules = "once right [ Gem | no Gem no Player ] -> [ | Gem ]", .level = "Pg..."},
         "x",
         "P.g.."},
        {"gosub",
         {.rules = "[ action Player ] -> gosub a b\n[ Mark ] -> [ ]\nsubroutine A B\n[ Gem ] -> [ "
                   "Crate Mark ]",
          .level = "Pg"},
         "x",
         "P*"},
        {"no call",
         {.rules = "[ Mark ] -> [ ]\nsubroutine a\n[ Gem ] -> [ ]", .level = "Pg"},
         "x",
         "Pg"},
        {"radius",
         {.prelude = "local_radius 1", .rules = "[ Gem ] -> [ ]", .level = "gPgg"},
         "x",
         ".P.g"},
        {"global",
         {.prelude = "local_radius 1", .rules = "global [ Gem ] -> [ ]", .level = "P..g"},
         "x",
         "P..."},
        {"late radius",
         {.prelude = "local_radius 1", .rules = "late [ Gem ] -> [ ]", .level = "P.gg"},
         "r",
         ".P.g"},
        {"undo", {.rules = "[ action Player ] -> undo", .level = "P..."}, "rrx", ".P.."},
        {"nosave", {.rules = "[ Player Target ] -> nosave", .level = "Po.."}, "rrz", "Po.."},
        {"mapped",
         {.legend = "Other = Gem or Crate", .rules = "once [ Thing ] -> [ Other ]", .level = "P*"},
         "x",
         "P*"},
        {"paired",
         {.legend = "Other = Wall or Mark", .rules = "[ Thing ] -> [ Other ]", .level = "P*g"},
         "x",
         "P#m"},
        {"clicks",
         {.prelude = "mouse_clicks",
          .rules = "[ lclick Gem ] -> [ Crate ]\n[ rclick Gem ] -> [ ]",
          .level = "Pggg"},
         "[1,0]{3,0}",
         "P*g."},
        {"a click is a movement",
         {.prelude = "mouse_clicks", .rules = "[ stationary Gem ] -> [ ]", .level = "Pggg"},
         "[2,0]",
         "P.g."},
        {"click undone",
         {.prelude = "mouse_left Mark", .rules = "[ Mark Gem ] -> [ ]", .level = "Pgg"},
         "[1,0][2,0]z",
         "P.g"},
        {"cancelled",
         {.prelude = "mouse_left Mark", .rules = "[ Mark Gem ] -> cancel", .level = "Pg"},
         "[1,0]",
         "Pg"},
        {"drag",
         {.prelude = "mouse_drag Gem\nmouse_up Wall", .level = "P...."},
         "<1,0>[1,0><2,0><3,0><4,0]",
         "P.gg#"},
        {"noundo by rule",
         {.prelude = "runtime_metadata_twiddling",
          .rules = "late [ Player Target ] -> noundo set",
          .level = "Po."},
         "rrz",
         ".oP"},
        {"blanks in rows", {.level = "P . g"}, "r", ".Pg"},
    };
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        pzs_game *game = compile_fork(sketch_source(row->sketch));
        for (unsigned flags = 0; flags <= PZS_PLAY_PLAIN; flags += PZS_PLAY_PLAIN) {
            pzs_play *play = play_moves(game, row->moves, flags);
            cr_expect_str_eq(board_of(play), row->board, "%s: got %s", row->name, board_of(play));
            pzs_play_free(play);
        }
        pzs_game_free(game);
    }
}

struct command_row {
    const char *command;
    int status;
    const char *text; /* On either stream. */
};

static void expect_rows(const struct command_row *rows, int count)
{
    FOR_EACH_IN (row, rows, 0, count) {
        struct outcome_of_run run = shell(formatted(
            "A='" SOURCE_DIR "/tests/faults/fork-features.pzs'; { %s; } 2>&1", row->command));
        cr_expect_eq(run.status, row->status, "%s: %d\n%s", row->command, run.status, run.out);
        EXPECT_HAS(run.out, row->text);
    }
}

Test(forks, the_commands_take_them)
{
    static const struct command_row rows[] = {
        {"pzs check $A", 0, "pzs simplifies what only decorates"},
        {"pzs check $A --dialect original", 1, "see --dialect"},
        {"pzs run $A --json", 0, "[\"Background\",\"Gem:blue\",\"Arrow:left\"]"},
        {"pzs run $A --moves lx --json", 0, "\"exit\":\"link\",\"exit_level\":2"},
        {"pzs run $A --level 2 --moves rxrr", 0, "Left by 'goto' for level 2 after 2 moves."},
        {"pzs run $A --moves '[1, 0]'", 0, "Left by 'quit' after 1 move."},
        {"pzs run $A --moves '{3,0>' --json", 0, "\"status\":\"dyed\""},
        {"pzs run $A --moves '[9,0]'", 2, "move 1: that cell is outside the level"},
        {"pzs run $A --moves 'r[1,]'", 2, "character 2 of --moves opens no move of the mouse"},
        {"pzs run $E/sokoban.pzs --moves '[1,1]'", 2, "the game takes no clicks"},
        {"pzs solve $A --level 2", 3, "drags of the mouse were not tried"},
        {"sed 's/^title The hall/input up/' $A | pzs run -", 2, "lacks the level command 'input'"},
        {"sed 's/^no Gem:Hue/no Gem:Hue in Door/' $A | pzs run -", 2, "lacks the word 'in'"},
        {"sed 's/^section Cellar/section Vault/' $A | pzs check -", 1,
         "there is no section 'Cellar'"},
        {"pzs solve $E/dyeworks.pzs --shortest", 0, "3 solvable"},
        {"pzs solve $E/lanterns.pzs --level 1 --shortest --json", 0,
         "\"moves\":\"[0,0]\",\"length\":1,\"shortest\":true"},
        {"pzs solve $E/lanterns.pzs", 0, "3 solvable"},
        {"printf 'RULES\\n// No pushing.\\n[ Mat:Colour ] -> [ Mat:Colour ]\\n' >v && pzs swap "
         "$E/dyeworks.pzs v --level 1 --json; true",
         0, "unsolvable"},
        {"echo 'choose 1 [ Dark ] -> [ Lit ]' >p && pzs transform $E/lanterns.pzs --level 3 "
         "--program p --max-samples 9 --output o.pzs >/dev/null && pzs solve o.pzs --level 1",
         0, "solvable"},
    };
    expect_rows(rows, COUNT_OF(rows));
}

Test(forks, screens_follow_goto)
{
    pzs_game *game = compile_source(read_text(SOURCE_DIR "/tests/faults/fork-features.pzs"));
    int screen;
    cr_expect_eq(pzs_game_dialect(game), PZS_DIALECT_NEXT);
    cr_expect_eq(pzs_game_screen(game, pzs_game_first_screen(game)).level, 1);
    cr_expect_eq(pzs_game_screen(game, 0).next, 0);
    cr_expect_str_eq(pzs_game_section(game, 1, &screen), "Cellar");
    cr_expect_str_eq(pzs_game_screen(game, screen).message, "Down here");
    cr_expect_eq(pzs_game_screen(game, pzs_game_screen(game, screen).next).level, 2);
    cr_expect_str_eq(pzs_game_level_name(game, 1), "First");
    pzs_game_free(game);
}

Test(forks, sprites_have_any_size_and_blend)
{
    pzs_game *game = compile_fork(
        "sprite_size 2x3\nOBJECTS\nBackground .\nwhite\n\nA\n#f00 #0000ff80\n01\n\nPlayer P\n#0f0 "
        "black\ncopy:A rot:right translate:right:1\n\nCOLLISIONLAYERS\nBackground\nA "
        "Player\nLEVELS\nAP\n");
    static const int32_t expected[] = {0xffffff, 0xffffff, 0xffffff, 0xffffff, 0xffffff, 0xffffff,
                                       0xffffff, 0x00ff00, 0xff0000, 0x7f7fff, 0xffffff, 0x000000};
    pzs_board *board;
    pzs_image *image;
    cr_assert_eq(pzs_board_new(game, 1, &board), PZS_OK);
    cr_assert_eq(pzs_draw_board(board, 1, 0, &image), PZS_OK);
    cr_assert(image->width == 4 && image->height == 3);
    for (int i = 0; i < COUNT_OF(expected); i++) {
        const uint8_t *pixel = image->rgba + (ptrdiff_t)4 * i;
        cr_expect_eq(pixel[0] << 16 | pixel[1] << 8 | pixel[2], expected[i], "dot %d", i);
    }
    pzs_image_free(image);
    pzs_board_free(board);
    pzs_game_free(game);
}

static const char *random_fork(struct random *random)
{
    const char *mouse = PICK(random, "", "mouse_clicks", "mouse_clicks", "mouse_left Mark");
    const char *mark = !*mouse ? "action Player" : mouse[6] == 'c' ? "lclick Thing" : "Mark Thing";
    const char *rules = PUSH_RULE;
    for (int i = 0; i < 3; i++)
        rules = formatted(
            "%s%s %s\n", rules, PICK(random, "", "", "once", "global"),
            replaced(PICK(random, "[ ? | no Wall ] -> [ ? | > Gem ]", "[ ? ] -> [ Crate ]",
                          "[ ? | Crate ] -> [ ? | > Crate ]", "[ ? Target ] -> cancel",
                          "[ Gem | Target no Gem no Wall ] -> [ | Target Gem ] again",
                          "[ stationary Gem | Crate ] -> [ Crate | Gem ]", "[ ? | Wall ] -> quit",
                          "late [ Gem | Player ] -> [ Crate | Player ]"),
                     "?", mark));
    const char *level = "P";
    for (int i = 1; i < 9; i++)
        level = formatted("%s%s%s", level, i % 3 ? "" : "/",
                          PICK(random, ".", ".", "o", "#", "*", "g"));
    return sketch_source((struct sketch){
        .prelude = formatted("%s\n%s", mouse,
                             PICK(random, "", "", "local_radius 1", "require_player_movement")),
        .rules = formatted("%sglobal " ERASE_MARK, rules),
        .wins = PICK(random, "all Target on Crate\nsome Target", "no Gem\nsome Crate on Target"),
        .level = level});
}

/* The plain search tries every click, one board at a time, and so checks the table of clicks and
 * the lane machine. */
Test(forks, every_shortcut_agrees_with_the_plain_search)
{
    int decided = 0, count = rounds(150);
    for (int seed = 0; seed < count; seed++) {
        const char *source = random_fork(&(struct random){(uint64_t)seed});
        pzs_game *game;
        pzs_compile_dialect(&(pzs_source){PZS_SOURCE_GAME, source, strlen(source)}, 1,
                            PZS_DIALECT_NEXT, NULL, &game);
        if (!game)
            continue;
        pzs_solve_options options = {.algorithm = PZS_BFS, .max_states = 600, .threads = 1};
        pzs_solution *quick = solve_with(game, 1, options);
        options.plain = true;
        pzs_solution *plain = solve_with(game, 1, options);
        if (quick->verdict && plain->verdict) {
            decided++;
            cr_assert(quick->verdict == plain->verdict && quick->length == plain->length, "%s",
                      source);
            cr_assert(quick->verdict != PZS_SOLVABLE || moves_win(game, 1, quick->moves), "%s",
                      source);
        }
        pzs_solution_free(quick);
        pzs_solution_free(plain);
        pzs_game_free(game);
    }
    cr_expect_gt(decided, count / 2);
}
