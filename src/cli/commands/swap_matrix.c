/* Prints what a swap changed, and then a matrix with a row for each variant or rule and a column
 * for each level. No line is wider than the terminal: levels that do not fit go in a later band. */
#include "cli/cli.h"
#include "cli/commands/swap.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    USUAL_WIDTH = 80,
    LEAST_WIDTH = 60,
    LEAST_LABEL = 24, /* Enough for a file's name, or for the left side of a short rule. */
    LINE_COLUMNS = 6, /* For the number of a rule's line. */
};

/* The rulesets from `first` up to `end` are either all variants or all less a rule. */
struct matrix {
    const struct comparison *comparison;
    int first, end, levels, width;
};

static int terminal_width(void)
{
    struct winsize size;
    const char *given = getenv("COLUMNS");
    long width = given ? strtol(given, NULL, 10) : 0;
    if (width <= 0 && ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0)
        width = size.ws_col;
    return width <= 0 ? USUAL_WIDTH : (int)MIN(MAX(width, LEAST_WIDTH), 1000);
}

/* Runs of blanks become one, and a text that is still too wide ends in dots. */
static void print_fitted(const char *text, int width, bool is_padded)
{
    struct text shown = {0};
    text_put(&shown, "");
    for (const char *c = text; *c; c++)
        if (!strchr(" \t", *c) || !strchr(" \t", c[1]))
            text_add(&shown, *c == '\t' ? " " : c, 1);
    or_exit(shown.failed ? NULL : &shown);
    if (display_width(shown.bytes) > width) {
        size_t length = MIN(shown.length, (size_t)width * 4);
        do {
            while (length && (shown.bytes[--length] & 0xc0) == 0x80)
                continue;
            shown.bytes[shown.length = length] = '\0';
        } while (length && display_width(shown.bytes) > width - 2);
        text_put(&shown, "..");
    }
    print_padded(stdout, shown.bytes, is_padded ? width : 0);
    text_release(&shown);
}

/* Numbers, with neighbours in their list joined as in "3-7,9". */
struct run_list {
    struct text text;
    int count, last_index;
    size_t run_end; /* Of the first number of the last run. */
};

static void add_to_list(struct run_list *list, int index, int number)
{
    if (list->count++ && index == list->last_index + 1) {
        list->text.length = list->run_end;
        text_printf(&list->text, "-%d", number);
    } else {
        text_printf(&list->text, "%s%d", list->text.length ? ", " : "", number);
        list->run_end = list->text.length;
    }
    list->last_index = index;
    or_exit(list->text.failed ? NULL : list);
}

/* Wraps at commas, and releases the list. */
static void print_list(const struct matrix *matrix, const char *lead, const char *noun,
                       struct run_list *list)
{
    enum { INDENT = 4 };
    int column = list->count ? printf("%s %s%s", lead, noun, list->count > 1 ? "s" : "") : 0;
    for (const char *at = list->text.bytes; at && *at; at += *at == ' ') {
        int length = (int)strcspn(at, " ");
        if (column + 1 + length > matrix->width)
            column = printf("\n%*s", INDENT - 1, "") - 1;
        column += printf(" %.*s", length, at);
        at += length;
    }
    if (list->count)
        putchar('\n');
    text_release(&list->text);
}

static const pzs_trial *trial_at(const struct matrix *matrix, int row, int ruleset)
{
    return cell_at(matrix->comparison, row, ruleset)->trial;
}

static int level_at(const struct matrix *matrix, int row)
{
    return matrix->comparison->level_numbers.at[row];
}

static char mark_of(const struct cell *cell)
{
    return (
        cell->ruleset->game
            ? ".dtXS?"
            : ".-fbrN?")[cell->ruleset->game ? (int)cell->trial->change : (int)cell->trial->role];
}

/* A level's number is written downwards, so that each column stays one character wide. */
static void print_level_numbers(const struct matrix *matrix, int indent, int first, int end)
{
    int place = 1;
    while (level_at(matrix, end - 1) / place >= 10)
        place *= 10;
    for (; place; place /= 10) {
        printf("%*s", indent, place == 1 ? "Level " : "");
        for (int row = first; row < end; row++)
            printf(" %c",
                   level_at(matrix, row) < place ? ' ' : '0' + level_at(matrix, row) / place % 10);
        putchar('\n');
    }
}

static const char *label_of(const struct matrix *matrix, const struct ruleset *ruleset)
{
    const char *slash = strrchr(ruleset->name, '/');
    if (!ruleset->game)
        return pzs_game_rule_text(matrix->comparison->rulesets.at[0].game, ruleset->rule);
    return slash ? slash + 1 : ruleset->name;
}

static void print_bands(const struct matrix *matrix)
{
    const struct ruleset *rulesets = matrix->comparison->rulesets.at;
    int margin = rulesets[matrix->first].game ? 0 : LINE_COLUMNS, label = (int)strlen("Level ");
    for (int i = matrix->first; i < matrix->end; i++)
        label = MAX(label, display_width(label_of(matrix, &rulesets[i])));
    int most = (matrix->width - margin - MIN(label, LEAST_LABEL)) / 2;
    int bands = (matrix->levels + most - 1) / most, size = (matrix->levels + bands - 1) / bands;
    label = MIN(label, matrix->width - margin - 2 * size);
    for (int first = 0; first < matrix->levels; first += size) {
        int end = MIN(first + size, matrix->levels);
        putchar('\n');
        print_level_numbers(matrix, margin + label, first, end);
        for (int i = matrix->first; i < matrix->end; i++) {
            if (margin)
                printf("%*d ", margin - 1, rulesets[i].rule_line);
            print_fitted(label_of(matrix, &rulesets[i]), label, true);
            for (int row = first; row < end; row++)
                printf(" %c", mark_of(cell_at(matrix->comparison, row, i)));
            putchar('\n');
        }
    }
}

static void summarise_variant(const struct matrix *matrix, int ruleset)
{
    static const struct {
        pzs_change change;
        const char *lead;
    } kinds[] = {{PZS_CHANGE_UNSOLVABLE, "  now unsolvable:"},
                 {PZS_CHANGE_SOLVABLE, "  now solvable:"},
                 {PZS_CHANGE_TRIVIAL, "  now trivial:"},
                 {PZS_CHANGE_DIFFERENT, "  another solution:"},
                 {PZS_CHANGE_UNKNOWN, "  left open by a limit:"}};
    struct run_list lists[PZS_CHANGE_UNKNOWN + 1] = {0};
    for (int row = 0; row < matrix->levels; row++)
        add_to_list(&lists[trial_at(matrix, row, ruleset)->change], level_at(matrix, row),
                    level_at(matrix, row));
    int open = lists[PZS_CHANGE_UNKNOWN].count;
    int changed = matrix->levels - lists[PZS_CHANGE_SAME].count - open;
    print_fitted(matrix->comparison->rulesets.at[ruleset].name, matrix->width - 30, false);
    if (changed)
        printf(" changes %d of %d level%s\n", changed, matrix->levels,
               matrix->levels > 1 ? "s" : "");
    else
        puts(open ? " is not seen to change a level" : " changes no level");
    FOR_EACH_IN (kind, kinds, 0, COUNT_OF(kinds))
        print_list(matrix, kind->lead, "level", &lists[kind->change]);
    text_release(&lists[PZS_CHANGE_SAME].text);
}

static void print_changed_levels(const struct matrix *matrix)
{
    static const char *const changes[] = {
        "", "different", "now TRIVIAL", "now UNSOLVABLE", "now SOLVABLE", "?"};
    const char *heading = "\nLevel  Moves before  Moves after  Old solution  Change\n";
    for (int row = 0; row < matrix->levels; row++) {
        const pzs_trial *trial = trial_at(matrix, row, matrix->first);
        char before[32], after[32];
        if (trial->change == PZS_CHANGE_SAME || trial->change == PZS_CHANGE_UNKNOWN)
            continue;
        put_length(trial_at(matrix, row, 0)->solution, before, sizeof before);
        put_length(trial->solution, after, sizeof after);
        printf("%s%5d  %12s  %11s  %-12s  %s\n", heading, level_at(matrix, row), before, after,
               !trial->is_replayed    ? "-"
               : trial->original_wins ? "wins"
                                      : "fails",
               changes[trial->change]);
        heading = "";
    }
}

static void print_variants(const struct matrix *matrix)
{
    for (int i = matrix->first; i < matrix->end; i++)
        summarise_variant(matrix, i);
    print_bands(matrix);
    puts("\n. same   d different   t trivial   X unsolvable\nS now solvable   ? unknown");
    if (matrix->end - matrix->first == 1)
        print_changed_levels(matrix);
}

/* The first row in which the rule has this role, or the number of levels. */
static int first_with_role(const struct matrix *matrix, int ruleset, pzs_rule_role role)
{
    int row = 0;
    while (row < matrix->levels && trial_at(matrix, row, ruleset)->role != role)
        row++;
    return row;
}

/* A mechanic is a rule that some level needs. A level bypasses it if it could fire there, and a
 * solution of the real game does without it. */
static bool is_bypassed(const struct matrix *matrix, int row, int ruleset)
{
    pzs_rule_role role = trial_at(matrix, row, ruleset)->role;
    return role == PZS_RULE_BYPASSED ||
           ((role == PZS_RULE_IDLE || role == PZS_RULE_FIRES) &&
            trial_at(matrix, row, 0)->solution->verdict == PZS_SOLVABLE &&
            first_with_role(matrix, ruleset, PZS_RULE_NEEDED) < matrix->levels);
}

static void summarise_level(const struct matrix *matrix, int row)
{
    struct run_list needed = {0}, bypassed = {0};
    char lead[64];
    for (int i = matrix->first; i < matrix->end; i++) {
        int line = matrix->comparison->rulesets.at[i].rule_line;
        if (first_with_role(matrix, i, PZS_RULE_NEEDED) == row)
            add_to_list(&needed, i, line);
        if (is_bypassed(matrix, row, i))
            add_to_list(&bypassed, i, line);
    }
    snprintf(lead, sizeof lead, "Level %d is the first to need", level_at(matrix, row));
    print_list(matrix, lead, "line", &needed);
    snprintf(lead, sizeof lead, "Level %d can be won without", level_at(matrix, row));
    print_list(matrix, lead, "line", &bypassed);
}

static void print_rules(const struct matrix *matrix)
{
    struct run_list dead = {0}, lost = {0}, open = {0};
    int needed = 0, rules = matrix->end - matrix->first;
    for (int i = matrix->first; i < matrix->end; i++) {
        bool is_dead = true;
        for (int row = 0; row < matrix->levels; row++)
            is_dead &= trial_at(matrix, row, i)->role == PZS_RULE_NEVER;
        if (is_dead)
            add_to_list(&dead, i, matrix->comparison->rulesets.at[i].rule_line);
        needed += first_with_role(matrix, i, PZS_RULE_NEEDED) < matrix->levels;
    }
    printf("%d of %d rule%s %s needed by some level\n", needed, rules, rules == 1 ? "" : "s",
           needed == 1 ? "is" : "are");
    for (int row = 0; row < matrix->levels; row++) {
        pzs_verdict verdict = trial_at(matrix, row, 0)->solution->verdict;
        summarise_level(matrix, row);
        if (verdict != PZS_SOLVABLE)
            add_to_list(verdict == PZS_UNKNOWN ? &open : &lost, level_at(matrix, row),
                        level_at(matrix, row));
    }
    print_list(matrix, "None of these levels can fire", "line", &dead);
    print_list(matrix, "Unsolvable with all the rules:", "level", &lost);
    print_list(matrix, "Left open by a limit, with all the rules:", "level", &open);
    print_bands(matrix);
    puts("\nN needed   b used, but can be bypassed   r rules out another way\n"
         "f fires    - does not fire in the solution\n. can never fire   ? unknown");
}

void print_matrices(const struct comparison *comparison)
{
    int variants = 1;
    while (variants < comparison->rulesets.count && comparison->rulesets.at[variants].game)
        variants++;
    struct matrix matrix = {comparison, 1, variants, comparison->level_numbers.count,
                            terminal_width()};
    if (variants > 1)
        print_variants(&matrix);
    matrix.first = variants;
    matrix.end = comparison->rulesets.count;
    if (variants > 1 && comparison->drops_rules)
        putchar('\n');
    if (matrix.end > matrix.first)
        print_rules(&matrix);
    else if (comparison->drops_rules)
        puts("The game has no rules");
}
