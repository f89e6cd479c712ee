# The WebAssembly build, which scripts/build-web runs. This is a plain makefile, not Automake's, but
# it takes its lists of sources from the same .mk files, so that the two builds cannot drift apart.
B = build/web
srcdir = .
BISON = bison
RE2C = re2c
MKDIR_P = mkdir -p
CLANG = clang
CODEMIRROR = /usr/share/javascript/codemirror
VERSION := $(shell sed -n 's/^AC_INIT(\[pzs\], \[\(.*\)\])/\1/p' configure.ac)

# Every optional part counts as absent here, the learner too: BLIS has no WebAssembly build.
include $(B)/lists.mk

# Debian has these libraries for WebAssembly as source only; scripts/fetch-web-libraries gets it.
L = $(B)/libraries
library_sources = \
	$(L)/utf8proc/utf8proc.c $(L)/cjson/cJSON.c \
	$(addprefix $(L)/giflib/,egif_lib.c gif_hash.c gifalloc.c openbsd-reallocarray.c) \
	$(addprefix $(L)/expat/expat/lib/,xmlparse.c xmlrole.c xmltok.c)

TARGET = --target=wasm32-wasi -msimd128 -mbulk-memory -msign-ext -mnontrapping-fptoint \
	-ftls-model=local-exec
CPPFLAGS = -D_GNU_SOURCE -DPACKAGE_VERSION='"$(VERSION)"' -Iinclude -Isrc \
	-isystem src/studio/wasm/include \
	$(addprefix -isystem $(L),/ /utf8proc /giflib /expat/expat/lib)
CFLAGS = -std=c17 -O2 -Wall -Wextra -Werror=implicit-function-declaration -Wno-psabi
# The stack is as large as a native one, and lies first, so that an overflow traps.
LDFLAGS = -Wl,--stack-first,-z,stack-size=8388608,--max-memory=4294967296,--strip-all

objects = $(patsubst %.c,$(B)/%.o,$(filter %.c,$1))
# No route writes a PNG, and libpng needs setjmp.
native_only = src/render/png.c src/base/resources.c
engine := $(call objects,$(filter-out $(native_only),$(libpzs_a_SOURCES)) \
	$(nodist_libpzs_a_SOURCES) src/studio/wasm/mapping.c src/studio/wasm/resources.c) \
	$(library_sources:.c=.o)
routes := $(call objects,$(filter-out src/studio/routes.c,$(studio_routes)) \
	src/studio/wasm/entry.c) $(B)/examples.o

$(B)/%.o: %.c | $(BUILT_SOURCES)
	mkdir -p $(@D) && $(CLANG) $(TARGET) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<
$(L)/%.o: $(L)/%.c
	$(CLANG) $(TARGET) -Os -w -I$(L) -c -o $@ $<
$(B)/player_routes.o: src/studio/routes.c
	$(CLANG) $(TARGET) $(CPPFLAGS) $(CFLAGS) -DPLAYER_ONLY -MMD -MP -c -o $@ $<
$(B)/examples.o: scripts/embed $(studio_examples)
	scripts/embed . '' $(studio_examples) | $(CLANG) $(TARGET) -xc -c -o $@ -
-include $(engine:.o=.d) $(routes:.o=.d) $(B)/src/studio/routes.d $(B)/player_routes.d $(B)/bench/web.d

$(B)/pzs.wasm: $(engine) $(routes) $(B)/src/studio/routes.o
$(B)/player.wasm: $(engine) $(routes) $(B)/player_routes.o
$(B)/bench.wasm: $(engine) $(B)/bench/web.o
$(B)/pzs.wasm $(B)/player.wasm $(B)/bench.wasm:
	$(CLANG) $(TARGET) $(LDFLAGS) -mexec-model=reactor -o $@ $^

PAGE = src/studio/page
NOTICES = LICENSE $(addprefix $(L)/,cjson/LICENSE expat/COPYING giflib/COPYING utf8proc/LICENSE.md)

# The player is one file that must work from a file: address, so everything is put inside it.
P = $(B)/player
build/player.html: $(B)/player.wasm $(NOTICES) $(wildcard $(PAGE)/*/*.js $(PAGE)/player/*)
	mkdir -p $(P)
	esbuild --log-level=error --bundle --format=esm --outfile=$(P)/player.js $(PAGE)/player/main.js
	esbuild --log-level=error --bundle $(PAGE)/sound/worker.js >$(P)/sound.txt
	gzip -9n <$< | base64 >$(P)/engine.txt
	tail -n +1 $(NOTICES) | sed 's|^==> $(L)/|==> |' >$(P)/licences.txt
	cp $(PAGE)/player/player.css $(P)
	scripts/inline-player $(PAGE)/player/player.html $(P) >$@.new && mv $@.new $@

# 'blob:' is how a search learns that it should stop. Nothing may be sent to any other site.
POLICY = default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self' blob:; \
	base-uri 'none'; form-action 'none'
export HEAD = <meta http-equiv="Content-Security-Policy" content="$(POLICY)" /> \
	<link rel="preload" href="pzs.wasm" as="fetch" crossorigin /> \
	<link rel="stylesheet" href="style.css" /> <script defer src="codemirror.js"></script>
# The files that the lines of index.html which match $1 name, in their order.
named_by = $$(sed -n '/$1/s/.*\(href\|src\)="\([^"]*\)".*/\2/p' $(PAGE)/index.html | \
	sed 's|^codemirror/|$(CODEMIRROR)/|; t; s|^|$(PAGE)/|')

# The page's eighty files become a few, since over a network each would cost a round trip.
.PHONY: $(B)/site
$(B)/site: $(B)/pzs.wasm build/player.html
	rm -rf $@ && mkdir -p $@ && cp $^ $(P)/licences.txt $(PAGE)/*.svg $@
	cp --parents $(studio_examples) $@
	esbuild --log-level=error --bundle --format=esm --outdir=$@ $(PAGE)/main.js $(PAGE)/*/worker.js
	cat $(call named_by,rel="stylesheet") >$@/style.css
	cat $(call named_by,<script defer) >$@/codemirror.js
	sed -e '/rel="stylesheet"/d; /<script defer/d; s/<html /&data-transport="workers" /' \
		-e "s|</title>|&$$HEAD|" $(PAGE)/index.html >$@/index.html
	cd $@ && files=$$(find * -type f | sort) && echo "$$files" >files.txt
	cd $@ && sed "s/'unbuilt'/'$$(xargs cat <files.txt | sha256sum | cut -c1-16)'/" \
		$(CURDIR)/$(PAGE)/offline.js >offline.js
