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
