pkginclude_HEADERS += include/pzs/analyze.h
libpzs_a_SOURCES += \
	src/search/analyze.c src/search/classes.c src/search/difficulty.c src/search/difficulty.h \
	src/search/drawing.c src/search/graph.c src/search/graph.h src/search/likeness.c \
	src/search/measures.c src/search/measures.h src/search/model.c src/search/model.h \
	src/search/pushes.c src/search/pushes.h src/search/ridge.c src/search/signs.c \
	src/search/signs.h
pzs_SOURCES += \
	src/cli/analyze.c src/cli/analyze.h src/cli/analyze_fit.c src/cli/analyze_order.c \
	src/cli/analyze_print.c src/cli/analyze_times.c src/cli/csv.c src/cli/csv.h
tests_unit_SOURCES += tests/test_analyze.c tests/test_analyze_cli.c
dist_doc_DATA += docs/analyze.md
dist_man_MANS += man/pzs-analyze.1
dist_examples_DATA += examples/sokoban-times.csv
EXTRA_DIST += bench/analyze.py
