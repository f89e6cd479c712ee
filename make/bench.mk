# 'make bench', on the examples or on the folder BENCH.
EXTRA_PROGRAMS += bench/bench
CLEANFILES += bench/bench
bench_bench_SOURCES = bench/bench.c bench/rival.c bench/rival.h bench/scaling.c bench/scaling.h \
	src/cli/arguments.c src/cli/load.c src/cli/output.c
nodist_bench_bench_SOURCES = src/cli/sokoban_text.c
bench_bench_SOURCES += src/cli/run_files.c src/cli/write.c
bench_bench_SOURCES += bench/median.h
EXTRA_DIST += bench/solved.py
EXTRA_DIST += bench/suggest.py
EXTRA_DIST += bench/pace.py
bench_bench_LDADD = libpzs.a
EXTRA_DIST += \
	bench/analyze.py bench/evolve.py bench/generate.py bench/growth.py bench/harder.py \
	bench/longcat.py bench/threads.py

BENCH = $(srcdir)/examples
.PHONY: bench
bench: pzs bench/bench
	bench/bench $(BENCH)
