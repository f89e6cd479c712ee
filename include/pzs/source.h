/* What kind of file a text is. */
#ifndef PZS_SOURCE_H
#define PZS_SOURCE_H

#include "pzs.h"

#ifdef __cplusplus
extern "C" {
#endif

/* PZS_SOURCE_LEVELS for a Sokoban collection (XSB, SOK or SLC); else PZS_SOURCE_GAME. */
pzs_source_kind pzs_source_kind_of(const char *text, size_t length);

#ifdef __cplusplus
}
#endif

#endif
