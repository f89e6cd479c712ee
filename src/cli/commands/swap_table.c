/* Prints the trials of `pzs swap`. */
#include "cli/answer.h"
#include "cli/cli.h"
#include "cli/commands/swap.h"

#include <inttypes.h>

static const char *const change_names[] = {"same",       "different", "trivial",
                                           "unsolvable", "solvable",  "unknown"};

static bool is_original(const struct comparison *comparison, const struct trial *trial)
{
    return trial->ruleset == comparison->rulesets.at;
}

static void print_json(const struct comparison *comparison, const struct trial *trial)
{
    struct text line = {0};
    json_open(&line, NULL, '{');
    json_int(&line, "level", trial->level);
    json_string(&line, "variant", trial->ruleset->name);
    json_result(&line, trial->result);
    if (trial->difficulty)
        json_uint(&line, "difficulty", trial->difficulty);
    if (trial->original != NOT_TRIED)
        json_bool(&line, "original_wins", trial->original == STILL_WINS);
    if (!is_original(comparison, trial))
        json_string(&line, "change", change_names[trial->change]);
    if (trial->ruleset->rule_line)
        json_int(&line, "without_line", trial->ruleset->rule_line);
    if (trial->ruleset->rule_line &&
        (trial->change == CHANGE_UNSOLVABLE || trial->result->verdict == PZS_SOLVABLE))
        json_bool(&line, "needed", trial->change == CHANGE_UNSOLVABLE);
    print_json_line(&line);
}

void print_trial_heading(const struct comparison *comparison)
{
    if (!comparison->flags.json)
        printf("Level  %-*s  Verdict     Shortest  Difficulty  Old solution  Change\n",
               comparison->name_width, "Rules");
}

static const char *describe_change(const struct trial *trial)
{
    static const char *const for_variants[] = {
        "", "different", "now TRIVIAL", "now UNSOLVABLE", "now SOLVABLE", "?"};
    static const char *const for_rules[] = {"not needed",          "can be bypassed",
                                            "TRIVIAL without it",  "NEEDED",
                                            "SOLVABLE without it", "?"};
    if (trial->ruleset->rule_line && trial->change == CHANGE_NONE &&
        trial->result->verdict == PZS_UNSOLVABLE)
        return "no help";
    return (trial->ruleset->rule_line ? for_rules : for_variants)[trial->change];
}

static void print_row(const struct comparison *comparison, const struct trial *trial)
{
    static const char *const replays[] = {"-", "wins", "fails"};
    const pzs_solution *result = trial->result;
    char length[32] = "-", difficulty[32] = "-";
    if (result->shortest)
        snprintf(length, sizeof length, "%d", result->length);
    else if (result->verdict == PZS_SOLVABLE)
        snprintf(length, sizeof length, "%d-%d", result->lower_bound, result->length);
    else if (result->verdict == PZS_UNKNOWN)
        snprintf(length, sizeof length, ">=%d", result->lower_bound);
    if (trial->difficulty)
        snprintf(difficulty, sizeof difficulty, "%" PRIu64, trial->difficulty);
    if (is_original(comparison, trial))
        printf("%5d  ", trial->level);
    else
        printf("%5s  ", "");
    print_padded(stdout, trial->ruleset->name, comparison->name_width);
    const char *change = is_original(comparison, trial) ? "" : describe_change(trial);
    printf("  %-10s %9s %11s  %-*s%s", verdict_name(result->verdict), length, difficulty,
           *change ? 14 : 0, replays[trial->original], change);
    if (trial->ruleset->rule_line) {
        fputs(": ", stdout);
        print_line_safely(stdout, trial->ruleset->rule_text);
    }
    putchar('\n');
}

void print_trial(const struct comparison *comparison, const struct trial *trial)
{
    (comparison->flags.json ? print_json : print_row)(comparison, trial);
}
