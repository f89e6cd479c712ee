/* The RULES section as a whole: groups, late rules and loops. */
#include "lang/rules/rule.h"

struct group_extent {
    int first, last; /* Positions of its first and last rules. */
};

/* The rules from `first` to `end` have this `gosub`. */
struct call {
    struct token label;
    int first, end;
    bool is_late;
};

struct rule_section {
    struct compiler *compiler;
    VEC(struct source_rule) rules;
    token_vec loop_marks, labels; /* A label is the name of a fork's subroutine. */
    VEC(struct call) calls;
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

static bool read_label(struct rule_section *section, const struct rule_node *node)
{
    struct compiler *compiler = section->compiler;
    if (!compiler->game->is_fork || compiler->in_transformer || node->items.count != 2 ||
        node->items.at[0].token.name != KW_SUBROUTINE)
        return false;
    struct token label = node->items.at[1].token;
    if (section->labels.count == MAX_SUBROUTINES)
        report_fatal(&compiler->report, node->at,
                     "the game has more than the limit of %d subroutines", MAX_SUBROUTINES);
    FOR_EACH_IN (old, section->labels.at, 0, compiler->report.fatal ? 0 : section->labels.count) {
        if (old->name == label.name) {
            report_error(&compiler->report, label.at, "there is already a subroutine of this name");
            return true;
        }
    }
    VEC_PUSH(compiler->arena, section->labels, label);
    compiler->game->has_subroutines = true;
    return true;
}

static void read_section(struct rule_section *section)
{
    struct compiler *compiler = section->compiler;
    const rule_nodes *nodes =
        compiler->in_transformer ? &compiler->tree.transform : &compiler->tree.rules;
    FOR_EACH (node, *nodes) {
        if (read_label(section, node))
            continue;
        if (node->items.count == 1 &&
            (compiler->in_transformer || compiler->game->is_fork ||
             !line_has_comment(&compiler->source, node->at.start)) &&
            name_between(node->items.at[0].token.name, KW_STARTLOOP, KW_ENDLOOP)) {
            VEC_PUSH(compiler->arena, section->loop_marks, node->items.at[0].token);
            continue;
        }
        struct source_rule rule = {.group = section->rules.count, .most = -1};
        const struct source_rule *previous =
            section->rules.count ? &VEC_LAST(section->rules) : NULL;
        if (compiler->game->is_fork)
            take_fork_words(compiler, node, &rule);
        if (take_extensions(compiler, node, previous, &rule) &&
            read_rule(compiler, node, previous, &rule) && !compiler->report.fatal &&
            !compiler->arena->failed) {
            if (!compiler->game->is_fork)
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
        if (rule->common.command_bits & COMMAND_BIT(GOSUB))
            VEC_PUSH(
                compiler->arena, section->calls,
                (struct call){rule->gosub, first_rule, compiler->game->code.rules.count, is_late});
        arena_release(&expansion->arena);
        *expansion = (struct expansion){.rules_so_far = expansion->rules_so_far,
                                        .terms_so_far = expansion->terms_so_far};
    }
}

/* Marks are paired by their order alone, whichever words they are. */
static void close_loops(struct rule_section *section, int first_group, int end_group, bool is_late)
{
    const pzs_game *game = section->compiler->game;
    struct group *groups = game->code.groups.at;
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
        else if (is_late && game->is_fork && group > first_group && group < end_group)
            /* Next ends a loop without late rules at the group before it, with a jump forwards.
             * That undoes any loop which ends there, and puts off a `gosub`. */
            groups[group - 1].loop_start = game->has_subroutines ? group : -1;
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

/* The first group of the phase after a position, or the phase's end. */
static int group_after(const struct rule_section *section, int position, int first, int end)
{
    while (first < end && section->extents.at[first].first < position)
        first++;
    return first;
}

/* The early and the late rules of a subroutine are apart, and a `gosub` calls those of its own
 * kind. As in Next, where a subroutine has none it runs on into the next that has some. */
static void link_routines(struct rule_section *section, int first, int end, bool is_late)
{
    struct compiler *compiler = section->compiler;
    struct code *code = &compiler->game->code;
    const token_vec *labels = &section->labels;
    int own = first + (!is_late && game_has_mouse(compiler->game)); /* The pointer's comes first. */
    for (int g = first, label = 0, stop = first; g < end; g++) {
        int start = section->extents.at[MIN(MAX(g, own), end - 1)].first;
        while (label < labels->count && labels->at[label].at.start < start)
            label++;
        if (g >= stop)
            stop = label < labels->count ? group_after(section, labels->at[label].at.start, g, end)
                                         : end;
        code->groups.at[g].routine_end = stop;
    }
    FOR_EACH (call, section->calls) {
        const struct token *label = NULL;
        FOR_EACH (other, *labels)
            label = other->name == call->label.name ? other : label;
        if (!label)
            report_error(&compiler->report, call->label.at, "there is no subroutine of this name");
        int target = label ? group_after(section, label->at.start, first, end) : end;
        for (int i = call->first; call->is_late == is_late && i < call->end; i++)
            code->rules.at[i].gosub = target < end ? target + 1 : 0;
    }
}

static void emit_pointer_group(struct rule_section *section)
{
    pzs_game *game = section->compiler->game;
    emit_pointer_rules(game);
    VEC_PUSH(&game->arena, game->code.groups,
             (struct group){.rule_count = game->code.rules.count, .loop_start = -1});
    VEC_PUSH(section->compiler->arena, section->extents, (struct group_extent){-1, -1});
}

void check_rules(struct compiler *compiler)
{
    struct rule_section section = {.compiler = compiler};
    struct code *code = &compiler->game->code;
    read_section(&section);
    check_loop_marks(&section);
    if (game_has_mouse(compiler->game) && !compiler->in_transformer)
        emit_pointer_group(&section);
    emit_phase(&section, false);
    code->first_late_group = code->groups.count;
    emit_phase(&section, true);
    arena_release(&section.expansion.arena);
    if (compiler->arena->failed || compiler->game->arena.failed)
        return;
    const int bounds[] = {0, code->first_late_group, code->groups.count};
    for (int is_late = 0; is_late < 2; is_late++) {
        close_loops(&section, bounds[is_late], bounds[is_late + 1], is_late);
        if (section.labels.count || section.calls.count)
            link_routines(&section, bounds[is_late], bounds[is_late + 1], is_late);
    }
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
    game->has_once = own.has_once;
    game->has_exits = own.has_exits;
    game->has_transformer = compiler->tree.transform.count && compiler->report.errors == errors;
}
