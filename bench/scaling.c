#include "scaling.h"

#include "base/clock.h"
#include "base/hash.h"
#include "cli/cli.h"
#include "median.h"

#include <math.h>

enum { REPEATS = 3, MOVES = 20000, STATES = 100000, FACTOR = 10 };

/* Every rule has work all over the board, and no state wins. */
static const char rules[] =
    "noaction\nOBJECTS\nBackground\nblack\n\nWall\ngrey\n\nPlayer\nred\n\nCrate\nblue\n\nGlow\nwhit"
    "e\n"
    "LEGEND\n. = Background\n# = Wall\nP = Player\n* = Crate\nSOUNDS\n"
    "COLLISIONLAYERS\nBackground\nGlow\nPlayer, Wall, Crate\nRULES\n"
    "[ > Player | Crate ] -> [ > Player | > Crate ]\n[ > Crate | Crate ] -> [ > Crate | > Crate ]\n"
    "late [ Glow ] -> [ ]\nlate [ Crate | no Wall ] -> [ Crate | Glow ]\n"
    "WINCONDITIONS\nNo Glow\nLEVELS\n";

static pzs_game *make_game(int width, int height)
{
    struct random random = {1};
    struct text text = {0};
    text_put(&text, rules);
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++)
            text_add(&text,
                     x == width / 2 && y == height / 2 ? "P"
                                                       : &"#*........"[random_below(&random, 10)],
                     1);
        text_put(&text, "\n");
    }
    pzs_game *game;
    pzs_compile(text.bytes, text.length, NULL, &game);
    text_release(&text);
    return game;
}

static double time_play(const pzs_game *game)
{
    struct random random = {2};
    pzs_play *play;
    pzs_play_new(game, 1, NULL, 0, &play);
    or_exit(play);
    double start = clock_seconds();
    for (int i = 0; i < MOVES; i++)
        pzs_play_move(play, "udlr"[random_below(&random, 4)]);
    double seconds = clock_seconds() - start;
    pzs_play_free(play);
    return seconds / MOVES;
}

static double time_search(const pzs_game *game)
{
    pzs_solve_options *options = or_exit(pzs_solve_options_new());
    pzs_solution *solution;
    options->algorithm = PZS_BFS;
    options->threads = 1;
    options->max_states = STATES;
    pzs_solve(game, 1, NULL, options, &solution);
    or_exit(solution);
    double seconds = solution->seconds / (double)solution->turns;
    pzs_solution_free(solution);
    pzs_solve_options_free(options);
    return seconds;
}

int measure_scaling(int cells)
{
    double area[2], play[2], search[2], plays[REPEATS], searches[REPEATS];
    printf("%8s %16s %18s\n", "Cells", "ns a turn, play", "ns a turn, search");
    for (int i = 0; i < 2; i++) {
        int side = (int)lround(sqrt((double)cells * (i ? FACTOR : 1)));
        pzs_game *game = make_game(side, side);
        if (!game) {
            complain("cannot make a level of that size");
            return EXIT_TROUBLE;
        }
        area[i] = side * side;
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            plays[repeat] = time_play(game);
            searches[repeat] = time_search(game);
        }
        play[i] = median(plays, REPEATS);
        search[i] = median(searches, REPEATS);
        printf("%8.0f %16.1f %18.1f\n", area[i], play[i] * 1e9, search[i] * 1e9);
        pzs_game_free(game);
    }
    printf("%7.1fx %15.1fx %17.1fx\n", area[1] / area[0], play[1] / play[0], search[1] / search[0]);
    return EXIT_YES;
}
