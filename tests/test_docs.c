/* The commands that the documents show must run. */
#include "support.h"

Test(docs, the_manual_pages_examples_run)
{
    expect_commands_run(SOURCE_DIR "/man/pzs.1", "\n.EX\npzs ", ".EE", 1);
}

Test(docs, the_transformers_walk_through_runs)
{
    expect_commands_run(SOURCE_DIR "/docs/transform.md", "\n```sh\npzs ", "```", 5);
}

Test(docs, the_commands_for_shards_run)
{
    expect_commands_run(SOURCE_DIR "/docs/shards.md", "\n```sh\npzs ", "```", 2);
}

/* pzs.5 is made from this page. */
Test(docs, the_languages_example_runs)
{
    const char *game =
        strstr(read_text(SOURCE_DIR "/docs/language.md"), "```pzs\n") + strlen("```pzs\n");
    write_text("lamps.pzs", formatted("%.*s", (int)(strstr(game, "```") - game), game));
    EXPECT_HAS(shell("pzs check lamps.pzs").out, "0 errors, 0 warnings");
    expect_commands_run(SOURCE_DIR "/docs/language.md", "\n```sh\npzs ", "```", 1);
}

Test(docs, the_readmes_commands_run)
{
    expect_commands_run(SOURCE_DIR "/README.md", "\n```sh\npzs ", "```", 1);
}
