# The report's files become a function of the extension.

build/report_assets.sql: $(wildcard src/report/*)
	@mkdir -p $(@D)
	awk -v folder=src/report -f src/report/embed.awk report.html chart.css legend.svg \
	    resource_legend.svg marks.css $(notdir $(sort $(wildcard src/report/key_*.svg))) > $@.part
	@mv $@.part $@

.PHONY: test-browser
test-browser:
	scripts/with-cluster /usr/bin/python3 -B -m unittest discover -v -s test/browser
