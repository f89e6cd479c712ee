/* Measures pzs on games or folders of games, alone or beside another solver. See --help. */
#include "base/clock.h"
#include "base/hash.h"
#include "cli/cli.h"
#include "median.h"
#include "rival.h"
#include "scaling.h"

#include <dirent.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct bench {
    const char *rival, *ours;
    int algorithm, kernel, threads, repeats, scale;
    uint64_t max_states;
    double time_limit;
    bool shortest, compile_only;
    struct arena arena;
    VEC(double) compile_times, turn_rates, state_rates, state_sizes, ratios;
    uint64_t signature;
    int status;
};

static double *new_times(struct bench *bench)
{
    return or_exit(ARENA_NEW(&bench->arena, double, bench->repeats));
}

static void summarise(const char *name, double *values, int count)
{
    if (!count)
        return;
    double middle = median(values, count), logs = 0;
    for (int i = 0; i < count; i++)
        logs += log(values[i]);
    printf("%-26s %10.3f %10.3f %10.3f %10.3f\n", name, values[0], middle, exp(logs / count),
           values[count - 1]);
}

static pzs_game *time_compiling(struct bench *bench, const char *path, double *seconds)
{
    struct input_file file;
    pzs_game *game = NULL;
    if (!read_input(path, &file)) {
        bench->status = EXIT_TROUBLE;
        return NULL;
    }
    double *times = new_times(bench);
    for (int i = 0; i < bench->repeats; i++) {
        pzs_game_free(game);
        double start = clock_seconds();
        pzs_compile(file.text.bytes, file.text.length, NULL, &game);
        times[i] = clock_seconds() - start;
    }
    *seconds = median(times, bench->repeats);
    text_release(&file.text);
    if (game)
        VEC_PUSH(&bench->arena, bench->compile_times, *seconds * 1e3);
    return game;
}

/* The last run's result, with the median time. NULL if a run fails. */
static pzs_solution *time_solving(struct bench *bench, const pzs_game *game, int level)
{
    pzs_solve_options *options = or_exit(pzs_solve_options_new());
    pzs_solution *solution = NULL;
    double *times = new_times(bench);
    options->algorithm = (pzs_algorithm)bench->algorithm;
    options->kernel = (pzs_kernel)bench->kernel;
    options->shortest = bench->shortest;
    options->threads = bench->threads;
    options->max_states = bench->max_states;
    options->time_limit = bench->time_limit;
    for (int i = 0; i < bench->repeats; i++) {
        pzs_solution_free(solution);
        if (pzs_solve(game, level, NULL, options, &solution) != PZS_OK)
            break;
        times[i] = solution->seconds;
    }
    if (solution)
        solution->seconds = median(times, bench->repeats);
    pzs_solve_options_free(options);
    return solution;
}

/* The two commands take turns, so that a change in the machine's speed falls on both. */
static void race(struct bench *bench, const char *path, int level)
{
    double *our_times = new_times(bench), *their_times = new_times(bench);
    for (int i = 0; i < bench->repeats; i++) {
        double our_time = time_command(bench->ours, path, level),
               their_time = time_command(bench->rival, path, level);
        if (our_time < 0 || their_time < 0) {
            printf("  %s failed", our_time < 0 ? "ours" : "the rival");
            bench->status = EXIT_TROUBLE;
            return;
        }
        our_times[i] = our_time;
        their_times[i] = their_time;
    }
    double ours = median(our_times, bench->repeats), theirs = median(their_times, bench->repeats);
    printf(" %9.4f %9.4f %8.1f", ours, theirs, theirs / ours);
    VEC_PUSH(&bench->arena, bench->ratios, theirs / ours);
}

static void measure_level(struct bench *bench, const char *path, const pzs_game *game, int level,
                          double compile_time)
{
    pzs_solution *solution = time_solving(bench, game, level);
    if (!solution) {
        complain("%s: cannot search level %d", path, level);
        bench->status = EXIT_TROUBLE;
        return;
    }
    double turn_rate = (double)solution->turns / solution->seconds / 1e6,
           state_rate = (double)solution->states / solution->seconds / 1e6;
    double state_size = (double)solution->bytes / (double)MAX(solution->stored, 1);
    const char *slash = strrchr(path, '/');
    print_padded(stdout, slash ? slash + 1 : path, 40);
    printf(" %5d %10.3f %10" PRIu64 " %9.2f %9.2f %8.1f", level, compile_time * 1e3,
           solution->states, turn_rate, state_rate, state_size);
    if (solution->states) {
        VEC_PUSH(&bench->arena, bench->turn_rates, turn_rate);
        VEC_PUSH(&bench->arena, bench->state_rates, state_rate);
        VEC_PUSH(&bench->arena, bench->state_sizes, state_size);
    }
    bench->signature = hash_step(hash_step(bench->signature, solution->states), solution->stored);
    pzs_solution_free(solution);
    if (bench->rival)
        race(bench, path, level);
    putchar('\n');
    fflush(stdout);
}

/* Level 0 stands for the last, which is mostly the hardest. */
static void measure_game(struct bench *bench, const char *path, int level)
{
    double compile_time;
    pzs_game *game = time_compiling(bench, path, &compile_time);
    if (game && pzs_game_level_count(game) && !bench->compile_only)
        measure_level(bench, path, game, level ? level : pzs_game_level_count(game), compile_time);
    pzs_game_free(game);
}

static int is_game_file(const struct dirent *entry)
{
    const char *dot = strrchr(entry->d_name, '.');
    return dot && (strcmp(dot, ".pzs") == 0 || strcmp(dot, ".txt") == 0);
}

static void measure_operand(struct bench *bench, char *operand)
{
    struct dirent **entries;
    int count = scandir(operand, &entries, is_game_file, alphasort);
    if (count < 0) {
        char *colon = strrchr(operand, ':');
        int level = colon ? MAX(0, highest_level_listed(colon + 1)) : 0;
        if (level)
            *colon = '\0';
        measure_game(bench, operand, level);
        return;
    }
    for (int i = 0; i < count; i++) {
        struct text path = {0};
        text_printf(&path, "%s/%s", operand, entries[i]->d_name);
        measure_game(bench, or_exit(path.bytes), 0);
        text_release(&path);
        free(entries[i]);
    }
    free(entries);
}

static void print_summary(struct bench *bench)
{
    printf("\n%-26s %10s %10s %10s %10s\n", "", "least", "median", "geo. mean", "most");
    summarise("compile, ms", bench->compile_times.at, bench->compile_times.count);
    summarise("million turns a second", bench->turn_rates.at, bench->turn_rates.count);
    summarise("million states a second", bench->state_rates.at, bench->state_rates.count);
    summarise("bytes a state", bench->state_sizes.at, bench->state_sizes.count);
    summarise("rival's time over ours", bench->ratios.at, bench->ratios.count);
    if (bench->threads == 1 && bench->time_limit == 0 && !bench->compile_only)
        printf("signature %016" PRIx64 "\n", bench->signature);
}

int main(int argc, char **argv)
{
    struct bench bench = {.ours = "./pzs solve \"$1\" --level \"$2\" --shortest --threads 1",
                          .algorithm = PZS_BFS,
                          .threads = 1,
                          .repeats = 3,
                          .max_states = 1000000};
    const struct flag flags[] = {
        {"algorithm", "auto|bfs|astar|greedy", FLAG_CHOICE, &bench.algorithm, "default bfs"},
        {"kernel", "auto|portable|avx2|avx512|single", FLAG_CHOICE, &bench.kernel, "default auto"},
        {"shortest", NULL, FLAG_SWITCH, &bench.shortest, "prove the length"},
        {"max-states", "N", FLAG_COUNT, &bench.max_states, "default 1000000"},
        {"time-limit", "SECONDS", FLAG_SECONDS, &bench.time_limit,
         "default none; with one there is no signature"},
        {"threads", "N", FLAG_INT, &bench.threads, "default 1"},
        {"repeats", "N", FLAG_INT, &bench.repeats, "the median of so many runs counts (default 3)"},
        {"compile-only", NULL, FLAG_SWITCH, &bench.compile_only, "time nothing but compiling"},
        {"scale", "N", FLAG_INT, &bench.scale,
         "time a turn on a level of N cells, and of ten times that"},
        {"rival", "COMMAND", FLAG_TEXT, &bench.rival,
         "time this too; $1 is the game and $2 the level"},
        {"ours", "COMMAND", FLAG_TEXT, &bench.ours,
         "what the rival is timed against (default: ./pzs solve --shortest)"},
    };
    const struct usage usage = {
        "bench",
        "GAME[:LEVEL]|FOLDER...",
        "Time compiling, and searching each game's last level.\n"
        "A command that ends by printing 'search_seconds X' is taken at its word.",
        "bench/bench examples",
        flags,
        COUNT_OF(flags)};
    int count = parse_arguments(&usage, argc - 1, argv + 1);
    if (bench.scale)
        return finish_output(measure_scaling(bench.scale));
    if (!count)
        return usage_error(&usage, "name games or folders");
    if (!bench.compile_only)
        printf("%-40s %5s %10s %10s %9s %9s %8s%s\n", "Game", "Level", "Compile ms", "States",
               "Mturns/s", "Mstates/s", "B/state",
               bench.rival ? "    Ours s   Rival s    Ratio" : "");
    for (int i = 0; i < count; i++)
        measure_operand(&bench, argv[1 + i]);
    print_summary(&bench);
    arena_release(&bench.arena);
    return finish_output(bench.status);
}
