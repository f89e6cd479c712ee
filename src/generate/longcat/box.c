/* Tests on boxes, and a depth-first solver for them. It is much quicker than compiling each box for
 * the engine, and the constructions call it after every step. What it finds is still replayed on
 * the engine before a level is kept. */
#include "generate/longcat/box.h"

#include <string.h>

/* Boxes of 8x8 need a few hundred. */
enum { MAX_SLIDES_TRIED = 20000 };

char move_for_offset(int offset)
{
    int way = 0;
    while (box_way(way) != offset)
        way++;
    return "udlr"[way];
}

void box_clear(struct box *box, const struct cat_plan *plan)
{
    memset(box, BOX_OUTSIDE, sizeof *box);
    for (int y = 0; y < plan->height; y++)
        memset(box->cells + box_cell_at(0, y), BOX_OPEN, (size_t)plan->width);
}

int box_count(const struct box *box, enum box_cell kind)
{
    int count = 0;
    for (int cell = 0; cell < BOX_CELLS; cell++)
        count += box->cells[cell] == kind;
    return count;
}

static int first_cell(const struct box *box, enum box_cell kind)
{
    const uint8_t *found = memchr(box->cells, kind, sizeof box->cells);
    return found ? (int)(found - box->cells) : -1;
}

int random_open_cell(const struct box *box, struct random *dice)
{
    int cell = -1;
    for (int left = random_below(dice, box_count(box, BOX_OPEN)); left >= 0;)
        left -= box->cells[++cell] == BOX_OPEN;
    return cell;
}

bool box_is_split(const struct box *box)
{
    struct box rest = *box;
    int stack[MAX_BOX_AREA], count = 1;
    if ((stack[0] = first_cell(box, BOX_OPEN)) < 0)
        return false;
    rest.cells[stack[0]] = BOX_BODY;
    while (count) {
        int cell = stack[--count];
        for (int way = 0; way < BOX_WAYS; way++) {
            if (rest.cells[cell + box_way(way)] == BOX_OPEN) {
                rest.cells[cell + box_way(way)] = BOX_BODY;
                stack[count++] = cell + box_way(way);
            }
        }
    }
    return first_cell(&rest, BOX_OPEN) >= 0;
}

int count_dead_ends(const struct box *box)
{
    int count = 0;
    for (int cell = 0; cell < BOX_CELLS; cell++) {
        if (box->cells[cell] != BOX_OPEN)
            continue;
        int exits = 0;
        for (int way = 0; way < BOX_WAYS; way++) {
            int next = box->cells[cell + box_way(way)];
            exits += next == BOX_OPEN || next == BOX_HEAD;
        }
        count += exits <= 1;
    }
    return count;
}

struct filling {
    struct box box;
    int slides_tried, length;
    char moves[MAX_BOX_AREA];
};

static bool fill_from(struct filling *filling, int head, int open_count)
{
    uint8_t *cells = filling->box.cells;
    if (!open_count)
        return true;
    if (filling->slides_tried++ > MAX_SLIDES_TRIED || box_is_split(&filling->box))
        return false;
    for (int way = 0; way < BOX_WAYS; way++) {
        int offset = box_way(way), distance = 0;
        while (cells[head + (distance + 1) * offset] == BOX_OPEN)
            cells[head + ++distance * offset] = BOX_BODY;
        if (!distance)
            continue;
        filling->moves[filling->length++] = move_for_offset(offset);
        if (fill_from(filling, head + distance * offset, open_count - distance))
            return true;
        filling->length--;
        for (; distance; distance--)
            cells[head + distance * offset] = BOX_OPEN;
    }
    return false;
}

bool keep_if_solvable(const struct box *box, struct cat_level *level)
{
    if (box_count(box, BOX_HEAD) != 1 || count_dead_ends(box) > 1)
        return false;
    struct filling filling = {.box = *box};
    if (!fill_from(&filling, first_cell(box, BOX_HEAD), box_count(box, BOX_OPEN)) ||
        !filling.length)
        return false;
    level->box = *box;
    level->length = filling.length;
    memcpy(level->moves, filling.moves, sizeof level->moves);
    return true;
}
