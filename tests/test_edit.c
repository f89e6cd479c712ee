/* Boards from scratch, and changing levels in the author's text. */
#include "base/recode.h"
#include "pzs/edit.h"
#include "random_game.h"

/* Rows of the sketch's glyphs joined by '/', and also M for a wall with a mark. */
static pzs_board *drawn(const pzs_game *game, const char *rows)
{
    static const char *const names[][2] = {
        {"#M", "wall"}, {"P+", "player"}, {"*@", "crate"}, {"o@+", "target"}, {"M", "mark"}};
    int width = (int)strcspn(rows, "/"), height = (int)(strlen(rows) + 1) / (width + 1);
    pzs_board *board;
    cr_assert_eq(pzs_board_blank(game, width, height, &board), PZS_OK);
    for (int at = 0; rows[at]; at++)
        for (int i = 0; i < COUNT_OF(names); i++)
            if (strchr(names[i][0], rows[at]))
                pzs_board_set(board, at % (width + 1), at / (width + 1),
                              pzs_game_find_object(game, names[i][1]), true);
    return board;
}

/* The LEVELS section of what an edit gave, which this frees. */
static const char *levels_of(pzs_status status, char *text)
{
    cr_assert_eq(status, PZS_OK);
    const char *levels = replaced(strstr(text, "LEVELS\n") + strlen("LEVELS\n"), "\n", "/");
    pzs_string_free(text);
    return levels;
}

Test(edit, a_board_from_scratch_is_solved_and_played)
{
    pzs_game *game = compile_source(
        sketch_source((struct sketch){.rules = PUSH_RULE, .wins = "All Target on Crate"}));
    pzs_board *board = drawn(game, "P*.o"), *copy;
    pzs_solution *solution;
    pzs_play *play;
    int wall = pzs_game_find_object(game, "wall"), crate = pzs_game_find_object(game, "crate");
    cr_assert_eq(pzs_board_copy(board, &copy), PZS_OK);
    cr_expect_eq(pzs_board_set(copy, 1, 0, wall, true), PZS_OK);
    cr_expect(pzs_board_has(copy, 1, 0, wall) && !pzs_board_has(copy, 1, 0, crate));
    cr_expect_eq(pzs_board_set(copy, 4, 0, wall, true), PZS_BAD_ARGUMENT);
    cr_assert_eq(pzs_board_solve(board, NULL, NULL, &solution), PZS_OK);
    cr_expect_str_eq(solution->moves, "rr");
    cr_assert_eq(pzs_board_play(copy, NULL, 0, &play), PZS_OK);
    cr_expect_str_eq(board_of(play), "P#.o");
    pzs_play_free(play);
    pzs_solution_free(solution);
    pzs_board_free(copy);
    pzs_board_free(board);
    cr_expect_eq(pzs_board_blank(game, 1 << 16, 1 << 16, &board), PZS_BAD_ARGUMENT);
    pzs_game_free(game);
}

Test(edit, splicing_keeps_comments_and_messages)
{
    static const struct {
        const char *name, *before;
        int first, removed;
        const char *board, *after;
    } cases[] = {
        {"letter case", "(a)/p. (b)/O.", 1, 1, "P#/oo", "(a)/p# (b)/OO/"},
        {"taller", "P. (b)//#P", 1, 1, "P./../##", "P./../## (b)//#P/"},
        {"shorter", "P./.. (b)/##//#P", 1, 1, "P#", "P#/ (b)//#P/"},
        {"ragged", "P../#", 1, 1, "P.#/###", "P.#/###/"},
        {"added", "P./(b/c)/message x (y/#P", 2, 0, "*P", "P./(b/c)//*P/message x (y/#P/"},
        {"added past a long comment", "P. (b//c)//#P", 2, 0, "*P", "P. (b//c)//*P//#P/"},
        {"added first", "(a)//(b)/P.", 1, 0, "*P", "(a)//*P//(b)/P./"},
        {"added to none", "message x", 1, 0, "*P", "message x//*P/"},
        {"removed", "P.//*P//#P", 2, 1, NULL, "P.//#P/"},
        {"removed last", "P.//*P", 2, 1, NULL, "P./"},
        {"removed, not its comment", "P.//(a)/*P//#P", 2, 1, NULL, "P.//(a)//#P/"},
        {"before a program", "P./TRANSFORM/[ ] -> [ ]", 2, 0, "*P", "P.//*P/TRANSFORM/[ ] -> [ ]/"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        pzs_game *game =
            compile_leniently(sketch_source((struct sketch){.level = cases[i].before}));
        pzs_board *board = cases[i].board ? drawn(game, cases[i].board) : NULL;
        char *text;
        size_t length;
        pzs_status status =
            pzs_game_splice_levels(game, cases[i].first, cases[i].removed,
                                   (const pzs_board *[]){board}, board != NULL, &text, &length);
        const char *got = levels_of(status, text);
        cr_expect_str_eq(got, cases[i].after, "%s: got %s", cases[i].name, got);
        pzs_board_free(board);
        pzs_game_free(game);
    }
}

Test(edit, a_moved_level_takes_its_comments_and_leaves_the_messages)
{
    pzs_game *game = compile_source(sketch_source(
        (struct sketch){.level = "=====/(one)/P./message a/*P/(two)//(apart)//#P (three)"}));
    char *text;
    size_t length;
    pzs_status status = pzs_game_move_level(game, 1, 3, &text, &length);
    cr_expect_str_eq(levels_of(status, text),
                     "=====/*P/(two)/message a/#P (three)//(apart)//(one)/P./");
    cr_expect_eq(pzs_game_move_level(game, 1, 4, &text, &length), PZS_BAD_ARGUMENT);
    pzs_game_free(game);
}

Test(edit, a_level_can_take_its_messages_along)
{
    static const struct {
        const char *name, *before;
        int from, to; /* It is removed if `to` is 0. */
        const char *after;
    } cases[] = {
        {"moved later", "message a//P.//message b/message c//*P//message end", 1, 2,
         "message b/message c//*P//message a//P.//message end/"},
        {"parted by the message alone", "P./message a (x/*P", 2, 1, "message a (x/*P//P./"},
        {"with comments", "P.//(a)/message a//(b)/*P", 2, 1, "(a)/message a//(b)/*P//P./"},
        {"removed", "P.//  MESSAGE a//message//*P//message b/#P", 2, 0, "P.//message b/#P/"},
        {"removed last", "P.//message a/*P//message end", 2, 0, "P.//message end/"},
        {"removed, not its comment", "P.//(a)/message a/*P//#P", 2, 0, "P.//(a)//#P/"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        pzs_game *game =
            compile_leniently(sketch_source((struct sketch){.level = cases[i].before}));
        char *text;
        size_t length;
        pzs_status status =
            cases[i].to
                ? pzs_game_move_with_messages(game, cases[i].from, cases[i].to, &text, &length)
                : pzs_game_splice_with_messages(game, cases[i].from, 1, NULL, 0, &text, &length);
        const char *got = levels_of(status, text);
        cr_expect_str_eq(got, cases[i].after, "%s: got %s", cases[i].name, got);
        pzs_game_free(game);
    }
}

Test(edit, a_file_with_no_final_line_end_gains_none)
{
    char *source = strdup(sketch_source((struct sketch){.level = "P.//*P"}));
    while (source[strlen(source) - 1] == '\n')
        source[strlen(source) - 1] = '\0';
    pzs_game *game = compile_source(source);
    char *text;
    size_t length;
    pzs_status status = pzs_game_move_level(game, 1, 2, &text, &length);
    cr_expect_str_eq(levels_of(status, text), "*P//P.");
    pzs_game_free(game);
    free(source);
}

Test(edit, a_new_glyph_is_added_in_the_files_own_encoding)
{
    const char *source = sketch_source(
        (struct sketch){.prelude = "(caf\xe9)", .rules = "[ Gem ] -> [ ] cost 2", .level = "P."});
    pzs_game *game = compile_source(replaced(source, "\n", "\r\n"));
    pzs_board *board = drawn(game, "PM");
    char *text;
    size_t length;
    cr_assert_eq(
        pzs_game_splice_levels(game, 1, 1, (const pzs_board *[]){board}, 1, &text, &length),
        PZS_OK);
    source = replaced(replaced(source, "\nP.\n", "\nPa\n"), "or Gem\n",
                      "or Gem\na = Background and Wall and Mark\n");
    cr_expect_str_eq(text, replaced(source, "\n", "\r\n"));
    pzs_string_free(text);
    pzs_board_free(board);
    pzs_game_free(game);
}

/* The edit compiles what it wrote and compares the boards, so PZS_OK says that they are right. */
Test(edit, any_board_can_be_written_on_several_backgrounds)
{
    const char *source =
        "OBJECTS\nGrass g\ngreen\n\nSand s\nyellow\n\nPlayer p\nred\n\nRock r\ngrey\n\nLEGEND\n"
        "Background = Grass or Sand\nSOUNDS\nCOLLISIONLAYERS\nBackground\nPlayer\nRock\nRULES\n"
        "WINCONDITIONS\nLEVELS\nsp\nrg\n";
    pzs_game *game = compile_source(source);
    for (int seed = 0; seed < rounds(200); seed++) {
        struct random random = {(uint64_t)seed};
        pzs_board *board;
        pzs_board_blank(game, 1 + random_below(&random, 3), 1 + random_below(&random, 3), &board);
        for (int i = 0; i < 12; i++)
            pzs_board_set(board, random_below(&random, 3), random_below(&random, 3),
                          random_below(&random, 4), random_below(&random, 4));
        char *text;
        size_t length;
        cr_expect_eq(pzs_game_splice_levels(game, 1, seed % 2, (const pzs_board *[]){board}, 1,
                                            &text, &length),
                     PZS_OK, "seed %d", seed);
        pzs_string_free(text);
        pzs_board_free(board);
    }
    pzs_game_free(game);
}

Test(edit, recoding_keeps_old_lines_as_they_were)
{
    struct text out = {0};
    const char *mixed = "\xef\xbb\xbf"
                        "a\r\nb\nc\rd";
    cr_expect(text_recode(&out, mixed, strlen(mixed), "x\nb\nc\ny\nd"));
    cr_expect_str_eq(out.bytes, "\xef\xbb\xbfx\r\nb\nc\ry\r\nd");
    text_release(&out);
    cr_expect(text_recode(&out,
                          "\xff\xfe"
                          "a\0\n\0",
                          6, "a\n\xc3\xa9"));
    cr_expect(out.length == 8 && memcmp(out.bytes,
                                        "\xff\xfe"
                                        "a\0\n\0\xe9\0",
                                        8) == 0);
    text_release(&out);
    cr_expect(!text_recode(&out, "caf\xe9\n", 5, "caf\xc3\xa9\n\xce\xb1"));
    text_release(&out);
}

static void check_live_suggestions(void *context, const pzs_suggestions *so_far)
{
    for (int i = 0; i < so_far->count; i++) {
        pzs_play *play;
        cr_assert_eq(pzs_board_play(so_far->best[i]->board, NULL, 0, &play), PZS_OK);
        for (const char *move = so_far->best[i]->moves; *move; move++)
            pzs_play_move(play, *move);
        *(int *)context += pzs_play_won(play) && so_far->best[i]->changed_cells > 0 ? 1 : -1000;
        pzs_play_free(play);
    }
}

static bool has_seen_none(void *context, const pzs_tally *tally)
{
    (void)tally;
    return !*(int *)context;
}

Test(edit, suggestions_are_reported_while_the_search_runs, .timeout = 60)
{
    pzs_game *game = compile_source(sketch_source((struct sketch){
        .rules = PUSH_RULE,
        .wins = "All Target on Crate",
        .level = "P......./.*....../......../......o./TRANSFORM/option 0.1 [ no Thing no Player "
                 "no Target ] -> [ Wall ]"}));
    int seen = 0;
    pzs_transform_options options = {.threads = 1,
                                     .on_suggestions = check_live_suggestions,
                                     .on_progress = has_seen_none,
                                     .context = &seen};
    pzs_board *board;
    pzs_suggestions *found;
    pzs_board_new(game, 1, &board);
    cr_assert_eq(pzs_suggest(board, &options, &found), PZS_OK);
    cr_expect_gt(seen, 0);
    cr_expect_geq(found->count, seen);
    pzs_suggestions_free(found);
    pzs_board_free(board);
    pzs_game_free(game);
}
