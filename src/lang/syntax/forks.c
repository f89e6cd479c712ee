/* Finds the features of PuzzleScript's forks in a game that was read as the original dialect. They
 * decide whether it is read again as a fork's, and else stand in for the errors that they cause. */
#include "lang/compiler.h"
#include "lang/syntax/scan.h"

#include <string.h>

#define PLUS "the forks PuzzleScript Plus and PuzzleScript Next"
#define NEXT "the fork PuzzleScript Next"
#define PATTERN "the forks Pattern:Script and PuzzleScript Next"
#define EVERY "the forks PuzzleScript Plus, PuzzleScript Next and Pattern:Script"

enum { MOST_FINDINGS = 40, LONGEST_WORD = 40 };

/* Whether a game can be played as it was meant without the feature. */
enum need { COSMETIC, VITAL };

struct feature {
    const char *kind, *forks;
    enum need need;
    const char *words; /* With a blank before and after each. */
};

/* Each list ends with an empty row. */
static const struct feature options[] = {
    {"option", PLUS, VITAL,
     " case_sensitive local_radius mouse_drag mouse_left mouse_rdrag mouse_right mouse_rup mouse_up"
     " nokeyboard runtime_metadata_twiddling "},
    {"option", PLUS, COSMETIC,
     " continue_is_level_select custom_font font_size level_select level_select_lock"
     " level_select_solve_symbol level_select_unlocked_ahead level_select_unlocked_rollover"
     " message_text_align runtime_metadata_twiddling_debug settings sitelock_hostname_whitelist"
     " sitelock_origin_whitelist skip_title_screen smoothscreen smoothscreen_debug text_controls"
     " text_message_continue tween_easing tween_length tween_snap "},
    {"option", NEXT, VITAL, " mouse_clicks "},
    {"option", NEXT, COSMETIC,
     " allow_undo_level animate_interval debug_switch enable_pause export_options load_images"
     " puzzlescript status_line "},
    {"option", PATTERN, COSMETIC,
     " author_color auto_level_titles game_uri keyhint_color level_title_style"
     " show_level_title_in_menu title_color "},
    {"option", EVERY, VITAL, " sprite_size "},
    {0}};

static const struct feature sections[] = {{"section", PATTERN, VITAL, " tags mappings "}, {0}};

static const struct feature prefixes[] = {{"rule prefix", PLUS, VITAL, " global "},
                                          {"rule prefix", NEXT, VITAL, " once "},
                                          {"statement", NEXT, VITAL, " subroutine "},
                                          {0}};

static const struct feature commands[] = {
    {"command", PLUS, VITAL, " goto nosave quit undo "},
    {"command", PLUS, COSMETIC,
     " again_interval background_color flickscreen key_repeat_interval message_text_align"
     " norestart noundo smoothscreen text_color zoomscreen "},
    {"command", PLUS, VITAL, " realtime_interval "},
    {"command", NEXT, VITAL, " gosub link "},
    {"command", NEXT, COSMETIC, " color_palette log status "},
    {0}};

static const struct feature movements[] = {
    {"movement", NEXT, VITAL, " lclick mclick rclick reaction "}, {0}};

static const struct feature level_commands[] = {{"level command", PLUS, VITAL, " goto section "},
                                                {"level command", PATTERN, VITAL, " level title "},
                                                {"level command", NEXT, VITAL, " input link "},
                                                {0}};

static const struct feature sprite_commands[] = {
    {"sprite command", EVERY, COSMETIC, " copy "},
    {"sprite command", PATTERN, COSMETIC, " rot shift translate "},
    {"sprite command", NEXT, COSMETIC, " canvas flip scale text "},
    {0}};

static const struct feature tagged_name = {"tagged name", PATTERN, VITAL, ""},
                            line_comment = {"comment mark", NEXT, COSMETIC, ""},
                            separator = {"line separator", NEXT, VITAL, ""},
                            layer_group = {"layer group mark", PATTERN, COSMETIC, ""},
                            win_word = {"win condition word", PATTERN, VITAL, ""},
                            sound_volume = {"sound with a volume", PATTERN, COSMETIC, ""},
                            animation = {"animation", NEXT, COSMETIC, ""},
                            see_through = {"colour with transparency", NEXT, COSMETIC, ""};

struct finding {
    const struct feature *feature;
    struct span at;
};

struct survey {
    struct compiler *compiler;
    const unsigned char *shape;
    bool *is_declared; /* By name. */
    struct finding findings[MOST_FINDINGS];
    int count;
};

static bool is_word(const struct survey *survey, struct span at, const char *text)
{
    size_t length = strlen(text);
    return (size_t)(at.end - at.start) == length &&
           memcmp(survey->shape + at.start, text, length) == 0;
}

static const struct feature *look_up(const struct survey *survey, const struct feature *features,
                                     struct span at)
{
    char spaced[LONGEST_WORD + 3] = " ";
    size_t length = (size_t)(at.end - at.start);
    if (!length || length > LONGEST_WORD)
        return NULL;
    memcpy(spaced + 1, survey->shape + at.start, length);
    spaced[length + 1] = ' ';
    while (features->words && !strstr(features->words, spaced))
        features++;
    return features->words ? features : NULL;
}

/* A feature that has no list of words is told of once, and the others once for each word. */
static void note(struct survey *survey, const struct feature *feature, struct span at)
{
    if (!feature || survey->count == MOST_FINDINGS)
        return;
    FOR_EACH_IN (old, survey->findings, 0, survey->count)
        if (old->feature == feature &&
            (!*feature->words || (old->at.end - old->at.start == at.end - at.start &&
                                  memcmp(survey->shape + old->at.start, survey->shape + at.start,
                                         (size_t)(at.end - at.start)) == 0)))
            return;
    survey->findings[survey->count++] = (struct finding){feature, at};
}

static struct span first_word(const struct survey *survey, int start)
{
    return (struct span){start, start + scan_word(survey->shape + start)};
}

/* As `Crate:red`, or `copy:Wall`. */
static bool has_tag(const struct survey *survey, struct span at)
{
    return at.end > at.start && survey->shape[at.end] == ':' &&
           (scan_word(survey->shape + at.end + 1) || strchr("<>^", survey->shape[at.end + 1]));
}

static struct span up_to_blank(const struct survey *survey, int start)
{
    return (struct span){start, start + scan_up_to_blank(survey->shape + start)};
}

static void survey_objects(struct survey *survey, const struct tree *tree)
{
    FOR_EACH (object, tree->objects) {
        survey->is_declared[object->name.name] = true;
        if (has_tag(survey, object->name.at) && !look_up(survey, sprite_commands, object->name.at))
            note(survey, &tagged_name, up_to_blank(survey, object->name.at.start));
        FOR_EACH (alias, object->aliases) {
            struct span at = first_word(survey, alias->at.start);
            survey->is_declared[alias->name] = true;
            if (survey->shape[at.end] == ':')
                note(survey, look_up(survey, sprite_commands, at), at);
        }
    }
    FOR_EACH (definition, tree->legend)
        survey->is_declared[definition->name.name] = true;
}

static void survey_rule_word(struct survey *survey, const struct feature *features,
                             struct token token)
{
    if (survey->is_declared[token.name] || (token.name < KW_LCLICK && token.name != KW_UNDO))
        return;
    note(survey, look_up(survey, features, token.at), token.at);
    if (features == movements && has_tag(survey, first_word(survey, token.at.start)))
        note(survey, &tagged_name, token.at);
}

static void survey_rule(struct survey *survey, const struct rule_node *rule)
{
    const struct feature *outside = prefixes;
    FOR_EACH (item, rule->items) {
        if (item->token.name == KW_MESSAGE || is_word(survey, item->token.at, "//"))
            return;
        outside = item->token.name == KW_ARROW ? commands : outside;
        survey_rule_word(survey, outside, item->token);
        FOR_EACH (cell, item->cells)
            FOR_EACH (token, cell->words)
                survey_rule_word(survey, movements, *token);
    }
}

static void survey_levels(struct survey *survey, const struct tree *tree)
{
    FOR_EACH (level, tree->levels) {
        FOR_EACH (row, level->rows) {
            struct span at = first_word(survey, row->at.start);
            if (at.end < row->at.end && strchr(" :", survey->shape[at.end]))
                note(survey, look_up(survey, level_commands, at), at);
        }
    }
}

static enum section section_at(const struct tree *tree, int position)
{
    const struct token *last = NULL;
    FOR_EACH (heading, tree->headings)
        if (heading->at.start <= position && (!last || heading->at.start > last->at.start))
            last = heading;
    return last ? (enum section)last->name : SECTION_PRELUDE;
}

static const struct feature *feature_of_word(const struct survey *survey, enum section in,
                                             struct span at, bool is_first)
{
    const char *text = (const char *)survey->shape + at.start;
    struct span stem = first_word(survey, at.start);
    int length = at.end - at.start;
    if (strncmp(text, "//", 2) == 0 && in != SECTION_LEVELS)
        return &line_comment;
    if (is_first && survey->shape[at.end + scan_blanks(survey->shape + at.end)] == '\n' &&
        look_up(survey, sections, at))
        return sections;
    if (in == SECTION_LAYERS && strncmp(text, "--", 2) == 0)
        return &layer_group;
    if (in == SECTION_WINS && is_word(survey, at, "in"))
        return &win_word;
    if (in == SECTION_SOUNDS && has_tag(survey, stem))
        return is_word(survey, stem, "afx")   ? &animation
               : *text >= '0' && *text <= '9' ? &sound_volume
                                              : &tagged_name;
    if (in == SECTION_OBJECTS && *text == '#' && (length == 5 || length == 9) &&
        strspn(text + 1, "0123456789abcdef") == (size_t)length - 1)
        return &see_through;
    if (in == SECTION_OBJECTS && length > 1 && text[length - 1] == ';')
        return &separator;
    return NULL;
}

/* What the tree cannot hold is looked for on the lines that have drawn a message. */
static void survey_line(struct survey *survey, const pzs_diag *diag)
{
    int start = source_line_start(&survey->compiler->source, diag->source, diag->line);
    enum section in = section_at(&survey->compiler->tree, start);
    bool is_first = true;
    for (struct span at = {start, start};; is_first = false) {
        at = up_to_blank(survey, at.end + scan_blanks(survey->shape + at.end));
        if (at.end == at.start || is_word(survey, at, "message"))
            return;
        const struct feature *feature = feature_of_word(survey, in, at, is_first);
        note(survey, feature, feature == &separator ? (struct span){at.end - 1, at.end} : at);
        if (feature == &line_comment)
            return;
    }
}

static bool explains(const struct survey *survey, const pzs_diag *diag)
{
    const struct source *source = &survey->compiler->source;
    FOR_EACH_IN (finding, survey->findings, 0, survey->count)
        if (source_file_at(source, finding->at.start) == diag->source &&
            source_line_at(source, finding->at.start) == diag->line)
            return true;
    return false;
}

/* A game that the reference accepts stays accepted, and cosmetics add nothing to its errors. */
static void report_findings(struct survey *survey)
{
    struct report *report = &survey->compiler->report;
    int errors = report->errors, kept = 0;
    bool is_misread = false;
    FOR_EACH_IN (finding, survey->findings, 0, survey->count)
        is_misread |= errors && finding->feature->need == VITAL;
    FOR_EACH (diag, report->items)
        if (!is_misread && !explains(survey, diag))
            report->items.at[kept++] = *diag;
    report->items.count = kept;
    report->errors = report->warnings = 0;
    FOR_EACH_IN (finding, survey->findings, 0, survey->count) {
        struct span at = finding->at;
        at.end = MIN(at.end, at.start + LONGEST_WORD);
        const char *text = source_copy(report->source, report->arena, at);
        (errors ? report_error : report_warning)(
            report, at, "the %s '%s' belongs to %s; see --dialect", finding->feature->kind,
            text ? text : "", finding->feature->forks);
    }
    report->errors = errors;
    report->fatal |= is_misread;
    survey->compiler->needs_fork = is_misread;
    survey->compiler->suggests_fork = true;
}

void check_forks(struct compiler *compiler)
{
    const struct tree *tree = &compiler->tree;
    struct survey survey = {.compiler = compiler,
                            .shape = compiler->source.shape.at,
                            .is_declared =
                                ARENA_NEW(compiler->arena, bool, compiler->names.all.count)};
    if (compiler->arena->failed)
        return;
    FOR_EACH (option, tree->options) {
        note(&survey, look_up(&survey, options, option->key.at), option->key.at);
        note(&survey, look_up(&survey, sections, option->key.at), option->key.at);
    }
    survey_objects(&survey, tree);
    if (compiler->report.items.count) {
        FOR_EACH (rule, tree->rules)
            survey_rule(&survey, rule);
        survey_levels(&survey, tree);
    }
    FOR_EACH (diag, compiler->report.items)
        survey_line(&survey, diag);
    if (survey.count)
        report_findings(&survey);
}
