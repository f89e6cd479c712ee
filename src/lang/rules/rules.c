/* The RULES section as a whole: groups, late rules and loops. */
#include "lang/rules/rule.h"

struct group_extent {
    int first, last; /* Positions of its first and last rules. */
};

struct rule_section {
    struct compiler *compiler;
    VEC(struct source_rule) rules;
    token_vec loop_marks;
    VEC(struct group_extent) extents; /* By group. */
    struct expansion expansion;
};

static void check_win_message(struct compiler *compiler, const struct source_rule *rule)
{
    uint32_t commands = rule->common.command_bits;
    if (commands & COMMAND_BIT(WIN) && commands & COMMAND_BIT(MESSAGE))
        report_warning(&compiler->report, rule->at,
                       "this 'win' never takes effect, because a turn that shows a message drops "
                       "it; put the message after the level instead");
}

static void read_section(struct rule_section *section)
{
    struct compiler *compiler = section->compiler;
    const rule_nodes *nodes =
        compiler->in_transformer ? &compiler->tree.transform : &compiler->tree.rules;
    FOR_EACH (node, *nodes) {
        if (node->items.count == 1 &&
            (compiler->in_transformer || !line_has_comment(&compiler->source, node->at.start)) &&
            name_between(node->items.at[0].token.name, KW_STARTLOOP, KW_ENDLOOP)) {
            VEC_PUSH(compiler->arena, section->loop_marks, node->items.at[0].token);
            continue;
        }
        struct source_rule rule = {.group = section->rules.count, .most = -1};
        const struct source_rule *previous =
            section->rules.count ? &VEC_LAST(section->rules) : NULL;
        if (take_extensions(compiler, node, previous, &rule) &&
            read_rule(compiler, node, previous, &rule) && !compiler->report.fatal &&
            !compiler->arena->failed) {
            check_negations(compiler, &rule);
            check_win_message(compiler, &rule);
            VEC_PUSH(compiler->arena, section->rules, rule);
            VEC_PUSH(&compiler->game->arena, compiler->game->written_rules,
                     (struct written_rule){
                         rule.common.line,
                         source_copy(&compiler->source, &compiler->game->arena, rule.at)});
        }
    }
}

static void join_group(struct rule_section *section, const struct source_rule *rule, int first_rule,
                       bool opens_group)
{
    struct compiler *compiler = section->compiler;
    struct code *code = &compiler->game->code;
    if (opens_group) {
        VEC_PUSH(&compiler->game->arena, code->groups,
                 (struct group){
                     .first_rule = first_rule, .loop_start = -1, .is_random = rule->is_random});
        VEC_PUSH(compiler->arena, section->extents, (struct group_extent){rule->at.start, 0});
    }
    if (compiler->arena->failed || compiler->game->arena.failed)
        return;
    struct group *group = &VEC_LAST(code->groups);
    group->rule_count = code->rules.count - group->first_rule;
    const struct source_rule *opener = &section->rules.at[rule->group];
    if (opener->most >= 0 || rule->has_option) {
        group->kind = opener->most >= 0 ? GROUP_CHOOSE : GROUP_OPTION;
        group->is_random = true;
        group->least = opener->least;
        group->most = opener->most;
    }
    VEC_LAST(section->extents).last = rule->at.start;
    if (rule->common.is_rigid && !rule->is_late && !group->rigid_number) {
        group->rigid_number = ++compiler->game->rigid_group_count;
        if (compiler->game->rigid_group_count == MAX_RIGID_GROUPS + 1)
            report_error(&compiler->report, rule->at, "a game can have at most %d rigid groups",
                         MAX_RIGID_GROUPS);
    }
}

static void emit_phase(struct rule_section *section, bool is_late)
{
    struct compiler *compiler = section->compiler;
    struct expansion *expansion = &section->expansion;
    int open_group = -1;
    FOR_EACH (rule, section->rules) {
        if (rule->is_late != is_late || !rule->pattern.cells.count || compiler->report.fatal)
            continue;
        int first_rule = compiler->game->code.rules.count;
        expand_rule(compiler, rule, expansion);
        compiler->arena->failed |= expansion->arena.failed;
        if (!compiler->arena->failed && !compiler->report.fatal)
            emit_rules(compiler, rule, expansion);
        if (compiler->game->code.rules.count > first_rule) {
            join_group(section, rule, first_rule, rule->group != open_group);
            open_group = rule->group;
        }
        arena_release(&expansion->arena);
        expansion->variants.count = expansion->variants.room = 0;
        expansion->variants.at = NULL;
    }
}

/* Marks are paired by their order alone, whichever words they are. */
static void close_loops(struct rule_section *section, int first_group, int end_group)
{
    struct group *groups = section->compiler->game->code.groups.at;
    int group = first_group;
    for (int i = 0; i + 1 < section->loop_marks.count; i += 2) {
        struct span start = section->loop_marks.at[i].at, end = section->loop_marks.at[i + 1].at;
        int first = -1;
        for (; group < end_group && section->extents.at[group].first < end.start; group++) {
            struct group_extent extent = section->extents.at[group];
            bool is_inside = extent.first > start.start;
            if (extent.last > (is_inside ? end : start).start)
                report_error(&section->compiler->report, start,
                             "this loop splits a group of rules");
            groups[group].is_in_loop = is_inside;
            first = first < 0 && is_inside ? group : first;
        }
        if (first >= 0)
            groups[group - 1].loop_start = first;
    }
}

static void check_loop_marks(struct rule_section *section)
{
    struct report *report = &section->compiler->report;
    for (int i = 0; i < section->loop_marks.count; i++) {
        struct token mark = section->loop_marks.at[i];
        if (i % 2 == 0 && mark.name == KW_ENDLOOP && i + 1 == section->loop_marks.count)
            report_echo(report, mark.at, "open loop");
        if (i % 2 == 0 && mark.name == KW_ENDLOOP)
            report_error(report, mark.at, "this 'endloop' has no 'startloop'");
        else if (i % 2 == 1 && mark.name == KW_STARTLOOP)
            report_error(report, mark.at, "loops cannot be nested");
        else if (i % 2 == 0 && i + 1 == section->loop_marks.count)
            report_error(report, mark.at, "this loop has no 'endloop'");
    }
}

void check_rules(struct compiler *compiler)
{
    struct rule_section section = {.compiler = compiler};
    struct code *code = &compiler->game->code;
    read_section(&section);
    check_loop_marks(&section);
    emit_phase(&section, false);
    code->first_late_group = code->groups.count;
    emit_phase(&section, true);
    arena_release(&section.expansion.arena);
    if (compiler->arena->failed || compiler->game->arena.failed)
        return;
    close_loops(&section, 0, code->first_late_group);
    close_loops(&section, code->first_late_group, code->groups.count);
}

void check_transformer(struct compiler *compiler)
{
    pzs_game *game = compiler->game;
    const pzs_game own = *game;
    int errors = compiler->report.errors;
    game->code = (struct code){0};
    compiler->in_transformer = true;
    check_rules(compiler);
    game->transformer = game->code;
    game->code = own.code;
    game->written_rules = own.written_rules;
    game->rigid_group_count = own.rigid_group_count;
    game->has_transformer = compiler->tree.transform.count && compiler->report.errors == errors;
}
