# The Python package. scripts/build-wheel builds it; these files only go into the tarball.
EXTRA_DIST += \
	bench/agreement.py bench/environments.py mypy.ini ruff.toml \
	python/pyproject.toml python/setup.py \
	python/pzs/__init__.py python/pzs/_arrays.py python/pzs/_library.py python/pzs/batch.py \
	python/pzs/envs.py python/pzs/errors.py python/pzs/game.py python/pzs/play.py \
	python/pzs/py.typed python/pzs/search.py \
	python/tests/support.py python/tests/test_envs.py python/tests/test_game.py
