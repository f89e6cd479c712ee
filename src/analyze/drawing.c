/* A state graph in Graphviz's language, with the colours of Johansson's figures. */
#include "analyze/graph.h"
#include "engine/inputs.h"

#include <string.h>

static const struct {
    const char *name, *colour;
} looks[CLASS_COUNT] = {
    [CLASS_SUCCESS] = {"success", "#5fc96b"},
    [CLASS_SOLUTION] = {"solution", "#8fbcf2"},
    [CLASS_FAIL] = {"fail", "#f0736a"},
    [CLASS_DEAD] = {"dead", "#c39be0"},
    [CLASS_INDETERMINATE] = {"indeterminate", "#f7e06e"},
    [CLASS_UNKNOWN] = {"unknown", "#ffffff"},
};

/* Graphviz lays out each edge's label as a node of its own, and that takes minutes for thousands of
 * edges. A drawing of more states than this has its labels at the edges' tails, which are placed
 * afterwards, and asks for straight lines and few rounds of layout. */
enum { MOST_STATES_DRAWN_WITH_CARE = 200 };

struct drawing {
    const struct graph *graph;
    struct text *out;
    node *numbers; /* By node: its number in the drawing, from 1; or 0. */
    node count, most;
};

/* Graphviz reads backslashes and HTML entities even within quotes. */
static void put_quotable(struct text *out, const char *text)
{
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t c = utf8_next(&text, end);
        if (c == '"' || c == '\\')
            text_put(out, "\\");
        text_put_character(out, c < ' ' || (c >= 0x7f && c < 0xa0) ? REPLACEMENT_CHARACTER : c);
        if (c == '&')
            text_put(out, "amp;");
    }
}

static bool is_large(const struct drawing *drawing)
{
    return MIN(drawing->graph->count, drawing->most) > MOST_STATES_DRAWN_WITH_CARE;
}

static void put_heading(const struct drawing *drawing, const char *title)
{
    const struct graph *graph = drawing->graph;
    struct text *out = drawing->out;
    text_put(out, "digraph {\n  label=\"");
    put_quotable(out, title ? title : "");
    text_printf(out, "%s%s graph of %u state%s", title ? "\\n" : "",
                graph_is_complete(graph) ? "complete" : "partial", graph->count,
                graph->count == 1 ? "" : "s");
    if (graph->count > drawing->most)
        text_printf(out, "; partial drawing of the first %u", drawing->most);
    text_put(out, "\";\n  labelloc=t;\n  rankdir=LR;\n  node [shape=circle, style=filled];\n");
    if (is_large(drawing))
        text_put(out, "  splines=line;\n  nslimit=0.2;\n  nslimit1=0.2;\n  mclimit=0.1;\n");
}

/* Its tooltip is a shortest way to it. */
static void put_state(struct drawing *drawing, node index, struct step way)
{
    enum state_class class = drawing->graph->classes[index];
    drawing->numbers[index] = ++drawing->count;
    text_printf(drawing->out, "  %u [class=%s, fillcolor=\"%s\", tooltip=\"", drawing->count,
                looks[class].name, looks[class].colour);
    if (way.from != NO_NODE)
        graph_put_moves(drawing->graph, way, drawing->out);
    text_put(drawing->out, way.from != NO_NODE ? "\"];\n" : "start\", shape=doublecircle];\n");
}

static void put_edge(const struct drawing *drawing, node from, node to)
{
    const struct graph *graph = drawing->graph;
    text_printf(drawing->out, "  %u -> %u [%s=\"", drawing->numbers[from], drawing->numbers[to],
                is_large(drawing) ? "taillabel" : "label");
    for (int i = 0; i < graph->inputs; i++)
        if (graph_edges(graph, from)[i] == to)
            spell_input(graph->space->program, graph->space->inputs[i], drawing->out);
    text_put(drawing->out, graph->classes[to] <= CLASS_SOLUTION
                               ? "\", color=\"#1e8c32\", penwidth=2];\n"
                               : "\"];\n");
}

static void put_moves(struct drawing *drawing, node from)
{
    const struct graph *graph = drawing->graph;
    bool has_more = from >= graph->expanded;
    for (int i = 0; from < graph->expanded && i < graph->inputs; i++) {
        const node *edges = graph_edges(graph, from);
        has_more |= edges[i] == UNFOLLOWED_EDGE;
        if (!is_new_successor(edges, i))
            continue;
        if (!drawing->numbers[edges[i]] && drawing->count < drawing->most)
            put_state(drawing, edges[i], (struct step){from, i});
        if (drawing->numbers[edges[i]])
            put_edge(drawing, from, edges[i]);
        else
            has_more = true;
    }
    if (has_more)
        text_printf(drawing->out, "  %u [style=\"filled,dashed\"];\n", drawing->numbers[from]);
}

int graph_draw(const struct graph *graph, const char *title, int most_states, struct text *out)
{
    struct drawing drawing = {graph, out, memory_new(graph->count, sizeof(node)), 0,
                              (node)most_states};
    if (!drawing.numbers) {
        out->failed = true;
        return 0;
    }
    put_heading(&drawing, title);
    put_state(&drawing, 0, (struct step){NO_NODE, 0});
    for (node from = 0; from < graph->store.count && drawing.numbers[from]; from++)
        put_moves(&drawing, from);
    text_put(out, "}\n");
    memory_free(drawing.numbers);
    return (int)drawing.count;
}
