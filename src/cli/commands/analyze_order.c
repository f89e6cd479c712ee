/* pzs analyze --order: the levels from easy to hard, with what is amiss in their present order. */
#include "cli/answer.h"
#include "cli/commands/analyze.h"

#include <math.h>
#include <stdlib.h>

enum { NEIGHBOURS = 2 }; /* On each side. */

struct place {
    const struct measured_level *level;
    pzs_value value;
    bool is_ranked;
    double spike; /* Its ratio to the levels around it as they stand; 0 if it is none. */
    double gap;   /* Likewise, to the one before it in the order proposed. */
    pzs_likeness likeness;
    int twin; /* A level, or 0. */
};

static int compare_numbers(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static int compare_places(const void *first, const void *second)
{
    const struct place *a = first, *b = second;
    if (a->is_ranked != b->is_ranked)
        return b->is_ranked - a->is_ranked;
    static const int lateness[] = {[PZS_SOLVABLE] = 0, [PZS_UNKNOWN] = 1, [PZS_UNSOLVABLE] = 2};
    int order = a->is_ranked
                    ? compare_numbers(&a->value.number, &b->value.number)
                    : lateness[a->level->analysis->verdict] - lateness[b->level->analysis->verdict];
    return order ? order : a->level->level - b->level->level;
}

/* Ratios must make sense for measures that can be 0. */
static double height_of(const struct place *place)
{
    return fmax(place->value.number, 1);
}

/* The median, so that two spikes side by side do not hide each other. */
static double height_around(const struct place *places, int count, int index)
{
    double heights[2 * NEIGHBOURS];
    int found = 0;
    for (int step = -1; step <= 1; step += 2)
        for (int i = index + step, end = found + NEIGHBOURS; i >= 0 && i < count && found < end;
             i += step)
            if (places[i].is_ranked)
                heights[found++] = height_of(&places[i]);
    if (!found)
        return INFINITY;
    qsort(heights, (size_t)found, sizeof *heights, compare_numbers);
    return sqrt(heights[(found - 1) / 2] * heights[found / 2]);
}

/* A level that no easier one follows is a step up, and is no spike. */
static void find_spikes(struct place *places, int count, double least_ratio)
{
    double lowest_after = INFINITY;
    for (int i = count - 1; i >= 0; i--) {
        if (!places[i].is_ranked)
            continue;
        double height = height_of(&places[i]), ratio = height / height_around(places, count, i);
        if (ratio >= least_ratio && lowest_after < height &&
            places[i].value.certainty != PZS_AT_MOST)
            places[i].spike = ratio;
        lowest_after = fmin(lowest_after, height);
    }
}

static void find_twins(const struct survey *survey, struct place *places, int count, double percent)
{
    pzs_album *album = or_exit(pzs_album_new(percent / 100));
    FOR_EACH_IN (place, places, 0, count) {
        if (was_interrupted()) {
            complain("interrupted, so duplicates were not looked for from level %d on",
                     place->level->level);
            break;
        }
        pzs_board *board;
        bool is_added = pzs_board_new(survey->game, place->level->level, &board) == PZS_OK &&
                        pzs_album_add(album, board, &place->likeness) == PZS_OK;
        or_exit(is_added ? album : NULL);
        pzs_board_free(board);
        place->twin = place->likeness.board < 0 ? 0 : places[place->likeness.board].level->level;
    }
    pzs_album_free(album);
}

static const char *truth(bool holds)
{
    return holds ? "true" : "false";
}

static const char *const certainty_names[] = {"none", "exact", "at_least", "at_most"};

static void print_json(const struct place *place, int position)
{
    struct text line = {0};
    json_open(&line, NULL, '{');
    json_level_fields(&line, place->level);
    json_int(&line, "position", position);
    json_value(&line, pzs_measure_name(place->level->survey->measures[0]), place->value);
    json_string(&line, "certainty", certainty_names[place->value.certainty]);
    json_bool(&line, "spike", place->spike > 0);
    json_bool(&line, "gap", place->gap > 0);
    if (place->twin) {
        json_int(&line, "duplicate_of", place->twin);
        json_int(&line, "cells_differing", place->likeness.cells);
        json_bool(&line, "rotated", place->likeness.is_rotated);
        json_bool(&line, "mirrored", place->likeness.is_mirrored);
    }
    print_json_line(&line);
}

static void print_csv(const struct place *place, int position)
{
    const pzs_likeness *likeness = &place->likeness;
    print_level_fields(place->level);
    printf(",%d,", position);
    print_bare_value(place->value, "");
    printf(",%s,%s,%s", certainty_names[place->value.certainty], truth(place->spike > 0),
           truth(place->gap > 0));
    if (place->twin)
        printf(",%d,%d,%s,%s\n", place->twin, likeness->cells, truth(likeness->is_rotated),
               truth(likeness->is_mirrored));
    else
        puts(",,,,");
}

static void put_twin(const struct place *place, struct text *notes)
{
    const pzs_likeness *likeness = &place->likeness;
    text_printf(notes, "; %sduplicate of level %d%s%s", likeness->cells ? "near-" : "", place->twin,
                likeness->is_rotated ? ", rotated" : "", likeness->is_mirrored ? ", mirrored" : "");
    if (likeness->cells)
        text_printf(notes, ", but for %d cell%s", likeness->cells, likeness->cells > 1 ? "s" : "");
}

static void print_row(const struct place *place, int position)
{
    const struct measured_level *level = place->level;
    const pzs_analysis *analysis = level->analysis;
    struct text notes = {0};
    char buffer[32];
    if (analysis->verdict != PZS_SOLVABLE)
        text_printf(&notes, "; %s: %s", verdict_name(analysis->verdict), analysis->reason);
    else if (analysis->graph == PZS_GRAPH_PARTIAL)
        text_printf(&notes, "; the graph is partial: %s", analysis->graph_reason);
    else if (!place->is_ranked)
        text_put(&notes, "; a limit left it without a value");
    if (place->gap > 0)
        text_printf(&notes, "; gap: %.1f times the one before", place->gap);
    if (place->spike > 0)
        text_printf(&notes, "; spike: %.1f times the levels now around it", place->spike);
    if (place->twin)
        put_twin(place, &notes);
    or_exit(notes.failed ? NULL : &notes);
    printf("%8d %6d %6d %22s%s", position, level->level,
           pzs_game_level_line(level->survey->game, level->level),
           shown_value(&buffer, place->value), notes.length ? " " : "");
    print_line_safely(stdout, notes.length ? notes.bytes + 1 : "");
    putchar('\n');
    text_release(&notes);
}

static void print_places(const struct survey *survey, const struct place *places, int count)
{
    const char *measure = pzs_measure_name(survey->measures[0]);
    if (survey->format == FORMAT_TABLE)
        printf("position  level   line %22s  notes\n", measure);
    if (survey->format == FORMAT_CSV)
        printf(LEVEL_COLUMNS
               ",position,%s,certainty,spike,gap,duplicate_of,cells_differing,rotated,mirrored\n",
               measure);
    for (int i = 0; i < count; i++)
        (survey->format == FORMAT_TABLE ? print_row
         : survey->format == FORMAT_CSV ? print_csv
                                        : print_json)(&places[i], i + 1);
    if (survey->format != FORMAT_TABLE)
        return;
    fputs("\nProposed order:", stdout);
    FOR_EACH_IN (place, places, 0, count)
        printf(" %d", place->level->level);
    putchar('\n');
}

void print_order(const struct survey *survey, struct order_flags flags)
{
    struct place *places = or_exit(memory_new((size_t)survey->levels.count, sizeof *places));
    int count = 0;
    FOR_EACH (level, survey->levels) {
        if (!level->analysis)
            continue;
        pzs_value value = level->analysis->values[survey->measures[0]];
        places[count++] = (struct place){level, value,
                                         .is_ranked = level->analysis->verdict == PZS_SOLVABLE &&
                                                      value.certainty != PZS_NO_VALUE};
    }
    find_spikes(places, count, flags.spike_ratio);
    find_twins(survey, places, count, flags.likeness_percent);
    qsort(places, (size_t)count, sizeof *places, compare_places);
    for (int i = 1; i < count && places[i].is_ranked; i++) {
        double ratio = height_of(&places[i]) / height_of(&places[i - 1]);
        places[i].gap = ratio >= flags.spike_ratio ? ratio : 0;
    }
    print_places(survey, places, count);
    memory_free(places);
}
