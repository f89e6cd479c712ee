/* The method learn: training, and the network's file. */
#include "support.h"

#include "pzs/generate.h"

#include <stdlib.h>

#define LEARN "pzs generate $E/longcat.pzs --method learn --threads 1 "
#define BRIEFLY LEARN "--size 4x4 --runs 10 "

static double mean_score(const char *command)
{
    const char *at = shell(command).out;
    double sum = 0;
    int count = 0;
    for (; (at = strstr(at, "\"score\":")); count++)
        sum += strtod(at += strlen("\"score\":"), NULL);
    cr_assert_gt(count, 0, "%s", command);
    return sum / count;
}

#define FILL_A_BOX LEARN "--size 5x5 --objective length --network n --runs 60 --top 60 --json "

Test(learn, a_trained_network_beats_chance)
{
    double learned = mean_score(FILL_A_BOX "--episodes 900 --temperature 0");
    double chance = mean_score(FILL_A_BOX "--temperature 1");
    cr_expect_gt(learned, 1.3 * chance, "%g against %g", learned, chance);
}

Test(learn, training_repeats_on_any_number_of_threads)
{
    const char *alone = shell(BRIEFLY "--episodes 50 --network one").out;
    cr_expect_str_eq(shell(BRIEFLY "--episodes 50 --network three --threads 3").out, alone);
    cr_expect_eq(shell("cmp one three").status, 0);
    struct outcome_of_run loaded = shell(BRIEFLY "--network one");
    cr_expect_str_eq(loaded.out, alone, "a saved network chooses as it did");
    cr_expect(!strstr(loaded.err, "trained"));
}

Test(learn, training_resumes_with_each_construction)
{
    static const char *const names[] = {"solution-down", "puzzle-up", "turtle"};
    FOR_EACH_IN (name, names, 0, COUNT_OF(names)) {
        const char *command =
            formatted(BRIEFLY "--episodes 35 --construction %s --network %s", *name, *name);
        EXPECT_HAS(shell(command).err, "35 episodes (35 in all)");
        shell(formatted("cp %s before", *name));
        EXPECT_HAS(shell(command).err, "35 episodes (70 in all)");
        cr_expect_eq(shell(formatted("cmp -i 100 -n 1000 %s before", *name)).status, 1);
    }
}

Test(learn, a_file_that_does_not_fit_is_refused_and_kept)
{
    static const struct {
        const char *making, *flags, *complaint;
    } cases[] = {
        {"echo hello", "", "not one that pzs wrote"},
        {"echo pzs-network 2 of the future", "", "version 2"},
        {"printf 'pzs-network 1'", "", "damaged or cut short"},
        {"head -c 100000 good", "", "damaged or cut short"},
        {"head -c 5000 good; printf abcd; tail -c +5005 good", "", "damaged or cut short"},
        {"cat good", "--construction turtle", "construction solution-down, not turtle"},
        {"cat good", "--size 9x9", "another size"},
        {"cat good", "--temperature 2", "--temperature"},
    };
    shell(BRIEFLY "--episodes 1 --network good");
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        struct outcome_of_run run = shell(formatted(
            "(%s) | tee kept >n; " BRIEFLY "--episodes 1 --network n %s", row->making, row->flags));
        cr_expect_eq(run.status, 2, "%s", row->making);
        EXPECT_HAS(run.err, row->complaint);
        cr_expect_eq(shell("cmp n kept").status, 0);
    }
    EXPECT_HAS(shell(LEARN "--episodes 1000000 --network nowhere/n").err, "could not be saved");
}

static bool stop_in_training(void *context, const pzs_generate_progress *progress)
{
    (void)context;
    return !strstr(progress->stage, "training");
}

static bool count_saves(void *saves, const char *parameter, const char *bytes, size_t length)
{
    *(int *)saves += strcmp(parameter, "network") == 0 && length && *bytes == 'p';
    return true;
}

Test(learn, a_stop_in_training_saves_the_network_and_gives_levels)
{
    pzs_game *game = compile_source(read_text(EXAMPLE("longcat.pzs")));
    pzs_generate_options *options = pzs_generate_options_new();
    pzs_generated *results;
    int saves = 0;
    *options = (pzs_generate_options){.method = "learn",
                                      .threads = 1,
                                      .context = &saves,
                                      .on_progress = stop_in_training,
                                      .on_save = count_saves};
    pzs_generate_set(options, "network", "", 0);
    pzs_generate_set(options, "episodes", "1000000", 7);
    cr_assert_eq(pzs_generate(game, options, &results, NULL), PZS_OK);
    cr_expect(results->was_stopped);
    cr_expect_eq(results->count, 4);
    cr_expect_eq(saves, 2);
    pzs_generated_free(results);
    pzs_generate_options_free(options);
    pzs_game_free(game);
}

/* With less work than they show. */
Test(learn, the_documents_commands_run)
{
    const char *page = read_text(SOURCE_DIR "/docs/learning.md");
    page = replaced(page, "--method learn", "--method learn --episodes 16 --runs 50");
    page = replaced(replaced(page, "--episodes 20000", ""), "--runs 2000", "--runs 50");
    write_text("page", page);
    expect_commands_run("page", "\n```sh\npzs ", "```", 2);
}
