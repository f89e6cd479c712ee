AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/include -I$(srcdir)/src -Isrc \
	-DDATA_FOLDER='"$(pkgdatadir)"'
AM_CFLAGS = -std=c17 -pthread -fPIC -fno-semantic-interposition \
	-Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wno-psabi $(WERROR)

ARFLAGS = cr
noinst_LIBRARIES = libpzs.a
include_HEADERS = include/pzs.h
pkginclude_HEADERS = include/pzs/batch.h
libpzs_a_SOURCES = \
	src/base/bits.h src/base/chance.c src/base/chance.h src/base/clock.h src/base/crew.c \
	src/base/crew.h src/base/hash.h src/base/memory.c src/base/memory.h src/base/region.c \
	src/base/region.h src/base/status.c src/base/text.c src/base/text.h src/engine/atoms.c \
	src/engine/atoms.h src/engine/batch.c src/engine/batch.h \
	src/engine/batch_play.c src/engine/cell_code.c \
	src/engine/draft.c src/engine/effort.c src/engine/effort.h src/engine/fold.c \
	src/engine/groups.c src/engine/lanes/kernel.h src/engine/lanes/kernel_avx2.c \
	src/engine/lanes/kernel_avx512.c src/engine/lanes/kernel_chance.h \
	src/engine/lanes/kernel_match.h src/engine/lanes/kernel_movement.h \
	src/engine/lanes/kernel_portable.c src/engine/lanes/kernel_rules.h \
	src/engine/lanes/kernel_transpose.h src/engine/lanes/kernel_turn.h \
	src/engine/lanes/kernel_vectors.h src/engine/lanes/kernel_write.h \
	src/engine/lanes/lane_code.c src/engine/lanes/lane_code.h src/engine/lanes/lanes.c \
	src/engine/lanes/lanes.h src/engine/machine.c src/engine/machine.h src/engine/match.c \
	src/engine/match.h src/engine/movement.c src/engine/play.c src/engine/play.h \
	src/engine/possible.c src/engine/program.c src/engine/program.h src/engine/shortcuts.c \
	src/engine/slice.c src/engine/specialise.h src/engine/transformer.c \
	src/engine/transformer.h src/engine/turn.c src/engine/write.c src/engine/write.h \
	src/generate/judge.c src/generate/judge.h src/generate/pool.c src/generate/pool.h \
	src/generate/presets.c src/generate/roles.c src/generate/roles.h src/generate/sample.c \
	src/generate/sample.h src/generate/scout.c src/generate/scout.h src/generate/simplify.c \
	src/generate/simplify.h src/generate/suggest.c src/lang/board.c src/lang/board.h \
	src/lang/board_text.c src/lang/board_text.h src/lang/bytecode.h src/lang/collection.c \
	src/lang/collection.h src/lang/compile.c src/lang/compiler.h src/lang/disassemble.c \
	src/lang/exported.c src/lang/exported.h src/lang/forks.c \
	src/lang/game.c src/lang/game.h src/lang/layers.c src/lang/layout.c src/lang/legend.c \
	src/lang/levels.c src/lang/lexer.c src/lang/lexer.h src/lang/limits.h src/lang/names.c \
	src/lang/names.h src/lang/palette.c src/lang/palette.h src/lang/prelude.c \
	src/lang/report.c src/lang/report.h src/lang/rewrite.c src/lang/rule.h \
	src/lang/rule_emit.c src/lang/rule_expand.c src/lang/rule_extensions.c \
	src/lang/rule_negations.c src/lang/rule_read.c src/lang/rules.c src/lang/scan.h \
	src/lang/sounds.c src/lang/source.c src/lang/source.h src/lang/sprites.c \
	src/lang/symbols.c src/lang/tree.h src/lang/wins.c src/search/best_first.c \
	src/search/best_first.h src/search/breadth.c src/search/breadth.h src/search/cheapest.c \
	src/search/cheapest.h src/search/deadlock.c src/search/deadlock.h src/search/estimate.c \
	src/search/estimate.h src/search/expand.c src/search/hopeless.c src/search/hopeless.h \
	src/search/knowledge.c src/search/knowledge.h src/search/limits.c src/search/limits.h \
	src/search/motion.c src/search/motion.h src/search/novelty.c src/search/novelty.h \
	src/search/queue.c src/search/queue.h src/search/shorten.c src/search/shorten.h \
	src/search/solve.c src/search/solve.h src/search/space.c src/search/space.h \
	src/search/store.c src/search/store.h src/search/strategy.c src/search/strategy.h \
	src/search/view.c src/search/view.h src/search/walk_search.c src/search/walk_search.h \
	src/search/walks.c src/search/walks.h
nodist_libpzs_a_SOURCES = src/lang/parser.c src/lang/scan.c

bin_PROGRAMS = pzs
pzs_SOURCES = \
	src/cli/answer.c src/cli/answer.h src/cli/arguments.c src/cli/arguments.h src/cli/check.c \
	src/cli/cli.h src/cli/jobs.c src/cli/jobs.h src/cli/load.c src/cli/load.h src/cli/main.c \
	src/cli/output.c src/cli/output.h src/cli/run.c \
	src/cli/shard.c src/cli/shard.h src/cli/runs.c src/cli/runs.h src/cli/merge.c src/cli/merge.h \
	src/cli/merge_read.c src/cli/solutions.c src/cli/solutions.h \
	src/cli/solve.c src/cli/suggestions.c src/cli/suggestions.h src/cli/swap.c src/cli/swap.h \
	src/cli/swap_table.c src/cli/transform.c src/cli/transform_flags.c \
	src/cli/transform_flags.h
nodist_pzs_SOURCES = src/cli/sokoban_text.c
pzs_LDADD = libpzs.a -lcjson

BUILT_SOURCES = src/lang/parser.c src/lang/parser.h src/lang/scan.c
EXTRA_DIST = $(BUILT_SOURCES) src/lang/parser.y src/lang/scan.re LICENSE scripts \
	bench/growth.py bench/harder.py
MAINTAINERCLEANFILES = $(BUILT_SOURCES)
CLEANFILES = src/cli/sokoban_text.c

src/lang/parser.c: src/lang/parser.y
	$(AM_V_GEN)$(MKDIR_P) src/lang && \
	$(BISON) -Wall -Wno-empty-rule --defines=src/lang/parser.h -o $@ $(srcdir)/src/lang/parser.y
src/lang/parser.h: src/lang/parser.c

src/lang/scan.c: src/lang/scan.re
	$(AM_V_GEN)$(MKDIR_P) src/lang && $(RE2C) --no-generation-date -o $@ $(srcdir)/src/lang/scan.re

src/cli/sokoban_text.c: examples/sokoban.pzs
	$(AM_V_GEN)$(MKDIR_P) src/cli && { echo 'const unsigned char sokoban_text[] = {'; \
	od -An -v -tu1 $(srcdir)/examples/sokoban.pzs | sed 's/[0-9][0-9]*/&,/g'; echo '0};'; } > $@

examplesdir = $(pkgdatadir)/examples
variantsdir = $(examplesdir)/variants
programsdir = $(examplesdir)/programs
dist_programs_DATA = examples/programs/pull-back.pzs examples/programs/push-forward.pzs
dist_examples_DATA = \
	examples/ferry.pzs examples/fireflies.pzs examples/lighthouse.pzs examples/removals.pzs \
	examples/rockfall.pzs examples/sokoban.pzs examples/stuck.xsb examples/vault.pzs \
	examples/warehouse.xsb
dist_variants_DATA = \
	examples/variants/chains.pzs examples/variants/ice.pzs examples/variants/pass-through.pzs \
	examples/variants/pull.pzs
dist_doc_DATA = \
	README.md docs/architecture.md docs/language.md docs/install.md docs/performance.md docs/shards.md \
	docs/solving.md docs/transform.md
dist_man_MANS = man/libpzs.3 man/pzs.1 man/pzs.5 man/pzs-parallel.1
MAINTAINERCLEANFILES += man/pzs.5

# The language is described once, for the documents and for the manual.
man/pzs.5: docs/language.md
	$(AM_V_GEN)$(MKDIR_P) man && sed -e 's/^## \(.*\)/# \U\1/' -e 's/^###/##/' \
	-e '1c # NAME\npzs - the PuzzleScript language, with its extensions\n\n# DESCRIPTION' \
	$(srcdir)/docs/language.md | $(LOWDOWN) -s -tman --out-no-smarty -m title=PZS -m section=5 \
	-m source=pzs -m volume='File Formats' -m date=' ' -o $@

EXTRA_PROGRAMS = bench/bench
CLEANFILES += bench/bench
bench_bench_SOURCES = bench/bench.c bench/rival.c bench/rival.h bench/scaling.c bench/scaling.h \
	src/cli/arguments.c src/cli/load.c src/cli/output.c
nodist_bench_bench_SOURCES = src/cli/sokoban_text.c
bench_bench_LDADD = libpzs.a

BENCH = $(srcdir)/examples
.PHONY: bench
bench: pzs bench/bench
	bench/bench $(BENCH)

EXTRA_PROGRAMS += tests/fuzz
tests_fuzz_SOURCES = tests/fuzz.c src/cli/analyze_times.c src/cli/csv.c src/cli/jobs.c src/cli/load.c \
	src/cli/merge_read.c src/cli/output.c src/cli/solutions.c src/cli/suggestions.c
nodist_tests_fuzz_SOURCES = src/cli/sokoban_text.c
tests_fuzz_LDADD = $(pzs_LDADD)
tests_fuzz_LDFLAGS = -fsanitize=fuzzer

EXTRA_PROGRAMS += tests/unit
CLEANFILES += tests/unit
tests_unit_SOURCES = \
	tests/random_game.c tests/random_game.h tests/support.c tests/support.h tests/test_cli.c \
	tests/test_docs.c tests/test_language.c tests/test_rules.c tests/test_solve.c \
	tests/test_batch.c tests/test_files.c tests/test_install.c tests/test_no_memory.c \
	tests/test_shards.c tests/test_transform.c tests/test_twins.c
tests_unit_CPPFLAGS = $(AM_CPPFLAGS) $(CRITERION_CFLAGS) -DPZS_PROGRAM='"$(abs_builddir)/pzs"' \
	-DSOURCE_DIR='"$(abs_srcdir)"' -DBUILD_DIR='"$(abs_builddir)"' \
	-DCOMPILER='"$(CC) $(CFLAGS) $(LDFLAGS)"' -DLIBRARY_LIBS='"$(LIBS) -pthread"'
tests_unit_LDFLAGS = -Wl,--wrap=calloc,--wrap=realloc,--wrap=free,--wrap=mmap,--wrap=munmap
tests_unit_CFLAGS = -std=c17 -pthread -Wall -Wextra -Wno-psabi
tests_unit_LDADD = libpzs.a $(CRITERION_LIBS)

include make/analyze.mk
include make/generate.mk
include make/install.mk
include make/learn.mk
include make/render.mk
include make/studio.mk

if HAVE_CRITERION
check-local: pzs tests/unit
	tests/unit
else
check-local:
	@echo 'The tests need Criterion (Debian: libcriterion-dev); then configure again.'; false
endif
