/* No command loses or spoils a file. */
#include "support.h"

#define TRANSFORM "pzs transform --preset mix --samples 1 "

/* Each script runs under `set -e` in a fresh copy of the files, and prints what is expected. */
static void expect_scripts(const char *const (*cases)[2], int count)
{
    shell("mkdir start; cd start; cp $E/sokoban.pzs g.pzs; cp $E/vault.pzs h.pzs\n"
          "cp $E/warehouse.xsb w.xsb; chmod u+w *; ln -s g.pzs link; ln g.pzs hard; echo words "
          ">notes\n"
          "echo '[ Wall ] -> [ Wall ]' >program; echo nothing >bad.pzs");
    for (int i = 0; i < count; i++) {
        struct outcome_of_run run = shell(formatted(
            "set -e; rm -rf here; cp -a start here; cd here; exec 2>&1\n%s", cases[i][0]));
        cr_expect_eq(run.status, 0, "%s:\n%s", cases[i][0], run.out);
        EXPECT_HAS(run.out, cases[i][1]);
    }
}

#define REFUSED(command) command " >../out || [ $? = 2 ]; test ! -s ../out; diff -r . ../start"

Test(output_files, an_input_or_a_file_of_another_kind_is_never_replaced)
{
    static const char *const cases[][2] = {
        {REFUSED(TRANSFORM "g.pzs --sheet g.pzs"), "--sheet would replace one of the inputs"},
        {REFUSED(TRANSFORM "g.pzs --sheet link"), "one of the inputs"},
        {REFUSED(TRANSFORM "g.pzs --sheet hard"), "one of the inputs"},
        {REFUSED(TRANSFORM "- --sheet ../here/g.pzs <g.pzs"), "one of the inputs"},
        {REFUSED(TRANSFORM "--levels w.xsb --output ./w.xsb"), "one of the inputs"},
        {REFUSED("pzs transform g.pzs --program program --output program"), "one of the inputs"},
        {REFUSED(TRANSFORM "g.pzs --output x.png --sheet ./x.png"), "would both write"},
        {REFUSED("pzs generate g.pzs --method mcts --sheet h.pzs"), "not a PNG or GIF picture"},
        {REFUSED("pzs merge notes --output notes"), "one of the inputs"},
        {REFUSED("pzs solve --junit *.pzs"), "not a JUnit report, so bad.pzs is left as it is"},
        {REFUSED("pzs solve g.pzs --verify notes --junit notes"), "one of the inputs"},
        {REFUSED("pzs solve g.pzs --save s --junit s"), "would both write"},
        {REFUSED("pzs solve g.pzs --save notes"), "not a file of solutions"},
        {REFUSED("pzs analyze --graph g.pzs h.pzs"), "not a Graphviz graph"},
        {REFUSED("pzs analyze g.pzs --fit notes --output h.pzs"), "not a model"},
        {REFUSED("pzs render g.pzs --output notes"), "not a PNG or GIF picture"},
        {REFUSED("pzs solve g.pzs --junit no/such/folder"), "cannot write no/such/folder"},
        {REFUSED("pzs solve g.pzs --junit ."), "Is a directory"},
    };
    expect_scripts(cases, COUNT_OF(cases));
}

Test(output_files, a_game_that_is_replaced_is_kept_as_a_backup)
{
    static const char *const cases[][2] = {
        {TRANSFORM "g.pzs --output g.pzs; cmp g.pzs.~1~ $E/sokoban.pzs; cp g.pzs first\n" TRANSFORM
                   "g.pzs --output g.pzs; cmp g.pzs.~2~ first; cmp g.pzs hard",
         "the old g.pzs is kept as g.pzs.~2~"},
        {"pzs generate g.pzs --method mcts --simulations 500 --runs 1 --output link\n"
         "test -L link; cmp link.~1~ $E/sokoban.pzs",
         "kept as link.~1~"},
        {TRANSFORM "--output h.pzs g.pzs; cmp h.pzs.~1~ $E/vault.pzs", "kept as h.pzs.~1~"},
        {"for seed in 1 2; do " TRANSFORM "g.pzs --seed $seed --output o --sheet o.png; done\n"
         "echo o* end",
         "\no o.png end"},
    };
    expect_scripts(cases, COUNT_OF(cases));
}

Test(output_files, streams_links_and_modes_are_treated_as_other_commands_treat_them)
{
    static const char *const cases[][2] = {
        {"pzs solve g.pzs --level 1 --junit /dev/stdout >>notes; grep -c "
         "'words\\|Verdict\\|</testsuite' notes",
         "3\n"},
        {"pzs solve g.pzs --level 1 --junit /dev/fd/3 3>>notes; cat notes", "words\n<?xml"},
        {TRANSFORM "g.pzs --output - >o; test ! -e ./-; pzs check o", "0 errors"},
        {"pzs solve g.pzs --level 1 --save - 2>/dev/null | pzs solve g.pzs --level 1 --verify -",
         "holds"},
        {"chmod a-w h.pzs;" REFUSED(TRANSFORM "g.pzs --output h.pzs"), "Permission denied"},
        {"mkdir d; ln -s ../new d/l; pzs solve g.pzs --level 1 --junit d/l; test -L d/l; cat new",
         "</testsuite>"},
        {"touch r; chmod 640 r; pzs solve g.pzs --level 1 --junit r; stat -c %a r; ls -A | grep -c "
         "^.pzs || true",
         "640\n0\n"},
    };
    expect_scripts(cases, COUNT_OF(cases));
}

Test(output_files, a_report_has_an_error_for_each_file_that_cannot_run)
{
    static const char *const cases[][2] = {
        {"pzs solve g.pzs bad.pzs --level 1 --junit j || cat j",
         "tests=\"2\" failures=\"0\" errors=\"1\""},
        {"pzs solve g.pzs --level 1 --junit j; pzs solve bad.pzs --junit j || cat j",
         "classname=\"bad.pzs\" name=\"load\" time=\"0\">\n    <error message=\"cannot run "
         "bad.pzs"},
        {"pzs solve g.pzs --verify absent --junit j || cat j",
         "<error message=\"cannot read absent"},
    };
    expect_scripts(cases, COUNT_OF(cases));
}

#define CHANCE "pzs solve $E/fireflies.pzs --threads 1 "

Test(output_files, saving_spoils_no_solution)
{
    static const char *const cases[][2] = {
        {"pzs solve g.pzs --level 1-3 --shortest --save f; cp f best\n"
         "pzs solve g.pzs --level 1-3 --algorithm greedy --save worse; if cmp -s worse best; then "
         "false; fi\n"
         "pzs solve g.pzs --level 1-3 --algorithm greedy --save f; cmp f best\n"
         "pzs solve g.pzs --level 1-3 --shortest --save worse; grep -c shortest worse",
         "unknown\n3\n"},
        {CHANCE "--seed abc --save f; cp f first; " CHANCE "--level 1 --save f; cmp f first",
         "using the seed 'abc'"},
        {CHANCE "--seed abc --save f; cp f first; " CHANCE
                "--level 1 --seed 0 --save f || cmp f first",
         "needs the seed 'abc'"},
        {CHANCE "--seed abc --save f; " CHANCE "--save f; " CHANCE
                "--verify f | grep -c 'broken' || head -2 f",
         "0\npzs-solutions 1\nseed 30\n"},
        {"pzs solve g.pzs --level 1-2 --save f; cp f first; pzs solve h.pzs --level 1 --save f\n"
         "cmp f.~1~ first",
         "kept as f.~1~"},
    };
    expect_scripts(cases, COUNT_OF(cases));
}

Test(output_files, clicks_are_saved_and_verified)
{
    write_text("c.pzs",
               sketch_source((struct sketch){.prelude = "mouse_left Mark",
                                             .rules = "[ Mark Crate ] -> [ ]\n[ Mark ] -> [ ]\n",
                                             .wins = "No Crate",
                                             .level = "P#*"}));
    struct outcome_of_run run = shell("pzs solve c.pzs --save f && pzs solve c.pzs --save f && "
                                      "cat f && pzs solve c.pzs --verify f --json");
    cr_expect_eq(run.status, 0, "%s", run.err);
    EXPECT_HAS(run.out, " [2,0]\n");
    EXPECT_HAS(run.out, "\"moves\":\"[2,0]\",\"length\":1,");
    EXPECT_HAS(run.out, "\"saved\":\"holds\",\"saved_length\":1");
}
