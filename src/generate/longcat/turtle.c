/* Puzzle-up by a turtle, which walks over a box of random walls and may edit some of its cells.
 * The level is the last box that was solvable. */
#include "generate/longcat/longcat.h"
#include "generate/longcat/view.h"

/* The paper's numbers for a box of 64 cells. Others get them in proportion. */
enum { PAPER_AREA = 64, PAPER_WALLS = 19, PAPER_EDITS = 25, STEPS_PER_EDIT = 4 };

/* Steps below these are the ways to walk. */
enum { PUT_OPEN = BOX_WAYS, PUT_WALL, PUT_HEAD, STEP_COUNT };

struct turtle {
    struct box box;
    struct cat_level last_solvable;
    int cell, edits_left, steps_left;
};

static int in_proportion(const struct cat_plan *plan, int number)
{
    return number * plan->width * plan->height / PAPER_AREA;
}

static pzs_status open_turtle(struct generation *generation)
{
    pzs_status status = open_cat_plan(generation);
    if (status != PZS_OK)
        return status;
    struct cat_plan *plan = generation->plan;
    plan->walls = parameter_int(generation, "walls", in_proportion(plan, PAPER_WALLS), 1,
                                plan->width * plan->height - 2);
    generation->state_size = sizeof(struct turtle);
    generation->most_steps = STEP_COUNT;
    return PZS_OK;
}

static void start(struct worker *worker, void *state)
{
    const struct cat_plan *plan = worker->generation->plan;
    struct turtle *turtle = state;
    *turtle = (struct turtle){.edits_left = in_proportion(plan, PAPER_EDITS)};
    turtle->steps_left = STEPS_PER_EDIT * turtle->edits_left;
    box_clear(&turtle->box, plan);
    turtle->cell = random_open_cell(&turtle->box, &worker->dice);
    for (int i = 0; i < plan->walls; i++)
        turtle->box.cells[random_open_cell(&turtle->box, &worker->dice)] = BOX_WALL;
}

static uint8_t kind_put_by(int step)
{
    return (uint8_t)(BOX_OPEN + step - PUT_OPEN);
}

static int list_steps(struct worker *worker, const void *state, int *steps)
{
    const struct turtle *turtle = state;
    const uint8_t *here = &turtle->box.cells[turtle->cell];
    int count = 0;
    (void)worker;
    for (int step = 0; step < STEP_COUNT && turtle->edits_left && turtle->steps_left; step++)
        if (step < BOX_WAYS ? here[box_way(step)] != BOX_OUTSIDE : *here != kind_put_by(step))
            steps[count++] = step;
    return count;
}

static void take_step(struct worker *worker, void *state, int step)
{
    struct turtle *turtle = state;
    (void)worker;
    turtle->steps_left--;
    if (step < BOX_WAYS) {
        turtle->cell += box_way(step);
        return;
    }
    turtle->edits_left--;
    turtle->box.cells[turtle->cell] = kind_put_by(step);
    keep_if_solvable(&turtle->box, &turtle->last_solvable);
}

static void draw(struct worker *worker, const void *state, struct candidate *level)
{
    draw_cat_level(worker, &((const struct turtle *)state)->last_solvable, level);
}

static void view(const struct generation *generation, const void *state, float *image)
{
    const struct turtle *turtle = state;
    for (int i = 0; i < VIEW_CHANNELS; i++)
        view_cells(generation, &turtle->box, upright_at(turtle->cell), kind_put_by(PUT_OPEN + i),
                   image + i);
}

/* One head, one area and few dead ends: a solvable box needs them all. */
static double potential(const void *state)
{
    const struct box *box = &((const struct turtle *)state)->box;
    int heads = box_count(box, BOX_HEAD);
    return -0.5 * (heads ? heads - 1 : 1) - 0.5 * box_is_split(box) - 0.2 * count_dead_ends(box);
}

const struct construction turtle_construction = {
    .name = "turtle",
    .parameters = (const pzs_parameter[]){CAT_SIZE_PARAMETER, CAT_WALLS_PARAMETER, {0}},
    .open = open_turtle,
    .start = start,
    .list_steps = list_steps,
    .take_step = take_step,
    .draw = draw,
};

const struct environment turtle_environment = {
    .construction = &turtle_construction,
    .view_side = box_view_side,
    .view = view,
    .potential = potential,
    .discount = 0.9,
    .default_episodes = 2000,
};
