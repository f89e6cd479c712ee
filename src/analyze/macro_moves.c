#include "analyze/macro_moves.h"

#include <stdlib.h>

bool move_reader_init(struct move_reader *reader, struct arena *arena, const struct space *space,
                      const struct program *sliced)
{
    const struct program *program = space->program;
    *reader = (struct move_reader){
        .program = program,
        .sliced = sliced,
        .before = ARENA_NEW(arena, word, space->atoms.state_words),
        .after = ARENA_NEW(arena, word, space->atoms.state_words),
        .objects =
            arena_copy(arena, program->start,
                       (size_t)program->game->objects.count * (size_t)program->words, sizeof(word)),
        .left = new_planes(arena, 1, program->words),
        .entered = new_planes(arena, 1, program->words)};
    return !arena->failed;
}

static void load(const struct move_reader *reader, node from, node to)
{
    graph_get_board(reader->graph, from, reader->before);
    graph_get_board(reader->graph, to, reader->after);
}

/* Word `w` of the cells that the varying object number `i` has left, or entered. */
static word difference(const struct move_reader *reader, int i, int w, bool has_entered)
{
    int at = i * reader->program->words + w;
    if (!is_varying(reader->sliced, reader->program->varying.at[i]))
        return 0;
    return has_entered ? reader->after[at] & ~reader->before[at]
                       : reader->before[at] & ~reader->after[at];
}

static bool is_player(const struct program *program, int i)
{
    return int_vec_has(&program->game->player.objects, program->varying.at[i]);
}

static int distance_between(const struct program *program, int a, int b)
{
    return abs(a / program->height - b / program->height) +
           abs(a % program->height - b % program->height);
}

/* Whether a lone player took at most one step, and all else that changed went with it, as a sprite
 * for its facing does. */
static bool is_walk(const struct move_reader *reader)
{
    const struct program *program = reader->program;
    int words = program->words, gained = 0;
    bits_zero(reader->left, words);
    bits_zero(reader->entered, words);
    for (int i = 0; i < program->varying.count; i++) {
        if (!is_player(program, i))
            continue;
        bits_or(reader->left, plane_at(reader->before, words, i), words);
        bits_or(reader->entered, plane_at(reader->after, words, i), words);
    }
    if (bits_count(reader->left, words) != 1 || bits_count(reader->entered, words) != 1 ||
        distance_between(program, bits_first(reader->left, words),
                         bits_first(reader->entered, words)) > 1)
        return false;
    for (int i = 0; i < program->varying.count; i++) {
        for (int w = 0; w < words; w++) {
            word gone = difference(reader, i, w, false), come = difference(reader, i, w, true);
            if (gone & ~reader->left[w] || come & ~reader->entered[w])
                return false;
            gained += (come != 0) - (gone != 0);
        }
    }
    return !gained;
}

enum move_kind kind_of_move(const struct move_reader *reader, node from, node to)
{
    const struct graph *graph = reader->graph;
    load(reader, from, to);
    if (is_walk(reader))
        return KIND_WALK;
    for (int i = 0; to < graph->expanded && i < graph->inputs; i++)
        if (graph_edges(graph, to)[i] == from)
            return KIND_SHIFT;
    return KIND_DECISION;
}

void add_changed_objects(const struct move_reader *reader, node from, node to, word *objects)
{
    load(reader, from, to);
    for (int i = 0; i < reader->program->varying.count; i++)
        for (int w = 0; w < reader->program->words; w++)
            if (difference(reader, i, w, false) | difference(reader, i, w, true))
                bit_set(objects, reader->program->varying.at[i]);
}

void add_changed_cells(const struct move_reader *reader, node from, node to, word *cells)
{
    load(reader, from, to);
    for (int i = 0; i < reader->program->varying.count; i++)
        for (int w = 0; w < reader->program->words; w++)
            cells[w] |= difference(reader, i, w, false) | difference(reader, i, w, true);
}

/* 1 if there is no such cell. */
static int distance_to_nearest(const struct program *program, int cell, const word *cells)
{
    int least = INT32_MAX;
    FOR_EACH_BIT (other, cells, program->words)
        least = MIN(least, distance_between(program, cell, other.index));
    return least == INT32_MAX ? 1 : least;
}

static int distance_from_condition(const struct move_reader *reader,
                                   const struct win_condition *condition, const word *area)
{
    const struct program *program = reader->program;
    word *subjects = reader->left, *places = reader->entered;
    int words = program->words, sum = 0, least = INT32_MAX;
    select_cells(program, reader->objects, &condition->subject, subjects);
    bits_copy(places, area, words);
    if (condition->has_place)
        select_cells(program, reader->objects, &condition->place, places);
    bits_and(subjects, area, words);
    bits_and(places, area, words);
    if (condition->quantifier == WIN_NO) {
        bits_and(subjects, places, words);
        return bits_count(subjects, words);
    }
    /* A pair that has met is of no use to the others. */
    for (int w = 0; condition->quantifier == WIN_ALL && w < words; w++) {
        word met = subjects[w] & places[w];
        subjects[w] &= ~met;
        places[w] &= ~met;
    }
    FOR_EACH_BIT (subject, subjects, words) {
        int distance = distance_to_nearest(program, subject.index, places);
        sum += distance;
        least = MIN(least, distance);
    }
    return condition->quantifier == WIN_ALL ? sum : least == INT32_MAX ? 1 : least;
}

int apparent_distance(const struct move_reader *reader, node index, const word *area)
{
    const struct program *program = reader->program;
    int total = 0;
    graph_get_board(reader->graph, index, reader->before);
    for (int i = 0; i < program->varying.count; i++)
        bits_copy(plane_at(reader->objects, program->words, program->varying.at[i]),
                  plane_at(reader->before, program->words, i), program->words);
    FOR_EACH (condition, program->game->wins)
        total += distance_from_condition(reader, condition, area);
    return total;
}
