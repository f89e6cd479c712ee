/* pzs swap: compares the levels under changed rules. */
#include "cli/commands/swap.h"

#include "cli/answer.h"
#include "cli/cli.h"

#include <string.h>

/* A level has become trivial if both its length and its difficulty fell by these factors. */
enum { TRIVIAL_LENGTH_FACTOR = 2, TRIVIAL_DIFFICULTY_FACTOR = 10 };

static bool add_ruleset(struct comparison *comparison, struct ruleset ruleset)
{
    if (!ruleset.game)
        return false;
    VEC_PUSH(&comparison->arena, comparison->rulesets, ruleset);
    or_exit(comparison->arena.failed ? NULL : comparison);
    comparison->name_width = MAX(comparison->name_width, display_width(ruleset.name));
    return true;
}

static bool add_variant(struct comparison *comparison, struct game_files files, const char *path)
{
    struct input_file variant;
    if (!read_input(path, &variant))
        return false;
    files.variant = &variant;
    pzs_game *game = compile_to_run(files);
    text_release(&variant.text);
    if (game &&
        pzs_game_level_count(game) != pzs_game_level_count(comparison->rulesets.at[0].game)) {
        complain("%s cannot read the game's levels", variant.name);
        pzs_game_free(game);
        return false;
    }
    return add_ruleset(comparison, (struct ruleset){.name = variant.name, .game = game});
}

static void add_game_without_each_rule(struct comparison *comparison)
{
    const pzs_game *original = comparison->rulesets.at[0].game;
    for (int rule = 0; rule < pzs_game_rule_count(original); rule++) {
        struct ruleset ruleset = {.rule_line = pzs_game_rule_line(original, rule),
                                  .rule_text = pzs_game_rule_text(original, rule)};
        char name[32];
        snprintf(name, sizeof name, "without line %d", ruleset.rule_line);
        ruleset.name = or_exit(arena_string(&comparison->arena, name, strlen(name)));
        pzs_game_without_rule(original, rule, &ruleset.game);
        or_exit(ruleset.game);
        add_ruleset(comparison, ruleset);
    }
}

static bool load_rulesets(struct comparison *comparison, char **paths, int count)
{
    struct input_file game = {0}, levels = {0};
    const char *levels_path = comparison->flags.levels;
    struct game_files files = {.game = &game, .levels = levels_path ? &levels : NULL};
    bool is_loaded =
        read_game(count ? paths[0] : NULL, &game) &&
        (!levels_path || read_input(levels_path, &levels)) &&
        add_ruleset(comparison,
                    (struct ruleset){.name = "original", .game = compile_to_run(files)}) &&
        has_level(comparison->rulesets.at[0].game, levels_path ? levels.name : game.name,
                  MAX(1, highest_level_listed(comparison->flags.level_list)));
    for (int i = 1; is_loaded && i < count; i++)
        is_loaded = add_variant(comparison, files, paths[i]);
    if (is_loaded && comparison->drops_rules)
        add_game_without_each_rule(comparison);
    text_release(&game.text);
    text_release(&levels.text);
    return is_loaded;
}

static void add_jobs(struct comparison *comparison)
{
    static const pzs_algorithm algorithms[SEARCHES] = {PZS_AUTO, PZS_BFS, PZS_ASTAR, PZS_GREEDY};
    for (int level = 1; level <= pzs_game_level_count(comparison->rulesets.at[0].game); level++)
        FOR_EACH (ruleset, comparison->rulesets)
            for (int search = 0;
                 search < SEARCHES && level_is_listed(comparison->flags.level_list, level);
                 search++)
                VEC_PUSH(&comparison->arena, comparison->jobs,
                         (struct job){.game = ruleset->game,
                                      .name = ruleset->name,
                                      .level = level,
                                      .seed = comparison->flags.seed,
                                      .algorithm = algorithms[search],
                                      .shortest = search == FOR_LENGTH,
                                      .context = ruleset,
                                      .follows = search != FOR_LENGTH});
    or_exit(comparison->arena.failed ? NULL : comparison);
}

/* De Keyser's difficulty: the fewest states that any of his three solvers expands. */
static struct trial read_trial(const struct job *jobs)
{
    struct trial trial = {
        .ruleset = jobs->context, .level = jobs->level, .result = jobs[FOR_LENGTH].solution};
    for (int search = FOR_BFS; search < SEARCHES; search++) {
        const pzs_solution *solution = jobs[search].solution;
        if (solution && solution->verdict == PZS_SOLVABLE &&
            (!trial.difficulty || solution->states < trial.difficulty))
            trial.difficulty = solution->states;
    }
    return trial;
}

static enum change classify(const struct trial *trial, const struct trial *original)
{
    const pzs_solution *before = original->result, *after = trial->result;
    if (after->verdict == PZS_UNKNOWN || before->verdict == PZS_UNKNOWN)
        return trial->original == STILL_WINS && after->lower_bound >= before->length
                   ? CHANGE_NONE
                   : CHANGE_UNKNOWN;
    if (after->verdict != before->verdict)
        return after->verdict == PZS_SOLVABLE ? CHANGE_SOLVABLE : CHANGE_UNSOLVABLE;
    if (after->verdict == PZS_UNSOLVABLE)
        return CHANGE_NONE;
    if (after->length * TRIVIAL_LENGTH_FACTOR <= before->lower_bound &&
        after->length < before->length &&
        (after->length <= 1 || !original->difficulty ||
         trial->difficulty * TRIVIAL_DIFFICULTY_FACTOR <= original->difficulty))
        return CHANGE_TRIVIAL;
    if (trial->original == NO_LONGER_WINS || after->length < before->lower_bound)
        return CHANGE_DIFFERENT;
    return after->shortest && before->shortest ? CHANGE_NONE : CHANGE_UNKNOWN;
}

static void deliver(struct job *job, void *context)
{
    struct comparison *comparison = context;
    int index = (int)(job - comparison->jobs.at);
    if (job->status != PZS_OK) {
        complain("%s: level %d: %s", job->name, job->level, pzs_status_text(job->status));
        comparison->status = EXIT_TROUBLE;
    }
    if (index % SEARCHES != SEARCHES - 1)
        return;
    struct trial trial = read_trial(job - (SEARCHES - 1));
    struct trial original = read_trial(job - index % (SEARCHES * comparison->rulesets.count));
    if (!trial.result || !original.result)
        return;
    pzs_solution replayed = *trial.result;
    if (trial.ruleset != original.ruleset) {
        int length = original.result->verdict == PZS_SOLVABLE
                         ? moves_to_win(job->game, job->level, job->seed, original.result->moves)
                         : -2;
        trial.original = length >= 0 ? STILL_WINS : length == -1 ? NO_LONGER_WINS : NOT_TRIED;
        if (length >= 0) {
            adopt_moves(&replayed, or_exit(arena_string(&comparison->arena, original.result->moves,
                                                        (size_t)length)));
            trial.result = &replayed;
        }
        trial.change = classify(&trial, &original);
    }
    print_trial(comparison, &trial);
    /* Finding rules that a level cannot do without is the point, and no failure. */
    if (trial.result->verdict == PZS_UNSOLVABLE && !trial.ruleset->rule_line)
        comparison->status = worse_exit(comparison->status, EXIT_NO);
    if (trial.result->verdict == PZS_UNKNOWN)
        comparison->status = worse_exit(comparison->status, EXIT_UNKNOWN);
}

int command_swap(int argc, char **argv)
{
    struct comparison comparison = {.flags = {.seed = "0", .time_limit = 5}};
    const struct flag flags[] = {
        {"without-each-rule", NULL, FLAG_SWITCH, &comparison.drops_rules,
         "try the game less each one of its rules"},
        SEARCH_FLAGS(comparison.flags, "5"),
    };
    const struct usage usage = {"swap",
                                "GAME VARIANT...",
                                "Compare a game's levels under changed rules. A variant is a whole "
                                "game, or only the sections that change.",
                                "pzs swap examples/sokoban.pzs examples/variants/*.pzs",
                                flags,
                                COUNT_OF(flags)};
    int count = parse_arguments(&usage, argc, argv);
    if (count < (comparison.drops_rules ? !comparison.flags.levels : 2))
        return usage_error(&usage, "name a game, and either variants or --without-each-rule");
    if (load_rulesets(&comparison, argv, count)) {
        add_jobs(&comparison);
        print_trial_heading(&comparison);
        run_jobs(comparison.jobs.at, comparison.jobs.count, &comparison.flags, deliver,
                 &comparison);
    } else {
        comparison.status = EXIT_TROUBLE;
    }
    FOR_EACH (job, comparison.jobs)
        pzs_solution_free(job->solution);
    for (int i = comparison.rulesets.count - 1; i >= 0; i--)
        pzs_game_free(comparison.rulesets.at[i].game);
    arena_release(&comparison.arena);
    return comparison.status;
}
