libpzs_a_SOURCES += \
	src/generate/evolve/course.c src/generate/evolve/course.h src/generate/evolve/evolve.c \
	src/generate/evolve/evolve.h src/generate/evolve/population.c \
	src/generate/evolve/population.h src/generate/evolve/profile.c \
	src/generate/evolve/profile.h src/generate/evolve/rank.c src/generate/evolve/rank.h \
	src/generate/evolve/route.c src/generate/evolve/route.h src/generate/evolve/short_cuts.c \
	src/generate/evolve/track.c src/generate/evolve/track.h src/generate/evolve/variants.c \
	src/generate/evolve/variants.h src/generate/learn/subject.h src/generate/longcat/box.c \
	src/generate/longcat/box.h src/generate/longcat/longcat.h src/generate/longcat/plan.c \
	src/generate/longcat/puzzle_up.c src/generate/longcat/solution_down.c \
	src/generate/longcat/turtle.c src/generate/longcat/view.c src/generate/longcat/view.h
dist_examples_DATA += examples/longcat.pzs examples/toycar.pzs
dist_programs_DATA += examples/programs/longcat-walk.pzs examples/programs/longcat-walls.pzs
dist_doc_DATA += docs/evolution.md docs/learning.md
EXTRA_DIST += bench/evolve.py bench/longcat.py
tests_unit_SOURCES += tests/test_evolve.c tests/test_longcat.c

if WITH_LEARN
libpzs_a_SOURCES += \
	src/generate/chores.c src/generate/chores.h src/generate/learn/agent.c \
	src/generate/learn/agent.h src/generate/learn/agent_file.c src/generate/learn/agent_file.h \
	src/generate/learn/blas.c src/generate/learn/blas.h src/generate/learn/episode.c \
	src/generate/learn/episode.h src/generate/learn/learn.c src/generate/learn/learn.h \
	src/generate/learn/network.c src/generate/learn/network.h src/generate/learn/train.c \
	src/generate/learn/train.h
tests_unit_SOURCES += tests/test_learn.c tests/test_network.c
endif
