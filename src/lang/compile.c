/* From sources to a game: parses each, lays them over one another, and runs the passes. */
#include "lang/formats/changes.h"
#include "lang/formats/collection.h"
#include "lang/formats/exported.h"
#include "pzs/forks.h"

#include <string.h>

static const char *const section_names[SECTION_COUNT] = {
    "",       "OBJECTS",   "LEGEND", "SOUNDS",  "COLLISIONLAYERS", "RULES", "WINCONDITIONS",
    "LEVELS", "TRANSFORM", "TAGS",   "MAPPINGS"};

static bool may_go_on(const struct compiler *compiler)
{
    return !compiler->report.fatal && !compiler->arena->failed && !compiler->game->arena.failed;
}

static void check_headings(struct compiler *compiler, const struct tree *tree, bool needs_all)
{
    bool seen[SECTION_COUNT] = {true};
    if (compiler->game->is_fork) /* Its sections may be absent, repeated or in any order. */
        return;
    FOR_EACH (heading, tree->headings) {
        const char *name = section_names[heading->name];
        if (heading->name == SECTION_OBJECTS && heading != tree->headings.at && needs_all)
            report_echo(&compiler->report, heading->at, "first section");
        if (seen[heading->name])
            report_error(&compiler->report, heading->at, "there is already a %s section", name);
        else if (needs_all && heading->name != SECTION_TRANSFORM && !seen[heading->name - 1])
            report_error(&compiler->report, heading->at,
                         "%s must come after %s, whose heading is needed even if it is empty", name,
                         section_names[heading->name - 1]);
        seen[heading->name] = true;
    }
}

static void replace_sections(struct compiler *compiler, const struct tree *variant)
{
    struct tree *tree = &compiler->tree;
    if (variant->options.count || (variant->objects.count && variant->levels.count))
        tree->options = variant->options;
    FOR_EACH (heading, variant->headings) {
        FOR_EACH (old, tree->headings)
            if (old->name == heading->name)
                *old = *heading;
        if (heading->name == SECTION_TRANSFORM)
            tree->transform = variant->transform;
        switch ((enum section)heading->name) {
        case SECTION_OBJECTS:
            tree->objects = variant->objects;
            break;
        case SECTION_LEGEND:
            tree->legend = variant->legend;
            break;
        case SECTION_SOUNDS:
            tree->sounds = variant->sounds;
            break;
        case SECTION_LAYERS:
            tree->layers = variant->layers;
            break;
        case SECTION_RULES:
            tree->rules = variant->rules;
            break;
        case SECTION_TAGS:
            tree->tags = variant->tags;
            break;
        case SECTION_MAPPINGS:
            tree->mappings = variant->mappings;
            break;
        case SECTION_WINS:
            tree->wins = variant->wins;
            break;
        default:
            break; /* A variant is tried on the game's own levels. */
        }
    }
}

static void parse_variant(struct compiler *compiler, int file)
{
    struct tree variant = {0};
    parse_file(&compiler->report, &compiler->names, file, SECTION_PRELUDE, &variant);
    check_headings(compiler, &variant, false);
    int start = compiler->source.files.at[file].start;
    bool has_change = variant.options.count > 0;
    FOR_EACH (heading, variant.headings)
        has_change |= heading->name != SECTION_LEVELS;
    if (!has_change)
        report_fatal(&compiler->report, (struct span){start, start},
                     "a variant needs an option or a section, such as RULES, to replace");
    replace_sections(compiler, &variant);
}

static bool is_on_a_layer(const struct tree *program, const struct object_node *object)
{
    FOR_EACH (layer, program->layers) {
        FOR_EACH (token, *layer) {
            bool is_named = token->name == object->name.name;
            FOR_EACH (alias, object->aliases)
                is_named |= token->name == alias->name;
            if (is_named)
                return true;
        }
    }
    return false;
}

/* A program's objects and names are added to the game's. A helper with no layer gets its own. */
static void parse_program(struct compiler *compiler, int file)
{
    struct tree program = {0}, *tree = &compiler->tree;
    int start = compiler->helpers_from = compiler->source.files.at[file].start;
    parse_file(&compiler->report, &compiler->names, file, SECTION_TRANSFORM, &program);
    FOR_EACH (heading, program.headings)
        if (heading->name == SECTION_RULES || heading->name == SECTION_WINS ||
            heading->name == SECTION_LEVELS)
            report_fatal(&compiler->report, heading->at,
                         "a program has no %s section; its rules go under TRANSFORM",
                         section_names[heading->name]);
    if (!program.transform.count)
        report_fatal(&compiler->report, (struct span){start, start}, "this program has no rules");
    FOR_EACH_IN (object, program.objects.at, 0, MIN(program.objects.count, MAX_OBJECTS))
        if (!is_on_a_layer(&program, object))
            VEC_PUSH(compiler->arena, tree->layers, (token_vec){&object->name, 1, 1});
    VEC_APPEND(compiler->arena, tree->objects, program.objects);
    VEC_APPEND(compiler->arena, tree->tags, program.tags);
    VEC_APPEND(compiler->arena, tree->mappings, program.mappings);
    VEC_APPEND(compiler->arena, tree->legend, program.legend);
    VEC_APPEND(compiler->arena, tree->layers, program.layers);
    tree->transform = program.transform;
}

static void read_level_file(struct compiler *compiler, int file)
{
    compiler->has_level_file = true;
    compiler->tree.commands.count = 0;
    bool has_heading = has_heading_line(&compiler->source, file, "levels");
    if (is_slc(&compiler->source, file)) {
        read_slc(compiler, file);
    } else if (!has_heading && is_collection(compiler, file)) {
        read_collection(compiler, file);
    } else {
        struct tree levels = {0};
        int known_names = compiler->names.all.count;
        parse_file(&compiler->report, &compiler->names, file,
                   has_heading ? SECTION_PRELUDE : SECTION_LEVELS, &levels);
        compiler->tree.levels = levels.levels;
        compiler->tree.commands = levels.commands;
        if (add_symbols(compiler, known_names))
            check_levels(compiler);
    }
    int start = compiler->source.files.at[file].start;
    if (!compiler->game->levels.count && !compiler->report.fatal)
        report_fatal(&compiler->report, (struct span){start, start}, "this file has no levels");
}

static void add_source(struct compiler *compiler, pzs_source source)
{
    struct text embedded = {0};
    bool fits = source.length <= PZS_MAX_SOURCE_BYTES;
    enum wrapping wrapping = fits ? wrapping_of(source.text, source.length) : WRAPPING_NONE;
    bool lacks_game = wrapping && !extract_game(source.text, source.length, &embedded);
    bool is_old_export = lacks_game && is_export_without_source(source.text, source.length);
    if (wrapping)
        source = (pzs_source){source.kind, embedded.bytes, embedded.length};
    if (!fits || lacks_game)
        source = (pzs_source){source.kind, "", 0};
    if (source.kind == PZS_SOURCE_GAME) {
        compiler->game->layout.bytes =
            arena_copy(&compiler->game->arena, source.text, source.length, 1);
        compiler->game->layout.length = source.length;
    }
    bool is_text = source_add(&compiler->source, compiler->arena, source.text, source.length);
    compiler->arena->failed |= embedded.failed;
    text_release(&embedded);
    if (compiler->arena->failed)
        return;
    struct span start = {VEC_LAST(compiler->source.files).start,
                         VEC_LAST(compiler->source.files).start};
    if (!fits)
        report_fatal(&compiler->report, start, "the file is larger than the limit of %d MiB",
                     PZS_MAX_SOURCE_BYTES >> 20);
    else if (lacks_game && wrapping == WRAPPING_RECORD)
        report_fatal(&compiler->report, start, "this record of MixedAim ends in no whole game");
    else if (is_old_export)
        report_fatal(&compiler->report, start,
                     "this page was exported before April 2014, and such pages hold no source; "
                     "ask the author for it");
    else if (lacks_game)
        report_fatal(
            &compiler->report, start,
            "this web page holds no whole game; use the editor's Export, or save the source");
    else if (!is_text)
        report_fatal(&compiler->report, start, "this is not a text file: it holds a zero byte");
}

static void compile(struct compiler *compiler, const pzs_source *sources, int count)
{
    static void (*const passes[])(struct compiler *) = {
        check_prelude,     check_legend,         check_layers,  check_sprites,
        resolve_symbols,   add_signal_layers,    check_sounds,  check_rules,
        check_transformer, check_win_conditions, collect_glyphs};
    names_init(&compiler->names, compiler->arena);
    compiler->names.is_fork = compiler->game->is_fork;
    for (int i = 0; i < count; i++)
        add_source(compiler, sources[i]);
    if (!may_go_on(compiler))
        return;
    parse_file(&compiler->report, &compiler->names, 0, SECTION_PRELUDE, &compiler->tree);
    if (compiler->arena->failed)
        return;
    check_headings(compiler, &compiler->tree, true);
    compiler->helpers_from = compiler->source.shape.count;
    record_layout(compiler);
    int level_file = 0;
    for (int i = 1; i < count; i++) {
        if (sources[i].kind == PZS_SOURCE_VARIANT)
            parse_variant(compiler, i);
        else if (sources[i].kind == PZS_SOURCE_PROGRAM)
            parse_program(compiler, i);
        else
            level_file = i;
    }
    if (compiler->game->is_fork && may_go_on(compiler))
        expand_tags(compiler);
    add_symbols(compiler, 0);
    for (int i = 0; i < COUNT_OF(passes) && may_go_on(compiler); i++)
        passes[i](compiler);
    if (may_go_on(compiler) && level_file)
        read_level_file(compiler, level_file);
    else if (may_go_on(compiler))
        check_levels(compiler);
    if (!compiler->game->is_fork)
        check_forks(compiler);
    else if (may_go_on(compiler))
        link_screens(compiler);
    report_limit_on_errors(&compiler->report);
}

/* One reading of the sources, in one dialect. */
struct attempt {
    struct arena scratch;
    struct compiler compiler;
};

static void start_attempt(struct attempt *attempt, const pzs_source *sources, int count,
                          bool is_fork)
{
    struct compiler *compiler = &attempt->compiler;
    *compiler =
        (struct compiler){.arena = &attempt->scratch, .game = memory_new(1, sizeof(pzs_game))};
    compiler->report = (struct report){.source = &compiler->source, .arena = compiler->arena};
    attempt->scratch.failed = !compiler->game;
    if (compiler->game) {
        compiler->game->is_fork = is_fork;
        compile(compiler, sources, count);
        attempt->scratch.failed |= compiler->game->arena.failed;
    }
}

static void release_attempt(struct attempt *attempt)
{
    pzs_game_free(attempt->compiler.game);
    names_release(&attempt->compiler.names);
    source_release(&attempt->compiler.source);
    arena_release(&attempt->scratch);
}

/* A sprite that is too large is no sign of a fork. */
static bool is_sprite_row(const char *line)
{
    return *line && !line[strspn(line, ".0123456789 \t\r")];
}

/* A game in which the reference finds no error is never a fork's. One with errors is, if it has a
 * fork's feature that bears on play; or if it has another, or its declarations leave nothing to
 * run, and the fork's reading mends that. */
static bool may_be_fork(const struct compiler *original)
{
    if (!original->report.errors || original->suggests_fork || !original->report.fatal)
        return original->report.errors && original->suggests_fork;
    int rules = source_line_at(&original->source, section_span(original, SECTION_RULES).start);
    FOR_EACH (diag, original->report.items)
        if (diag->is_error && !diag->source && (diag->line < rules || rules == 1) &&
            !is_sprite_row(diag->line_text))
            return true;
    return false;
}

static bool is_fork(const struct compiler *original, const struct compiler *fork)
{
    if (original->needs_fork || !original->suggests_fork)
        return original->needs_fork || !fork->report.errors;
    return !fork->report.fatal && fork->report.errors < original->report.errors;
}

pzs_status pzs_compile_dialect(const pzs_source *sources, int count, pzs_dialect dialect,
                               pzs_diags *diags, pzs_game **out)
{
    *out = NULL;
    if (count < 1 || count > PZS_MAX_SOURCES || (unsigned)dialect > PZS_DIALECT_NEXT)
        return PZS_BAD_ARGUMENT;
    for (int i = 0; i < count; i++)
        if ((sources[i].kind == PZS_SOURCE_GAME) != (i == 0) ||
            (sources[i].kind == PZS_SOURCE_PROGRAM && i + 1 < count))
            return PZS_BAD_ARGUMENT;
    int changes = find_changes(sources, count);
    if (changes < 0)
        return PZS_NO_MEMORY;
    if (changes)
        return compile_with_changes(sources, count, changes, dialect, diags, out);
    struct attempt first = {0}, second = {0};
    struct compiler *chosen = &first.compiler;
    start_attempt(&first, sources, count, dialect == PZS_DIALECT_NEXT);
    if (dialect == PZS_DIALECT_AUTO && !first.scratch.failed && may_be_fork(&first.compiler)) {
        start_attempt(&second, sources, count, true);
        chosen = is_fork(&first.compiler, &second.compiler) ? &second.compiler : chosen;
    }
    pzs_status status = PZS_OK;
    if (first.scratch.failed || second.scratch.failed || !report_publish(&chosen->report, diags))
        status = PZS_NO_MEMORY;
    else if (chosen->report.fatal)
        status = PZS_UNPLAYABLE;
    if (status == PZS_OK) {
        *out = chosen->game;
        chosen->game = NULL;
    }
    release_attempt(&first);
    release_attempt(&second);
    return status;
}

pzs_status pzs_compile_sources(const pzs_source *sources, int count, pzs_diags *diags,
                               pzs_game **out)
{
    return pzs_compile_dialect(sources, count, PZS_DIALECT_AUTO, diags, out);
}

pzs_status pzs_compile(const char *src, size_t len, pzs_diags *diags, pzs_game **out)
{
    return pzs_compile_sources(&(pzs_source){PZS_SOURCE_GAME, src, len}, 1, diags, out);
}
