# Examples, documents and manual pages.
examplesdir = $(pkgdatadir)/examples
variantsdir = $(examplesdir)/variants
programsdir = $(examplesdir)/programs
embeddir = $(examplesdir)/embed
dist_examples_DATA = \
	examples/ferry.pzs examples/fireflies.pzs examples/lighthouse.pzs examples/longcat.pzs \
	examples/dyeworks.pzs examples/lanterns.pzs \
	examples/removals.pzs examples/rockfall.pzs examples/sokoban-times.csv \
	examples/sokoban.pzs examples/stuck.xsb examples/toycar.pzs examples/vault.pzs \
	examples/warehouse.xsb
dist_variants_DATA = \
	examples/variants/chains.pzs examples/variants/ice.pzs examples/variants/pass-through.pzs \
	examples/variants/pull.pzs
dist_programs_DATA = \
	examples/programs/longcat-walk.pzs examples/programs/longcat-walls.pzs \
	examples/programs/pull-back.pzs examples/programs/push-forward.pzs
dist_embed_DATA = \
	examples/embed/solve.c

dist_doc_DATA = \
	README.md docs/analyze.md docs/architecture.md docs/evolution.md docs/generate.md \
	docs/install.md docs/language.md docs/learning.md docs/performance.md docs/play.md \
	docs/model.md \
	docs/forks.md \
	docs/references.md docs/swap.md \
	docs/files.md docs/questions.md docs/shards.md docs/solution.gif docs/solving.md docs/studio.md docs/studio.png \
	docs/transform.md
dist_doc_DATA += docs/contributing.md docs/python.md docs/tutorial.md
dist_doc_DATA += docs/web.md
dist_man_MANS = \
	man/libpzs.3 man/pzs-analyze.1 man/pzs-generate.1 man/pzs-parallel.1 man/pzs-play.1 \
	man/pzs-render.1 man/pzs-studio.1 man/pzs-swap.1 man/pzs.1 man/pzs.5
dist_man_MANS += man/pzs-export.1
MAINTAINERCLEANFILES += man/pzs.5

# The language is described once, for the documents and for the manual.
man/pzs.5: docs/language.md
	$(AM_V_GEN)$(MKDIR_P) man && sed -e 's/^## \(.*\)/# \U\1/' -e 's/^###/##/' \
	-e '1c # NAME\npzs - the PuzzleScript language, with its extensions\n\n# DESCRIPTION' \
	$(srcdir)/docs/language.md | $(LOWDOWN) -s -tman --out-no-smarty -m title=PZS -m section=5 \
	-m source=pzs -m volume='File Formats' -m date=' ' -o $@
