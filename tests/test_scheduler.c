/* Many levels in one run: their turns, signals, and the limits of the machine. */
#include "support.h"

#include "base/resources.h"

#include <math.h>

#define EASY "#####\n#@$.#\n#####\n\n"
/* Breadth-first search would take hours. */
#define HARD                                                                                   \
    "############\n#@         #\n# $ $ $ $  #\n#  $ $ $ $ #\n#          #\n# ........ #\n#   " \
    "       #\n############\n\n"
#define SOLVE "pzs solve --levels l.xsb --algorithm bfs --threads 1 --json "

/* Runs the command until its first level is printed, so that it is known to catch signals. */
static struct outcome_of_run signal_after_first_line(const char *command, const char *signal)
{
    return shell(
        formatted("rm -f out; mkfifo out; %s >out & exec <out; read -r first; kill -%s $!\n"
                  "echo \"$first\"; cat; wait $!",
                  command, signal));
}

Test(scheduler, a_hard_level_does_not_hold_up_the_rest)
{
    /* A terminal shows the third level while the first two are still open. */
    write_text("l.xsb", HARD HARD EASY);
    struct outcome_of_run run =
        shell("script -qefc 'echo $$ >pid; exec " SOLVE ">out' screen </dev/null >/dev/null &\n"
              "until grep -qs 'level 3: solvable in 1 move' screen; do kill -0 $! || exit; sleep "
              "0.05; done\n"
              "kill -INT $(cat pid); wait $!; echo $?; grep -o '\"verdict\":\"[a-z]*' out | cut "
              "-c12- | xargs");
    cr_expect_str_eq(run.out, "3\nunknown unknown solvable\n");
}

Test(scheduler, every_signal_to_stop_saves_what_is_known)
{
    static const char *const signals[] = {"INT", "TERM"};
    write_text("l.xsb", EASY HARD);
    for (int i = 0; i < COUNT_OF(signals); i++) {
        struct outcome_of_run run = signal_after_first_line(SOLVE "--save f", signals[i]);
        cr_expect_eq(run.status, 3, "%s", signals[i]);
        EXPECT_HAS(run.out, "the search was interrupted");
        EXPECT_HAS(shell("cat f; rm f").out, " shortest r\n");
    }
}

Test(scheduler, an_interrupted_shard_gives_no_answer)
{
    write_text("l.xsb", EASY EASY HARD);
    struct outcome_of_run run = signal_after_first_line(SOLVE "--shard 1/2", "INT");
    cr_expect_eq(run.status, 2);
    EXPECT_HAS(run.err, "this shard was interrupted");
}

Test(scheduler, sizes_are_read_as_people_write_them)
{
    static const char *const tiny[] = {"2 B", "2b", "2", "0.002 KiB"}, *const wrong[] = {
                                                                           "2 X",  "B",   "2BB",
                                                                           "2Mii", "2iB", "0"};
    write_text("l.xsb", HARD);
    for (int i = 0; i < COUNT_OF(tiny); i++)
        EXPECT_HAS(shell(formatted(SOLVE "--max-states 9 --memory-limit '%s'", tiny[i])).out,
                   "memory");
    for (int i = 0; i < COUNT_OF(wrong); i++)
        EXPECT_HAS(shell(formatted(SOLVE "--max-states 9 --memory-limit '%s'", wrong[i])).err,
                   "needs a size");
}

Test(scheduler, a_few_strings_take_little_memory)
{
    struct arena arena = {0}; /* As each of a run's thousands of solutions has. */
    cr_assert(arena_string(&arena, "rrul", 4) && arena_string(&arena, "", 0));
    cr_expect_lt(arena.bytes, 512);
    arena_release(&arena);
}

Test(scheduler, the_limits_are_those_of_the_processs_own_control_group)
{
    static const struct {
        const char *membership, *files;
        double bytes, cores;
    } cases[] = {
        {"0::/slurm/job/step\n",
         "put slurm/job/step/memory.max max; put slurm/job/memory.max 4096; put slurm/memory.max "
         "9999\n"
         "put slurm/job/step/cpu.max '150000 100000'; put slurm/cpu.max 'max 100000'",
         4096, 1.5},
        {"0::/a\n", "put a/memory.high 100; put a/memory.max 200; put b/cpu.max '1 1'", 100,
         INFINITY},
        {"5:cpuset:/x\n4:memory:/a/b\n2:cpu,cpuacct:/a\n0::/\n",
         "put memory/a/b/memory.limit_in_bytes 512; put cpu/a/cpu.cfs_quota_us 300\n"
         "put cpu/a/cpu.cfs_period_us 100; put cpu/cpu.cfs_quota_us -1\n"
         "put cpu/x/cpu.cfs_quota_us 1; put cpu/x/cpu.cfs_period_us 1",
         512, 3},
        {"0::/container/mounted/as/root\n", "put memory.max 64", 64, INFINITY},
        {"nonsense\n::\n", "", INFINITY, INFINITY},
    };
    const char *folder = shell("printf %s \"$PWD\"").out;
    struct cgroup_files files = {formatted("%s/member", folder), formatted("%s/fs", folder)};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        write_text("member", cases[i].membership);
        shell(formatted("rm -rf fs; put() { mkdir -p fs/$(dirname $1); echo $2 >fs/$1; }\n%s",
                        cases[i].files));
        cr_expect(cgroup_memory_bytes(files) == cases[i].bytes, "case %d", i);
        cr_expect(cgroup_cores(files) == cases[i].cores, "case %d", i);
    }
}
