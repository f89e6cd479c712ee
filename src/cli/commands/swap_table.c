/* Prints the trials of `pzs swap` one to a line. */
#include "cli/answer.h"
#include "cli/cli.h"
#include "cli/commands/swap.h"

#include <inttypes.h>

static void print_json(const struct cell *cell)
{
    const pzs_trial *trial = cell->trial;
    const struct ruleset *ruleset = cell->ruleset;
    struct text line = {0};
    json_open(&line, NULL, '{');
    json_int(&line, "level", cell->level);
    json_string(&line, "variant", ruleset->name);
    json_result(&line, trial->solution);
    if (trial->difficulty)
        json_uint(&line, "difficulty", trial->difficulty);
    if (trial->is_replayed)
        json_bool(&line, "original_wins", trial->original_wins);
    if (cell != cell->original)
        json_string(&line, "change", pzs_change_name(trial->change));
    if (ruleset->rule_line)
        json_int(&line, "without_line", ruleset->rule_line);
    if (ruleset->rule_line &&
        (trial->change == PZS_CHANGE_UNSOLVABLE || trial->solution->verdict == PZS_SOLVABLE))
        json_bool(&line, "needed", trial->change == PZS_CHANGE_UNSOLVABLE);
    if (!ruleset->game)
        json_string(&line, "role", pzs_rule_role_name(trial->role));
    print_json_line(&line);
}

void print_table_heading(const struct comparison *comparison)
{
    printf("Level  %-*s  Verdict     Shortest  Difficulty  Old solution  Change\n",
           comparison->name_width, "Rules");
}

static const char *describe_change(const struct cell *cell)
{
    static const char *const for_variants[] = {
        "", "different", "now TRIVIAL", "now UNSOLVABLE", "now SOLVABLE", "?"};
    static const char *const for_rules[] = {"not needed",          "can be bypassed",
                                            "TRIVIAL without it",  "NEEDED",
                                            "SOLVABLE without it", "?"};
    const pzs_trial *trial = cell->trial;
    if (cell == cell->original)
        return "";
    if (cell->ruleset->game)
        return for_variants[trial->change];
    bool is_lost = trial->change == PZS_CHANGE_SAME && trial->solution->verdict == PZS_UNSOLVABLE;
    return is_lost ? "no help" : for_rules[trial->change];
}

void put_length(const pzs_solution *solution, char *out, size_t size)
{
    if (solution->shortest)
        snprintf(out, size, "%d", solution->length);
    else if (solution->verdict == PZS_SOLVABLE)
        snprintf(out, size, "%d-%d", solution->lower_bound, solution->length);
    else if (solution->verdict == PZS_UNKNOWN)
        snprintf(out, size, ">=%d", solution->lower_bound);
    else
        snprintf(out, size, "-");
}

static void print_row(const struct comparison *comparison, const struct cell *cell)
{
    const pzs_trial *trial = cell->trial;
    char length[32], difficulty[32] = "-";
    put_length(trial->solution, length, sizeof length);
    if (trial->difficulty)
        snprintf(difficulty, sizeof difficulty, "%" PRIu64, trial->difficulty);
    if (cell == cell->original)
        printf("%5d  ", cell->level);
    else
        printf("%5s  ", "");
    print_padded(stdout, cell->ruleset->name, comparison->name_width);
    const char *change = describe_change(cell);
    const char *replay = !trial->is_replayed ? "-" : trial->original_wins ? "wins" : "fails";
    printf("  %-10s %9s %11s  %-*s%s", verdict_name(trial->solution->verdict), length, difficulty,
           *change ? 14 : 0, replay, change);
    if (!cell->ruleset->game) {
        fputs(": ", stdout);
        print_line_safely(stdout,
                          pzs_game_rule_text(comparison->rulesets.at[0].game, cell->ruleset->rule));
    }
    putchar('\n');
}

void print_cell(const struct comparison *comparison, const struct cell *cell)
{
    if (comparison->flags.json)
        print_json(cell);
    else
        print_row(comparison, cell);
}
