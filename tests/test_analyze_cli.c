/* pzs analyze, as a user runs it. */
#include "base/hash.h"
#include "support.h"

#include <stdlib.h>

/* Levels of 1 to 8 moves. */
static void write_corridors(void)
{
    const char *levels = "";
    for (int i = 0; i < 8; i++)
        levels = formatted("%sP*%.*so//", levels, i, "........");
    write_text("g.pzs", sketch_source((struct sketch){
                            .rules = PUSH_RULE, .wins = "All Target on Crate", .level = levels}));
}

Test(analyze_cli, statuses_and_complaints)
{
    static const struct {
        const char *arguments;
        int status;
        const char *text;
    } cases[] = {
        {"g.pzs", 0, "Level 8: uses the rule on line"},
        {"--levels $E/stuck.xsb", 1, "unsolvable"},
        {"g.pzs --level 8 --max-states 5", 3, "the graph is partial: the limit of 5 states"},
        {"g.pzs --level 8 --max-states 5 --measures states --json", 3, "\"at_least\":[\"states\"]"},
        {"g.pzs --level 8 --max-states 5 --graph -", 3, "partial graph"},
        {"g.pzs --level 8 --graph g.dot --graph-states 3", 0, "the drawing is partial"},
        {"g.pzs --level 3 --measures 'Box-Lines, length' --csv", 0, "solvable,1,3,"},
        {"g.pzs --level 2 --measures length --json", 0,
         "\"moves\":\"rr\",\"shortest\":true,\"length\":2"},
        {"--list-measures", 0, "indeterminate_branches"},
        {"", 2, "name a game"},
        {"g.pzs --level 9", 2, "no level 9"},
        {"g.pzs --measures lenght", 2, "did you mean length?"},
        {"g.pzs --order --shard 1/2", 2, "do not go with --shard"},
        {"g.pzs --fit t.csv --shard 1/2", 2, "do not go with --shard"},
        {"g.pzs --graph ./g.pzs", 2, "would replace"},
        {"g.pzs --graph /dev/full", 2, "cannot write"},
        {"g.pzs --model g.pzs", 2, "g.pzs:2:1: error: a model starts with"},
    };
    write_corridors();
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        struct outcome_of_run run = shell(formatted("pzs analyze %s 2>&1", row->arguments));
        cr_expect_eq(run.status, row->status, "%s: %d", row->arguments, run.status);
        EXPECT_HAS(run.out, row->text);
    }
}

Test(analyze_cli, difficulty_is_the_transformers)
{
    for (int level = 2; level <= 4; level++) {
        const char *game = formatted("$E/sokoban.pzs --level %d --json", level);
        const char *ours = strstr(shell(formatted("pzs analyze %s", game)).out, "difficulty\":"),
                   *theirs = strstr(
                       shell(formatted("pzs transform %s --preset walls --max-samples 30", game))
                           .out,
                       "original_difficulty\":");
        cr_assert(ours && theirs);
        cr_expect_eq(strtol(strchr(ours, ':') + 1, NULL, 10),
                     strtol(strchr(theirs, ':') + 1, NULL, 10));
    }
}

Test(analyze_cli, the_shards_lines_are_those_of_the_whole)
{
    write_corridors();
    const char *whole = shell("pzs analyze g.pzs --level 2-8 --json").out;
    struct outcome_of_run run =
        shell("for k in 1 2 3; do pzs analyze g.pzs --level 2-8 --json --shard $k/3 >$k; done\n"
              "sed 's/,\"shard\":{[^}]*}//' 3 1 2 | LC_ALL=C sort");
    cr_expect_str_eq(run.out, whole, "%s", run.err);
    EXPECT_HAS(read_text("2"), "\"level\":6");
}

Test(analyze_cli, a_files_name_is_no_formula)
{
    write_corridors();
    EXPECT_HAS(shell("cp g.pzs '=a,\"b'; pzs analyze '=a,\"b' --level 1 --csv").out,
               "\n\"'=a,\"\"b\",1,");
}

#define FIT "pzs analyze g.pzs --fit t.csv --measures length"

Test(analyze_cli, a_fitted_model_predicts_levels_that_were_not_played)
{
    write_corridors();
    write_text("t.csv", "level,seconds\n1,15\n2,20\n2,30\n3,35\n4,45\n5,55\n");
    struct outcome_of_run run = shell(FIT " --output m");
    cr_expect_eq(run.status, 0, "%s", run.err);
    EXPECT_HAS(run.out, "over 5 levels and 6 plays: 0.0 s root mean square");
    EXPECT_HAS(run.out, "other levels: 17.7 s");
    EXPECT_HAS(shell("pzs analyze g.pzs --model m --level 8 --measures predicted").out, " 85.0\n");
}

Test(analyze_cli, times_are_read_as_spreadsheets_save_them)
{
    static const char *const files[] = {
        "\xef\xbb\xbfLevel,Time (s)\r\n1,1.5\r\n2,30\r\n3,90\r\n4,1234.5\r\n5,3600",
        "sep=;\nlevel;seconds\n1;1,5\n2;30\n3;90\n4;1.234,5\n5;3.600\n;\n",
        "Playtest, May\n\nPlayer,\"Level #\",Notes,Duration\n\"Ann, B\",Level "
        "1,\"a\n\"\"b\"\"\",1.5\n"
        "x,2.0,,0:30\nx,3,,1:30\nx,4,,\"1,234.5\"\nx,5,,1:00:00\nx,5,,\nTotal,3,,9\n",
        "level\tminutes\tsolved\n1\t0.025\tTRUE\n2\t\uFF13\uFF10 "
        "s\tyes\n3\t1.5\t1\n4\t20.575\t\n5\t60\ty\n5\t9\tno",
        " level , time_ms \r1,1500\r2,3e4\r3,90\xa0"
        "000\r4,1234500\r5,3.6E+06\r",
    };
    write_corridors();
    write_text("t.csv", "level,seconds\n1,1.5\n2,30\n3,90\n4,1234.5\n5,3600\n");
    const char *expected = shell(FIT " --csv").out;
    EXPECT_HAS(expected, "\n4,1,1234.500,");
    FOR_EACH_IN (file, files, 0, COUNT_OF(files)) {
        write_text("t.csv", *file);
        struct outcome_of_run run = shell(FIT " --csv");
        cr_expect_str_eq(run.out, expected, "%s\n%s%s", *file, run.out, run.err);
    }
}

Test(analyze_cli, the_column_of_times_and_its_unit_are_named)
{
    static const char *const cases[][3] = {
        {"times-clock.csv", "\n1,1,13.000,", "column 'elapsed', in seconds"},
        {"times-min-column.csv", "\n1,1,13.000,", "column 'mean time', in seconds"},
        {"times-unit-inside.csv", "\n1,1,13.200,", "column 'Time (min) to solve', in minutes"},
    };
    write_corridors();
    for (int i = 0; i < COUNT_OF(cases); i++) {
        write_text("t.csv", read_text(formatted(SOURCE_DIR "/tests/faults/%s", cases[i][0])));
        struct outcome_of_run run = shell(FIT " --csv");
        EXPECT_HAS(run.out, cases[i][1]);
        EXPECT_HAS(run.err, cases[i][2]);
    }
}

Test(analyze_cli, a_large_drawing_has_no_labels_for_graphviz_to_lay_out)
{
    const char *drawing =
        shell("pzs analyze $E/sokoban.pzs --level 3 --measures states --graph -").out;
    EXPECT_HAS(drawing, "[taillabel=\"");
    EXPECT_HAS(drawing, "splines=line");
    cr_expect_null(strstr(drawing, "[label="));
}

Test(analyze_cli, an_order_finds_twins_that_lie_hundreds_of_levels_apart)
{
    enum { LEVELS = 400, SIDE = 9 };
    struct random dice = {1};
    struct text levels = {0};
    char rooms[LEVELS][SIDE][SIDE];
    for (int i = 0; i < LEVELS; i++) {
        /* The second half has the rooms of the first, transposed, and every other with a change. */
        for (int cell = 0; cell < SIDE * SIDE; cell++) {
            int x = cell % SIDE, y = cell / SIDE;
            rooms[i][y][x] = (char)(i >= LEVELS / 2          ? rooms[i - LEVELS / 2][x][y]
                                    : random_below(&dice, 3) ? '.'
                                                             : '#');
        }
        if (i >= LEVELS / 2 && i % 2)
            rooms[i][1 + random_below(&dice, SIDE - 2)][SIDE / 2] = '*';
        for (int y = 0; y < SIDE; y++)
            text_printf(&levels, "%.*s/%s", SIDE, rooms[i][y], y == SIDE - 1 ? "/" : "");
    }
    write_text("g.pzs", sketch_source((struct sketch){.level = levels.bytes}));
    text_release(&levels);
    cr_expect_str_eq(shell("pzs analyze g.pzs --order --by size --csv | awk -F, '$10 && $2 - $10 "
                           "== 200 {n++} END {print n}'")
                         .out,
                     "200\n");
}

Test(analyze_cli, an_order_stops_when_it_is_interrupted)
{
    struct outcome_of_run run =
        shell("timeout --preserve-status -k 60 -s INT 1 pzs analyze $E/sokoban.pzs --order "
              "--levels " SOURCE_DIR "/tests/large.xsb --time-limit 600 --memory-limit 4G");
    cr_expect_eq(run.status, 3, "%s", run.err);
    EXPECT_HAS(run.err, "interrupted");
}

Test(analyze_cli, a_sheet_of_new_levels_shows_them_after_the_rules_of_the_start)
{
    write_text("g.pzs", sketch_source((struct sketch){.prelude = "run_rules_on_level_start",
                                                      .rules = "[ Gem ] -> [ Wall ]\n",
                                                      .level = "P.g"}));
    write_text("h.pzs", sketch_source((struct sketch){.level = "P.#"}));
    write_text("same", "[ Player ] -> [ Player ]\n");
    cr_expect_eq(shell("for g in g h; do pzs transform $g.pzs --program same --samples 1 --sheet "
                       "$g.png; done; cmp g.png h.png")
                     .status,
                 0);
}

Test(analyze_cli, a_bad_file_of_times_is_refused_with_its_line)
{
    static const struct {
        const char *text, *complaint;
    } cases[] = {
        {"", "t.csv:1: there is no header"},
        {"1,20\n2,30\n", "t.csv:1: there is no header"},
        {"level,start time,end time\n", "t.csv:1: both 'start time' and 'end time'"},
        {"level,start time\n", "t.csv:1: 'start time' seems to be a time of day"},
        {"level,mean time,min\n", "t.csv:1: both 'mean time' and 'min'"},
        {"level,time (frames)\n", "t.csv:1: the unit of 'time (frames)' is not known"},
        {"level,seconds\n1,20\n0,5\n", "t.csv:3: there is no level 0"},
        {"level,seconds\n9,20\n", "t.csv:2: there is no level 9"},
        {"level,seconds\n1.5,20\n", "t.csv:2: '1.5' is not the number of a level"},
        {"level,seconds\n,20\n", "t.csv:2: this row has a time, but no level"},
        {"level,seconds,note\n1,2,\"a\nb\"\n2,-3\n", "t.csv:4: '-3' is not a time"},
        {"level,seconds\n1,1:75\n", "t.csv:2: '1:75' is not a time"},
        {"level,seconds\n1,soon\n", "t.csv:2: 'soon' is not a time"},
        {"level,seconds\n1,12,5\n", "t.csv:2: this row has more cells"},
        {"level,seconds\n1,\"1,234\"\n", "t.csv:2: '1,234' may be thousands or a fraction"},
        {"level,seconds\n1,\"12\n2,3\n", "t.csv:2: a quotation mark is never closed"},
        {"level,seconds,won\n1,2,maybe\n", "t.csv:2: 'maybe' does not say"},
        {"level,seconds\n1,2\n2,3\n", "at least 5 levels"},
    };
    write_corridors();
    write_text("m", "pzs-model 1");
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        write_text("t.csv", row->text);
        struct outcome_of_run run = shell(FIT " --output m");
        cr_expect_eq(run.status, 2, "%s", row->text);
        EXPECT_HAS(run.err, row->complaint);
    }
    cr_expect_str_eq(read_text("m"), "pzs-model 1");
}

Test(analyze_cli, an_order_flags_spikes_and_duplicates)
{
    write_text("g.pzs", sketch_source((struct sketch){
                            .rules = PUSH_RULE,
                            .wins = "All Target on Crate",
                            .level = "P*.o//*Po//P*...................o//o/././*/P//P*o//o.*P"}));
    struct outcome_of_run run = shell("pzs analyze g.pzs --order --by length --alike 0");
    cr_expect_eq(run.status, 1);
    EXPECT_HAS(run.out, "Proposed order: 5 1 6 4 3 2\n");
    EXPECT_HAS(run.out, "2  duplicate of level 1, mirrored\n");
    EXPECT_HAS(run.out, "20  gap: 6.7 times the one before; spike: 10.0 times");
    EXPECT_HAS(shell("pzs analyze g.pzs --order --by length --json | grep '\"level\":4,'").out,
               "\"position\":4,\"length\":3,\"certainty\":\"exact\",\"spike\":false,\"gap\":false,"
               "\"duplicate_of\":1,\"cells_differing\":2,\"rotated\":true");
}

Test(analyze_cli, the_documents_examples_run)
{
    expect_commands_run(SOURCE_DIR "/docs/analyze.md", "\n```sh\npzs ", "```", 4);
}

Test(analyze_cli, the_manual_pages_examples_run)
{
    expect_commands_run(SOURCE_DIR "/man/pzs-analyze.1", "\n.EX\npzs ", ".EE", 1);
}
