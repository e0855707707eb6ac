# The install script and the upgrade scripts, from the one list of SQL files.

SQL_ORDER = src/sql/order.txt
SQL_FILES := $(subst src/sql/../../,,$(addprefix src/sql/,$(shell grep '^[a-z.]' $(SQL_ORDER))))
SQL_UNLISTED := $(filter-out $(SQL_FILES),$(shell find src/sql -name '*.sql'))

define concatenate_sql
$(if $(SQL_UNLISTED),$(error $(SQL_ORDER) lacks $(SQL_UNLISTED)))
@awk 'FNR == 1 && NR > 1 { print "" } { print }' $(1) > $@.part && mv $@.part $@
endef

# The migrations that a database of that version has been through.
migrations_before = $(shell awk '/^migrations\/from-$(1)\// { exit } \
	/^migrations\/from-/ { print "src/sql/" $$0 }' $(SQL_ORDER))

dfjsp--$(EXTVERSION).sql: $(SQL_FILES) $(SQL_ORDER)
	$(call concatenate_sql,$(filter-out src/sql/migrations/%,$(SQL_FILES)))

dfjsp--%--$(EXTVERSION).sql: $(SQL_FILES) $(SQL_ORDER)
	$(call concatenate_sql,$(filter-out src/sql/tables/% $(call migrations_before,$*),$(SQL_FILES)))
