/* Shards, merging them, and the recipe that runs them. */
#include "support.h"

#define TIMELESS "sed -E 's/\"(seconds|bytes)\":[0-9.]+//g'"

static void expect_shards_merge(const char *command)
{
    struct outcome_of_run whole =
        shell(formatted("pzs %s --json --threads 1 >whole; echo $?; " TIMELESS " whole", command));
    struct outcome_of_run merged =
        shell(formatted("for k in 1 2 3; do pzs %s --json --threads 1 --shard $k/3 >part$k; done\n"
                        "pzs merge part3 part1 part2 >merged; echo $?; " TIMELESS " merged",
                        command));
    EXPECT_HAS(whole.out, "}\n{");
    cr_expect_str_eq(merged.out, whole.out, "%s:\n%s\n%s%s", command, whole.out, merged.out,
                     merged.err);
    cr_expect_eq(shell("cmp -s part1 part2").status, 1);
}

Test(shards, merge_into_what_one_run_gives)
{
    static const char *const commands[] = {
        "solve $E/vault.pzs $E/sokoban.pzs $E/ferry.pzs --max-states 300",
        "solve $E/sokoban.pzs --level 1,2",
        "analyze $E/sokoban.pzs --level 1-4 --max-states 2000",
        "transform $E/sokoban.pzs --preset mix --samples 8",
        "transform $E/sokoban.pzs --preset mix --max-samples 15 --runs 4 --top 3",
        "generate $E/sokoban.pzs --method mcts --simulations 2000 --runs 5",
    };
    for (int i = 0; i < COUNT_OF(commands); i++)
        expect_shards_merge(commands[i]);
}

Test(shards, merged_levels_are_written_as_one_run_writes_them)
{
    struct outcome_of_run run = shell(
        "set -e; search='transform examples/vault.pzs --preset mix --max-samples 20 --runs 2'\n"
        "ln -sfn $E examples; pzs $search --output whole.pzs\n"
        "for k in 1 2; do pzs $search --json --shard $k/2; done |\n"
        "pzs merge - --game examples/vault.pzs --output merged.pzs; cmp whole.pzs merged.pzs");
    cr_expect_eq(run.status, 0, "%s", run.err);
}

Test(shards, what_is_missing_or_repeated_is_refused)
{
    static const char *const cases[][2] = {
        {"pzs merge a1", "shard 2/2 is missing"},
        {"head -n 1 a1 | pzs merge - a2", "shard 1/2 is missing or incomplete"},
        {"pzs merge a1 a2 a1", "a1:1: this line repeats a1:1"},
        {"head -c 60 a1 | pzs merge - a2", "<stdin>:1: this is not a whole line"},
        {"pzs merge a1 b2", "b2:1: this line is not of the same run as a1:1"},
        {"pzs merge b2", "shard 1/2 is missing"},
        {"pzs merge b1 b2 b2", "b2:1: this line repeats"},
        {"pzs merge b1 b2 --game $E/vault.pzs --output o", "has no board of"},
        {"pzs solve $E/sokoban.pzs --level 1 --json | pzs merge -", "with --json and --shard"},
        {"pzs solve $E/sokoban.pzs --shard 3/2", "K from 1 to N"},
    };
    shell("for k in 1 2; do pzs solve $E/sokoban.pzs --level 1-4 --json --shard $k/2 >a$k\n"
          "pzs transform $E/sokoban.pzs --preset walls --max-samples 20 --json --shard $k/2 >b$k; "
          "done");
    for (int i = 0; i < COUNT_OF(cases); i++) {
        struct outcome_of_run run = shell(cases[i][0]);
        cr_expect_eq(run.status, 2, "%s", cases[i][0]);
        EXPECT_HAS(run.err, cases[i][1]);
    }
}

Test(shards, the_recipe_resumes_after_a_killed_worker)
{
    /* This stands in front of pzs, and the first time kills shard 2 in the middle of a line. */
    write_text("killer", "#!/bin/sh\nfor last; do :; done; [ $1 = merge ] || echo $last >>ran\n"
                         "if [ $last = 2/3 ] && mkdir once 2>/dev/null; then\n"
                         "    $REAL \"$@\" | head -c 200; kill -KILL $$\nfi\nexec $REAL \"$@\"\n");
    const char *recipe = "HOME=$PWD REAL=$PWD/pzs PATH=$PWD/front:$PATH " SOURCE_DIR
                         "/scripts/pzs-parallel work 3 solve \"it's {=1=} \\$(a).pzs\" --level 1-5";
    shell("mkdir front; chmod +x killer; mv killer front/pzs; cp $E/sokoban.pzs \"it's {=1=} "
          "\\$(a).pzs\"");
    struct outcome_of_run killed = shell(recipe);
    cr_expect(killed.status == 2 && !*killed.out, "%s", killed.out);
    EXPECT_HAS(killed.err, "some shards failed");
    struct outcome_of_run resumed = shell(formatted("%s >merged && " TIMELESS " merged", recipe));
    cr_expect_eq(resumed.status, 0, "%s", resumed.err);
    cr_expect_str_eq(resumed.out,
                     shell("pzs solve it* --level 1-5 --json --threads 1 | " TIMELESS).out);
    cr_expect_str_eq(shell("sort ran").out, "1/3\n2/3\n2/3\n3/3\n");
    EXPECT_HAS(shell(formatted("echo >>\"$(ls it*)\"; %s", recipe)).err, "a file has changed");
}

Test(shards, the_recipe_refuses_a_file_that_each_shard_would_replace)
{
    static const char *const commands[] = {
        "solve --levels " SOURCE_DIR "/tests/faults/first-unsolvable.xsb --junit r.xml",
        "transform $E/sokoban.pzs --preset mix --output=r.pzs",
        "analyze $E/sokoban.pzs -graph r.dot",
        "generate $E/sokoban.pzs --method learn --network r.network"};
    for (int i = 0; i < COUNT_OF(commands); i++) {
        struct outcome_of_run run =
            shell(formatted(SOURCE_DIR "/scripts/pzs-parallel work 2 %s", commands[i]));
        cr_expect_eq(run.status, 2, "%s", commands[i]);
        EXPECT_HAS(run.err, "each shard would replace");
    }
    cr_expect_neq(shell("ls r.*").status, 0);
}
