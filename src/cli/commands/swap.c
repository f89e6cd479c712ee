/* pzs swap: compares the levels under changed rules. */
#include "cli/commands/swap.h"

#include "cli/cli.h"

#include <string.h>

enum { SECONDS_FOR_A_SEARCH = 5 };

static struct game_files files_of(const struct comparison *comparison)
{
    return (struct game_files){.game = &comparison->game,
                               .levels = comparison->flags.levels ? &comparison->levels : NULL};
}

static void add_ruleset(struct comparison *comparison, struct ruleset ruleset)
{
    VEC_PUSH(&comparison->arena, comparison->rulesets, ruleset);
    or_exit(comparison->arena.failed ? NULL : comparison);
    comparison->name_width = MAX(comparison->name_width, display_width(ruleset.name));
}

static bool load_original(struct comparison *comparison, const char *path)
{
    const char *levels_path = comparison->flags.levels;
    if (!read_game(path, &comparison->game) ||
        (levels_path && !read_input(levels_path, &comparison->levels)))
        return false;
    pzs_game *game = compile_to_run(files_of(comparison));
    if (!game)
        return false;
    add_ruleset(comparison, (struct ruleset){.name = "original", .game = game});
    for (int level = 1; level <= pzs_game_level_count(game); level++)
        if (level_is_listed(comparison->flags.level_list, level))
            VEC_PUSH(&comparison->arena, comparison->level_numbers, level);
    or_exit(comparison->arena.failed ? NULL : comparison);
    return has_level(game, levels_path ? comparison->levels.name : comparison->game.name,
                     MAX(1, highest_level_listed(comparison->flags.level_list)));
}

static bool add_variant(struct comparison *comparison, const struct input_file *variant,
                        struct ruleset ruleset)
{
    struct game_files files = files_of(comparison);
    files.variant = variant;
    if (!(ruleset.game = compile_to_run(files)))
        return false;
    add_ruleset(comparison, ruleset);
    bool has_levels =
        pzs_game_level_count(ruleset.game) == pzs_game_level_count(comparison->rulesets.at[0].game);
    if (!has_levels)
        complain("%s cannot read the game's levels", variant->name);
    return has_levels;
}

static bool write_changed_game(const struct comparison *comparison,
                               const struct input_file *variant)
{
    char *text;
    size_t length;
    pzs_status status = pzs_game_change(comparison->rulesets.at[0].game, variant->text.bytes,
                                        variant->text.length, NULL, &text, &length);
    or_exit(status == PZS_NO_MEMORY ? NULL : &status);
    if (status == PZS_BAD_ARGUMENT)
        complain("the encoding of %s lacks a character of the new rules", comparison->game.name);
    else if (status != PZS_OK)
        complain("--output needs a variant that lists CHANGES, and %s does not", variant->name);
    bool is_written = text && write_game_file(comparison->output_path, text, length);
    pzs_string_free(text);
    return is_written;
}

static bool add_variant_file(struct comparison *comparison, const char *path)
{
    struct input_file variant;
    bool is_added = read_input(path, &variant) &&
                    add_variant(comparison, &variant, (struct ruleset){.name = variant.name}) &&
                    (!comparison->output_path || write_changed_game(comparison, &variant));
    text_release(&variant.text);
    return is_added;
}

static bool add_variant_of_flags(struct comparison *comparison, const struct flag_uses *uses)
{
    struct input_file variant = {.name = "<changes>"};
    struct ruleset ruleset = {0};
    bool is_added =
        changes_from_flags(uses, comparison->rulesets.at[0].game, comparison->game.name,
                           &variant.text, &ruleset, &comparison->arena) &&
        add_variant(comparison, &variant, ruleset) &&
        (!comparison->variant_path ||
         write_file(comparison->variant_path, variant.text.bytes, variant.text.length)) &&
        (!comparison->output_path || write_changed_game(comparison, &variant));
    text_release(&variant.text);
    return is_added;
}

static void add_game_without_each_rule(struct comparison *comparison)
{
    const pzs_game *original = comparison->rulesets.at[0].game;
    for (int rule = 0; rule < pzs_game_rule_count(original); rule++) {
        struct ruleset ruleset = {.rule = rule, .rule_line = pzs_game_rule_line(original, rule)};
        char name[32];
        snprintf(name, sizeof name, "without line %d", ruleset.rule_line);
        ruleset.name = or_exit(arena_string(&comparison->arena, name, strlen(name)));
        add_ruleset(comparison, ruleset);
    }
}

static void run_trial(struct job *job, const pzs_solve_options *options)
{
    struct cell *cell = job->context;
    const pzs_trial *original = cell->original->trial;
    pzs_trial *trial;
    if (cell == cell->original)
        job->status =
            pzs_trial_original(job->game, job->level, job->seed, options, cell->flags, &trial);
    else if (cell->ruleset->game)
        job->status = pzs_trial_variant(original, job->game, options, cell->flags, &trial);
    else
        job->status =
            pzs_trial_without_rule(original, cell->ruleset->rule, options, cell->flags, &trial);
    pzs_trial_free(cell->trial);
    cell->trial = trial;
}

static void deliver(struct job *job, void *context)
{
    struct comparison *comparison = context;
    const struct cell *cell = job->context;
    if (job->status != PZS_OK) {
        complain("%s: level %d: %s", job->name, job->level, pzs_status_text(job->status));
        comparison->status = EXIT_TROUBLE;
    }
    /* An original is solved first, and shown later with the rest of its level. */
    if (!cell->trial || (cell == cell->original && !job->is_skipped))
        return;
    if (comparison->flags.json || comparison->wants_table)
        print_cell(comparison, cell);
    /* Finding rules that a level cannot do without is the point, and no failure. */
    pzs_verdict verdict = cell->trial->solution->verdict;
    if (verdict == PZS_UNSOLVABLE && cell->ruleset->game)
        comparison->status = worse_exit(comparison->status, EXIT_NO);
    if (verdict == PZS_UNKNOWN)
        comparison->status = worse_exit(comparison->status, EXIT_UNKNOWN);
}

static struct job job_for(const struct comparison *comparison, struct cell *cell)
{
    return (struct job){.game = cell->ruleset->game,
                        .name = cell->ruleset->name,
                        .level = cell->level,
                        .seed = comparison->flags.seed,
                        .shortest = true,
                        .run = run_trial,
                        .can_retry = true,
                        .context = cell};
}

/* The matrix of rules shows no difficulty and no bounds, so it does not search for them. */
static unsigned trial_flags(const struct comparison *comparison, const struct ruleset *ruleset)
{
    if (comparison->flags.json || comparison->wants_table)
        return PZS_TRIAL_DIFFICULTY;
    if (ruleset != comparison->rulesets.at)
        return ruleset->game ? PZS_TRIAL_DIFFICULTY : PZS_TRIAL_QUICK;
    return comparison->rulesets.count > 1 && ruleset[1].game ? PZS_TRIAL_DIFFICULTY : 0;
}

static void compare(struct comparison *comparison)
{
    int width = comparison->rulesets.count, levels = comparison->level_numbers.count;
    int count = width * levels;
    struct job *jobs = or_exit(ARENA_NEW(&comparison->arena, struct job, count));
    struct cell *cells = or_exit(ARENA_NEW(&comparison->arena, struct cell, count));
    comparison->cells = cells;
    for (int i = 0; i < count; i++) {
        const struct ruleset *ruleset = &comparison->rulesets.at[i % width];
        cells[i] = (struct cell){.ruleset = ruleset,
                                 .original = &cells[i - i % width],
                                 .level = comparison->level_numbers.at[i / width],
                                 .flags = trial_flags(comparison, ruleset)};
    }
    for (int i = 0; i < levels; i++)
        jobs[i] = job_for(comparison, &cells[i * width]);
    run_jobs(jobs, levels, &comparison->flags, deliver, comparison);
    for (int i = 0; i < count; i++) {
        jobs[i] = job_for(comparison, &cells[i]);
        jobs[i].is_skipped = i % width == 0 || !cells[i].original->trial;
    }
    if (comparison->wants_table && !comparison->flags.json)
        print_table_heading(comparison);
    run_jobs(jobs, count, &comparison->flags, deliver, comparison);
    if (!comparison->flags.json && !comparison->wants_table && comparison->status != EXIT_TROUBLE)
        print_matrices(comparison);
    for (int i = count - 1; i >= 0; i--)
        pzs_trial_free(cells[i].trial);
}

static bool load_variants(struct comparison *comparison, char **paths, int count,
                          const struct flag_uses *changes)
{
    bool is_loaded = !changes->count || add_variant_of_flags(comparison, changes);
    for (int i = 1; is_loaded && i < count; i++)
        is_loaded = add_variant_file(comparison, paths[i]);
    if (is_loaded && comparison->drops_rules)
        add_game_without_each_rule(comparison);
    return is_loaded;
}

/* NULL if the flags and the operands go together. */
static const char *find_misuse(const struct comparison *comparison, int operands, int changes,
                               const char *folder, int top)
{
    int variants = MAX(operands - 1, 0) + (changes > 0);
    if ((!operands && !comparison->flags.levels) ||
        (!variants && !comparison->drops_rules && !folder))
        return "name a game, and variants, a change such as --without LINE, --without-each-rule "
               "or --explore FOLDER";
    if (folder && (variants || comparison->drops_rules || comparison->wants_table))
        return "--explore makes its own variants, so it takes only a game";
    if (top && !folder)
        return "--top goes with --explore";
    if (comparison->variant_path && !changes)
        return "--save goes with --replace, --without or --add";
    return comparison->output_path && variants != 1 ? "--output needs exactly one variant" : NULL;
}

int command_swap(int argc, char **argv)
{
    struct comparison comparison = {.flags = {.seed = "0"}};
    struct flag_uses changes = {0};
    const char *folder = NULL;
    int top = 0;
    const struct flag flags[] = {
        {"replace", "LINE RULE", FLAG_REPEATED, &changes, "put this rule in place of that line"},
        {"without", "LINE", FLAG_REPEATED, &changes, "leave out the rule on that line"},
        {"add", "RULE", FLAG_REPEATED, &changes, "add this rule after the game's own"},
        {"save", "FILE", FLAG_WRITES_VARIANT, &comparison.variant_path,
         "write those changes as a variant file"},
        {"output", "FILE", FLAG_WRITES_GAME, &comparison.output_path,
         "write the whole game with the changes made"},
        {"without-each-rule", NULL, FLAG_SWITCH, &comparison.drops_rules,
         "try the game less each one of its rules"},
        {"table", NULL, FLAG_SWITCH, &comparison.wants_table,
         "print a row for each level and variant, not the matrix"},
        {"explore", "FOLDER", FLAG_TEXT, &folder, "propose variants, and write them there"},
        {"top", "K", FLAG_INT, &top, "keep only the best K of those (default all)"},
        SEARCH_FLAGS_SAYING(comparison.flags,
                            "for each search (default 5); for all of --explore (default 30)",
                            "states that each search may expand"),
    };
    const struct usage usage = {
        "swap",
        "GAME [VARIANT...]",
        "Compare a game's levels under changed rules. A variant is a list of changes,\n"
        "the sections that change, or a whole game.",
        "pzs swap examples/sokoban.pzs examples/variants/*.pzs",
        flags,
        COUNT_OF(flags)};
    int count = parse_arguments(&usage, argc, argv);
    const char *misuse = find_misuse(&comparison, count, changes.count, folder, top);
    if (!folder && comparison.flags.time_limit <= 0)
        comparison.flags.time_limit = SECONDS_FOR_A_SEARCH;
    if (misuse)
        comparison.status = usage_error(&usage, "%s", misuse);
    else if (!load_original(&comparison, count ? argv[0] : NULL) ||
             !load_variants(&comparison, argv, count, &changes))
        comparison.status = EXIT_TROUBLE;
    else if (folder)
        comparison.status = explore_rules(&comparison, folder, top);
    else
        compare(&comparison);
    FOR_EACH (ruleset, comparison.rulesets)
        pzs_game_free(ruleset->game);
    text_release(&comparison.game.text);
    text_release(&comparison.levels.text);
    memory_free(changes.at);
    arena_release(&comparison.arena);
    return comparison.status;
}
