/* The solution comes first: the cat walks a cell at a time, and where it turns, a wall is put in
 * the way that it was going. When it is stuck, all that it has not covered becomes wall. */
#include "generate/longcat/longcat.h"
#include "generate/longcat/view.h"

/* Steps are named from the cat's last turn, so that what a network learns of one position holds
 * for its rotations and mirror images too. */
enum step { GO_ON, TURN_LIKE_LAST, TURN_UNLIKE_LAST, GO_BACK, STEP_COUNT };

struct walk {
    struct cat_level so_far; /* The head stays where it started, and the rest is body. */
    struct viewpoint at;
};

static pzs_status open_walks(struct generation *generation)
{
    generation->state_size = sizeof(struct walk);
    generation->most_steps = STEP_COUNT;
    return open_cat_plan(generation);
}

static void start(struct worker *worker, void *state)
{
    struct walk *walk = state;
    *walk = (struct walk){0};
    box_clear(&walk->so_far.box, worker->generation->plan);
    walk->at = upright_at(random_open_cell(&walk->so_far.box, &worker->dice));
    walk->so_far.box.cells[walk->at.cell] = BOX_HEAD;
}

static int offset_of(const struct walk *walk, int step)
{
    const int offsets[STEP_COUNT] = {walk->at.ahead, walk->at.aside, -walk->at.aside,
                                     -walk->at.ahead};
    return offsets[step];
}

static int list_steps(struct worker *worker, const void *state, int *steps)
{
    const struct walk *walk = state;
    int count = 0;
    (void)worker;
    for (int step = 0; step < STEP_COUNT; step++)
        if (walk->so_far.box.cells[walk->at.cell + offset_of(walk, step)] == BOX_OPEN)
            steps[count++] = step;
    return count;
}

static void take_step(struct worker *worker, void *state, int step)
{
    struct walk *walk = state;
    struct cat_level *level = &walk->so_far;
    int offset = offset_of(walk, step);
    uint8_t *ahead = &level->box.cells[walk->at.cell + walk->at.ahead];
    (void)worker;
    if (level->length && step != GO_ON && *ahead == BOX_OPEN)
        *ahead = BOX_WALL;
    if (!level->length || step != GO_ON)
        level->moves[level->length++] = move_for_offset(offset);
    if (step == TURN_LIKE_LAST || step == TURN_UNLIKE_LAST)
        walk->at.aside = -walk->at.ahead;
    walk->at.ahead = offset;
    walk->at.cell += offset;
    level->box.cells[walk->at.cell] = BOX_BODY;
}

static void draw(struct worker *worker, const void *state, struct candidate *level)
{
    struct cat_level cat = ((const struct walk *)state)->so_far;
    FOR_EACH_IN (cell, cat.box.cells, 0, BOX_CELLS)
        *cell = *cell == BOX_OPEN ? BOX_WALL : *cell == BOX_BODY ? BOX_OPEN : *cell;
    draw_cat_level(worker, &cat, level);
}

static void view(const struct generation *generation, const void *state, float *image)
{
    static const enum box_cell kinds[VIEW_CHANNELS] = {BOX_OPEN, BOX_BODY, BOX_HEAD};
    const struct walk *walk = state;
    for (int i = 0; i < VIEW_CHANNELS; i++)
        view_cells(generation, &walk->so_far.box, walk->at, kinds[i], image + i);
}

const struct construction solution_down_construction = {
    .name = "solution-down",
    .parameters = (const pzs_parameter[]){CAT_SIZE_PARAMETER, {0}},
    .open = open_walks,
    .start = start,
    .list_steps = list_steps,
    .take_step = take_step,
    .draw = draw,
};

const struct environment solution_down_environment = {
    .construction = &solution_down_construction,
    .view_side = box_view_side,
    .view = view,
    .discount = 1,
    .default_episodes = 4000,
};
