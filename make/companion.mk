# The companion, on a throwaway cluster. FILE and OUT reach the scripts through the environment, so
# that a name may have spaces and quotes.

.PHONY: template plan board board-picture wheel bench-load bench-board
template:
	@"$$(scripts/companion)/dfjsp" template -- "$${FILE:-orders.xlsx}"

plan: setup
	@test -e "$$FILE" || { echo "Name a file: make plan FILE=orders.xlsx." \
	    "\"make template\" writes one to fill in." >&2; exit 1; }
	@scripts/with-shop scripts/plan "$$FILE" $(ARGS)

board: setup
	@scripts/with-shop scripts/board "$$FILE" $(ARGS)

board-picture:
	@scripts/install-packages server chromium chromium-driver optipng
	@scripts/companion tests >/dev/null
	@scripts/with-shop python test/board/picture.py docs/board.png
	@optipng -quiet docs/board.png

wheel:
	@"$$(scripts/companion)/python" -m pip wheel -q --disable-pip-version-check --no-deps ./client

bench-load: setup
	@scripts/with-shop python test/bench/loading.py

bench-board:
	@scripts/install-packages server chromium chromium-driver
	@scripts/companion tests >/dev/null
	@scripts/with-shop python test/board/bench.py $(ARGS)
