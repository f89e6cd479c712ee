/* pzs export, with a stand-in for the player. tests/web plays the real one. */
#include "support.h"

#define PLAYER "<!doctype html><title>x</title><p>play<script id=\"pzs-game\"></script>"

Test(export, a_page_holds_the_game_as_text_and_is_read_again)
{
    const char *game = sketch_source((struct sketch){
        .prelude = "title </title>&\n(</script><!-- \"\\ sourceCode=\"x\")", .level = "P*O"});
    write_text("player.html", PLAYER);
    write_text("g.pzs", formatted("%s(sourceCode=", game));
    cr_assert_eq(shell("pzs export g.pzs --player player.html --output g.html").status, 0);
    const char *page = read_text("g.html");
    EXPECT_HAS(page, "<title>&#60;/title>&#38;</title><p>play");
    cr_expect_str_eq(strchr(strstr(page, "var sourceCode"), '<'), "</script>");
    cr_expect_str_eq(shell("pzs check g.html --dump-source").out, read_text("g.pzs"));
    cr_expect_str_eq(shell("pzs export g.html --player g.html --output -").out, page);
}

Test(export, it_replaces_no_other_file)
{
    const char *game = sketch_source((struct sketch){.level = "P*O"});
    write_text("player.html", PLAYER);
    write_text("g.pzs", game);
    write_text("index.html", "<html>mine");
    EXPECT_HAS(shell("pzs export g.pzs --player player.html --output g.pzs").err, "left as it is");
    EXPECT_HAS(shell("pzs export g.pzs --player player.html --output index.html").err,
               "left as it is");
    EXPECT_HAS(shell("pzs export g.pzs --player index.html --output g.html").err, "not the player");
    cr_expect_str_eq(read_text("g.pzs"), game);
    cr_expect_str_eq(read_text("index.html"), "<html>mine");
    cr_expect_neq(shell("test -e g.html").status, 0);
}
