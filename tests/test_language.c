/* Diagnostics, recovery, limits, and text as people save it. */
#include "lang/game.h"
#include "random_game.h"

struct compiled {
    pzs_status status;
    int errors;
    const char *report; /* A line for each message: "error 3:7 [the text there] message". */
};

static struct compiled compile_bytes(const char *source, size_t length)
{
    pzs_diags *diags = pzs_diags_new();
    pzs_game *game;
    struct compiled compiled = {.status = pzs_compile(source, length, diags, &game), .report = ""};
    for (int i = 0; i < pzs_diags_count(diags); i++) {
        const pzs_diag *diag = pzs_diags_at(diags, i);
        compiled.errors += diag->is_error;
        compiled.report = formatted(
            "%s%s [%.*s] %s\n", compiled.report, diag->is_error ? "error" : "warning", diag->length,
            diag->line_text + diag->column - diag->text_column, diag->message);
    }
    cr_expect_eq(game != NULL, compiled.status == PZS_OK);
    pzs_game_free(game);
    pzs_diags_free(diags);
    return compiled;
}

static struct compiled compile_text(const char *source)
{
    return compile_bytes(source, strlen(source));
}

Test(language, mistakes_are_named_where_they_are)
{
    static const struct {
        struct sketch sketch;
        const char *expected;
        pzs_status status;
    } cases[] = {
        {{.prelude = "titel Hi"},
         "error [titel] there is no option 'titel'; did you mean 'title'?",
         PZS_OK},
        {{.prelude = "color_palette pastle"},
         "error [pastle] there is no palette 'pastle'; did you mean 'pastel'?",
         PZS_OK},
        {{.prelude = "text_color purpel"}, "did you mean 'purple'?", PZS_OK},
        {{.prelude = "flickscreen 4"}, "warning [4] ignored", PZS_OK},
        {{.legend = "x = Crate and Gem"}, "'crate' and 'gem' are on one layer", PZS_OK},
        {{.legend = "x = Crate or Gem and Mark"}, "error [and] one line cannot mix", PZS_OK},
        {{.legend = "Thing = Wall"}, "error [Thing] 'thing' is already defined, on line", PZS_OK},
        {{.legend = "x = Crate or"}, "error [or] expected another name", PZS_OK},
        {{.sounds = "Crate slide 1"}, "error [slide] expected 'move'", PZS_OK},
        {{.rules = "[ Crat ] -> [ ]"},
         "error [Crat] nothing is called 'crat'; did you mean 'crate'?",
         PZS_OK},
        {{.rules = "[ Crate ] -> [ ] agian"}, "did you mean 'again'?", PZS_OK},
        {{.rules = "late [ > Crate ] -> [ ]"}, "error [>] a late rule cannot", PZS_OK},
        {{.rules = "[ Crate Gem ] -> [ ]"}, "this rule can never match", PZS_OK},
        {{.rules = "[ Wall ] -> [ Thing ]"}, "cannot tell which 'thing' is meant", PZS_OK},
        {{.rules = "[ ... | Wall ] -> [ ... | ]"}, "'...' needs a cell on each side", PZS_OK},
        {{.rules = "startloop"}, "error [startloop] this loop has no 'endloop'", PZS_OK},
        {{.rules = "+ [ Wall ] -> [ ]"}, "error [+]", PZS_OK},
        {{.rules = "[ Wall ] ] -> [ ]"}, "warning []] this ']' closes nothing", PZS_OK},
        {{.rules = "[ Wall | ] -> [ ]"}, "needs as many cells", PZS_UNPLAYABLE},
        {{.rules = "[ Wall ] -> [ moving Wall ]"},
         "cannot tell which way 'wall' should move",
         PZS_UNPLAYABLE},
        {{.wins = "All Target at Crate"}, "error [at] expected 'on'", PZS_OK},
        {{.level = "P?"}, "error [?] '?' is not in the legend", PZS_OK},
        {{.level = "P../."}, "warning [.] this row has 1 cells", PZS_OK},
        {{.level = "P./(open"}, "this comment is never closed", PZS_OK},
        {{.level = "a/b/c/d/e/f"}, "error [f]", PZS_UNPLAYABLE},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        struct compiled compiled = compile_text(sketch_source(cases[i].sketch));
        EXPECT_HAS(compiled.report, cases[i].expected);
        cr_expect_eq(compiled.status, cases[i].status, "%s", compiled.report);
    }
}

Test(language, one_run_reports_many_errors_and_the_game_still_plays)
{
    const char *source = sketch_source((struct sketch){.prelude = "titel x",
                                                       .rules = "[ Wall ] -> [ Wal ]\n" PUSH_RULE,
                                                       .wins = "No Gme",
                                                       .level = "P*."});
    cr_expect_eq(compile_text(source).errors, 3);
    pzs_game *game = compile_leniently(source);
    pzs_play *play = play_moves(game, "r", 0);
    cr_expect_str_eq(board_of(play), ".P*");
    pzs_play_free(play);
    pzs_game_free(game);
}

static const char *bytecode_of(const char *bytes, size_t length)
{
    pzs_game *game;
    char *code;
    cr_assert_eq(compile_bytes(bytes, length).errors, 0);
    cr_assert_eq(pzs_compile(bytes, length, NULL, &game), PZS_OK);
    cr_assert_eq(pzs_game_disassemble(game, 1, &code), PZS_OK);
    const char *result = formatted("%s %llx\n%s", pzs_game_title(game),
                                   (unsigned long long)pzs_game_level_fingerprint(game, 1), code);
    pzs_string_free(code);
    pzs_game_free(game);
    return result;
}

Test(language, every_way_of_saving_gives_the_same_game)
{
    const char *clean = sketch_source((struct sketch){.prelude = "title Café (a (nested) note)",
                                                      .legend = "é = Gem",
                                                      .rules = PUSH_RULE,
                                                      .level = "P*É/.../(note)/..é"});
    const char *expected = bytecode_of(clean, strlen(clean));
    const char *latin = replaced(replaced(clean, "é", "\xe9"), "É", "\xc9");
    const char *forms[] = {formatted("\xef\xbb\xbf%s", clean),
                           replaced(clean, "\n", "\r\n"),
                           replaced(clean, "\n", "\r"),
                           latin,
                           replaced(clean, " ", "\xc2\xa0"),
                           replaced(clean, "Crate", "cRATE"),
                           formatted("%.*s", (int)strlen(clean) - 1, clean)};
    EXPECT_HAS(expected, "Café ");
    for (int i = 0; i < COUNT_OF(forms); i++)
        cr_expect_str_eq(bytecode_of(forms[i], strlen(forms[i])), expected, "form %d", i);
    for (int form = 0; form < 4; form++) {
        bool is_big = form & 1, has_mark = form & 2;
        struct text wide = {0};
        text_add(&wide, is_big ? "\xfe\xff" : "\xff\xfe", has_mark ? 2 : 0);
        for (const char *c = latin; *c; c++)
            text_add(&wide, (char[]){0, *c, 0} + !is_big, 2);
        cr_expect_str_eq(bytecode_of(wide.bytes, wide.length), expected, "UTF-16 form %d", form);
        text_release(&wide);
    }
}

Test(language, sprites_use_the_palette)
{
    const char *source =
        replaced(sketch_source((struct sketch){.prelude = "color_palette 1"}), "Wall\ngrey\n",
                 "Wall\nred #1aF\n01...\n.....\n.....\n.....\n....0\n");
    pzs_game *game = compile_source(source);
    const int32_t *sprite = game->objects.at[3].sprite;
    cr_expect_str_eq(game->objects.at[3].name, "wall");
    cr_expect(sprite[0] == 0xff0000 && sprite[1] == 0x11aaff && sprite[2] < 0 &&
              sprite[24] == 0xff0000);
    pzs_game_free(game);
}

static const char *repeated(const char *part, int times)
{
    struct text text = {0};
    while (times--)
        text_put(&text, part);
    const char *kept = formatted("%s", text.bytes);
    text_release(&text);
    return kept;
}

Test(language, input_past_a_limit_is_refused_by_name)
{
    const char *many = repeated("moving Crate | ", 12);
    const struct sketch sketches[] = {
        {.rules = formatted("[ %s ] -> [ %s ]", many, many)},
        {.rules = formatted("[ %s ] -> win", repeated("Crate | ", 2000))},
        {.level = formatted("%s/%s", repeated(".", 2000), repeated("./", 2000))},
    };
    for (int i = 0; i < COUNT_OF(sketches); i++) {
        struct compiled compiled = compile_text(sketch_source(sketches[i]));
        cr_expect_eq(compiled.status, PZS_UNPLAYABLE);
        EXPECT_HAS(compiled.report, "the limit of");
    }
    EXPECT_HAS(compile_text(repeated("0123456789abcdef", (1 << 20) + 1)).report,
               "larger than the limit of 16 MiB");
    EXPECT_HAS(compile_bytes("title\0 not text", 15).report, "not a text file");
    cr_expect_eq(compile_text("").status, PZS_UNPLAYABLE);
}

Test(language, a_damaged_game_is_judged_and_played_without_a_fault)
{
    const char *whole = read_text(EXAMPLE("vault.pzs"));
    int length = (int)strlen(whole), playable = 0;
    struct random random = {1};
    for (int round = 0; round < rounds(400); round++) {
        int cut = random_below(&random, length), resume = cut + random_below(&random, 6);
        const char *source = formatted("%.*s%s%s", cut, whole,
                                       PICK(&random, "", "(", ")", "[", "]", "|", "\n", " no ",
                                            " ... ", "=", " and ", "\xff", "->"),
                                       whole + MIN(resume, length));
        struct compiled compiled = compile_text(source);
        cr_expect(compiled.status == PZS_OK ||
                  (compiled.status == PZS_UNPLAYABLE && compiled.errors));
        pzs_game *game = compile_leniently(source);
        if (game && pzs_game_level_count(game)) {
            pzs_solution_free(solve_with(game, 1, (pzs_solve_options){.max_states = 50}));
            playable++;
        }
        pzs_game_free(game);
    }
    cr_expect_gt(playable, rounds(200));
}
