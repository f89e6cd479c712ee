/* The method evolve: NSGA-II, routes, the toy car's levels and the player model. */
#include "support.h"

#include "generate/evolve/course.h"
#include "pzs/edit.h"

#include <math.h>

#define EVOLVE "pzs generate $E/toycar.pzs --method evolve --threads 1 "
#define QUICKLY EVOLVE "--population 100 --generations 40 --top 1 "

static bool dominates(const struct standing *a, const struct standing *b)
{
    return a->objectives[0] >= b->objectives[0] && a->objectives[1] >= b->objectives[1] &&
           (a->objectives[0] > b->objectives[0] || a->objectives[1] > b->objectives[1]);
}

Test(evolve, a_front_is_one_past_the_worst_that_dominates_it)
{
    struct random dice = {7};
    for (int round = 0; round < 200; round++) {
        struct standing standings[40], scratch[40];
        int count = random_below(&dice, 41);
        for (int i = 0; i < count; i++)
            standings[i] = (struct standing){
                .objectives = {random_below(&dice, 8), -random_below(&dice, 8)}, .individual = i};
        rank_standings(standings, count, scratch);
        FOR_EACH_IN (standing, standings, 0, count) {
            int front = 0;
            FOR_EACH_IN (other, standings, 0, count)
                front = MAX(front, dominates(other, standing) ? other->front + 1 : 0);
            cr_assert_eq(standing->front, front);
            cr_assert(standing == standings || standing[-1].front <= front);
        }
    }
}

Test(evolve, the_least_crowded_of_a_front_come_first)
{
    struct standing standings[] = {{{1, 9}, 0, 0, 0},
                                   {{0, 10}, 1, 0, 0},
                                   {{2, 8}, 2, 0, 0},
                                   {{10, 0}, 3, 0, 0},
                                   {{2, 8}, 4, 0, 0}},
                    scratch[5];
    rank_standings(standings, 5, scratch);
    const int order[] = {3, 1, 2, 0, 4};
    const double rooms[] = {HUGE_VAL, HUGE_VAL, 1.8, 0.4, 0};
    for (int i = 0; i < 5; i++) {
        cr_expect_eq(standings[i].individual, order[i]);
        cr_expect(standings[i].crowding == rooms[i] ||
                  fabs(standings[i].crowding - rooms[i]) < 1e-9);
    }
}

static struct route route_of(const char *tiles)
{
    struct route route = {0};
    for (; *tiles; tiles++)
        route.tiles[route.length++] = (uint8_t)(4 - strlen(strchr("urdl", *tiles)));
    return route;
}

Test(evolve, loops_and_violations_are_counted)
{
    static const struct {
        const char *tiles;
        int loops, violations;
    } cases[] = {{"u", 0, 0},        {"lurd", 0, 0},      {"lurdl", 1, 0},  {"ldrul", 1, 0},
                 {"lurdlurd", 1, 0}, {"lurdlurdl", 2, 0}, {"urdlul", 1, 0}, {"lurdldrul", 2, 0},
                 {"urururur", 0, 0}, {"ullur", 0, 1},     {"udud", 0, 3},   {"lurrdl", 0, 1}};
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        struct route route = route_of(row->tiles);
        cr_expect_eq(count_loops(&route), row->loops, "%s", row->tiles);
        cr_expect_eq(count_violations(&route), row->violations, "%s", row->tiles);
    }
}

/* The car starts at E, heading east, and its drive is given by `tiles` and `legs`. */
static struct course course_of(const char *picture, const char *tiles, const char *legs)
{
    struct course course = {.heading = EAST, .drive.route = route_of(tiles)};
    for (int x = 1, y = 1; *picture; picture++, x++) {
        if (*picture == '/') {
            x = 0;
            y++;
            continue;
        }
        course.ground[y * COURSE_SIDE + x] = (uint8_t)(5 - strlen(strchr("#.FGE", *picture)));
        course.start = *picture == 'E' ? y * COURSE_SIDE + x : course.start;
    }
    for (int i = 0; legs[i]; i++)
        course.drive.legs[i] = (uint8_t)(legs[i] - '0');
    return course;
}

Test(evolve, a_short_cut_is_walled_off_or_its_spare_tiles_go)
{
    struct course open = course_of("EF...FG/##.#.##/##...##", "drur", "22222");
    remove_superfluous_tiles(&open);
    cr_expect(open.is_minimal && open.drive.route.length == 4);
    cr_expect_eq(open.ground[COURSE_SIDE + 4], GROUND_WALL);

    struct course tight = course_of("EF..F./##..#G", "drurd", "211121");
    remove_superfluous_tiles(&tight);
    cr_expect(tight.is_minimal);
    cr_expect_eq(tight.drive.route.length, 1);
    cr_expect_eq(tight.drive.route.tiles[0], SOUTH);
}

static pzs_verdict verdict_on(const pzs_board *board)
{
    pzs_solution *solution;
    cr_assert_eq(pzs_board_solve(board, NULL, &(pzs_solve_options){.threads = 1}, &solution),
                 PZS_OK);
    pzs_verdict verdict = solution->verdict;
    pzs_solution_free(solution);
    return verdict;
}

/* Gives the number of tiles in the tray. */
static int expect_every_tile_needed(const pzs_game *game, int level)
{
    static const char *const spares[] = {"spareup", "sparedown", "spareleft", "spareright"};
    pzs_board *board;
    int count = 0;
    cr_assert_eq(pzs_board_new(game, level, &board), PZS_OK);
    cr_expect_eq(verdict_on(board), PZS_SOLVABLE);
    FOR_EACH_IN (name, spares, 0, COUNT_OF(spares)) {
        int spare = pzs_game_find_object(game, *name);
        word *plane = board_plane(board, spare);
        int first = bits_first(plane, board_words(board));
        count += bits_count(plane, board_words(board));
        if (first >= 0) {
            bit_clear(plane, first);
            cr_expect_eq(verdict_on(board), PZS_UNSOLVABLE, "level %d spares a %s", level, *name);
            bit_set(plane, first);
        }
    }
    pzs_board_free(board);
    return count;
}

Test(evolve, the_solver_agrees_that_no_tile_is_superfluous)
{
    static const struct route_target targets[] = {{1, 0}, {3, 0}, {5, 1}, {8, 1}, {11, 2}};
    FOR_EACH_IN (target, targets, 0, COUNT_OF(targets)) {
        struct outcome_of_run run = shell(
            formatted(EVOLVE "--generations 60 --top 3 --length %d --loops %d --output new.pzs",
                      target->length, target->loops));
        EXPECT_HAS(run.out, formatted("tiles %d, loops %d, all tiles needed 1", target->length,
                                      target->loops));
        pzs_game *game = compile_source(read_text("new.pzs"));
        for (int level = 1; level <= pzs_game_level_count(game); level++)
            cr_expect_eq(expect_every_tile_needed(game, level), target->length);
        pzs_game_free(game);
    }
}

Test(evolve, the_toy_car_obeys_its_rules)
{
    pzs_game *game = compile_source(read_text(EXAMPLE("toycar.pzs")));
    cr_expect(moves_win(game, 1, "rrrdx"));
    cr_expect(!moves_win(game, 1, "rrrddd"), "the chalk alone wins nothing");
    cr_expect(!moves_win(game, 1, "rrrx"), "with no tile the car crashes");
    cr_expect(moves_win(game, 1, "rrrxzdx"), "undo brings the plan back");
    for (int level = 1; level <= pzs_game_level_count(game); level++)
        cr_expect_gt(expect_every_tile_needed(game, level), 0);
    pzs_game_free(game);
}

Test(evolve, a_profile_follows_the_player)
{
    static const struct {
        const char *flags, *target;
    } steps[] = {{"", "3 loops 0"},           {"", "3 loops 0"},
                 {"--tries 1", "5 loops 1"},  {"--tries 3", "5 loops 1"},
                 {"--tries 2", "7 loops 1"},  {"--tries 1", "9 loops 2"},
                 {"--tries 1", "11 loops 2"}, {"--length 4", "4 loops 0"}};
    const char *levels[COUNT_OF(steps)];
    for (int i = 0; i < COUNT_OF(steps); i++) {
        struct outcome_of_run run = shell(formatted(QUICKLY "--profile p %s", steps[i].flags));
        cr_expect_eq(run.status, 0, "%s", run.err);
        EXPECT_HAS(read_text("p"), formatted("\ntarget length %s\n", steps[i].target));
        levels[i] = run.out;
    }
    EXPECT_HAS(read_text("p"), "pzs-profile 1\nplayed length 3 loops 0 tries 1\n"
                               "played length 5 loops 1 tries 3\n");
    cr_expect_str_eq(levels[0], levels[1]);
    cr_expect_str_neq(levels[2], levels[3], "a player who stays at a target gets a new puzzle");
}

Test(evolve, a_profile_is_read_as_editors_save_it)
{
    write_text("p", "\xef\xbb\xbfPZS-Profile 1\r\n\r\n Target\tlength 5  LOOPS 1 ");
    cr_expect_eq(shell(QUICKLY "--profile p --tries 1").status, 0);
    cr_expect_str_eq(read_text("p"),
                     "pzs-profile 1\nplayed length 5 loops 1 tries 1\ntarget length 7 loops 1\n");
}

Test(evolve, what_is_impossible_is_refused_and_the_profile_kept)
{
    static const struct {
        const char *profile, *flags, *complaint;
    } cases[] = {
        {"pzs-profile 2\n", "", "version 2"},
        {"hello\n", "", "p:1: expected 'pzs-profile 1'"},
        {"pzs-profile 1\n\nplayed length 3\n", "", "p:3: expected 'played length"},
        {"pzs-profile 1\ntarget length 3 loops 1\n", "", "p:2: no puzzle has"},
        {"pzs-profile 1\n", "", "no 'target' line"},
        {"", "--tries 1", "needs a --profile for which one has been made"},
        {"", "--length 8 --loops 2", "needs a length of at least 9"},
        {"", "--length 41", "--length"},
        {"", "--population 1", "--population"},
    };
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        write_text("p", row->profile);
        struct outcome_of_run run = shell(formatted(EVOLVE "--profile p %s", row->flags));
        cr_expect_eq(run.status, 2, "%s", row->complaint);
        EXPECT_HAS(run.err, row->complaint);
        cr_expect_str_eq(read_text("p"), row->profile);
    }
    EXPECT_HAS(shell("pzs generate $E/sokoban.pzs --method evolve").err, "no object flag");
}

#define BREED_CATS                                                                         \
    "pzs generate $E/longcat.pzs --method evolve --program $E/programs/longcat-walls.pzs " \
    "--level 5 --objective states --population 16 --json "

static double best_score(const char *command)
{
    const char *score = strstr(shell(command).out, "\"score\":");
    cr_assert(score, "%s", command);
    return strtod(score + strlen("\"score\":"), NULL);
}

Test(evolve, breeding_a_programs_outcomes_beats_running_it_once)
{
    cr_expect_gt(best_score(BREED_CATS "--runs 1 --generations 30"),
                 best_score(BREED_CATS "--runs 1 --generations 30 --depth 1"));
}

Test(evolve, it_repeats_on_any_number_of_threads)
{
    static const char *const commands[] = {BREED_CATS "--runs 3 --generations 4",
                                           QUICKLY "--top 3 --json"};
    FOR_EACH_IN (command, commands, 0, COUNT_OF(commands)) {
        const char *alone = shell(formatted("%s --threads 1", *command)).out;
        EXPECT_HAS(alone, "\"rank\":2");
        cr_expect_str_eq(shell(formatted("%s --threads 3", *command)).out, alone);
    }
}

Test(evolve, the_documents_commands_run)
{
    expect_commands_run(SOURCE_DIR "/docs/evolution.md", "\n```sh\npzs ", "```", 3);
}
