/* Bytecode as text. */
#include "lang/game.h"

const char *movement_name(enum movement movement)
{
    static const char *const names[] = {"up", "down", "left", "right", "action"};
    return names[movement];
}

static void put_op(const pzs_game *game, const struct op *op, struct text *out)
{
#define AS_ROW(name, operand) {#name, OPERAND_##operand},
    static const struct {
        const char *name;
        enum operand operand;
    } opcodes[] = {OPCODES(AS_ROW)};
#undef AS_ROW
    text_printf(out, "      %-7s +%d  ", opcodes[op->code].name, op->cell);
    if (opcodes[op->code].operand == OPERAND_LAYER)
        text_printf(out, "layer %d\n", op->operand + 1);
    else if (is_movement_plane(game, op->operand))
        text_printf(out, "layer %d %s\n", plane_layer(game, op->operand) + 1,
                    movement_name(plane_movement(game, op->operand)));
    else
        text_printf(out, "%s\n", game->objects.at[op->operand].name);
}

static void put_rule(const pzs_game *game, const struct code *code, const struct rule *rule,
                     struct text *out)
{
    static const char *const commands[] = {"cancel",     "restart", "win",    "again", "message",
                                           "checkpoint", "undo",    "nosave", "quit",  "link",
                                           "goto",       "gosub",   "effects"};
    text_printf(out, "  rule of line %d%s%s%s%s%s\n", rule->line, rule->is_directed ? ", " : "",
                rule->is_directed ? movement_name(rule->direction) : "",
                rule->is_rigid ? ", rigid" : "", rule->is_once ? ", once" : "",
                rule->is_parallel ? ", parallel" : "");
    FOR_EACH_PART (part, code, rule) {
        FOR_EACH_SEGMENT (segment, code, part) {
            bool is_first = segment == &code->segments.at[part->first_segment];
            text_printf(out, "    %s, length %d\n",
                        !is_first            ? "after a gap"
                        : part->is_condition ? "condition"
                                             : "part",
                        segment->length);
            for (int i = segment->tests; i < segment->end; i++)
                put_op(game, &code->ops.at[i], out);
        }
    }
    for (int i = 0; i < rule->command_count; i++) {
        if (rule->commands[i] < SFX_COUNT)
            text_printf(out, "    command sfx%d\n", rule->commands[i]);
        else if (rule->commands[i] == COMMAND_GOSUB)
            text_printf(out, "    command gosub to group %d\n", rule->gosub);
        else
            text_printf(out, "    command %s\n", commands[rule->commands[i] - SFX_COUNT]);
    }
}

void disassemble(const pzs_game *game, const struct code *code, struct text *out)
{
    for (int layer = 0; layer < game->layers.count; layer++) {
        text_printf(out, "layer %d:", layer + 1);
        FOR_EACH (object, game->layers.at[layer])
            text_printf(out, " %s", game->objects.at[*object].name);
        text_put(out, "\n");
    }
    for (int i = 0; i < code->groups.count; i++) {
        const struct group *group = &code->groups.at[i];
        text_printf(out, "group %d%s%s\n", i + 1, i >= code->first_late_group ? ", late" : "",
                    group->is_random ? ", random" : "");
        FOR_EACH_RULE (rule, code, group)
            put_rule(game, code, rule, out);
        if (group->loop_start >= 0)
            text_printf(out, "loop to group %d\n", group->loop_start + 1);
    }
}
