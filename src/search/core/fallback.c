#include "search/core/fallback.h"

#include <string.h>

pzs_status replay_from_start(const struct level_start *start, const struct text *moves,
                             size_t *made, bool *wins)
{
    struct machine *machine = start->machine;
    struct fuel fuel = machine->fuel;
    pzs_status status = PZS_OK;
    machine_set_state(machine, start->state);
    machine->fuel.should_stop = NULL;
    machine->cost = 0;
    for (*made = 0; *made < moves->length && status == PZS_OK && !machine->is_won;)
        status = machine_move(
            machine, (int)(strchr(INPUT_LETTERS, moves->bytes[(*made)++]) - INPUT_LETTERS));
    machine->fuel.should_stop = fuel.should_stop;
    *wins = status == PZS_OK && machine->is_won;
    return status == PZS_NO_MEMORY ? status : PZS_OK;
}

pzs_status search_with_fallback(struct limits *limits, pzs_solve_options *options,
                                const struct level_start *start, const struct program *sliced,
                                space_search *search, void *context)
{
    enum { SLICED, WHOLE, ON_PLANES };
    int first = options->kernel == PZS_KERNEL_SINGLE       ? ON_PLANES
                : sliced && sliced->mode == PROGRAM_SLICED ? SLICED
                                                           : WHOLE;
    for (int stage = first; stage <= ON_PLANES; stage++) {
        struct space space;
        bool is_sound = true;
        if (stage == ON_PLANES)
            options->kernel = PZS_KERNEL_SINGLE;
        limits->lower_bound = 1;
        machine_set_state(start->machine, start->state);
        pzs_status status =
            space_init(&space, limits, stage == SLICED ? sliced : start->machine->program,
                       start->machine, start->seed);
        space.status = status;
        status = search(context, &space, &is_sound);
        status = status == PZS_OK ? space.status : status;
        is_sound &= space_is_exact(&space);
        space_release(&space);
        if (status != PZS_OK && status != PZS_STOPPED && status != PZS_MOVE_TOO_LONG)
            return status;
        if (is_sound)
            return PZS_OK;
    }
    return PZS_INTERNAL_ERROR;
}
