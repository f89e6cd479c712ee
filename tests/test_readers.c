/* Collections and levels: each is read as it was meant, or refused at its line. */
#include "random_game.h"

#define FAULTS SOURCE_DIR "/tests/faults/"

struct reading {
    const char *command;
    int status;
    const char *out, *err; /* An empty `err` asks for silence. */
};

static void expect_readings(const struct reading *cases, int count)
{
    FOR_EACH_IN (row, cases, 0, count) {
        struct outcome_of_run run = shell(formatted("F='" FAULTS "'; %s", row->command));
        cr_expect_eq(run.status, row->status, "%s: %d\n%s", row->command, run.status, run.err);
        EXPECT_HAS(run.out, row->out);
        EXPECT_HAS(run.err, row->err);
        cr_expect(*row->err || !*run.err, "%s: %s", row->command, run.err);
    }
}

#define SOLVE "pzs solve --shortest --json --threads 1 "

Test(readers, files_that_were_once_misread)
{
    static const struct reading cases[] = {
        {SOLVE "--levels $F/box-wall-rows.sok", 0, "\"length\":6", ""},
        {SOLVE "--levels $F/side-note.xsb", 2, "", "side-note.xsb:3:10: error: a row of a board"},
        {SOLVE "--levels $F/two-empty-rows.sok | grep -c length.:1,", 0, "1\n", ""},
        {"pzs check --levels $F/two-empty-rows.sok", 0, "1 level", ""},
        {SOLVE "--levels $F/no-goal.xsb", 0, "", "warning: boxes and goals differ in number"},
        {SOLVE "--levels $F/extra-box.xsb", 0, "", "this level has 2 and 1"},
        {SOLVE "--levels $F/circular.xsb", 0, "", ":2:1: warning: this level starts solved"},
        {SOLVE "--levels $F/hexoban.sok", 2, "", "hexoban.sok:9:1: error: this is Hexoban"},
        {"head -7 $F/hexoban.sok | " SOLVE "--levels -", 2, "", ":3:1: error: this is Hexoban"},
        {SOLVE "--levels $F/collection.slc", 0, "\"length\":2", ""},
        {SOLVE "$F/collection.slc", 0, "\"line\":6", ""},
        {SOLVE "$F/plain.xsb", 0, "\"length\":2", ""},
        {SOLVE "$F/no-goal.xsb", 0, "", "no-goal.xsb:1:1: warning: boxes and goals"},
        {"pzs check $F/export-2013.html", 1, "",
         "before April 2014, and such pages hold no source"},
        {"pzs check $F/comment-before-rule.pzs", 1, "1 error", ":28:2: error: a comment can share"},
        {"pzs check $F/error-count.pzs", 1, "", "as 6 errors, and loads no level"},
        {"pzs run $F/error-count.pzs", 2, "", "as 6 errors"},
        {SOLVE "$F/turkish-i.pzs", 0, "\"length\":2", ""},
        {"pzs transform $F/equals-wall.pzs --program $F/equals-wall.program --samples 1 --json "
         "--output o.pzs | grep -o '\"board.*]]}' >meant && pzs run o.pzs --json | "
         "grep -o '\"board.*]]}' | cmp - meant",
         0, "", ""},
        {"sed 's/^====\\.$/=====/' $F/equals-wall.pzs | pzs check -", 0, "",
         ":38:1: warning: a line of only '=' is decoration"},
    };
    expect_readings(cases, COUNT_OF(cases));
}

#define CHECK(text) "printf '" text "' | pzs check --levels -"
#define SLC(rows) CHECK("<SokobanLevels>\\n<Level Height=\"3\">\\n" rows "</Level></SokobanLevels>")

Test(readers, every_line_of_a_board_is_accounted_for)
{
    static const struct reading cases[] = {
        {CHECK("#####\\n#@  #\\n\\n#$ .#\\n#####"), 1, "", ":3:1: error: this line cuts a board"},
        {CHECK("#####\\n#@  #\\n; hm\\n#$ .#\\n#####"), 1, "", ":3:1: error: this line cuts"},
        {CHECK("##### One\\n#@$.#\\n#####"), 1, "", ":1:7: error: a row of a board"},
        {CHECK("#####\\n#&$.#\\n#####"), 1, "", ":2:2: error: a row of a board"},
        {CHECK("#####\\n#@$.#\\n2(##"), 1, "", ":3:4: error: a row of a board"},
        {CHECK("#####\\n#@$ #\\n  ."), 1, "", ":3:1: error: a row of a board starts and ends"},
        {CHECK("## One ##\\n#####\\n#@$.#\\n#####"), 0, "1 level", "read as a note"},
        {CHECK("#####\\n#@$.\\n#####"), 0, "1 level", "do not shut the player in"},
        {CHECK("######\\n# Hi #\\n######\\n\\n****\\n\\n# 1\\n#####\\n#@$.#\\n#####\\n-----\\n#2\\n"
               "#####\\n#@$.#\\n#####"),
         0, "2 levels", ""},
        {CHECK("   #\\n  # #\\n # @ #\\n#     #\\n # $ #\\n  #.#\\n   #"), 0, "1 level", ""},
        {CHECK("#####\\n#@*.#\\n#####"), 0, "1 level", "this level has 1 and 2"},
        {CHECK("9999(9999#)@#"), 1, "", "the levels pass the limit"},
        {SLC("<L>#####</L>\\n<L>#@?.#</L>\\n"), 1, "", ":4:1: error: a row of a board"},
        {SLC("<L>#####</L>\\n<L>#@$.#\\n"), 1, "", "error: this is not sound XML"},
        {SLC("<L>5#|#@$.#</L>\\n<L>5#</L><L>5#</L>"), 0, "", "has 4 rows, but says 3"},
        {SLC(""), 1, "", ":2:1: error: this level has no rows"},
    };
    expect_readings(cases, COUNT_OF(cases));
}

enum { MOST = 9 };

struct grid {
    int width, height;
    char rows[MOST][MOST + 1];
};

/* Walled in, with boxes on goals for some of the wall, and perhaps empty rows and a banner. */
static struct grid random_grid(struct random *random)
{
    struct grid grid = {.width = 4 + random_below(random, MOST - 3),
                        .height = 3 + random_below(random, 3)};
    for (int y = 0; y < grid.height; y++)
        for (int x = 0; x < grid.width; x++)
            grid.rows[y][x] = *(x && y && x < grid.width - 1 && y < grid.height - 1
                                    ? PICK(random, " ", " ", " ", "#", "$", ".", "*")
                                    : PICK(random, "#", "#", "*"));
    grid.rows[0][0] = '#';
    grid.rows[1][1] = *PICK(random, "@", "+");
    for (int empty = random_below(random, 4); empty > 0; empty--)
        memset(grid.rows[grid.height++], empty > 1 ? ' ' : '#', (size_t)grid.width);
    return grid;
}

static const char *spelt_square(struct random *random, char square)
{
    static const char usual[] = "@+$*", other[] = "pPbB";
    if (square == ' ')
        return PICK(random, " ", "-", "_");
    const char *found = strchr(usual, square);
    return formatted("%c", found && random_below(random, 2) ? other[found - usual] : square);
}

static const char *spelt_row(struct random *random, const char *row)
{
    if (!row[strspn(row, " ")])
        return PICK(random, "-", "_", "2-", " -");
    const char *text = "";
    while (*row) {
        int run = 1;
        while (row[run] == *row && random_below(random, 4))
            run++;
        if (run == 1 && row[1] && row[2] == row[0] && row[3] == row[1]) {
            text = formatted("%s2(%s%s)", text, spelt_square(random, row[0]),
                             spelt_square(random, row[1]));
            run = 4;
        } else {
            text = formatted("%s%.0d%s", text, run > 1 ? run : 0, spelt_square(random, *row));
        }
        row += run;
    }
    return text;
}

static pzs_game *with_levels(const char *text, int line, bool *is_named)
{
    const char *sokoban = read_text(EXAMPLE("sokoban.pzs"));
    const pzs_source sources[] = {{PZS_SOURCE_GAME, sokoban, strlen(sokoban)},
                                  {PZS_SOURCE_LEVELS, text, strlen(text)}};
    pzs_diags *diags = pzs_diags_new();
    pzs_game *game;
    pzs_compile_sources(sources, COUNT_OF(sources), diags, &game);
    *is_named = false;
    for (int i = 0; i < pzs_diags_count(diags); i++)
        *is_named |=
            pzs_diags_at(diags, i)->line == line && strstr(pzs_diags_at(diags, i)->message, "row");
    pzs_diags_free(diags);
    return game;
}

static bool is_grid(const pzs_game *game, int level, const struct grid *grid)
{
    static const char *const pieces[][2] = {
        {"wall", "#"}, {"crate", "$*"}, {"target", ".*+"}, {"player", "@+"}};
    pzs_board *board;
    cr_assert_eq(pzs_board_new(game, level, &board), PZS_OK);
    bool is_same = pzs_board_width(board) == grid->width && pzs_board_height(board) == grid->height;
    for (int i = 0; is_same && i < grid->width * grid->height; i++) {
        int x = i % grid->width, y = i / grid->width;
        for (int piece = 0; piece < COUNT_OF(pieces); piece++)
            is_same &= pzs_board_has(board, x, y, pzs_game_find_object(game, pieces[piece][0])) ==
                       (strchr(pieces[piece][1], grid->rows[y][x]) != NULL);
    }
    pzs_board_free(board);
    return is_same;
}

Test(readers, any_spelling_of_a_board_reads_back_the_same)
{
    for (int seed = 0; seed < rounds(300); seed++) {
        struct random random = {(uint64_t)seed};
        const struct grid grids[] = {random_grid(&random), random_grid(&random)};
        const char *text = PICK(&random, "", ":: Notes ::\n\n", "Collection: Mine\n\n");
        FOR_EACH_IN (grid, grids, 0, COUNT_OF(grids)) {
            text = formatted("%s%s", text, PICK(&random, "\n", "\nLevel 7\n", "; 1\n", "\n12\n\n"));
            for (int y = 0; y < grid->height; y++)
                text = formatted("%s%s%s", text, spelt_row(&random, grid->rows[y]),
                                 y + 1 < grid->height ? PICK(&random, "\n", "\r\n", "|", "|\n")
                                                      : PICK(&random, "\n", "|\n", " ; end\n"));
            text = formatted("%s%s", text, PICK(&random, "", "Author: Me\n", "\n3r2(ul)*dD\n"));
        }
        bool is_named;
        pzs_game *game = with_levels(text, 0, &is_named);
        cr_assert(game && pzs_game_level_count(game) == 2, "%s", text);
        cr_assert(is_grid(game, 1, &grids[0]) && is_grid(game, 2, &grids[1]), "%s", text);
        pzs_game_free(game);
    }
}

Test(readers, a_spoiled_row_is_named)
{
    for (int seed = 0; seed < rounds(300); seed++) {
        struct random random = {(uint64_t)seed};
        struct grid grid = random_grid(&random);
        int spoiled = random_below(&random, 3);
        grid.rows[spoiled][random_below(&random, grid.width)] = *PICK(&random, "?", "x", "&");
        const char *text = "";
        for (int y = 0; y < grid.height; y++)
            text = formatted("%s%s-\n", text, grid.rows[y]);
        bool is_named;
        pzs_game_free(
            with_levels(formatted("%s\n#####\n#@$.#\n#####\n", text), spoiled + 1, &is_named));
        cr_assert(is_named, "nothing is said of line %d of:\n%s", spoiled + 1, text);
    }
}

/* Its glyphs can spell a divider, a message, a heading or a stray bracket. */
Test(readers, any_board_written_as_a_level_loads_the_same)
{
    static const char letters[] = "=)mesagtrnfo";
    static const char *const words[] = {"=========", "message==", "transform", ")========"};
    const char *objects = "", *names = "";
    for (int i = 0; letters[i]; i++) {
        objects = formatted("%sThing%d\nred\n\n", objects, i);
        names = formatted("%s Thing%d", names, i);
    }
    const char *legend = "";
    for (int i = 1; letters[i]; i++)
        legend = formatted("%s%c = Thing%d\n", legend, letters[i], i);
    const char *source = formatted(
        "OBJECTS\nBackground .\nblack\n\nPlayer\nred\n\n%sLEGEND\n%sSOUNDS\nCOLLISIONLAYERS\n"
        "Background\nPlayer%s\nRULES\nWINCONDITIONS\nLEVELS\n.\n",
        replaced(objects, "Thing0\n", "Thing0 =\n"), replaced(legend, ") = Thing1\n", ""), names);
    pzs_game *game = compile_source(source);
    for (int seed = 0; seed < rounds(100); seed++) {
        struct random random = {(uint64_t)seed};
        pzs_board *board, *loaded;
        int width = random_below(&random, 2) ? 9 : 1 + random_below(&random, 9);
        cr_assert_eq(pzs_board_blank(game, width, 3, &board), PZS_OK);
        for (int y = 0; y < 3; y++) {
            const char *row = words[random_below(&random, COUNT_OF(words))];
            for (int x = 0; x < width; x++) {
                int thing =
                    random_below(&random, 20) ? (int)(strchr(letters, row[x]) - letters) : 2;
                pzs_board_set(board, x, y, pzs_game_find_object(game, formatted("thing%d", thing)),
                              true);
            }
        }
        char *text, *meant, *got;
        size_t length;
        cr_assert_eq(pzs_game_write(game, (const pzs_board *[]){board}, 1, &text, &length), PZS_OK);
        pzs_game *written = compile_source(text);
        cr_assert_eq(pzs_board_new(written, 1, &loaded), PZS_OK);
        cr_assert(pzs_board_json(board, &meant) == PZS_OK &&
                  pzs_board_json(loaded, &got) == PZS_OK);
        cr_assert_str_eq(got, meant, "%s", text);
        pzs_string_free(text);
        pzs_string_free(meant);
        pzs_string_free(got);
        pzs_board_free(board);
        pzs_board_free(loaded);
        pzs_game_free(written);
    }
    pzs_game_free(game);
}
