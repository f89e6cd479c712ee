/* The layout of the sources and the documents is as docs/architecture.md says. */
#include "support.h"

#include <stdio.h>

static bool may_include(const char *folder, const char *other)
{
    const char *page = read_text(SOURCE_DIR "/docs/architecture.md");
    const char *own = strstr(page, formatted("| `src/%s` |", folder)),
               *theirs = strstr(page, formatted("| `src/%s` |", other));
    cr_assert(own && theirs, "the table lacks src/%s or src/%s", folder, other);
    if (own == theirs || strcmp(other, "base") == 0)
        return true;
    if (strcmp(folder, "cli") == 0 || strcmp(folder, "studio") == 0)
        return strcmp(other, "studio") == 0;
    return theirs < own;
}

Test(layout, a_folder_includes_only_those_above_it)
{
    const char *pairs = shell("cd " SOURCE_DIR "/src && grep -rEo --include='*.[ch]' "
                              "'^#include \"[a-z]+/' . | cut -c3- | sed 's|/.*\"| |; s|/$||' | "
                              "grep -v ' pzs$' | sort -u")
                            .out;
    char folder[32], other[32];
    EXPECT_HAS(pairs, "search engine\n");
    for (int length; sscanf(pairs, "%31s %31s%n", folder, other, &length) == 2; pairs += length)
        cr_expect(may_include(folder, other), "src/%s includes src/%s", folder, other);
}

Test(layout, every_link_in_the_documents_leads_to_a_file)
{
    const char *links = shell("cd " SOURCE_DIR " && for page in README.md docs/*.md; do "
                              "grep -o '](\\([^)#:]*\\)[)#]' $page | sed 's/^..//; s/.$//' | "
                              "while read -r link; do test -e \"$(dirname $page)/$link\" && "
                              "echo found || echo \"broken: $page $link\"; done; done | sort -u")
                            .out;
    cr_expect_str_eq(links, "found\n");
}
