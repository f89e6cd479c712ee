/* The measure `challenge`. */
#include "base/hash.h"
#include "support.h"

struct measured {
    int length; /* -1 if it is unsolvable. */
    double challenge, difficulty;
};

static struct measured measure(const char *rules, const char *wins, const char *level)
{
    pzs_game *game = compile_source(
        sketch_source((struct sketch){.rules = rules, .wins = wins, .level = level}));
    pzs_analyze_options options = {.measures = PZS_MEASURE_BIT(PZS_MEASURE_CHALLENGE) |
                                               PZS_MEASURE_BIT(PZS_MEASURE_DIFFICULTY),
                                   .threads = 1,
                                   .memory_limit = 64 << 20};
    pzs_board *board;
    pzs_analysis *analysis;
    cr_assert_eq(pzs_board_new(game, 1, &board), PZS_OK);
    cr_assert_eq(pzs_analyze(board, &options, &analysis), PZS_OK);
    struct measured found = {analysis->verdict == PZS_SOLVABLE ? analysis->length : -1,
                             analysis->values[PZS_MEASURE_CHALLENGE].number,
                             .difficulty = analysis->values[PZS_MEASURE_DIFFICULTY].number};
    cr_expect_eq(analysis->values[PZS_MEASURE_CHALLENGE].certainty,
                 found.length < 0 ? PZS_NO_VALUE : PZS_EXACT, "%s", level);
    pzs_analysis_free(analysis);
    pzs_board_free(board);
    pzs_game_free(game);
    return found;
}

static struct measured sokoban(const char *level)
{
    return measure(PUSH_RULE, "All Target on Crate", level);
}

Test(challenge, one_push_has_the_documented_points)
{
    /* A run of decisions, one move of it, and the three cells that it changes. */
    cr_expect_eq(sokoban("#####/#P*o#/#####").challenge, 8 + 2 + 3 * 3);
}

Test(challenge, a_long_walk_counts_for_less_than_one_more_decision)
{
    struct measured walk = sokoban("P........................*o"),
                    corner = sokoban("#..#/P*.#/##o#");
    cr_expect_gt(walk.length, 4 * corner.length);
    cr_expect_lt(walk.challenge, corner.challenge);
}

Test(challenge, a_push_away_from_the_goal_counts)
{
    /* The first needs a second run of pushes, and a step away. */
    cr_expect_gt(sokoban("#######/#oP*..#/###...#/#######").challenge,
                 sokoban("#######/#.P*.o#/###...#/#######").challenge + 8 + 5);
}

enum { SIDE = 8, ROW = SIDE + 1 };

static void put_on(char *room, char old, char new, struct random *dice)
{
    for (int tries = 0; tries < 100; tries++) {
        char *cell =
            &room[(1 + random_below(dice, SIDE - 2)) * ROW + 1 + random_below(dice, SIDE - 2)];
        if (*cell == old) {
            *cell = new;
            return;
        }
    }
}

static void draw_room(char *room, struct random *dice)
{
    for (int i = 0; i < SIDE * ROW; i++) {
        int x = i % ROW, y = i / ROW;
        bool is_inside = x > 0 && y > 0 && x < SIDE - 1 && y < SIDE - 1;
        room[i] = (char)(x == SIDE ? '/' : is_inside && random_below(dice, 4) ? '.' : '#');
    }
    room[SIDE * ROW - 1] = 0;
    for (const char *thing = random_below(dice, 2) ? "P*o" : "P**oo"; *thing; thing++)
        put_on(room, '.', *thing, dice);
}

/* The number of solutions of that length, by the plain rules. If it stays the same when floor is
 * added, no shortest solution uses that floor. */
static uint64_t count_shortest(const char *room, int length)
{
    enum { CELLS = SIDE * ROW };
    static uint64_t ways[2][CELLS][CELLS][CELLS];
    memset(ways[0], 0, sizeof ways[0]);
    const char *first = strchr(room, '*'), *second = strchr(first + 1, '*');
    ways[0][strchr(room, 'P') - room][first - room][second ? second - room : 0] = 1;
    uint64_t total = 0;
    for (int turn = 0; turn < length; turn++) {
        memset(ways[(turn + 1) % 2], 0, sizeof ways[0]);
        for (int p = ROW; p < CELLS - ROW; p++) {
            for (int i = 0; room[p] != '#' && room[p] != '/' && i < CELLS * CELLS; i++) {
                uint64_t count = ways[turn % 2][p][i / CELLS][i % CELLS];
                for (const int *step = (const int[]){1, -1, ROW, -ROW, 0}; count && *step; step++) {
                    int to = p + *step, a = i / CELLS + (i / CELLS == to) * *step,
                        b = i % CELLS + (i % CELLS == to) * *step;
                    if (a == b || strchr("#g", room[to]) || strchr("#g", room[a]) ||
                        (b && strchr("#g", room[b])))
                        continue;
                    ways[(turn + 1) % 2][to][a][b] += count;
                    total +=
                        turn == length - 1 && room[a] == 'o' && (!b || room[b] == 'o') ? count : 0;
                }
            }
        }
    }
    return total;
}

Test(challenge, floor_or_a_piece_that_no_solution_uses_adds_a_tenth_at_most)
{
    const char *rules = "[ > Player | Thing ] -> [ > Player | > Thing ]\n",
               *wins = "All Target on Crate";
    struct random dice = {7};
    int tried = 0, raised_difficulty = 0;
    while (tried < 24) {
        char room[SIDE * ROW], other[SIDE * ROW];
        draw_room(room, &dice);
        struct measured before = measure(rules, wins, room);
        if (before.length < 6 || before.length > 24)
            continue;
        memcpy(other, room, sizeof room);
        for (int i = 0; i < 4; i++)
            put_on(other, '#', '.', &dice);
        if (count_shortest(room, before.length) != count_shortest(other, before.length))
            continue;
        /* The count takes a gem for a wall, so it stays the same only if no solution goes there. */
        if (tried % 2)
            put_on(other, '.', 'g', &dice);
        struct measured after = measure(rules, wins, other);
        if (after.length != before.length ||
            count_shortest(room, before.length) != count_shortest(other, before.length))
            continue;
        tried++;
        raised_difficulty += after.difficulty > 1.1 * before.difficulty;
        cr_expect_leq(after.challenge, 1.1 * before.challenge, "%s: %g, %s: %g", room,
                      before.challenge, other, after.challenge);
    }
    cr_expect_gt(raised_difficulty, 0, "the additions would not show in any measure");
}

Test(challenge, it_orders_levels_and_guides_generators)
{
    EXPECT_HAS(shell("pzs analyze $E/sokoban.pzs --level 1-3 --order --by challenge").out,
               "Proposed order: 1 2 3\n");
    EXPECT_HAS(shell("pzs generate $E/sokoban.pzs --method random --preset walls --objective "
                     "challenge --runs 20 --json")
                   .out,
               "\"objective\":\"challenge\"");
}
