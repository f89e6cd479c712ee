/* Measures as a table, as JSON Lines and as CSV. */
#include "cli/answer.h"
#include "cli/commands/analyze.h"
#include "cli/shard.h"

#include <math.h>
#include <string.h>

enum { TABLE_WIDTH = 100, FIRST_MARGIN = 24, LATER_MARGIN = 15 };

static const char *const extent_names[] = {"", "partial", "complete"};

static bool is_of_graph(int measure)
{
    return measure >= PZS_MEASURE_STATES && measure <= PZS_MEASURE_TRAPS;
}

const char *shown_value(char (*buffer)[32], pzs_value value)
{
    static const char *const signs[] = {
        [PZS_EXACT] = "", [PZS_AT_LEAST] = ">=", [PZS_AT_MOST] = "<="};
    if (value.certainty == PZS_NO_VALUE)
        return "-";
    snprintf(*buffer, sizeof *buffer, "%s%.*f", signs[value.certainty],
             value.number != floor(value.number), value.number);
    return *buffer;
}

void print_bare_value(pzs_value value, const char *missing)
{
    if (value.certainty == PZS_NO_VALUE)
        fputs(missing, stdout);
    else
        printf("%.*f", value.number == floor(value.number) ? 0 : 3, value.number);
}

/* A spreadsheet would run text that starts like a formula. */
void print_csv_text(const char *text)
{
    struct text cell = {0};
    const char *first = text + strspn(text, " \t\r\n");
    text_put(&cell, *first && strchr("=+-@", *first) ? "'" : "");
    for (const char *at = text; *at; at++)
        text_add(&cell, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
    const char *quote = strpbrk(text, "\",;") ? "\"" : "";
    fputs(quote, stdout);
    print_line_safely(stdout, or_exit(cell.failed ? NULL : cell.bytes));
    fputs(quote, stdout);
    text_release(&cell);
}

void print_level_fields(const struct measured_level *level)
{
    const struct survey *survey = level->survey;
    int line = pzs_game_level_line(survey->game, level->level);
    const char *verdict = verdict_name(level->analysis->verdict);
    print_csv_text(survey->name);
    printf(",%d,%d,%s", level->level, line, verdict);
}

void json_level_fields(struct text *out, const struct measured_level *level)
{
    json_string(out, "file", level->survey->name);
    json_int(out, "level", level->level);
    json_int(out, "line", pzs_game_level_line(level->survey->game, level->level));
    json_string(out, "verdict", verdict_name(level->analysis->verdict));
}

void json_value(struct text *out, const char *key, pzs_value value)
{
    json_fixed(out, key, value.certainty == PZS_NO_VALUE ? NAN : value.number,
               value.number == floor(value.number) ? 0 : 3);
}

static void json_names_with(struct text *out, const char *key, const struct measured_level *level,
                            pzs_certainty certainty)
{
    json_open(out, key, '[');
    FOR_EACH_IN (measure, level->survey->measures, 0, level->survey->measure_count)
        if (level->analysis->values[*measure].certainty == certainty)
            json_string(out, NULL, pzs_measure_name(*measure));
    json_close(out, ']');
}

static void json_unless_empty(struct text *out, const char *key, const char *text)
{
    if (*text)
        json_string(out, key, text);
}

static void print_json(const struct measured_level *level)
{
    const struct survey *survey = level->survey;
    const pzs_analysis *analysis = level->analysis;
    struct text line = {0};
    json_open(&line, NULL, '{');
    json_level_fields(&line, level);
    if (analysis->verdict == PZS_SOLVABLE)
        json_string(&line, "moves", analysis->moves);
    json_bool(&line, "shortest", analysis->shortest);
    json_unless_empty(&line, "reason", analysis->reason);
    FOR_EACH_IN (measure, survey->measures, 0, survey->measure_count)
        json_value(&line, pzs_measure_name(*measure), analysis->values[*measure]);
    if (analysis->values[PZS_MEASURE_RULES].certainty != PZS_NO_VALUE) {
        json_open(&line, "rule_lines", '[');
        FOR_EACH_IN (rule, analysis->rules, 0, analysis->rule_count)
            json_int(&line, NULL, pzs_game_rule_line(survey->game, *rule));
        json_close(&line, ']');
    }
    json_unless_empty(&line, "graph", extent_names[analysis->graph]);
    json_unless_empty(&line, "graph_reason", analysis->graph_reason);
    json_names_with(&line, "at_least", level, PZS_AT_LEAST);
    json_names_with(&line, "at_most", level, PZS_AT_MOST);
    json_shard_piece(&line, survey->shard, level->piece, survey->pieces, level_exit_status(level));
    print_json_line(&line);
}

static void print_names_with(const struct measured_level *level, pzs_certainty certainty)
{
    int count = 0;
    FOR_EACH_IN (measure, level->survey->measures, 0, level->survey->measure_count)
        if (level->analysis->values[*measure].certainty == certainty)
            printf("%s%s", count++ ? " " : "", pzs_measure_name(*measure));
}

static void print_rule_lines(const struct measured_level *level, const char *separator)
{
    for (int i = 0; i < level->analysis->rule_count; i++)
        printf("%s%d", i ? separator : "",
               pzs_game_rule_line(level->survey->game, level->analysis->rules[i]));
}

static void print_csv(const struct measured_level *level)
{
    const pzs_analysis *analysis = level->analysis;
    print_level_fields(level);
    FOR_EACH_IN (measure, level->survey->measures, 0, level->survey->measure_count) {
        putchar(',');
        print_bare_value(analysis->values[*measure], "");
    }
    printf(",%s,", extent_names[analysis->graph]);
    print_names_with(level, PZS_AT_LEAST);
    putchar(',');
    print_names_with(level, PZS_AT_MOST);
    putchar(',');
    print_rule_lines(level, " ");
    printf(",%s,", analysis->moves);
    print_csv_text(analysis->reason);
    putchar(',');
    print_csv_text(analysis->graph_reason);
    putchar('\n');
}

/* Some of the table's columns. */
struct part {
    bool is_first;
    int measures[MOST_MEASURES], count;
};

/* A heading's last word has a line to itself. */
static const char *last_word(int measure)
{
    const char *name = pzs_measure_name(measure), *joint = strrchr(name, '_');
    return joint ? joint + 1 : name;
}

static int first_words_length(int measure)
{
    return MAX(0, (int)(last_word(measure) - pzs_measure_name(measure)) - 1);
}

static int column_width(int measure)
{
    int digits = is_of_graph(measure) || measure <= PZS_MEASURE_EFFORT ? 9 : 5;
    return 1 + MAX(digits, MAX(first_words_length(measure), (int)strlen(last_word(measure))));
}

/* If one part will not do, the first has all but the graph's measures. Gives the parts' number. */
static int lay_out(const struct survey *survey, struct part *parts)
{
    int width = FIRST_MARGIN, count = 1;
    FOR_EACH_IN (measure, survey->measures, 0, survey->measure_count)
        width += column_width(*measure);
    bool fits = width <= TABLE_WIDTH;
    parts[0] = (struct part){.is_first = true};
    FOR_EACH_IN (measure, survey->measures, 0, survey->measure_count) {
        struct part *part = parts;
        if (!fits && is_of_graph(*measure)) {
            if ((width += column_width(*measure)) > TABLE_WIDTH) {
                parts[count++] = (struct part){0};
                width = LATER_MARGIN + column_width(*measure);
            }
            part = &parts[count - 1];
        }
        part->measures[part->count++] = *measure;
    }
    return count;
}

static void print_part_heading(const struct part *part)
{
    int blanks = part->is_first ? FIRST_MARGIN : LATER_MARGIN;
    bool has_upper_line = false;
    FOR_EACH_IN (measure, part->measures, 0, part->count) {
        int length = first_words_length(*measure);
        blanks += column_width(*measure);
        if (!length)
            continue;
        printf("%*.*s", blanks, length, pzs_measure_name(*measure));
        blanks = 0;
        has_upper_line = true;
    }
    printf("%s%s", has_upper_line ? "\n" : "",
           part->is_first ? "level   line  verdict   " : "level  graph   ");
    FOR_EACH_IN (measure, part->measures, 0, part->count)
        printf("%*s", column_width(*measure), last_word(*measure));
    putchar('\n');
}

static void print_part_row(const struct part *part, const struct measured_level *level)
{
    const pzs_analysis *analysis = level->analysis;
    char buffer[32];
    if (part->is_first)
        printf("%5d %6d  %-10s", level->level,
               pzs_game_level_line(level->survey->game, level->level),
               verdict_name(analysis->verdict));
    else
        printf("%5d  %-8s", level->level, extent_names[analysis->graph]);
    FOR_EACH_IN (measure, part->measures, 0, part->count)
        printf(" %*s", column_width(*measure) - 1,
               shown_value(&buffer, analysis->values[*measure]));
    putchar('\n');
}

void print_measures_heading(const struct survey *survey)
{
    struct part parts[MOST_MEASURES];
    lay_out(survey, parts);
    if (survey->format == FORMAT_TABLE)
        print_part_heading(parts);
    if (survey->format != FORMAT_CSV)
        return;
    fputs(LEVEL_COLUMNS, stdout);
    FOR_EACH_IN (measure, survey->measures, 0, survey->measure_count)
        printf(",%s", pzs_measure_name(*measure));
    puts(",graph,at_least,at_most,rule_lines,moves,reason,graph_reason");
}

void print_measures(const struct measured_level *level)
{
    struct part parts[MOST_MEASURES];
    if (level->survey->format != FORMAT_TABLE) {
        (level->survey->format == FORMAT_JSON ? print_json : print_csv)(level);
        return;
    }
    lay_out(level->survey, parts);
    print_part_row(parts, level);
}

static void start_note(const struct measured_level *level, int *notes)
{
    printf("%sLevel %d: ", (*notes)++ ? "" : "\n", level->level);
}

static void print_notes(const struct measured_level *level, int *notes)
{
    const pzs_analysis *analysis = level->analysis;
    if (*analysis->reason) {
        start_note(level, notes);
        printf("%s: ", analysis->verdict == PZS_SOLVABLE ? "not proved shortest"
                                                         : verdict_name(analysis->verdict));
        print_line_safely(stdout, analysis->reason);
        putchar('\n');
    }
    if (analysis->graph == PZS_GRAPH_PARTIAL) {
        start_note(level, notes);
        printf("the graph is partial: %s\n", analysis->graph_reason);
    }
    if (analysis->rule_count) {
        start_note(level, notes);
        printf("uses the rule%s ", analysis->rule_count > 1 ? "s on lines" : " on line");
        print_rule_lines(level, ", ");
        putchar('\n');
    }
}

void print_measures_end(const struct survey *survey)
{
    struct part parts[MOST_MEASURES];
    int count = lay_out(survey, parts), notes = 0;
    if (survey->format != FORMAT_TABLE)
        return;
    for (int i = 1; i < count; i++) {
        putchar('\n');
        print_part_heading(&parts[i]);
        FOR_EACH (level, survey->levels)
            if (level->analysis)
                print_part_row(&parts[i], level);
    }
    FOR_EACH (level, survey->levels)
        if (level->analysis)
            print_notes(level, &notes);
}
