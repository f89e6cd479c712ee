/* A segment is a run of cells with no ellipsis. It matches at all cells at once: each test shifts a
 * plane back by its cell's offset and ANDs it in. That relies on the segment's anchors, which leave
 * out every cell from which it would run off the board, so a shift that wraps into another column
 * does no harm. Matches are then listed in the reference's order: by row for a horizontal rule, by
 * column for a vertical one, and with shorter ellipses first. */
#include "engine/planes/match.h"

#include <string.h>

bool match_segment(const struct program *program, const word *planes, const struct segment *segment,
                   int step, word *out)
{
    const struct op *ops = program->code.ops.at;
    int words = program->words;
    word any = 0;
    for (int i = 0; i < words; i++) {
        word matches = segment->anchors[i], alternatives = 0;
        for (int at = segment->tests; matches && at < segment->writes; at++) {
            word bits =
                bits_from(plane_at(planes, words, ops[at].operand), i * 64 + ops[at].cell * step);
            if (ops[at].code == OP_EITHER) {
                alternatives |= bits;
            } else {
                matches &= ops[at].code == OP_FORBID ? ~bits : bits | alternatives;
                alternatives = 0;
            }
        }
        any |= out[i] = matches;
    }
    return any != 0;
}

/* A counting sort on the row keeps each row's cells in order. */
bool order_cells(struct arena *arena, const struct program *program, const word *cells,
                 bool by_rows, int_vec *out)
{
    out->count = 0;
    if (!VEC_RESERVE(arena, *out, program->cells + program->height + 1))
        return false;
    int count = 0, *at = out->at, *starts = at + program->cells;
    if (!by_rows) {
        FOR_EACH_BIT (cell, cells, program->words)
            at[count++] = cell.index;
        out->count = count;
        return true;
    }
    memset(starts, 0, (size_t)(program->height + 1) * sizeof *starts);
    FOR_EACH_BIT (cell, cells, program->words)
        starts[program->rows[cell.index] + 1]++;
    for (int y = 0; y < program->height; y++)
        starts[y + 1] += starts[y];
    FOR_EACH_BIT (cell, cells, program->words)
        at[starts[program->rows[cell.index]]++] = cell.index;
    out->count = starts[program->height];
    return true;
}

struct gap_search {
    struct machine *machine;
    const struct segment *segments;
    int count, step, end;
    struct match match;
};

/* Segment `index - 1` is placed, with `room` cells beyond its first. Tries each gap after it. */
static void place_segments(struct gap_search *search, int index, int room)
{
    struct machine *machine = search->machine;
    if (index == search->count) {
        VEC_PUSH(&machine->arena, machine->matches, search->match);
        return;
    }
    const word *starts = plane_at(machine->scratch, machine->words, index);
    for (int offset = search->segments[index - 1].length; offset <= room; offset++) {
        if (machine->matches.count >= search->end || !fuel_spend(&machine->fuel, 1))
            return;
        search->match.at[index] = search->match.at[index - 1] + offset * search->step;
        if (bit_test(starts, search->match.at[index]))
            place_segments(search, index + 1, room - offset);
    }
}

void list_matches(struct machine *machine, const struct rule *rule, const struct part *part,
                  int most)
{
    const struct program *program = machine->program;
    struct gap_search search = {.machine = machine,
                                .segments = &program->code.segments.at[part->first_segment],
                                .count = part->segment_count,
                                .step = program->step[rule->direction],
                                .end = machine->matches.count + most};
    for (int i = 0; i < search.count; i++)
        if (!match_segment(program, machine->planes, &search.segments[i], search.step,
                           plane_at(machine->scratch, machine->words, i)))
            return;
    if (most == 1 && search.count == 1) {
        VEC_PUSH(&machine->arena, machine->matches,
                 (struct match){{bits_first(machine->scratch, machine->words)}});
        return;
    }
    order_cells(&machine->arena, program, machine->scratch, is_horizontal(rule->direction),
                &machine->ordered);
    FOR_EACH (cell, machine->ordered) {
        search.match.at[0] = *cell;
        place_segments(&search, 1,
                       search.count > 1 ? cells_beyond(program, *cell, rule->direction) : 0);
    }
}

bool still_matches(const struct machine *machine, const struct part *part, int step,
                   const struct match *match)
{
    const struct code *code = &machine->program->code;
    const int *at = match->at;
    FOR_EACH_SEGMENT (segment, code, part) {
        bool has_alternative = false;
        FOR_EACH_TEST (op, code, segment) {
            bool is_set = bit_test(machine_plane(machine, op->operand), *at + op->cell * step);
            if (op->code == OP_FORBID ? is_set
                                      : op->code != OP_EITHER && !is_set && !has_alternative)
                return false;
            has_alternative = op->code == OP_EITHER && (has_alternative || is_set);
        }
        at++;
    }
    return true;
}
