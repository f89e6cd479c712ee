/* The specialiser has found every object that the level has or that some rule could make. A win
 * condition that needs any other object can never hold, and neither can one that needs an object
 * gone which no rule removes. Both rely on no rule being able to command a win. */
#include "search/pruning/static_proof.h"

void put_object_names(const struct program *program, const struct selector *selector,
                      struct text *out)
{
    enum { MOST_NAMES = 3 };
    for (int i = 0; i < MIN(selector->objects.count, MOST_NAMES); i++)
        text_printf(out, "%s%s",
                    !i                    ? ""
                    : selector->needs_all ? " and "
                                          : " or ",
                    program->game->objects.at[selector->objects.at[i]].written_name);
    if (selector->objects.count > MOST_NAMES)
        text_put(out, selector->needs_all ? " and the rest" : " or the like");
}

static bool is_absent(const struct program *program, const struct selector *selector)
{
    int absent = 0;
    FOR_EACH (object, selector->objects)
        absent += program->kinds[*object] == PLANE_ABSENT;
    return selector->needs_all ? absent > 0 : absent == selector->objects.count;
}

static bool can_remove(const struct program *program, int object)
{
    FOR_EACH (op, program->code.ops)
        if ((op->code == OP_CLEAR && op->operand == object) || op->code == OP_SPAWN)
            return true;
    return false;
}

static bool is_there_for_good(const struct program *program, const struct selector *selector)
{
    if (!selector->needs_all && program->is_well_formed)
        FOR_EACH (object, selector->objects)
            if (bits_any(start_plane(program, *object), program->words) &&
                !can_remove(program, *object))
                return true;
    return false;
}

static bool never_holds(const struct program *program, const struct win_condition *condition,
                        struct text *reason)
{
    const struct selector *missing = NULL;
    if (condition->quantifier == WIN_SOME && is_absent(program, &condition->subject))
        missing = &condition->subject;
    else if (condition->has_place && condition->quantifier != WIN_NO &&
             is_absent(program, &condition->place) &&
             (condition->quantifier == WIN_SOME || is_there_for_good(program, &condition->subject)))
        missing = &condition->place;
    if (!missing && (condition->quantifier != WIN_NO || condition->has_place ||
                     !is_there_for_good(program, &condition->subject)))
        return false;
    text_printf(reason, "no rule can ever %s ", missing ? "create" : "remove every");
    put_object_names(program, missing ? missing : &condition->subject, reason);
    return true;
}

static bool refutes_level(const struct program *program, struct text *reason)
{
    if (program->command_bits & COMMAND_BIT(WIN) || program->mode == PROGRAM_PLAIN)
        return false;
    FOR_EACH (condition, program->game->wins)
        if (never_holds(program, condition, reason))
            return true;
    if (!program->game->wins.count)
        text_put(reason, "the game has no win condition, and no rule can ever command a win here");
    return !program->game->wins.count;
}

const struct pruning static_proof_pruning = {.is_sound = true, .refutes_level = refutes_level};
