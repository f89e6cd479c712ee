# The library libpzs. Each folder lists its own sources.
noinst_LIBRARIES = libpzs.a
include_HEADERS = include/pzs.h
pkginclude_HEADERS = \
	include/pzs/source.h \
	include/pzs/explain.h \
	include/pzs/forks.h \
	include/pzs/analyze.h include/pzs/batch.h include/pzs/edit.h include/pzs/generate.h \
	include/pzs/explore.h include/pzs/player.h include/pzs/render.h include/pzs/steps.h include/pzs/swap.h

libpzs_a_SOURCES =
include src/base/sources.mk
include src/lang/sources.mk
include src/engine/sources.mk
include src/model/sources.mk
include src/search/sources.mk
include src/analyze/sources.mk
include src/generate/sources.mk
include src/render/sources.mk

%/kernel_avx2.o: AM_CFLAGS += $(AVX2_CFLAGS)

nodist_libpzs_a_SOURCES = src/lang/syntax/parser.c src/lang/syntax/scan.c
BUILT_SOURCES = src/lang/syntax/parser.c src/lang/syntax/parser.h src/lang/syntax/scan.c
EXTRA_DIST += $(BUILT_SOURCES) src/lang/syntax/parser.y src/lang/syntax/scan.re
MAINTAINERCLEANFILES += $(BUILT_SOURCES)

src/lang/syntax/parser.c: src/lang/syntax/parser.y
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
	$(BISON) -Wall -Wno-empty-rule --defines=src/lang/syntax/parser.h -o $@ $(srcdir)/src/lang/syntax/parser.y
src/lang/syntax/parser.h: src/lang/syntax/parser.c

src/lang/syntax/scan.c: src/lang/syntax/scan.re
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(RE2C) --no-generation-date -o $@ $(srcdir)/src/lang/syntax/scan.re
