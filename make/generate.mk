pkginclude_HEADERS += include/pzs/generate.h
libpzs_a_SOURCES += \
	src/generate/carve.c src/generate/cast.c src/generate/cast.h src/generate/farthest.c \
	src/generate/frame.h src/generate/generate.c src/generate/mcts.c src/generate/methods.c \
	src/generate/objective.c src/generate/offer.c src/generate/opening.c src/generate/opening.h \
	src/generate/parameters.c src/generate/parameters.h src/generate/rounds.c \
	src/generate/pulls.c src/generate/pulls.h src/generate/random.c src/generate/replay.c \
	src/generate/replay.h src/generate/room.c src/generate/room.h src/generate/rooms.c \
	src/generate/rooms.h src/generate/session.c src/generate/session.h \
	src/generate/shortlist.c src/generate/shortlist.h
pzs_SOURCES += \
	src/cli/generate.c src/cli/generate_output.c src/cli/generate_output.h \
	src/cli/program_input.c src/cli/program_input.h
tests_unit_SOURCES += tests/test_generate.c tests/test_rooms.c
dist_doc_DATA += docs/generate.md
dist_man_MANS += man/pzs-generate.1
EXTRA_DIST += bench/generate.py
