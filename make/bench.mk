# The benchmark. test/bench/README.md describes the targets and their variables.

BENCHMARKS ?= build/benchmarks
SHOP_LOG ?= build/Production_Data.csv
BENCH_RESULTS ?= build/bench/results.jsonl
BENCH_PLOT ?= build/bench/gap.svg
BENCH_CONFIDENCE_PLOT ?= build/bench/confidence.svg
OWN_BENCH_VENV = build/bench-venv
BENCH_VENV ?= $(OWN_BENCH_VENV)

# An environment that the caller names is used as it is.
BENCH_TOOLS = $(if $(filter $(OWN_BENCH_VENV),$(BENCH_VENV)),$(OWN_BENCH_VENV)/requirements.txt)

.PHONY: bench bench-full bench-report bench-verify
bench bench-full: setup $(BENCH_TOOLS)
	@scripts/with-cluster -c fsync=off $(BENCH_VENV)/bin/python test/bench/run.py \
		--benchmarks '$(BENCHMARKS)' --shop-log '$(SHOP_LOG)' --results '$(BENCH_RESULTS)' \
		$(if $(filter bench-full,$@),--full) $(ARGS)

bench-report: $(BENCH_TOOLS)
	@mkdir -p '$(dir $(BENCH_PLOT))' '$(dir $(BENCH_CONFIDENCE_PLOT))'
	@$(BENCH_VENV)/bin/python test/bench/report.py --results '$(BENCH_RESULTS)' \
		--plot '$(BENCH_PLOT)' --confidence-plot '$(BENCH_CONFIDENCE_PLOT)'

bench-verify:
	@python3 test/bench/records.py --benchmarks '$(BENCHMARKS)' $(ARGS)

$(OWN_BENCH_VENV)/requirements.txt: test/bench/requirements.txt
	@scripts/install-packages python3-venv
	@echo "Installing into $(@D): $$(xargs <$<)"
	@/usr/bin/python3 -m venv --clear $(@D)
	@$(@D)/bin/pip install -q --disable-pip-version-check -r $<
	@cp $< $@
