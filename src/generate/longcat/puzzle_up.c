/* The puzzle comes first: walls are put in an empty box one by one, and it is solved after each.
 * The level is the last box that was solvable. */
#include "generate/longcat/longcat.h"
#include "generate/longcat/view.h"

enum { DEFAULT_WALLS = 10 };

/* A step is the place of the next wall, as seen from the head. */
struct walling {
    struct box box;
    struct cat_level last_solvable;
    int head, walls;
};

static pzs_status open_walling(struct generation *generation)
{
    pzs_status status = open_cat_plan(generation);
    if (status != PZS_OK)
        return status;
    struct cat_plan *plan = generation->plan;
    int most = plan->width * plan->height - 2, side = box_view_side(generation);
    plan->walls = parameter_int(generation, "walls", MIN(DEFAULT_WALLS, most / 2), 1, most);
    generation->state_size = sizeof(struct walling);
    generation->most_steps = side * side;
    generation->typical_steps = plan->walls;
    return PZS_OK;
}

static void start(struct worker *worker, void *state)
{
    struct walling *walling = state;
    *walling = (struct walling){0};
    box_clear(&walling->box, worker->generation->plan);
    walling->head = random_open_cell(&walling->box, &worker->dice);
    walling->box.cells[walling->head] = BOX_HEAD;
}

/* No wall may go where it plainly makes the box unsolvable. */
static int list_steps(struct worker *worker, const void *state, int *steps)
{
    const struct walling *walling = state;
    const struct cat_plan *plan = worker->generation->plan;
    struct box box = walling->box;
    int count = 0, side = box_view_side(worker->generation);
    for (int cell = 0; cell < BOX_CELLS && walling->walls < plan->walls; cell++) {
        if (box.cells[cell] != BOX_OPEN)
            continue;
        box.cells[cell] = BOX_WALL;
        if (count_dead_ends(&box) <= 1 && !box_is_split(&box))
            steps[count++] = place_in_view(side, upright_at(walling->head), cell);
        box.cells[cell] = BOX_OPEN;
    }
    return count;
}

static void take_step(struct worker *worker, void *state, int step)
{
    struct walling *walling = state;
    int side = box_view_side(worker->generation);
    int across = step % side - side / 2, down = step / side - side / 2;
    walling->box.cells[walling->head + down * BOX_STRIDE + across] = BOX_WALL;
    walling->walls++;
    keep_if_solvable(&walling->box, &walling->last_solvable);
}

static void draw(struct worker *worker, const void *state, struct candidate *level)
{
    draw_cat_level(worker, &((const struct walling *)state)->last_solvable, level);
}

static void view(const struct generation *generation, const void *state, float *image)
{
    const struct walling *walling = state;
    struct viewpoint from = upright_at(walling->head);
    view_cells(generation, &walling->box, from, BOX_OPEN, image);
    view_cells(generation, &walling->box, from, BOX_WALL, image + 1);
    view_cells(generation, &walling->last_solvable.box, from, BOX_OPEN, image + 2);
}

const struct construction puzzle_up_construction = {
    .name = "puzzle-up",
    .parameters = (const pzs_parameter[]){CAT_SIZE_PARAMETER, CAT_WALLS_PARAMETER, {0}},
    .open = open_walling,
    .start = start,
    .list_steps = list_steps,
    .take_step = take_step,
    .draw = draw,
};

const struct environment puzzle_up_environment = {
    .construction = &puzzle_up_construction,
    .view_side = box_view_side,
    .view = view,
    .discount = 1,
    .default_episodes = 8000,
};
