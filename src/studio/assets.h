/* The page, CodeMirror and the examples, which scripts/embed puts into the program. */
#ifndef PZS_STUDIO_ASSETS_H
#define PZS_STUDIO_ASSETS_H

/* An asset is its name, which is followed in memory by its text. These give NULL if there is none.
 */
const char *next_asset(const char *previous); /* The first after NULL. */
const char *find_asset(const char *name);
const char *asset_text(const char *asset);
const char *asset_type(const char *asset);

#endif
