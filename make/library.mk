# The sources of libpzs, by folder.
noinst_LIBRARIES = libpzs.a
include_HEADERS = include/pzs.h
pkginclude_HEADERS = \
	include/pzs/analyze.h include/pzs/batch.h include/pzs/edit.h include/pzs/generate.h \
	include/pzs/player.h include/pzs/render.h

libpzs_a_SOURCES = \
	src/base/bits.h src/base/chance.c src/base/chance.h src/base/clock.h src/base/crew.c \
	src/base/crew.h src/base/hash.h src/base/memory.c src/base/memory.h src/base/recode.c \
	src/base/recode.h src/base/region.c src/base/region.h src/base/status.c src/base/text.c \
	src/base/text.h

libpzs_a_SOURCES += \
	src/lang/board.c src/lang/board.h src/lang/board_text.c src/lang/board_text.h \
	src/lang/bytecode.h src/lang/collection.c src/lang/collection.h src/lang/compile.c \
	src/lang/compiler.h src/lang/cues.c src/lang/disassemble.c src/lang/exported.c \
	src/lang/exported.h src/lang/forks.c src/lang/game.c src/lang/game.h src/lang/layers.c \
	src/lang/layout.c src/lang/legend.c src/lang/lettering.c src/lang/lettering.h \
	src/lang/level_edit.c src/lang/level_places.c src/lang/level_places.h src/lang/levels.c \
	src/lang/lexer.c src/lang/lexer.h src/lang/limits.h src/lang/names.c src/lang/names.h \
	src/lang/paints.c src/lang/palette.c src/lang/palette.h src/lang/prelude.c \
	src/lang/record.c src/lang/record.h \
	src/lang/report.c src/lang/report.h src/lang/rewrite.c src/lang/rule.h \
	src/lang/rule_emit.c src/lang/rule_expand.c src/lang/rule_extensions.c \
	src/lang/rule_negations.c src/lang/rule_read.c src/lang/rules.c src/lang/scan.h \
	src/lang/sounds.c src/lang/source.c src/lang/source.h src/lang/sprites.c \
	src/lang/symbols.c src/lang/tree.h src/lang/wins.c

libpzs_a_SOURCES += \
	src/engine/atoms.c src/engine/atoms.h src/engine/batch.c src/engine/batch.h \
	src/engine/batch_play.c src/engine/camera.c src/engine/camera.h src/engine/cell_code.c \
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
	src/engine/transformer.h src/engine/turn.c src/engine/write.c src/engine/write.h

libpzs_a_SOURCES += \
	src/search/analyze.c src/search/best_first.c src/search/best_first.h \
	src/search/board_level.c src/search/breadth.c src/search/breadth.h src/search/cheapest.c \
	src/search/cheapest.h src/search/classes.c src/search/deadlock.c src/search/deadlock.h \
	src/search/difficulty.c src/search/difficulty.h src/search/drawing.c src/search/estimate.c \
	src/search/estimate.h src/search/expand.c src/search/graph.c src/search/graph.h \
	src/search/heat.c src/search/heat.h src/search/hint.c src/search/hopeless.c \
	src/search/hopeless.h src/search/knowledge.c src/search/knowledge.h src/search/likeness.c \
	src/search/limits.c src/search/limits.h src/search/measures.c src/search/measures.h \
	src/search/model.c src/search/model.h src/search/motion.c src/search/motion.h \
	src/search/novelty.c src/search/novelty.h src/search/pushes.c src/search/pushes.h \
	src/search/queue.c src/search/queue.h src/search/ridge.c src/search/shorten.c \
	src/search/shorten.h src/search/signs.c src/search/signs.h src/search/solve.c \
	src/search/solve.h src/search/space.c src/search/space.h src/search/store.c \
	src/search/store.h src/search/strategy.c src/search/strategy.h src/search/view.c \
	src/search/view.h src/search/walk_search.c src/search/walk_search.h src/search/walk_state.c \
	src/search/walk_state.h src/search/walks.c src/search/walks.h

libpzs_a_SOURCES += \
	src/generate/carve.c src/generate/cast.c src/generate/cast.h src/generate/evolve/course.c \
	src/generate/evolve/course.h src/generate/evolve/evolve.c src/generate/evolve/evolve.h \
	src/generate/evolve/population.c src/generate/evolve/population.h \
	src/generate/evolve/profile.c src/generate/evolve/profile.h src/generate/evolve/rank.c \
	src/generate/evolve/rank.h src/generate/evolve/route.c src/generate/evolve/route.h \
	src/generate/evolve/short_cuts.c src/generate/evolve/track.c src/generate/evolve/track.h \
	src/generate/evolve/variants.c src/generate/evolve/variants.h src/generate/farthest.c \
	src/generate/frame.h src/generate/generate.c src/generate/judge.c src/generate/judge.h \
	src/generate/learn/subject.h src/generate/longcat/box.c src/generate/longcat/box.h \
	src/generate/longcat/longcat.h src/generate/longcat/plan.c \
	src/generate/longcat/puzzle_up.c src/generate/longcat/solution_down.c \
	src/generate/longcat/turtle.c src/generate/longcat/view.c src/generate/longcat/view.h \
	src/generate/mcts.c src/generate/methods.c src/generate/objective.c src/generate/offer.c \
	src/generate/opening.c src/generate/opening.h src/generate/parameters.c \
	src/generate/parameters.h src/generate/pool.c src/generate/pool.h src/generate/presets.c \
	src/generate/pulls.c src/generate/pulls.h src/generate/random.c src/generate/replay.c \
	src/generate/replay.h src/generate/roles.c src/generate/roles.h src/generate/room.c \
	src/generate/room.h src/generate/rooms.c src/generate/rooms.h src/generate/rounds.c \
	src/generate/sample.c src/generate/sample.h src/generate/scout.c src/generate/scout.h \
	src/generate/session.c src/generate/session.h src/generate/shortlist.c \
	src/generate/shortlist.h src/generate/simplify.c src/generate/simplify.h \
	src/generate/suggest.c

libpzs_a_SOURCES += \
	src/render/colour_table.c src/render/colour_table.h src/render/draw.c src/render/font.c \
	src/render/font.h src/render/gif.c src/render/glyph.c src/render/heat_map.c \
	src/render/image.c src/render/image.h src/render/png.c src/render/sheet.c

if WITH_LEARN
libpzs_a_SOURCES += \
	src/generate/chores.c src/generate/chores.h src/generate/learn/agent.c \
	src/generate/learn/agent.h src/generate/learn/agent_file.c src/generate/learn/agent_file.h \
	src/generate/learn/blas.c src/generate/learn/blas.h src/generate/learn/episode.c \
	src/generate/learn/episode.h src/generate/learn/learn.c src/generate/learn/learn.h \
	src/generate/learn/network.c src/generate/learn/network.h src/generate/learn/train.c \
	src/generate/learn/train.h
endif

%/kernel_avx2.o: AM_CFLAGS += $(AVX2_CFLAGS)

nodist_libpzs_a_SOURCES = src/lang/parser.c src/lang/scan.c
BUILT_SOURCES = src/lang/parser.c src/lang/parser.h src/lang/scan.c
EXTRA_DIST += $(BUILT_SOURCES) src/lang/parser.y src/lang/scan.re
MAINTAINERCLEANFILES += $(BUILT_SOURCES)

src/lang/parser.c: src/lang/parser.y
	$(AM_V_GEN)$(MKDIR_P) src/lang && \
	$(BISON) -Wall -Wno-empty-rule --defines=src/lang/parser.h -o $@ $(srcdir)/src/lang/parser.y
src/lang/parser.h: src/lang/parser.c

src/lang/scan.c: src/lang/scan.re
	$(AM_V_GEN)$(MKDIR_P) src/lang && $(RE2C) --no-generation-date -o $@ $(srcdir)/src/lang/scan.re
