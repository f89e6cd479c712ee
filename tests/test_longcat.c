/* Longcat and its constructions, held to the engine. */
#include "support.h"

#include "generate/longcat/box.h"

#define RANDOM "pzs generate $E/longcat.pzs --method random --threads 1 "

static pzs_game *longcat_with(const char *levels)
{
    const char *source = read_text(EXAMPLE("longcat.pzs"));
    return compile_source(formatted("%.*sLEVELS\n%s\n", (int)(strstr(source, "LEVELS") - source),
                                    source, replaced(levels, "/", "\n")));
}

Test(longcat, the_cat_stretches_until_it_is_stopped)
{
    pzs_game *game = longcat_with("P..#/..../....");
    pzs_play *play = play_moves(game, "rdlul", 0);
    cr_expect_str_eq(board_of(play), "ooo#/P.o./ooo.");
    cr_expect(!pzs_play_won(play));
    pzs_play_free(play);
    pzs_game_free(game);
    cr_expect_eq(shell("pzs solve $E/longcat.pzs").status, 0);
}

/* Gives its picture. */
static const char *random_box(struct random *dice, struct box *box)
{
    struct cat_plan plan = {.width = 3 + random_below(dice, 3),
                            .height = 3 + random_below(dice, 2)};
    const char *picture = "";
    box_clear(box, &plan);
    box->cells[random_open_cell(box, dice)] = BOX_HEAD;
    for (int walls = random_below(dice, 4); walls; walls--)
        box->cells[random_open_cell(box, dice)] = BOX_WALL;
    for (int y = 0; y < plan.height; y++)
        for (int x = 0; x <= plan.width; x++)
            picture = formatted("%s%c", picture, "/.#P"[box->cells[box_cell_at(x, y)]]);
    return picture;
}

Test(longcat, the_constructions_solver_agrees_with_the_engines)
{
    struct random dice = {3};
    int solvable = 0;
    for (int round = 0; round < 200; round++) {
        struct box box;
        struct cat_level level = {0};
        const char *picture = random_box(&dice, &box);
        pzs_game *game = longcat_with(picture);
        pzs_solution *solution = solve_with(game, 1, (pzs_solve_options){0});
        bool is_kept = keep_if_solvable(&box, &level);
        cr_expect_eq(is_kept, solution->verdict == PZS_SOLVABLE, "%s", picture);
        cr_expect(!is_kept || moves_win(game, 1, formatted("%.*s", level.length, level.moves)));
        solvable += is_kept;
        pzs_solution_free(solution);
        pzs_game_free(game);
    }
    cr_expect(solvable > 20 && solvable < 180, "%d", solvable);
}

Test(longcat, every_solution_down_level_is_solvable)
{
    static const char *const ways[] = {"", "--size 3x3", "--size 16x4", "--size 5x11"};
    FOR_EACH_IN (flags, ways, 0, COUNT_OF(ways))
        EXPECT_HAS(shell(formatted(RANDOM "--runs 100 %s", *flags)).err,
                   ": 100 solvable, 0 unsolvable");
    EXPECT_HAS(shell(RANDOM "--runs 100 --level 5 --program $E/programs/longcat-walk.pzs").err,
               ": 100 solvable, 0 unsolvable");
}

Test(longcat, puzzle_up_and_the_turtle_offer_only_solvable_levels)
{
    static const char *const ways[] = {"puzzle-up --size 5x4 --walls 3", "turtle --size 3x3"};
    FOR_EACH_IN (flags, ways, 0, COUNT_OF(ways)) {
        struct outcome_of_run run = shell(formatted(RANDOM "--runs 200 --construction %s", *flags));
        EXPECT_HAS(run.out, "4. score");
        EXPECT_HAS(run.err, " 0 unsolvable");
    }
}

Test(longcat, roles_are_found_whatever_their_names)
{
    write_text(
        "snake.pzs",
        "OBJECTS\nBackground\nblack\n\nFood\ngreen\n\nRock\ngrey\n\nTail\nred\n\nPlayer\nblue\n\n"
        "LEGEND\n. = Background\nf = Food\nr = Rock\ns = Player\nSOUNDS\nCOLLISIONLAYERS\n"
        "Background\nFood, Rock, Tail, Player\nRULES\n"
        "[ > Player | Food ] -> [ Tail | > Player ]\nWINCONDITIONS\nNo Food\nLEVELS\nrsff\n");
    struct outcome_of_run run = shell("pzs generate snake.pzs --method random --runs 20 --size 5");
    EXPECT_HAS(run.err, "solution-down");
    EXPECT_HAS(run.err, ": 20 solvable");
    run = shell("pzs generate $E/sokoban.pzs --method random --construction solution-down");
    cr_expect_eq(run.status, 2);
    EXPECT_HAS(run.err, "as in longcat.pzs");
    EXPECT_HAS(shell(RANDOM "--size 17x8").err, "--size");
    EXPECT_HAS(shell(RANDOM "--construction puzzle-up --size 3x3 --walls 8").err, "--walls");
}
