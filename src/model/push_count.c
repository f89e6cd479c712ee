/* On each layer, a cell that has lost a piece is paired with the likeliest cell that has gained
 * one: first by a straight line, then by holding the same object, then by distance. That is exact
 * for Sokoban and a good guess elsewhere. It serves measures only, and no verdict rests on it. */
#include "model/push_count.h"

#include <stdlib.h>

/* The cells of one layer's pieces. */
enum plane { WERE, ARE, LEFT, ENTERED, PLANES };

void push_count_init(struct push_count *count, const struct machine *machine,
                     const struct program *sliced)
{
    *count = (struct push_count){.machine = machine, .sliced = sliced};
    count->before = arena_copy(&count->arena, machine->planes, (size_t)sliced->game->objects.count,
                               sizeof(word) * (size_t)sliced->words);
    count->scratch = new_planes(&count->arena, PLANES, sliced->words);
}

static word *plane(const struct push_count *count, enum plane which)
{
    return plane_at(count->scratch, count->sliced->words, (int)which);
}

static bool is_piece(const struct push_count *count, int object)
{
    return is_varying(count->sliced, object) &&
           !int_vec_has(&count->sliced->game->player.objects, object);
}

static int sign(int value)
{
    return (value > 0) - (value < 0);
}

/* From one cell to the next along the way; for a bent way, along its diagonal. */
static int step_of(const struct program *program, struct displacement displacement)
{
    int height = program->height;
    return sign(displacement.to / height - displacement.from / height) * height +
           sign(displacement.to % height - displacement.from % height);
}

/* Lower for a likelier displacement, and -1 for none: only what can be given a direction turns
 * corners. */
static int rate_displacement(const struct push_count *count, const int_vec *layer,
                             struct displacement displacement)
{
    const struct program *program = count->machine->program;
    int across = abs(displacement.to / program->height - displacement.from / program->height),
        down = abs(displacement.to % program->height - displacement.from % program->height);
    bool is_same = false, is_movable = false;
    FOR_EACH (object, *layer) {
        if (!bit_test(plane_at(count->before, program->words, *object), displacement.from))
            continue;
        is_same |= bit_test(machine_plane(count->machine, *object), displacement.to);
        is_movable |= bit_test(program->movable, *object);
    }
    if (across && down && !is_movable)
        return -1;
    return (across && down ? 2 * program->cells : 0) + (is_same ? 0 : program->cells) + across +
           down;
}

/* A piece that is drawn on several layers counts once. */
static void add_displacement(struct push_count *count, struct displacement displacement)
{
    FOR_EACH (other, count->displacements)
        if (other->from == displacement.from && other->to == displacement.to)
            return;
    VEC_PUSH(&count->arena, count->displacements, displacement);
}

/* When a row of pieces moves up by one, only its two ends change. */
static void add_row(struct push_count *count, struct displacement displacement)
{
    int step = step_of(count->sliced, displacement), height = count->sliced->height,
        cell = displacement.from;
    bool is_straight = displacement.to / height == displacement.from / height ||
                       displacement.to % height == displacement.from % height;
    while (is_straight && cell != displacement.to && bit_test(plane(count, WERE), cell))
        cell += step;
    if (cell != displacement.to)
        add_displacement(count, displacement);
    else
        for (cell = displacement.from; cell != displacement.to; cell += step)
            add_displacement(count, (struct displacement){cell, cell + step});
}

static void find_displacements(struct push_count *count, const int_vec *layer)
{
    int words = count->sliced->words;
    word *were = plane(count, WERE), *are = plane(count, ARE), *left = plane(count, LEFT),
         *entered = plane(count, ENTERED);
    bits_zero(count->scratch, PLANES * words);
    FOR_EACH (object, *layer) {
        if (!is_piece(count, *object))
            continue;
        bits_or(were, plane_at(count->before, words, *object), words);
        bits_or(are, machine_plane(count->machine, *object), words);
    }
    for (int i = 0; i < words; i++) {
        left[i] = were[i] & ~are[i];
        entered[i] = are[i] & ~were[i];
    }
    FOR_EACH_BIT (from, left, words) {
        int best = -1, best_rate = INT32_MAX;
        FOR_EACH_BIT (to, entered, words) {
            int rate = rate_displacement(count, layer, (struct displacement){from.index, to.index});
            if (rate >= 0 && rate < best_rate) {
                best = to.index;
                best_rate = rate;
            }
        }
        if (best < 0)
            continue;
        bit_clear(entered, best);
        add_row(count, (struct displacement){from.index, best});
    }
}

void push_count_move(struct push_count *count)
{
    const struct program *program = count->sliced;
    if (count->arena.failed)
        return;
    FOR_EACH (layer, program->game->layers)
        find_displacements(count, layer);
    bits_copy(count->before, count->machine->planes, program->game->objects.count * program->words);
    FOR_EACH (displacement, count->displacements) {
        const struct displacement *previous = NULL;
        FOR_EACH (earlier, count->earlier)
            previous = earlier->to == displacement->from ? earlier : previous;
        count->pushes++;
        count->lines += !previous || step_of(program, *previous) != step_of(program, *displacement);
        count->changes += !previous;
    }
    if (count->displacements.count) {
        displacement_vec spare = count->earlier;
        count->earlier = count->displacements;
        count->displacements = spare;
        count->displacements.count = 0;
    }
}
