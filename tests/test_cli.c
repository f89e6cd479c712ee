/* The program, as its users and their scripts see it. */
#include "support.h"

#define TINY                                                                    \
    {                                                                           \
        .rules = PUSH_RULE, .wins = "All Target on Crate", .level = "P*.o//*Po" \
    }

struct command_case {
    const char *command;
    int status;
    const char *out, *err; /* Parts of each. */
};

static void expect_commands(const struct command_case *cases, int count)
{
    FOR_EACH_IN (row, cases, 0, count) {
        struct outcome_of_run run = shell(row->command);
        cr_expect_eq(run.status, row->status, "%s: status %d\n%s", row->command, run.status,
                     run.err);
        EXPECT_HAS(run.out, row->out);
        EXPECT_HAS(run.err, row->err);
    }
}

Test(cli, commands_and_exit_statuses)
{
    write_text("g.pzs", sketch_source((struct sketch)TINY));
    write_text("bad.pzs",
               sketch_source((struct sketch){.prelude = "title é\n  noundoo", .level = "P."}));
    static const struct command_case cases[] = {
        {"pzs --version", 0, "pzs 0.", ""},
        {"pzs", 2, "", "Usage"},
        {"pzs slove", 2, "", "did you mean 'solve'?"},
        {"pzs solve --help", 0, "Example: pzs solve", ""},
        {"pzs solve g.pzs --shortets", 2, "", "did you mean --shortest?"},
        {"pzs solve g.pzs --time-limit soon", 2, "", "a number of seconds"},
        {"pzs solve g.pzs --level 2-1", 2, "", "such as 3 or 2-5,9"},
        {"pzs solve g.pzs --level 3", 2, "", "has 2 levels"},
        {"pzs check g.pzs", 0, "0 errors, 0 warnings, 2 levels", ""},
        {"pzs check - < g.pzs", 0, "<stdin>", ""},
        {"pzs check absent.pzs g.pzs", 2, "2 levels", "cannot read absent.pzs"},
        {"pzs check bad.pzs", 1, "it still runs",
         "bad.pzs:2:3: error: there is no option 'noundoo'; did you mean 'noundo'?\n     2 |   "
         "noundoo\n       |   ^~~~~~~\n"},
        {"pzs check bad.pzs --json", 1,
         "\"diagnostics\":[{\"severity\":\"error\",\"source\":\"game\",\"line\":2,\"column\":3,",
         ""},
        {"pzs check g.pzs --dump-bytecode", 0, "REQUIRE +1  crate", ""},
        {"pzs check g.pzs --dump-bytecode --level 1", 0, "right, parallel", ""},
        {"pzs run bad.pzs --moves r", 0, ".P\nNot won after 1 move.", "error"},
        {"pzs run g.pzs --moves 'R r lll'", 0, "..P@\nWon after 2 moves.", ""},
        {"pzs run g.pzs --moves rq", 2, "", "character 2"},
        {"pzs run g.pzs --moves r --explain", 0, ", right at (0,0)\n", ""},
        {"pzs run g.pzs --level 2 --moves r --json", 0,
         "{\"turn\":1,\"move\":\"r\",\"won\":false,\"sounds\":[],\"messages\":[],\"board\":{"
         "\"tiles\":[[\"background\",\"crate\"],"
         "[\"background\"],[\"background\",\"target\",\"player\"]],\"rows\":[[0,1,2]]},\"event_"
         "sounds\":[]}\n",
         ""},
        {"pzs run g.pzs --moves rrr --json --trace | wc -l", 0, "3", ""},
        {"pzs solve g.pzs --level 1 --json", 0,
         "\"verdict\":\"solvable\",\"moves\":\"rr\",\"length\":2,\"shortest\":true,\"lower_bound\":"
         "2,",
         ""},
        {"pzs solve g.pzs", 1, "1 solvable, 1 unsolvable, 0 unknown", ""},
        {"pzs solve $E/sokoban.pzs --level 5,6 --max-states 500", 3, "none within", ""},
        {"pzs solve g.pzs --level 1 > /dev/full", 2, "", "cannot write"},
    };
    expect_commands(cases, COUNT_OF(cases));
}

Test(cli, a_games_text_stays_text)
{
    write_text("g\"<\033.pzs",
               sketch_source((struct sketch){.prelude = "\033[2J",
                                             .rules = "[ Player ] -> win message \"\033]0;x\a\\"}));
    struct outcome_of_run run = shell("pzs run g*.pzs --moves r; pzs run g*.pzs --moves r --json; "
                                      "pzs check g*.pzs; pzs solve g*.pzs --junit j; cat j");
    cr_expect(!strchr(run.out, '\033') && !strchr(run.err, '\033') && !strchr(run.out, '\a'));
    EXPECT_HAS(run.out, "\"messages\":[\"\\\"\\u001b]0;x\\u0007\\\\\"]");
    EXPECT_HAS(run.out, "classname=\"g&#34;&#60;");
}

Test(cli, an_interrupt_prints_what_is_known)
{
    write_text("big.xsb", "############\n#@         #\n# $ $ $ $  #\n#  $ $ $ $ #\n#          #\n# "
                          "........ #\n#          #\n############\n");
    struct outcome_of_run run = shell("timeout --preserve-status -s INT 1 pzs solve --levels "
                                      "big.xsb --algorithm bfs --threads 1 --json");
    cr_expect_eq(run.status, 3);
    EXPECT_HAS(run.out, "\"reason\":\"the search was interrupted\"");
}

Test(cli, collections_as_people_have_them)
{
    write_text("plain.xsb", "; One\n\n######\n#@$ .#\n######\nTitle: #1 in the set\n\n  ####\n###. "
                            "#\n#@ $ #\n#   ##\n#####\n");
    write_text("runs.sok", "Author: "
                           "nobody\r\n6#|#pb-.#|6#\r\nSolution\r\nRR\r\n\r\n2_4#\r\n3#.-#\r\n#@-$-#"
                           "\r\n#3-2#\r\n#2(##)\r\n");
    write_text("broken.xsb", "######\n#@$ .#\n# ?  #\n######\n");
    write_text("own.txt", "message hello\n######\n#P*.O#\n######\n");
    static const struct command_case cases[] = {
        {"for f in plain.xsb runs.sok; do pzs solve --levels $f --json | grep -o "
         "'\"moves\":\"[a-z]*\"' | tr -d '\\n'; echo; done | uniq -c",
         0, "2 \"moves\":\"rr\"\"moves\":\"rdru\"\n", ""},
        {"pzs run $E/sokoban.pzs --levels runs.sok --moves RR", 0, "#..P@#", ""},
        {"pzs solve --levels $E/warehouse.xsb", 0, "3 solvable", ""},
        {"pzs solve --levels own.txt --json", 0,
         "\"line\":2,\"verdict\":\"solvable\",\"moves\":\"rr\"", ""},
        {"pzs solve --levels $E/sokoban.pzs --level 2", 0, "solvable", ""},
        {"pzs solve --levels broken.xsb", 2, "", "broken.xsb:3:3: error: a row of a board"},
        {"pzs solve --levels /dev/null", 2, "", "this file has no levels"},
        {"pzs solve $E/fireflies.pzs --levels plain.xsb", 2, "",
         "needs a game with an object called"},
    };
    expect_commands(cases, COUNT_OF(cases));
}

Test(cli, saved_solutions_follow_the_games_edits)
{
    struct sketch game = {
        .rules = PUSH_RULE, .wins = "All Target on Crate", .level = "P.*o//P#../..*o"};
    write_text("old.pzs", sketch_source(game));
    game.level = "o*P//P#../..*o//P.*o";
    write_text("reordered.pzs", sketch_source(game));
    game.level = "P*o.//.#../P.*o";
    write_text("shorter.pzs", sketch_source(game));
    game.level = "P#*o//P#../..*o";
    write_text("broken.pzs", sketch_source(game));
    /* Version 1, as released. It must always open. */
    write_text("v1", "pzs-solutions 1\nseed 30\nlevel 1 75b622285e073eee shortest rr\nlevel 2 "
                     "c47d5f68ccb42cd3 shortest drr\n");
    static const struct command_case cases[] = {
        {"pzs solve old.pzs --save s && cmp s v1", 0, "", ""},
        {"pzs solve old.pzs --verify v1 --json", 0, "\"algorithm\":\"replay\",\"saved\":\"holds\"",
         ""},
        {"pzs solve reordered.pzs --verify v1 --json | grep -o 'saved\":\"[a-z]*' | cut -c9- | "
         "xargs",
         0, "new holds holds", ""},
        {"pzs solve shorter.pzs --verify v1", 1, "shorter  was 2 moves; shortest: r\n", ""},
        {"pzs solve broken.pzs --verify v1 --junit j", 1, "the saved solution no longer wins", ""},
        {"cat j", 0, "tests=\"2\" failures=\"1\"", ""},
        {"pzs solve old.pzs --level 2 --save s && cmp s v1", 0, "", ""},
        {"cp old.pzs copy; pzs solve old.pzs --save old.pzs; cmp old.pzs copy", 0, "",
         "old.pzs is left as it is"},
        {"(ulimit -f 0; pzs solve reordered.pzs --save s 2>&1; echo status $?) | cat; cmp s v1 && "
         "ls s*",
         0, "status 2\ns\nshorter.pzs\n", ""},
        {"sed 's/1$/2/' v1 | pzs solve old.pzs --verify -", 2, "",
         "<stdin>:1: this version of the format needs a newer pzs"},
        {"sed 's/drr/d?r/' v1 | pzs solve old.pzs --verify -", 2, "", "<stdin>:4: expected moves"},
    };
    expect_commands(cases, COUNT_OF(cases));
}

Test(cli, swapping_marks_what_changed)
{
    write_text("g.pzs",
               sketch_source((struct sketch){
                   .rules = PUSH_RULE "[ > Player | Gem ] -> [ > Player | ]\n[ Mark ] -> [ ]",
                   .wins = "All Target on Crate",
                   .level = "...../Pg*.o/....."}));
    write_text("none.pzs", "RULES\n");
    write_text("magic.pzs", "RULES\n[ Target no Crate ] -> [ Target Crate ]\n");
    write_text("typo.pzs", "RULES\n\n[ Crate | ] -> [ ]\n");
    static const struct command_case cases[] = {
        {"pzs swap g.pzs g.pzs --json", 0, "\"original_wins\":true,\"change\":\"same\"", ""},
        {"pzs swap g.pzs none.pzs --table", 1, "fails         now UNSOLVABLE", ""},
        {"pzs swap g.pzs magic.pzs --json", 0, "\"change\":\"trivial\"", ""},
        {"pzs swap g.pzs typo.pzs", 2, "", "typo.pzs:3:1: error"},
        {"pzs swap g.pzs", 2, "", "name a game"},
        {"pzs swap g.pzs --without-each-rule --json | grep -o '\"needed\":[a-z]*' | xargs", 0,
         "needed:true needed:true needed:false", ""},
        {"pzs swap $E/sokoban.pzs $E/variants/*.pzs --level 1 --json | grep -o "
         "'\"change\":\"[a-z]*\"' | xargs",
         0, "change:same change:different change:different change:unsolvable", ""},
    };
    expect_commands(cases, COUNT_OF(cases));
}
