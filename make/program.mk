# The program pzs.
bin_PROGRAMS = pzs
pzs_LDADD = libpzs.a -lcjson
pzs_SOURCES =
include src/cli/sources.mk

nodist_pzs_SOURCES = src/cli/sokoban_text.c
CLEANFILES += src/cli/sokoban_text.c
src/cli/sokoban_text.c: examples/sokoban.pzs
	$(AM_V_GEN)$(MKDIR_P) src/cli && { echo 'const unsigned char sokoban_text[] = {'; \
	od -An -v -tu1 $(srcdir)/examples/sokoban.pzs | sed 's/[0-9][0-9]*/&,/g'; echo '0};'; } > $@
