#include "engine/transformer.h"

/* A match that could write to a frozen cell is no match, and nothing moves into one. */
static bool freeze(struct program *program, const word *frozen)
{
    struct code *code = &program->code;
    word *margined = new_planes(&program->arena, 1, program->words);
    if (!margined)
        return false;
    bits_copy(margined, frozen, program->words);
    FOR_EACH (rule, code->rules) {
        FOR_EACH_RULE_SEGMENT (segment, code, rule) {
            word *anchors =
                arena_copy(&program->arena, segment->anchors, (size_t)program->words, sizeof(word));
            if (!anchors)
                return false;
            FOR_EACH_WRITE (op, code, segment)
                for (int i = 0; i < program->words; i++)
                    anchors[i] &=
                        ~bits_from(margined, i * 64 + op->cell * program->step[rule->direction]);
            segment->anchors = anchors;
        }
    }
    FOR_EACH (mover, program->movers)
        bits_or(mover->fixed, frozen, program->words);
    return true;
}

/* A level cannot have a cell with no background, so one that lost it gets its old one back. */
static void take_board(pzs_board *board, const struct machine *machine)
{
    const pzs_game *game = board->game;
    word *covered = machine->scratch;
    bits_zero(covered, machine->words);
    for (int object = 0; object < game->objects.count; object++)
        if (game->objects.at[object].layer == game->background_layer)
            bits_or(covered, machine_plane(machine, object), machine->words);
    for (int object = 0; object < game->first_helper; object++) {
        word *plane = board_plane(board, object);
        if (game->objects.at[object].layer == game->background_layer)
            bits_remove(plane, covered, machine->words);
        else
            bits_zero(plane, machine->words);
        bits_or(plane, machine_plane(machine, object), machine->words);
    }
}

pzs_status run_transformer(pzs_board *board, const word *frozen, struct dice dice,
                           bool *is_cancelled)
{
    pzs_game game = *board->game;
    game.code = game.transformer;
    struct program *program = program_new(&game, board, PROGRAM_EXACT);
    struct machine machine = {0};
    pzs_status status = PZS_NO_MEMORY;
    if (program && (!bits_any(frozen, program->words) || freeze(program, frozen)) &&
        machine_init(&machine, program, "0")) {
        machine.dice = dice;
        run_groups(&machine, 0, program->code.first_late_group);
        resolve_movements(&machine);
        run_groups(&machine, program->code.first_late_group, program->code.groups.count);
        *is_cancelled = machine.commands.bits & COMMAND_BIT(CANCEL);
        take_board(board, &machine);
        status = machine.arena.failed ? PZS_NO_MEMORY : machine.fuel.status;
    }
    machine_release(&machine);
    program_free(program);
    return status;
}
