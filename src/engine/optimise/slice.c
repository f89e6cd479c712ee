/* Slicing: finds the planes that can affect winning, so that a search can ignore the rest.
 *
 * A plane is relevant if the player or a win condition uses it, or if it is tested by a rule that
 * matters: one that writes a relevant plane, or gives a command that bears on winning. If a
 * relevant object can move, all that can block it is relevant too. So the relevant planes change in
 * the same way whatever the others hold.
 *
 * An ignored change can still be felt in three ways, because it is a change. It can make `again`
 * fire, and send a loop round once more; the lane machine watches for both, and marks its batch as
 * inexact. It can also be an animation that never ends, which the replay of a solution finds. The
 * search then starts over with nothing sliced. */
#include "engine/optimise/specialise.h"

#include <string.h>

static bool add_layer(struct specialiser *specialiser, int layer)
{
    bool grew =
        bits_grow(specialiser->relevant, layer_set(specialiser, specialiser->layer_objects, layer),
                  specialiser->words);
    for (int way = 0; way < DIRECTION_COUNT; way++) {
        int plane = movement_plane(specialiser->game, layer, way);
        grew |= !bit_test(specialiser->relevant, plane);
        bit_set(specialiser->relevant, plane);
    }
    return grew;
}

static bool touches_relevant(const struct specialiser *specialiser, const struct op *op)
{
    if (op->code == OP_SET || op->code == OP_CLEAR)
        return bit_test(specialiser->relevant, op->operand);
    if (op->code == OP_BRACE)
        return true;
    int layer = op->code == OP_WANDER ? op->operand : plane_layer(specialiser->game, op->operand);
    return bits_meet(specialiser->relevant,
                     layer_set(specialiser, specialiser->layer_movements, layer),
                     specialiser->words) ||
           bits_meet(specialiser->relevant,
                     layer_set(specialiser, specialiser->layer_objects, layer), specialiser->words);
}

bool rule_matters(const struct specialiser *specialiser, const struct rule *rule)
{
    const struct code *code = &specialiser->code;
    FOR_EACH_RULE_SEGMENT (segment, code, rule)
        FOR_EACH_WRITE (op, code, segment)
            if (touches_relevant(specialiser, op))
                return true;
    return rule->command_bits & specialiser->relevant_commands;
}

static void add_rule(struct specialiser *specialiser, const struct rule *rule, bool with_writes)
{
    const struct code *code = &specialiser->code;
    FOR_EACH_RULE_SEGMENT (segment, code, rule) {
        FOR_EACH_TEST (op, code, segment)
            bit_set(specialiser->relevant, op->operand);
        FOR_EACH_WRITE (op, code, segment) {
            if (op->code == OP_BRACE || (op->code == OP_WANDER && with_writes))
                add_layer(specialiser, op->operand);
            else if (op->code != OP_WANDER && with_writes)
                bit_set(specialiser->relevant, op->operand);
        }
    }
}

static void add_selector(struct specialiser *specialiser, const struct selector *selector)
{
    FOR_EACH (object, selector->objects)
        bit_set(specialiser->relevant, *object);
}

static bool add_causes(struct specialiser *specialiser, bool *is_added)
{
    const struct code *code = &specialiser->code;
    bool grew = false;
    for (int g = code->groups.count - 1; g >= 0; g--) {
        const struct group *group = &code->groups.at[g];
        FOR_EACH_RULE (rule, code, group) {
            /* Any change within a loop counts towards the limit that ends all rules. */
            if (!is_added[rule - code->rules.at] &&
                (group->is_in_loop || rule_matters(specialiser, rule))) {
                add_rule(specialiser, rule, group->is_in_loop);
                grew = is_added[rule - code->rules.at] = true;
            }
        }
    }
    FOR_EACH_BIT (object, specialiser->program->movable, specialiser->words)
        if (bit_test(specialiser->relevant, object.index))
            grew |= add_layer(specialiser, plane_layer(specialiser->game, object.index));
    return grew;
}

/* Whether the level has something that makes every plane count: chance that matters, since every
 * draw shifts the later ones, or a checkpoint that a rule can go back to. */
static bool needs_everything(const struct specialiser *specialiser)
{
    const struct code *code = &specialiser->code;
    const pzs_game *game = specialiser->game;
    uint32_t commands = 0;
    /* With `once` or `gosub`, how often a rule runs depends on every change. A table of clicks
     * must be the same for the search and for the replay. */
    if (game->has_once || game->has_subroutines || game_has_mouse(game))
        return true;
    FOR_EACH (group, code->groups) {
        FOR_EACH_RULE (rule, code, group) {
            commands |= rule->command_bits;
            if ((group->is_random || rule->draws) && rule_matters(specialiser, rule))
                return true;
        }
    }
    return commands & COMMAND_BIT(RESTART) && commands & COMMAND_BIT(CHECKPOINT);
}

static void add_all_causes(struct specialiser *specialiser, bool *is_added)
{
    bits_zero(specialiser->relevant, specialiser->words);
    memset(is_added, 0, (size_t)specialiser->code.rules.count * sizeof *is_added);
    add_selector(specialiser, &specialiser->game->player);
    FOR_EACH (condition, specialiser->game->wins) {
        add_selector(specialiser, &condition->subject);
        add_selector(specialiser, &condition->place);
    }
    while (add_causes(specialiser, is_added))
        continue;
}

/* False if nothing may be ignored. */
static bool slice(struct specialiser *specialiser)
{
    bool *is_added = ARENA_NEW(specialiser->arena, bool, specialiser->code.rules.count);
    struct looks looks = {.specialiser = specialiser, .real = specialiser->code};
    if (!is_added || (specialiser->merges_looks && !looks_init(&looks, specialiser)))
        return false;
    specialiser->relevant_commands = DECISIVE_COMMANDS;
    FOR_EACH (rule, specialiser->code.rules)
        if (rule->command_bits & COMMAND_BIT(WIN)) /* Any message in that turn drops it. */
            specialiser->relevant_commands |= COMMAND_BIT(MESSAGE);
    do {
        merge_looks(&looks);
        if (specialiser->arena->failed)
            return false;
        add_all_causes(specialiser, is_added);
    } while (split_looks(&looks, is_added));
    if (needs_everything(specialiser)) {
        specialiser->code = looks.real;
        return false;
    }
    adopt_looks(&looks);
    return true;
}

void find_relevant(struct specialiser *specialiser)
{
    struct program *program = specialiser->program;
    if (program->mode == PROGRAM_SLICED && program->is_well_formed && slice(specialiser))
        return;
    program->mode = program->mode == PROGRAM_SLICED ? PROGRAM_EXACT : program->mode;
    specialiser->relevant_commands = ~0U;
    for (int plane = 0; plane < program->planes; plane++)
        bit_set(specialiser->relevant, plane);
}
