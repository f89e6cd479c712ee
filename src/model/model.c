#include "model/model.h"

/* An opening turn that takes more polls than this, some tenths of a second, is not waited for. */
enum { MAX_OPENING_POLLS = 2000 };

static bool has_opened_too_long(void *polls)
{
    return ++*(int *)polls > MAX_OPENING_POLLS;
}

bool model_init(struct model *model, const pzs_board *board)
{
    *model = (struct model){.exact = program_new(board->game, board, PROGRAM_EXACT),
                            .sliced = program_new(board->game, board, PROGRAM_SLICED)};
    if (!model->exact || !model->sliced ||
        !prove_facts(&model->proved, &model->arena, model->sliced))
        return false;
    struct machine machine;
    bool is_done = machine_init(&machine, model->exact, "0");
    if (is_done) {
        int polls = 0;
        machine.fuel = (struct fuel){.should_stop = has_opened_too_long, .context = &polls};
        bool has_started = machine_start(&machine) == PZS_OK;
        machine.fuel.should_stop = NULL;
        is_done = observe_facts(&model->observed, &model->arena, &model->proved, &machine,
                                has_started ? USUAL_SAMPLE_MOVES : 0);
    }
    machine_release(&machine);
    return is_done;
}

void model_release(struct model *model)
{
    program_free(model->exact);
    program_free(model->sliced);
    arena_release(&model->arena);
    *model = (struct model){0};
}

enum object_role likely_role(const struct proved_facts *proved,
                             const struct observed_facts *observed, int object)
{
    const struct program *program = proved->program;
    if (proved->roles[object] != OBJECT_PIECE)
        return proved->roles[object];
    if (bit_test(observed->avatar, object))
        return OBJECT_PLAYER;
    if (bit_test(observed->derived, object))
        return OBJECT_DERIVED;
    /* Rules that could overwrite a wall make it a piece for the proofs. A wall is told from a piece
     * that the sample never reached by its number: it fills a fifth of the level or more. */
    bool is_wall = !bit_test(observed->changing, object) && !bit_test(program->movable, object) &&
                   !is_named_by_win(program->game, object) &&
                   5 * bits_count(start_plane(program, object), program->words) >= program->cells;
    return !is_wall                              ? OBJECT_PIECE
           : is_in_a_movers_way(program, object) ? OBJECT_OBSTACLE
                                                 : OBJECT_TERRAIN;
}
