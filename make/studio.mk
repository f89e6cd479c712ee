# The studio's server, with its page embedded.
EXTRA_DIST += \
	.npmrc bench/studio.js eslint.config.js package.json package-lock.json src/studio/page \
	tests/studio tsconfig.json
# For scripts/build-web.
EXTRA_DIST += bench/web.c bench/web.js make/web.make src/studio/wasm tests/web

studio_page = \
	core/api.js \
	core/baseline.js \
	core/cache.js \
	core/changes.js \
	core/comparison.js \
	core/disk.js \
	core/dom.js \
	core/draft.js \
	core/file.js \
	core/format.js \
	core/game.js \
	core/grid.js \
	core/history.js \
	core/levels.js \
	core/merge.js \
	core/moves.js \
	core/playtest.js \
	core/preferences.js \
	core/recent.js \
	core/roles.js \
	core/search.js \
	core/storage.js \
	core/tileset.js \
	core/types.js \
	core/verdicts.js \
	core/workspace.js \
	icons.svg \
	index.html \
	logo.svg \
	main.js \
	sound/birds.js \
	sound/dice.js \
	sound/seeds.js \
	sound/speaker.js \
	sound/synthesiser.js \
	sound/voice.js \
	sound/worker.js \
	style/code.css \
	style/compare.css \
	style/controls.css \
	style/frame.css \
	style/theme.css \
	style/views.css \
	transport/engine.js \
	transport/http.js \
	transport/plans.js \
	transport/pool.js \
	transport/reply.js \
	transport/worker.js \
	transport/workers.js \
	views/card.js \
	views/code-box.js \
	views/comments.js \
	views/completion.js \
	views/compare.js \
	views/curve.js \
	views/duel.js \
	views/demands.js \
	views/editor.js \
	views/export.js \
	views/frame.js \
	views/generate-form.js \
	views/generate.js \
	views/keys.js \
	views/marks.js \
	views/notices.js \
	views/open.js \
	views/palette.js \
	views/picture.js \
	views/play-keys.js \
	views/play-mouse.js \
	views/play.js \
	views/preview.js \
	views/program.js \
	views/proposals.js \
	views/questions.js \
	views/resize.js \
	views/results.js \
	views/selection.js \
	views/source.js \
	views/sound-maker.js \
	views/sprites.js \
	views/rule-marks.js \
	views/stepper.js \
	views/strip.js \
	views/summary.js \
	views/syntax.js \
	views/tools.js \
	views/transform.js \
	views/turns.js \
	views/welcome.js \
	views/widgets.js
studio_codemirror = \
	lib/codemirror.css lib/codemirror.js addon/dialog/dialog.css addon/dialog/dialog.js \
	addon/display/placeholder.js addon/edit/matchbrackets.js addon/search/search.js \
	addon/hint/show-hint.css addon/hint/show-hint.js \
	addon/search/searchcursor.js addon/selection/active-line.js

studio_examples = $(sort $(filter %.pzs,$(dist_examples_DATA)))

# The routes know nothing of HTTP.
studio_routes = \
	src/studio/assets.c \
	src/studio/assets.h \
	src/studio/games.c \
	src/studio/games.h \
	src/studio/json.c \
	src/studio/json.h \
	src/studio/request.c \
	src/studio/request.h \
	src/studio/routes.c \
	src/studio/routes.h \
	src/studio/routes/about.c \
	src/studio/routes/compile.c \
	src/studio/routes/export.c \
	src/studio/routes/file.c \
	src/studio/routes/generate.c \
	src/studio/routes/judge.c \
	src/studio/routes/levels.c \
	src/studio/routes/playtest.c \
	src/studio/routes/swap.c \
	src/studio/routes/transform.c \
	src/studio/state.c \
	src/studio/state.h \
	src/studio/studio.h \
	src/studio/watch.c \
	src/studio/watch.h

if WITH_STUDIO
pzs_SOURCES += $(studio_routes) \
	src/studio/server/guard.c \
	src/studio/server/guard.h \
	src/studio/server/http.c \
	src/studio/server/http.h \
	src/studio/server/libraries.c \
	src/studio/server/libraries.h \
	src/studio/server/server.c \
	src/studio/server/server.h \
	src/studio/server/stream.c \
	src/studio/server/stream.h
nodist_pzs_SOURCES += src/studio/embedded.c
CLEANFILES += src/studio/embedded.c

src/studio/embedded.c: scripts/embed $(studio_page:%=src/studio/page/%) $(dist_examples_DATA) \
		$(studio_codemirror:%=$(CODEMIRROR)/%)
	$(AM_V_GEN)$(MKDIR_P) src/studio && $(srcdir)/scripts/embed \
		$(srcdir)/src/studio/page '' $(studio_page) -- \
		$(CODEMIRROR) codemirror/ $(studio_codemirror) -- \
		$(srcdir) '' $(studio_examples) > $@.new && \
	mv $@.new $@
endif
