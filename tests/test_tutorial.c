/* The tutorial's commands run, and give what the page says that they give. */
#include "support.h"

/* The search may change its counts and its choice among equal solutions, and a transformer its
 * suggestions. These facts of the game cannot change. Blanks are squeezed to one. */
static const char *const facts[] = {
    "cellar.pzs: 0 errors, 0 warnings, 3 levels",
    " 1 38 solvable 4 ",
    " 2 42 solvable 7 ",
    " 3 49 unsolvable ",
    "#....o.#\n#.*#..a#",
    "Won after 7 moves.",
    " 2 42 solvable 17 ",
    "now unsolvable: level 2\n",
    "now solvable: level 3\n",
    " 2 17 15 wins ",
    "\n1. challenge ",
    "Notes\n 1 39 solvable ",
};

static const char *squeezed(const char *text)
{
    while (strstr(text, "  "))
        text = replaced(text, "  ", " ");
    return text;
}

Test(tutorial, its_commands_give_what_it_shows)
{
    const char *page = read_text(SOURCE_DIR "/docs/tutorial.md"), *printed = "";
    const char *game = strstr(page, "```pzs\n") + strlen("```pzs\n");
    write_text("cellar.pzs", formatted("%.*s", (int)(strstr(game, "```") - game), game));
    for (const char *at = page; (at = strstr(at, "\n$ "));) {
        at += strlen("\n$ ");
        const char *command = formatted("%.*s", (int)strcspn(at, "\n"), at);
        struct outcome_of_run run = shell(command);
        cr_expect(run.status == 0 || run.status == 1, "%s\n%s", command, run.err);
        printed = formatted("%s%s", printed, run.out);
    }
    page = squeezed(page);
    printed = squeezed(printed);
    for (int i = 0; i < COUNT_OF(facts); i++) {
        EXPECT_HAS(page, facts[i]);
        EXPECT_HAS(printed, facts[i]);
    }
    EXPECT_HAS(shell("head -c 6 solution.gif").out, "GIF89a");
}
