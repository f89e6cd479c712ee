/* Notes where things are in the game's own file, before anything is laid over it. */
#include "lang/compiler.h"
#include "lang/syntax/scan.h"

#include <string.h>

/* The start of a heading's line, or of the row of '=' above it. */
static int heading_start(const struct source *source, int position)
{
    int start = source_whole_line(source, position).start;
    int above = start ? source_whole_line(source, start - 1).start : 0;
    return start && source->shape.at[above] == '=' && scan_only_equals(source->shape.at + above)
               ? above
               : start;
}

static int section_end(const struct compiler *compiler, const struct token *heading)
{
    bool is_last = heading == &VEC_LAST(compiler->tree.headings);
    return is_last ? compiler->source.files.at[0].end
                   : heading_start(&compiler->source, heading[1].at.start);
}

/* A place at which a new definition can begin a line. */
static int find_legend_end(const struct compiler *compiler)
{
    struct span heading = section_span(compiler, SECTION_LEGEND);
    if (compiler->game->is_fork && !compiler->tree.legend.count) { /* Any section may be absent. */
        compiler->game->layout.lacks_legend_heading = !heading.end;
        return heading.end
                   ? source_whole_line(&compiler->source, heading.start).end + 1
                   : heading_start(&compiler->source, section_span(compiler, SECTION_LAYERS).start);
    }
    if (!compiler->tree.legend.count)
        return heading_start(&compiler->source, section_span(compiler, SECTION_SOUNDS).start);
    int last = VEC_LAST(compiler->tree.legend).name.at.start,
        end = source_whole_line(&compiler->source, last).end;
    return memchr(compiler->source.shape.at + last, '(', (size_t)(end - last)) ? last : end + 1;
}

void record_layout(struct compiler *compiler)
{
    struct layout *layout = &compiler->game->layout;
    const struct tree *tree = &compiler->tree;
    int file_end = compiler->source.files.at[0].end;
    layout->legend_end = find_legend_end(compiler);
    layout->levels = (struct span){file_end, file_end};
    FOR_EACH (heading, tree->headings) {
        int end = section_end(compiler, heading);
        if (heading->name == SECTION_TRANSFORM)
            VEC_PUSH(&compiler->game->arena, layout->extensions,
                     (struct span){heading_start(&compiler->source, heading->at.start), end});
        if (heading->name != SECTION_LEVELS ||
            (layout->has_levels_heading && compiler->game->is_fork))
            continue;
        const struct level_node *first = tree->levels.at;
        int start = !first              ? end
                    : first->is_message ? first->message.start
                                        : first->rows.at[0].at.start;
        start = tree->commands.count ? MIN(start, tree->commands.at[0].key.at.start) : start;
        layout->levels = (struct span){
            start < end ? source_whole_line(&compiler->source, start).start : end, end};
        layout->has_levels_heading = true;
    }
}
