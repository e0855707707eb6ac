EXTENSION = dfjsp
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" dfjsp.control)

MODULE_big = dfjsp
CORE_SOURCES := $(sort $(wildcard src/core/*.c src/core/*/*.c src/core/*/*/*.c))
PG_SOURCES := $(sort $(wildcard src/pg/*.c))
ALL_HEADERS := $(wildcard src/*/*.h src/core/*/*.h src/core/*/*/*.h)
OBJS = $(CORE_SOURCES:.c=.o) $(PG_SOURCES:.c=.o)

RELEASED := $(patsubst src/sql/migrations/from-%,%,$(wildcard src/sql/migrations/from-*))
DATA_built = dfjsp--$(EXTVERSION).sql $(RELEASED:%=dfjsp--%--$(EXTVERSION).sql)

REGRESS := $(sort $(basename $(notdir $(wildcard sql/*.sql))))
ISOLATION := $(sort $(basename $(notdir $(wildcard test/isolation/specs/*.spec))))
ISOLATION_OPTS = --inputdir=test/isolation
REGRESS_OPTS = --encoding=UTF8 --no-locale

PG_CPPFLAGS = -Isrc -DDFJSP_VERSION='"$(EXTVERSION)"'
PG_CFLAGS = -std=gnu11 -pthread -Wextra -Wno-unused-parameter -Wno-declaration-after-statement
SHLIB_LINK = -pthread -lm
EXTRA_CLEAN = build
override with_llvm = no

# The targets that install PostgreSQL have to work before it is there.
PG_CONFIG ?= pg_config
PGXS := $(wildcard $(shell $(PG_CONFIG) --pgxs 2>/dev/null))
ifneq ($(PGXS),)
include $(PGXS)
else
all install installcheck uninstall clean:
	$(error $(PG_CONFIG) finds no PostgreSQL to build for. Run "make setup", or set PG_CONFIG)
endif

include $(sort $(wildcard make/*.mk))

$(OBJS): $(ALL_HEADERS)
src/pg/upgrade.o: dfjsp.control

# The core's names stay out of the server's symbol table, and calls between its files stay direct.
# It is optimised and without assertions even for a server that was built for debugging.
$(CORE_SOURCES:.c=.o): override CFLAGS += -O2 -DNDEBUG -fvisibility=hidden

.PHONY: setup demo psql
setup:
	@scripts/install-packages server

demo: setup
	@scripts/demo

psql: setup
	@echo "This database is removed when you leave psql."
	@scripts/with-cluster psql
