/* The commands that the documents show must run. */
#include "support.h"

static void expect_commands_run(const char *document, const char *opening, const char *closing, int least)
{
    int blocks = 0;
    shell("ln -s $E examples");
    for (const char *at = read_text(document); (at = strstr(at, opening)); blocks++) {
        const char *end = strstr(at + strlen(opening), closing);
        at = strstr(at, "pzs ");
        const char *commands = replaced(formatted("%.*s", (int)(end - at), at), "\\-", "-");
        struct outcome_of_run run = shell(formatted("set -e\n%s", commands));
        cr_expect_eq(run.status, 0, "%s\n%s", commands, run.err);
        at = end;
    }
    cr_expect_geq(blocks, least);
}

Test(docs, the_manual_pages_examples_run)
{
    expect_commands_run(SOURCE_DIR "/man/pzs.1", "\n.EX\npzs ", ".EE", 1);
}

Test(docs, the_transformers_walk_through_runs)
{
    expect_commands_run(SOURCE_DIR "/docs/transform.md", "\n```sh\npzs ", "```", 5);
}
