# make test [SUITE="unit regress ..."] [ONLY="name ..."]; scripts/test lists the suites.

.PHONY: test test-versions test-released lint strict-objects
test:
	@ONLY='$(ONLY)' scripts/test $(SUITE)

# These two run their suites with the repeats that "make test" leaves out.
test-versions:
	@ONLY='$(ONLY)' FULL=1 VERSIONS='$(or $(VERSIONS),16 17 18)' scripts/test versions

test-released:
	@ONLY='$(ONLY)' FULL=1 scripts/test released

lint:
	@ONLY='$(ONLY)' scripts/test lint

# The core's tests need no PostgreSQL. Each sanitizer has a folder of objects to itself.
UNIT_MAINS := $(wildcard test/unit/test_*.c)
UNIT_SHARED := $(CORE_SOURCES) $(filter-out $(UNIT_MAINS),$(wildcard test/unit/*.c))
UNIT_HEADERS := $(ALL_HEADERS) $(wildcard test/unit/*.h)
# Line numbers do for a sanitizer's report, and compile faster. A debugger wants UNIT_DEBUG=-g.
UNIT_DEBUG ?= -g1
UNIT_FLAGS = -std=gnu11 -D_GNU_SOURCE -Isrc -pthread $(UNIT_DEBUG) -O1 -fno-omit-frame-pointer \
	-Wall -Wextra -Wno-unused-parameter
SANITIZE_asan = -fsanitize=address,undefined -fno-sanitize-recover=all
SANITIZE_tsan = -fsanitize=thread

define sanitized_build
build/$(1)/%.o: %.c $$(UNIT_HEADERS)
	@mkdir -p $$(@D)
	$$(CC) $$(UNIT_FLAGS) $$(SANITIZE_$(1)) -c -o $$@ $$<

build/$(1)/test_%: build/$(1)/test/unit/test_%.o $$(UNIT_SHARED:%.c=build/$(1)/%.o)
	$$(CC) $$(UNIT_FLAGS) $$(SANITIZE_$(1)) -o $$@ $$^ -lm

.PRECIOUS: build/$(1)/%.o
endef
$(foreach sanitizer,asan tsan,$(eval $(call sanitized_build,$(sanitizer))))

# Warnings are errors here alone, so that a newer compiler never stops an installation.
strict-objects: $(addprefix build/strict/,$(OBJS) $(patsubst %.c,%.o,$(wildcard test/unit/*.c)))

build/strict/src/%.o: src/%.c $(ALL_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(CPPFLAGS) -Werror -c -o $@ $<

build/strict/test/%.o: test/%.c $(UNIT_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(UNIT_FLAGS) -Werror -c -o $@ $<
