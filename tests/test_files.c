/* Files as designers have them: exported pages, games for forks, and what is past a limit. */
#include "support.h"

static const char *page_of(const char *before, const char *source, const char *after)
{
    const char *string =
        replaced(replaced(replaced(source, "\\", "\\\\"), "\"", "\\\""), "\n", "\\r\\n");
    return formatted("\xef\xbb\xbf<!DOCTYPE html>\n<html><script>function f(){var sourceCode=g();}"
                     "</script>\n<script>%s\"%s\"%s</script></html>\n",
                     before, replaced(string, "SMILE", "\\ud83d\\ude00\\u00e9"), after);
}

Test(files, an_exported_page_is_its_game)
{
    static const char *const scripts[][2] = {
        {"const sourceCode=", ";compile([\"restart\"],sourceCode);"},
        {"var sourceCode = ", ";\ncompile([\"restart\"], sourceCode);"},
        {"compile(-1, ", ")"}};
    const char *source = sketch_source((struct sketch){
        .prelude = "title \"SMILE\" \\ </b>", .wins = "all Player on Target", .level = "P..o"});
    write_text("clean.pzs", replaced(source, "SMILE", "\xf0\x9f\x98\x80\xc3\xa9"));
    for (int i = 0; i < COUNT_OF(scripts); i++) {
        write_text("page.html", page_of(scripts[i][0], source, scripts[i][1]));
        EXPECT_HAS(shell("pzs solve page.html --json").out, "\"moves\":\"rrr\"");
        cr_expect_eq(shell("pzs check page.html --dump-source | cmp - clean.pzs").status, 0);
    }
    cr_expect_eq(shell("iconv -t UTF-16 page.html >wide.html && pzs solve wide.html").status, 0);
    cr_expect_eq(shell("pzs transform page.html --preset move --samples 1 --output out.pzs && "
                       "! grep -q '<html' out.pzs && pzs check out.pzs")
                     .status,
                 0);
    EXPECT_HAS(shell("head -c 300 page.html >cut.html; pzs solve cut.html").err,
               "cut.html:1:1: error: this web page holds no whole game");
    cr_expect_eq(shell("pzs check clean.pzs --dump-source").status, 2);
}

static const char *counted(const char *text)
{
    int lines = 0;
    for (const char *at = text; *at; at++)
        lines += *at == '\n';
    return formatted("%d\n%s", lines, text);
}

static const char *state_of(const char *in_editor, const char *game, const char *program)
{
    return formatted(
        "812\nlevel_edit\n0\n2\n1\n0\n\n3\nwall\n1\n\n9041\n\n%s%s%s1\n1\n2\n1\n1\n\n\n",
        counted(in_editor), counted(game), counted(program));
}

Test(files, a_record_of_mixed_aim_is_its_last_game_and_program)
{
    const char *old = sketch_source((struct sketch){.wins = "all Player on Target", .level = "Po"}),
               *new =
                   sketch_source((struct sketch){.wins = "all Player on Target", .level = "P..o"}),
               *idle = "==========\nTRANSFORM\n==========\n[] -> []\n",
               *program = "GENERATION\n[ Target ] -> [ Target Wall ]\n";
    const char *const lasts[] = {state_of(new, old, program), state_of(program, new, idle)};
    for (int i = 0; i < COUNT_OF(lasts); i++) {
        write_text("1", formatted("version 100000\n2\n%s%s", state_of(old, old, idle), lasts[i]));
        EXPECT_HAS(shell("pzs solve 1 --json").out, "\"moves\":\"rrr\"");
        EXPECT_HAS(shell("sed 's/$/\\r/' 1 | pzs transform - --samples 1 --json").out, "\"wall\"");
    }
    EXPECT_HAS(shell("head -n -12 1 >cut; pzs solve cut").err, "ends in no whole game");
}

Test(files, the_original_dialect_names_a_forks_feature)
{
    static const struct {
        struct sketch sketch;
        const char *feature, *fork;
        bool runs;
    } cases[] = {
        {{.prelude = "case_sensitive"}, "option 'case_sensitive'", "Plus", false},
        {{.prelude = "sprite_size 8"}, "option 'sprite_size'", "Pattern:Script", false},
        {{.prelude = "mouse_clicks"}, "option 'mouse_clicks'", "Next", false},
        {{.prelude = "TAGS\nHue = red blue"}, "section 'TAGS'", "Pattern:Script", false},
        {{.prelude = "level_select"}, "option 'level_select'", "Plus", true},
        {{.prelude = "// A note"}, "comment mark '//'", "Next", true},
        {{.legend = "========\nMAPPINGS\n========"}, "section 'MAPPINGS'", "Pattern", false},
        {{.sounds = "sfx0 123:5"}, "sound with a volume '123:5'", "Pattern:Script", true},
        {{.rules = "global [ Gem ] -> [ ]"}, "rule prefix 'global'", "Plus", false},
        {{.rules = "once [ Gem ] -> [ ]"}, "rule prefix 'once'", "Next", false},
        {{.rules = "[ Gem ] -> undo"}, "command 'undo'", "Plus", false},
        {{.rules = "[ Gem ] -> goto Cellar"}, "command 'goto'", "Plus", false},
        {{.rules = "[ Gem ] -> gosub tidy"}, "command 'gosub'", "Next", false},
        {{.rules = "[ lclick Gem ] -> [ ]"}, "movement 'lclick'", "Next", false},
        {{.rules = "[ Gem:red ] -> [ ]"}, "tagged name 'Gem:red'", "Pattern:Script", false},
        {{.wins = "all Gem in Target"}, "word 'in'", "Pattern:Script", false},
        {{.level = "section Cellar/P."}, "level command 'section'", "Plus", false},
        {{.level = "level Cellar/P."}, "level command 'level'", "Pattern:Script", false},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        write_text("fork.pzs", sketch_source(cases[i].sketch));
        struct outcome_of_run run = shell("pzs run fork.pzs --dialect original");
        EXPECT_HAS(run.err, cases[i].feature);
        EXPECT_HAS(run.err, cases[i].fork);
        cr_expect_eq(run.status != 2, cases[i].runs, "%s", run.err);
    }
}

Test(files, a_forks_words_may_still_be_names)
{
    const char *source = sketch_source((struct sketch){
        .legend = "Quit = Gem\nLClick = Mark\nGlobal = Crate",
        .rules =
            "[ Quit LClick ] -> [ Global ] message goto undo\n(once // global)\n[ Oops ] -> [ ]"});
    write_text("plain.pzs", source);
    const char *errors = shell("pzs check plain.pzs").err;
    EXPECT_HAS(errors, "oops");
    cr_expect_null(strstr(errors, "fork"), "%s", errors);
    write_text("copy.pzs", replaced(sketch_source((struct sketch){0}), "Gem g", "Gem g copy:Wall"));
    EXPECT_HAS(shell("pzs check copy.pzs").err, "warning: the sprite command 'copy'");
}

Test(files, comments_nest_up_to_the_limit)
{
    const char *nest =
        "python3 -c \"print('(' * %d + ')' * %d)\" | cat - $E/sokoban.pzs | pzs check -";
    cr_expect_eq(shell(formatted(nest, 1000, 1000)).status, 0);
    EXPECT_HAS(shell(formatted(nest, 1001, 1001)).err,
               "<stdin>:1:1001: error: comments nest deeper than the limit of 1000");
}

Test(files, a_closed_pipe_or_full_disk_is_an_error)
{
    struct outcome_of_run run = shell(
        "{ pzs transform $E/sokoban.pzs --preset mix --samples 100000000; echo $? >status; } | "
        "head -c 1; cat status");
    EXPECT_HAS(run.err, "cannot write the results: Broken pipe");
    EXPECT_HAS(run.out, "2\n");
    EXPECT_HAS(shell("pzs solve $E/sokoban.pzs --level 1 >/dev/full").err, "No space left");
    run = shell(
        "echo old >out.pzs; (ulimit -f 1; pzs transform $E/vault.pzs --preset mix --samples 1 "
        "--output out.pzs >/dev/null); echo $?; cat out.pzs*");
    EXPECT_HAS(run.err, "cannot write out.pzs");
    cr_expect_str_eq(run.out, "2\nold\n");
}
