/* pzs play, in a tmux server that each test starts for itself. */
#include "base/clock.h"
#include "support.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define TMUX "tmux -u -f /dev/null -S tmux.socket "
#define PLAIN "NO_COLOR=1"
#define HALF_BLOCK "\xe2\x96\x80"

enum { POLL_MICROSECONDS = 10000, PATIENCE_SECONDS = 30 };

static void stop_tmux(void)
{
    shell(TMUX "kill-server");
}

TestSuite(play, .fini = stop_tmux);

static const char *tmux(const char *command)
{
    struct outcome_of_run run = shell(formatted(TMUX "%s", command));
    cr_assert_eq(run.status, 0, "tmux %s: %s", command, run.err);
    return run.out;
}

/* With each run of blanks as one, and rows joined by '/'. */
static const char *screen(void)
{
    return tmux("capture-pane -p | tr -s ' ' | sed 's/^ //' | tr '\\n' /");
}

static void await(const char *part)
{
    const char *text;
    double deadline = clock_seconds() + PATIENCE_SECONDS;
    while (!strstr(text = screen(), part) && clock_seconds() < deadline)
        usleep(POLL_MICROSECONDS);
    cr_assert(strstr(text, part), "no '%s' in:\n%s", part, text);
}

static void press(const char *keys, const char *expected)
{
    tmux(formatted("send-keys %s", keys));
    await(expected);
}

/* The pane then tells the exit status, and whether the terminal's modes are as before. */
static void start_command(const char *environment, const char *command)
{
    static bool has_server;
    write_text("pane.sh",
               formatted("unset NO_COLOR COLORTERM LC_ALL LC_CTYPE\nmodes=$(stty -g)\n"
                         "export LANG=C.UTF-8 TERM=xterm-256color XDG_STATE_HOME=$PWD/state %s\n"
                         "ulimit -c 0\nsh -c 'echo $$ > pid; exec \"$@\"' sh %s\nstatus=$?\n"
                         "[ $modes = $(stty -g) ] && echo restored with $status.\nsleep 60\n",
                         environment, command));
    tmux(has_server ? "new-window 'sh pane.sh'" : "new-session -d -x 80 -y 24 'sh pane.sh'");
    has_server = true;
}

static void start(const char *environment, const char *arguments, const char *expected)
{
    start_command(environment, formatted("pzs play %s", arguments));
    await(expected);
}

static void quit(void)
{
    press("q", "restored with 0.");
}

static void write_sketch(struct sketch sketch)
{
    write_text("game.pzs", sketch_source(sketch));
}

/* The same moves on W, A, S and D. */
static const char *keys_for(const char *moves)
{
    return replaced(replaced(replaced(replaced(moves, "d", "s"), "r", "d"), "u", "w"), "l", "a");
}

Test(play, a_whole_game_with_undo_a_hint_and_a_reload)
{
    const char *source = read_text(EXAMPLE("vault.pzs"));
    write_text("game.pzs", source);
    start(PLAIN, "game.pzs --watch --record moves.txt", "The Vault");
    press("Enter", "A weight on a plate");
    press("Space", "#.*#.R.$#/#P..1#..#");
    press("Up Up Right", "#.P..#..#");
    press("z", "#P...#..#");
    press("h", "Hint: right. That wins in 15 moves.");
    press("Left Right Down Down", "#.P.1#..#/#.*..#..#");
    press("h", "can no longer be won. 1 undo would mend that.");
    press("u", "#.P#.R.$#/#.*.1#..#");

    write_text("game.pzs", replaced(source, "-> win", "-> wim"));
    await("Not reloaded: game.pzs:");
    press("Left", "#P.#.R.$#");
    press("z", "#.P#.R.$#");
    write_text("game.pzs", replaced(source, "#....#..#\n#########", "#....#.##\n#########"));
    await("#.P#.R.$#/#.*.1#..#/#....#.##");

    press(keys_for("ldrrluurrdrrr"), "Orbs roll along");
    press("x", "Level 2 of 3");
    press(keys_for("rrrddllldruuddrullrrruullddrduluurrdruldduullddrrruldrurr"), "Level 3 of 3");
    press(keys_for("dluuddlluurrrdlurrr"), "A restart now brings you back here.");
    press(formatted("x%s", keys_for("rddlurulllulldrrrrurdrddldd")), "That was the last level.");
    quit();
    for (int level = 1; level <= 3; level++)
        EXPECT_HAS(shell(formatted("pzs run game.pzs --level %d --moves $(sed -n %dp moves.txt)",
                                   level, level))
                       .out,
                   "Won after");
    cr_expect_str_eq(shell("find state -type f").out, "");
}

Test(play, a_reload_finds_the_level_again)
{
    write_sketch((struct sketch){.level = "P.o//P.o"});
    start(PLAIN, "game.pzs --level 2 --watch", "P.o");
    press("Right", ".Po");
    write_sketch((struct sketch){.level = "P.o//P.g"});
    await(".Pg");
    write_sketch((struct sketch){.level = "P#//P.o//P.g"});
    await("Level 3 of 3 1 move");
    quit();
}

Test(play, progress_and_checkpoints_outlast_the_program)
{
    struct sketch sketch = {.rules = "late [ Player Mark ] -> [ Player ] checkpoint",
                            .wins = "some Player on Target",
                            .level = "Po//message Second.//P.m..o"};
    write_sketch(sketch);
    start(PLAIN, "game.pzs", "> Start game <");
    press("x Right", "Second.");
    quit();
    start(PLAIN, "game.pzs", "> Continue: level 2 <");
    press("x x Right Right Right", "...P.o");
    quit();
    start(PLAIN, "game.pzs --level 1", "Level 1 of 2"); /* This must not lose it. */
    press("Right", "Second.");
    press("Escape", "> Continue: level 2, at a checkpoint <");
    press("x", "..P..o");
    press("Left Left", "P....o");
    press("r", "..P..o");
    quit();

    sketch.level = "P.o//Po//P#m..o";
    write_sketch(sketch);
    start(PLAIN, "game.pzs", "Continue");
    press("x", "The checkpoint no longer fits");
    press("Escape", "Continue");
    press("Up x", "Level 1 of 3");
    quit();
    cr_expect_str_eq(shell("find state -type f").out, "");
}

Test(play, newer_progress_is_refused_and_left_whole)
{
    write_sketch((struct sketch){.wins = "some Player on Target", .level = "Po//P.o"});
    start(PLAIN, "game.pzs --level 1", "Po");
    press("Right", "Level 2");
    quit();
    EXPECT_HAS(shell("cat state/pzs/*.progress").out, "pzs-progress 1\nlevel 2\n");
    shell("echo pzs-progress 2 > $(ls state/pzs/*)");
    start(PLAIN, "game.pzs --level 1", "version 2");
    press("Right", "Level 2");
    quit();
    cr_expect_str_eq(shell("cat state/pzs/*").out, "pzs-progress 2\n");
}

Test(play, one_key_plays_the_solution_even_from_a_lost_position)
{
    write_sketch((struct sketch){
        .rules = PUSH_RULE, .wins = "all Target on Crate", .level = ".P*o/....//message Done."});
    start(PLAIN, "game.pzs --level 1 --record moves.txt", ".P*o");
    press("Down Right Right Up Left Left p", "Done.");
    cr_expect(!strstr(screen(), "Playing"));
    quit();
    EXPECT_HAS(shell("pzs run game.pzs --moves \"$(cat moves.txt)\"").out, "Won");
    EXPECT_HAS(read_text("moves.txt"), "drrullz");
}

Test(play, again_turns_and_ticks_come_by_themselves)
{
    write_sketch((struct sketch){.prelude = "again_interval 1000",
                                 .rules = "[ Gem ] -> [ right Gem ] again",
                                 .level = ".Pg....#"});
    start(PLAIN, "game.pzs --level 1", ".Pg....#");
    press("Left", "P..g...#");
    press("Right z", ".Pg....#"); /* Only undo gets through. */
    quit();
    write_sketch((struct sketch){.prelude = "again_interval 0.01\nrealtime_interval 0.01",
                                 .rules =
                                     "[ Gem ] -> [ right Gem ] again\n"
                                     "[ Crate ] [ Gem | Wall ] -> [ left Crate ] [ Gem | Wall ]",
                                 .level = "P....*#g....#"});
    start(PLAIN, "game.pzs --level 1 --record moves.txt", "P*....#....g#");
    quit();
    EXPECT_HAS(shell("pzs run game.pzs --moves $(cat moves.txt)").out, "P*....#....g#");
}

Test(play, it_draws_as_well_as_the_terminal_allows)
{
    static const struct {
        const char *environment, *shown, *absent;
    } cases[] = {
        {"COLORTERM=truecolor", "48;2;190;38;51m", "48;5;"},
        {"", "48;5;125m", "48;2;"},
        {"LC_ALL=C", "48;5;125mP", HALF_BLOCK},
        {"COLORTERM=truecolor NO_COLOR=1", "P.o", "\033["},
        {"TERM=vt100", "P.o", "\033["},
        {"TERM=dumb", "P.o", "\033["},
        {"TERM=not-yet-invented", "P.o", "48;"},
    };
    write_sketch((struct sketch){.level = "P.o"});
    for (int i = 0; i < COUNT_OF(cases); i++) {
        start(cases[i].environment, "game.pzs --level 1", "Level 1");
        const char *pane = tmux("capture-pane -p -e");
        cr_expect(strstr(pane, cases[i].shown) && !strstr(pane, cases[i].absent), "%s:\n%s",
                  cases[i].environment, pane);
        quit();
    }
}

Test(play, it_follows_a_resize)
{
    start("COLORTERM=truecolor", "$E/vault.pzs --level 1", HALF_BLOCK);
    tmux("resize-window -x 30 -y 10");
    await("# P . . 1 # . . #");
    tmux("resize-window -x 4 -y 3");
    await("#.*#/#P..");
    tmux("resize-window -x 1 -y 1");
    tmux("send-keys h '?' x Up");
    tmux("resize-window -x 100 -y 40");
    await(HALF_BLOCK);
    press("v", "# P * # . R . $ #");
    quit();
}

Test(play, the_terminal_is_restored_after_a_signal)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGABRT};
    for (int i = 0; i < COUNT_OF(signals); i++) {
        start("", "$E/vault.pzs --level 1 --record moves.txt", "Level 1");
        press(formatted("-N %d Left", i + 1), formatted("%d move", i + 1));
        cr_expect_str_eq(tmux("display -p '#{alternate_on}#{cursor_flag}'"), "10\n");
        shell(formatted("kill -%d $(cat pid)", signals[i]));
        await(formatted("restored with %d.", 128 + signals[i]));
        cr_expect_str_eq(tmux("display -p '#{alternate_on}#{cursor_flag}'"), "01\n");
        if (signals[i] != SIGABRT)
            cr_expect_eq(strspn(read_text("moves.txt"), "l"), (size_t)i + 1);
    }
}

Test(play, control_characters_do_not_reach_the_terminal)
{
    write_sketch((struct sketch){.prelude = "title A\033]2;retitled\007B\nauthor \xc2\x9b"
                                            "31mC",
                                 .legend = "\001 = Gem and Mark",
                                 .rules = "[ action Player ] -> message F\033[2JG",
                                 .level = "message D\033[2JE \xe8\x8d\x89//P\001"});
    start(PLAIN, "game.pzs",
          "A\xef\xbf\xbd]2;retitled\xef\xbf\xbd"
          "B/by \xef\xbf\xbd"
          "31mC");
    press("x", "D\xef\xbf\xbd[2JE \xe8\x8d\x89");
    press("x", "P\xef\xbf\xbd");
    press("x", "F\xef\xbf\xbd[2JG");
    quit();
}

Test(play, it_refuses_what_cannot_work)
{
    static const char *const cases[][2] = {{"$E/vault.pzs", "needs a terminal"},
                                           {"$E/vault.pzs --level 4", "no level 4"},
                                           {"- --watch", "needs a file"},
                                           {"game.pzs --record game.pzs", "left as it is"},
                                           {"game.pzs --record no/moves.txt", "cannot write"}};
    write_sketch((struct sketch){0});
    for (int i = 0; i < COUNT_OF(cases); i++) {
        struct outcome_of_run run = shell(formatted("pzs play %s", cases[i][0]));
        cr_expect_eq(run.status, 2);
        EXPECT_HAS(run.err, cases[i][1]);
    }
}

Test(play, the_documents_examples_run)
{
    static const char *const documents[] = {SOURCE_DIR "/docs/play.md",
                                            SOURCE_DIR "/man/pzs-play.1"};
    int count = 0;
    shell("ln -sfn $E examples");
    for (int i = 0; i < COUNT_OF(documents); i++) {
        const char *at = replaced(read_text(documents[i]), "\\-", "-");
        for (; (at = strstr(at, "\npzs play ")); count++) {
            at++;
            const char *command = formatted("%.*s", (int)strcspn(at, "\n"), at);
            at += strlen(command);
            start_command("", command);
            await("Q quit");
            press("Up q", "restored with 0.");
            if (strncmp(at, "\npzs run ", strlen("\npzs run ")) == 0)
                EXPECT_HAS(shell(formatted("%.*s", (int)strcspn(at + 1, "\n"), at + 1)).out,
                           "after 1 move");
        }
    }
    cr_expect_geq(count, 5);
}

/* A press and a release of the left button, as xterm reports them. */
static void click(int column, int row, const char *expected)
{
    press(formatted("-l '\033[<0;%d;%dM\033[<0;%d;%dm'", column, row, column, row), expected);
}

Test(play, the_mouse_plays_a_game_of_clicks)
{
    start(PLAIN, EXAMPLE("lanterns.pzs") " --record moves.txt", "click to play");
    cr_expect_str_eq(tmux("display -p '#{mouse_button_flag}'"), "1\n");
    click(1, 1, "Level 1 of 3: A row");
    click(1, 1, "ddd");
    press("h", "Hint: click column 1 of row 1. That wins in 1 move.");
    click(40, 12, "Level 2 of 3");
    press("p", "Level 3 of 3");
    quit();
    cr_expect_str_eq(tmux("display -p '#{mouse_button_flag}'"), "0\n");
    cr_expect(strncmp(read_text("moves.txt"), "[1,0]\n[", 7) == 0, "%s", read_text("moves.txt"));
}

Test(play, follows_links_and_gotos)
{
    write_text(
        "game.pzs",
        "// Next\nOBJECTS\nBackground .; black\nPlayer p; red\nDoor d; blue\nGoal g; green\n"
        "LEGEND\nSOUNDS\nCOLLISIONLAYERS\nBackground\nDoor, Goal\nPlayer\nRULES\n"
        "[ action Player Door ] -> link\n[ up Player ] -> goto End\n[ down Player ] -> quit\n"
        "WINCONDITIONS\nSome Player on Goal\nLEVELS\nsection Hub\nlink Door Room\npd..\n\n"
        "section Room\nmessage Inside.\npg\n\nsection End\np..g\n");
    start(PLAIN, "game.pzs", "Start game");
    press("x", "Level 1 of 3: Hub");
    press("Right x", "Inside.");
    press("x", "Level 2 of 3: Room");
    press("Right", "Level 1 of 3: Hub 2 moves");
    press("Up", "Level 3 of 3: End");
    press("Down", "> Hub </Room/End");
    press("Down Down Down", "> End <");
    press("x", "Level 3 of 3: End");
    press("m", "Choose a section");
    quit();
}
