/* Finds the clicks that a search must try in a level.
 *
 * A click leaves a mark in its cell: an object, or the signals for `lclick`. If no rule can see a
 * mark in some cell, a click there is just a turn without a key, and all such cells lead to the
 * same board. So the table has every cell in which a mark can be seen, and one of the others.
 *
 * A signal ends with its turn. An object must be erased wherever it is, by a rule that does nothing
 * else, and must not move, block or count towards a win. Otherwise every cell is tried. */
#include "engine/inputs.h"

struct click_finder {
    struct program *program;
    word *marks; /* A set of planes. */
    word *seen, *starts;
    bool counts_clearing; /* A change that repeats a group or a loop can have an effect. */
};

static bool only_erases(const struct program *program, const struct group *group,
                        const struct rule *rule, int object)
{
    const struct code *code = &program->code;
    const struct segment *segment = &code->segments.at[rule_first_segment(code, rule)];
    if (rule_segment_count(code, rule) != 1 || segment->length != 1 || rule->command_bits ||
        group->is_random || group->rigid_number || segment->writes != segment->tests + 1 ||
        code->ops.at[segment->tests].code != OP_REQUIRE ||
        code->ops.at[segment->tests].operand != object ||
        !bits_equal(segment->anchors, program->everywhere, program->words))
        return false;
    bool erases = false;
    FOR_EACH_WRITE (op, code, segment) {
        if (op->code != OP_CLEAR ||
            plane_layer(program->game, op->operand) != plane_layer(program->game, object))
            return false;
        erases |= op->operand == object;
    }
    return erases;
}

static bool is_fleeting(const struct program *program, int object)
{
    const pzs_game *game = program->game;
    bool is_erased = false, counts = bit_test(program->movable, object) || game->has_subroutines;
    FOR_EACH (win, game->wins)
        counts |=
            int_vec_has(&win->subject.objects, object) || int_vec_has(&win->place.objects, object);
    FOR_EACH (group, program->code.groups)
        FOR_EACH_RULE (rule, &program->code, group)
            is_erased |= only_erases(program, group, rule, object);
    return is_erased && !counts;
}

/* Where the segment can start: it needs no object on a layer that something constant fills. */
static void find_starts(struct click_finder *finder, const struct segment *segment, int step)
{
    const struct program *program = finder->program;
    const pzs_game *game = program->game;
    bits_copy(finder->starts, segment->anchors, program->words);
    FOR_EACH_TEST (op, &program->code, segment) {
        if (op->code == OP_FORBID || op->code == OP_EITHER || !is_varying(program, op->operand) ||
            is_movement_plane(game, op->operand))
            continue;
        bool has_constant = false;
        for (const struct op *other = op; op->code == OP_OR &&
                                          other > program->code.ops.at + segment->tests &&
                                          (--other)->code == OP_EITHER;)
            has_constant |= !is_varying(program, other->operand);
        FOR_EACH (rival, game->layers.at[plane_layer(game, op->operand)])
            for (int i = 0;
                 !has_constant && program->kinds[*rival] == PLANE_CONSTANT && i < program->words;
                 i++)
                finder->starts[i] &=
                    ~bits_from(start_plane(program, *rival), i * 64 + op->cell * step);
    }
}

static void add_seen(struct click_finder *finder, const struct rule *rule)
{
    const struct program *program = finder->program;
    int step = program->step[rule->direction];
    FOR_EACH_RULE_SEGMENT (segment, &program->code, rule) {
        find_starts(finder, segment, step);
        FOR_EACH_IN (op, program->code.ops.at, segment->tests, segment->end - segment->tests) {
            bool is_plane = op->code <= OP_SET || op->code == OP_CHOICE || op->code == OP_SPAWN;
            if (!is_plane || !bit_test(finder->marks, op->operand) ||
                (op->code == OP_CLEAR && !finder->counts_clearing &&
                 is_movement_plane(program->game, op->operand)))
                continue;
            for (int i = 0; i < program->words; i++)
                finder->seen[i] |= bits_from(finder->starts, i * 64 - op->cell * step);
        }
    }
}

static void find_seen(struct click_finder *finder, int button)
{
    const struct program *program = finder->program;
    const pzs_game *game = program->game;
    int object = game->pointer.objects[POINTER_PRESS + button];
    bits_copy(finder->seen, program->everywhere, program->words);
    if (!program->is_well_formed || game->pointer.layers[POINTER_RELEASE + button] ||
        (object >= 0 && !is_fleeting(program, object)))
        return;
    bits_zero(finder->seen, program->words);
    bits_zero(finder->marks, program->set_words);
    if (object >= 0)
        bit_set(finder->marks, object);
    for (int layer = 0; object < 0 && layer < game->pointer.first_click_layer; layer++)
        bit_set(finder->marks, signal_plane(game, click_layer(game, layer, button)));
    FOR_EACH (group, program->code.groups)
        FOR_EACH_RULE (rule, &program->code, group)
            if (rule->line && (object < 0 || !only_erases(program, group, rule, object)))
                add_seen(finder, rule);
    int unseen = 0;
    while (unseen < program->cells && bit_test(finder->seen, unseen))
        unseen++;
    if (unseen < program->cells)
        bit_set(finder->seen, unseen);
}

static bool is_used(const struct pointer *pointer, int button)
{
    if (pointer->objects[POINTER_PRESS + button] >= 0 || pointer->layers[POINTER_RELEASE + button])
        return true;
    return pointer->layers[POINTER_PRESS + button] &&
           (pointer->is_tested[button] || (!button && !pointer->is_tested[1]));
}

bool find_clicks(struct program *program)
{
    const pzs_game *game = program->game;
    if (!game_has_mouse(game))
        return true;
    struct arena scratch = {0};
    struct click_finder finder = {program, ARENA_NEW(&scratch, word, program->set_words),
                                  new_planes(&scratch, 1, program->words),
                                  new_planes(&scratch, 1, program->words),
                                  program->has_chance || game->has_once || game->has_subroutines};
    for (int button = 0; button < BUTTON_COUNT && !scratch.failed; button++) {
        if (!is_used(&game->pointer, button))
            continue;
        find_seen(&finder, button);
        FOR_EACH_BIT (cell, finder.seen, program->words) {
            program->lacks_clicks |= INPUT_COUNT + program->clicks.count == MAX_INPUTS;
            if (!program->lacks_clicks)
                VEC_PUSH(&program->arena, program->clicks, (struct click){button, cell.index});
        }
    }
    bool is_done = !scratch.failed && !program->arena.failed;
    arena_release(&scratch);
    return is_done;
}
