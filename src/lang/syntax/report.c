#include "lang/syntax/report.h"

#include "base/hash.h"
#include "lang/limits.h"

#include <string.h>

enum {
    MAX_SHOWN = 100, /* Of each severity. */
    CONTEXT = 100,   /* Characters of a long line shown on each side of the caret. */
};

struct pzs_diags {
    struct arena arena;
    VEC(pzs_diag) items;
};

static bool is_repeat(const struct report *report, const pzs_diag *diag)
{
    FOR_EACH (old, report->items)
        if (old->source == diag->source && old->line == diag->line &&
            strcmp(old->message, diag->message) == 0)
            return true;
    return false;
}

PRINTF_LIKE(4, 0)
static void add(struct report *report, bool is_error, struct span at, const char *format,
                va_list arguments)
{
    int *count = is_error ? &report->errors : &report->warnings;
    if (*count > MAX_SHOWN || report->arena->failed)
        return;
    struct text message = {0};
    if (*count == MAX_SHOWN)
        text_printf(&message, "further %s are not shown", is_error ? "errors" : "warnings");
    else
        text_vprintf(&message, format, arguments);
    struct span line = source_whole_line(report->source, at.start);
    struct span shown = {MAX(line.start, at.start - CONTEXT), MIN(line.end, at.start + CONTEXT)};
    pzs_diag diag = {
        .is_error = is_error,
        .source = source_file_at(report->source, at.start),
        .line = source_line_at(report->source, at.start),
        .column = at.start - line.start + 1,
        .length = MAX(1, MIN(at.end, shown.end) - at.start),
        .message = message.bytes,
        .text_column = shown.start - line.start + 1,
    };
    report->arena->failed |= message.failed;
    if (!message.failed && !is_repeat(report, &diag)) {
        diag.message = arena_string(report->arena, message.bytes, message.length);
        diag.line_text = source_copy(report->source, report->arena, shown);
        if (!report->arena->failed)
            VEC_PUSH(report->arena, report->items, diag);
        ++*count;
    }
    text_release(&message);
}

void report_error(struct report *report, struct span at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(report, true, at, format, arguments);
    va_end(arguments);
}

void report_fatal(struct report *report, struct span at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(report, true, at, format, arguments);
    va_end(arguments);
    report->fatal = true;
}

void report_warning(struct report *report, struct span at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(report, false, at, format, arguments);
    va_end(arguments);
}

void report_echo(struct report *report, struct span at, const char *key)
{
    uint64_t hash = hash_step(hash_bytes(key, strlen(key)),
                              (uint64_t)source_whole_line(report->source, at.start).start);
    FOR_EACH (old, report->echoes)
        if (*old == hash)
            return;
    if (report->echoes.count <= MAX_SHOWN)
        VEC_PUSH(report->arena, report->echoes, hash);
}

void report_limit_on_errors(struct report *report)
{
    int count = report->errors + report->echoes.count;
    const pzs_diag *last = NULL;
    FOR_EACH (diag, report->items)
        last = diag->is_error && (!last || diag->line >= last->line) ? diag : last;
    if (count > MAX_ERRORS_TO_RUN && report->errors <= MAX_ERRORS_TO_RUN && last &&
        !report->fatal) {
        int start = source_line_start(report->source, last->source, last->line);
        int end = source_whole_line(report->source, start).end;
        report_fatal(report, (struct span){end, end},
                     "the original PuzzleScript counts these mistakes as %d errors, and loads no "
                     "level of a game with more than %d",
                     count, MAX_ERRORS_TO_RUN);
    }
    report->fatal |= report->errors > MAX_ERRORS_TO_RUN;
}

bool report_is_full(const struct report *report)
{
    return report->errors > MAX_SHOWN;
}

static bool comes_before(const pzs_diag *a, const pzs_diag *b)
{
    if (a->source != b->source)
        return a->source < b->source;
    return a->line != b->line ? a->line < b->line : a->column < b->column;
}

bool report_publish(struct report *report, pzs_diags *diags)
{
    if (!diags)
        return true;
    int first = diags->items.count;
    FOR_EACH (item, report->items) {
        pzs_diag diag = *item;
        diag.message = arena_string(&diags->arena, diag.message, strlen(diag.message));
        diag.line_text = arena_string(&diags->arena, diag.line_text, strlen(diag.line_text));
        if (!diag.message || !diag.line_text ||
            !VEC_RESERVE(&diags->arena, diags->items, diags->items.count + 1))
            return false;
        int place = diags->items.count++;
        for (; place > first && comes_before(&diag, &diags->items.at[place - 1]); place--)
            diags->items.at[place] = diags->items.at[place - 1];
        diags->items.at[place] = diag;
    }
    return true;
}

pzs_diags *pzs_diags_new(void)
{
    return memory_new(1, sizeof(pzs_diags));
}

int pzs_diags_count(const pzs_diags *diags)
{
    return diags->items.count;
}

const pzs_diag *pzs_diags_at(const pzs_diags *diags, int index)
{
    return index >= 0 && index < diags->items.count ? &diags->items.at[index] : NULL;
}

void pzs_diags_free(pzs_diags *diags)
{
    if (diags)
        arena_release(&diags->arena);
    memory_free(diags);
}
